package compare

// Fact is one thing that a comparison found. The table below gives each its
// weight, so that ranking, deciding and explaining cannot drift apart.
type Fact uint8

// The facts, in the order in which a reason tells them.
const (
	Identifier Fact = iota
	SameHeading
	SameName
	SameWords
	SameUnit
	SamePlace
	AuthorTitle
	Composed
	Converted
	Variant
	Indirect
	Replaced
	UsedInstead
	IdentifierAgrees
	BirthAgrees
	DeathAgrees
	ActiveAgrees
	DatesFit
	YearFits
	AdditionAgrees
	SuffixAgrees
	TitleCited
	CompanyCited
	UnderControl
	SettledElsewhere
	CitedThen
	RareSurname
	TradeFits
	PlainTitleCited
	KindredTitle

	Respelled
	Transcribed
	DirectOrder
	SurnameFirst
	Inverted
	Reordered
	Plural
	Abbreviated
	Nickname
	Initials
	RecordInitials
	MiddleInitial
	MiddleOmitted
	ExtraInitial
	ParticleOmitted
	Respaced
	DatesOmitted
	AdditionOmitted
	EpithetOmitted
	QualifierOmitted
	ParentOmitted
	MiddleUnits
	SmallWords
	Corrected
	RecordUndated
	SurnameAndDates
	Posthumous
	CitedEarlier

	SingleInitial
	OtherAccents
	Misspelt
	Exchanged
	ExtraName
	FirstOmitted
	PartOfSurname
	ExtraSuffix
	SuffixOmitted
	ExtraAddition
	Mrs

	Doubtful
	TwoGuesses
	SurnameOnly
	OtherName
	SeveralNames
	ExtraText
	DatesNear
	TooYoung
	CitedLater
	OutsideSpan
	OtherCited
	Unqualified
	Unplaced
	OtherUnit
	OtherOrder
	OtherSmallWords
	OtherSense
	Acronym
	BareWord
	NotSubject
	Reference
	Similar
	MainOnly
	Unconfirmed
	Subdivision
	Undifferentiated
	Cancelled
	Split
	NameDiffers
	Placeholder
	Common
	Crowded
	Tie
	NotStrict

	ForenameDiffers
	SuffixDiffers
	AdditionDiffers
	DatesDiffer
	Unborn
	NumberDiffers
	IdentifierDiffers

	factCount
)

// bar says whether a fact prevents an automatic match.
type bar uint8

const (
	none bar = iota
	// timeless facts prevent a match unless the item's year fits or the surname is rare, or better.
	timeless
	// undated facts prevent a match unless dates or an identifier agree, or the item settles the name.
	undated
	// doubt prevents a match unless an identifier agrees.
	doubt
	always
	// conflict also shows that the record is somebody or something else.
	conflict
)

type weight struct {
	id, words string
	// cost is taken off a score of 100. A rival is out of the running at Margin.
	cost float64
	// risk multiplies the chance that a personal name agrees by coincidence; 0 stands for 1.
	risk float64
	bar  bar
}

// Margin is the lead in score that a match needs over its nearest rival.
const Margin = 10

var weights = [factCount]weight{
	Identifier:       {"identifier", "found by its identifier", 0, 0, none},
	SameHeading:      {"same_heading", "the established heading", 0, 0, none},
	SameName:         {"same_name", "the name agrees", 0.5, 0, none},
	SameWords:        {"same_words", "the words agree", 0.5, 0, none},
	SameUnit:         {"same_unit", "the body's own name agrees", 2, 0, none},
	SamePlace:        {"same_place", "the place agrees", 1, 0, none},
	AuthorTitle:      {"author_title", "author and title agree", 3, 0, none},
	Composed:         {"composed", "built from its parts, with no record of its own", 16, 0, always},
	Converted:        {"converted", "the string as separate FAST headings", 16, 0, always},
	Variant:          {"variant", "through the variant", 2, 0, none},
	Indirect:         {"indirect", "through its form as a subdivision", 1, 0, none},
	Replaced:         {"replaced", "replaces the cancelled heading", 3, 0, none},
	IdentifierAgrees: {"identifier_agrees", "the identifier agrees", 0, 0, none},
	BirthAgrees:      {"birth_agrees", "same year of birth", 0, 0.005, none},
	DeathAgrees:      {"death_agrees", "same year of death", 0, 0.01, none},
	ActiveAgrees:     {"active_agrees", "same years of activity", 0, 0.01, none},
	DatesFit:         {"dates_fit", "the dates fit roughly", 5, 0.2, none},
	YearFits:         {"year_fits", "alive in the item's year", 0, 0, none},
	AdditionAgrees:   {"addition_agrees", "same title or qualifier", 0, 0.01, none},
	SuffixAgrees:     {"suffix_agrees", "same suffix or numeral", 0, 0.1, none},
	TitleCited:       {"title_cited", "the record cites this title", 0, 0, none},
	CompanyCited:     {"company_cited", "the record cites a work by another of the item's names", 0, 1e-4, none},
	UnderControl:     {"under_control", "the item was catalogued under authority control", 0, 0, none},
	SettledElsewhere: {"settled_elsewhere", "another item in the file settles this name", 0, 0, none},
	CitedThen:        {"cited_then", "known from works of the item's time", 0, 0, none},
	RareSurname:      {"rare_surname", "no other record has this surname", 0, 0, none},
	TradeFits:        {"trade_fits", "the occupation fits the role", 0, 0.2, none},
	KindredTitle:     {"kindred_title", "the record cites a title with some of the same words", 0, 0.1, none},
	PlainTitleCited:  {"plain_title_cited", "the record cites such a title, but it could be anybody's", 0, 0, none},

	Respelled:        {"respelled", "apart from capitals, accents or punctuation", 0.2, 0, none},
	Transcribed:      {"transcribed", "with an umlaut spelled out", 4, 2, none},
	DirectOrder:      {"direct_order", "in direct order", 0.5, 0, none},
	SurnameFirst:     {"surname_first", "read with the surname first", 4, 0, none},
	Inverted:         {"inverted", "the heading is inverted", 4, 0, none},
	Reordered:        {"reordered", "its parts in another order", 6, 0, none},
	Plural:           {"plural_or_abbreviation", "apart from plurals, articles or abbreviations", 3, 0, none},
	Abbreviated:      {"abbreviated_forename", "a forename is abbreviated", 1, 0, none},
	Nickname:         {"nickname", "a forename is a nickname", 11.5, 8, timeless},
	Initials:         {"initials", "initials fit the forenames", 6, 0, none},
	RecordInitials:   {"record_initials", "the record has only an initial", 13, 2, none},
	MiddleInitial:    {"middle_initial", "a middle name fits its initial", 1.5, 0, none},
	MiddleOmitted:    {"middle_omitted", "the record has a further forename", 7, 4, timeless},
	ExtraInitial:     {"extra_initial", "the record lacks an initial", 13, 8, undated},
	ParticleOmitted:  {"particle", "a particle differs", 4, 3, none},
	Respaced:         {"respaced", "the name is divided differently", 1, 2, timeless},
	DatesOmitted:     {"dates_omitted", "no dates were given", 0, 0, none},
	AdditionOmitted:  {"addition_omitted", "the heading adds a title or qualifier", 1.5, 0, none},
	EpithetOmitted:   {"epithet_omitted", "the heading adds to the name", 6, 3, none},
	QualifierOmitted: {"qualifier_omitted", "the heading adds a qualifier", 5, 0, none},
	ParentOmitted:    {"parent_omitted", "the heading adds a parent body", 5, 0, none},
	MiddleUnits:      {"middle_units", "the heading leaves out higher units", 6, 0, none},
	SmallWords:       {"small_words", "a small word differs", 2, 0, none},
	Corrected:        {"corrected", "a typo corrected", 9, 0, none},
	RecordUndated:    {"record_undated", "the record cannot confirm the dates", 13, 8, undated},
	SurnameAndDates:  {"surname_and_dates", "no forename was given", 6, 0, none},
	Posthumous:       {"posthumous", "the item is later than the person's life", 3, 1.3, none},
	CitedEarlier:     {"cited_earlier", "known only from much earlier works", 3, 3, none},

	SingleInitial: {"single_initial", "one initial identifies nobody", 4, 0, undated},
	OtherAccents:  {"other_accents", "the accents differ", 2, 3, undated},
	Misspelt:      {"misspelt", "the spelling is a guess", 17, 10, undated},
	Exchanged:     {"letters_exchanged", "the spelling is a guess (two letters exchanged)", 14, 5, undated},
	ExtraName:     {"extra_name", "the record lacks one of the names", 14, 6, undated},
	FirstOmitted:  {"first_omitted", "the first forename is on one side only", 8, 6, undated},
	PartOfSurname: {"part_of_surname", "only part of the surname agrees", 18, 10, undated},
	ExtraSuffix:   {"extra_suffix", "the record has no such suffix or numeral", 11, 0, undated},
	SuffixOmitted: {"suffix_omitted", "the heading has a suffix or numeral", 6, 0, undated},
	ExtraAddition: {"extra_addition", "the record lacks the added words", 11, 0, undated},
	Mrs:           {"mrs", "Mrs. may stand before a husband's name", 8, 0, undated},

	Doubtful:         {"doubtful_spelling", "the spelling is a guess", 18, 0, doubt},
	TwoGuesses:       {"two_guesses", "surname and forename both differ", 10, 0, always},
	SurnameOnly:      {"surname_only", "only the surname can be compared", 31, 0, doubt},
	OtherName:        {"other_name", "the variant may be another identity, such as a pseudonym", 12, 0, always},
	SeveralNames:     {"several_names", "the text seems to hold several names", 15, 0, always},
	ExtraText:        {"extra_text", "the text goes on after the name", 22, 0, always},
	DatesNear:        {"dates_near", "a date differs slightly", 12, 0, always},
	TooYoung:         {"too_young", "a child in the item's year", 8, 0, doubt},
	CitedLater:       {"cited_later", "known only from much later works", 14, 0, doubt},
	OutsideSpan:      {"outside_span", "later than the collection's dated items", 4, 0, undated},
	OtherCited:       {"other_cited", "the item points to another record", 20, 0, doubt},
	Unqualified:      {"unqualified", "nothing confirms the qualifier", 8, 0, doubt},
	Unplaced:         {"unplaced", "nothing confirms the parent body", 8, 0, doubt},
	OtherUnit:        {"other_unit", "it may be a parent or subunit of the body meant", 22, 0, always},
	OtherOrder:       {"other_order", "the words are in another order", 16, 0, doubt},
	OtherSmallWords:  {"other_small_words", "a linking word differs", 12, 0, doubt},
	OtherSense:       {"other_sense", "singular and plural may mean different things", 3, 0, doubt},
	Acronym:          {"acronym", "an acronym alone identifies nothing", 5, 0, doubt},
	BareWord:         {"bare_word", "as a subject, one word is a topic before it is a name", 16, 0, doubt},
	NotSubject:       {"not_subject", "the record bars its use as a subject", 12, 0, always},
	Reference:        {"reference", "it is a reference, not a heading", 12, 0, always},
	UsedInstead:      {"used_instead", "it is the subject heading to use instead of", 3, 0, always},
	Similar:          {"similar", "only some words agree", 24, 0, always},
	MainOnly:         {"main_heading", "only the start of the string", 34, 0, always},
	Unconfirmed:      {"unconfirmed_part", "a part could not be confirmed", 20, 0, always},
	Subdivision:      {"subdivision", "it is a subdivision, not a heading", 12, 0, always},
	Undifferentiated: {"undifferentiated", "the record covers several people", 1, 0, always},
	Cancelled:        {"cancelled", "the heading was cancelled", 15, 0, always},
	Split:            {"split", "the cancelled heading was split", 1, 0, always},
	NameDiffers:      {"name_differs", "the text does not resemble the heading", 30, 0, always},
	Placeholder:      {"placeholder", "the text is a placeholder", 30, 0, always},
	Common:           {"common_name", "the name is too common to be sure without dates", 0, 0, doubt},
	Crowded:          {"crowded", "too many records have this name to compare them all", 0, 0, doubt},
	Tie:              {"tie", "another record fits as well", 0, 0, always},
	NotStrict:        {"not_strict", "the strict policy wants the established form or dates", 0, 0, always},

	ForenameDiffers:   {"forename_differs", "the forenames differ", 48, 0, conflict},
	SuffixDiffers:     {"suffix_differs", "the suffix or numeral differs", 35, 0, conflict},
	AdditionDiffers:   {"addition_differs", "the title or qualifier differs", 25, 0, conflict},
	DatesDiffer:       {"dates_differ", "the dates conflict", 32, 0, conflict},
	Unborn:            {"unborn", "not yet born in the item's year", 32, 0, conflict},
	NumberDiffers:     {"number_differs", "a number or period differs", 10, 0, conflict},
	IdentifierDiffers: {"identifier_differs", "the identifier is another record's", 30, 0, conflict},
}

// ID is the fact's stable name as a feature.
func (f Fact) ID() string { return weights[f].id }

// FactsByID is the reverse of Fact.ID.
var FactsByID = func() map[string]Fact {
	byID := map[string]Fact{}
	for f := range factCount {
		byID[f.ID()] = f
	}
	return byID
}()
