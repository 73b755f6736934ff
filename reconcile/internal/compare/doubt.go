package compare

// doubts name, in a word or two, what keeps a candidate from being sure. The graver come first.
var doubts = []struct {
	name  string
	facts Facts
}{
	{"identifier", Of(IdentifierDiffers, NameDiffers)},
	{"not for this use", Of(NotSubject, UsedInstead, Reference, Subdivision, Placeholder)},
	{"cancelled", Of(Cancelled, Split)},
	{"dates", Of(DatesDiffer, DatesNear, Unborn, TooYoung, CitedLater, OutsideSpan, NumberDiffers, RecordUndated)},
	{"several names", Of(SeveralNames)},
	{"partly alike", Of(Similar, ForenameDiffers, SuffixDiffers, AdditionDiffers, OtherUnit, ExtraText, TwoGuesses, OtherName, PartOfSurname)},
	{"subdivisions", Of(Composed, Converted, MainOnly, Unconfirmed)},
	{"namesakes", Of(Tie, OtherCited, Crowded, Undifferentiated)},
	{"topic or name", Of(BareWord)},
	{"acronym", Of(Acronym)},
	{"spelling", Of(Misspelt, Exchanged, Doubtful, OtherAccents, Respaced)},
	{"singular or plural", Of(OtherSense)},
	{"wording", Of(OtherOrder, OtherSmallWords)},
	{"qualifier", Of(Unqualified, Unplaced, ExtraAddition)},
	{"part of a name", Of(SurnameOnly, SingleInitial, ExtraName, FirstOmitted, ExtraSuffix, SuffixOmitted, Mrs, Nickname, MiddleOmitted, ExtraInitial)},
	{"common name", Of(Common)},
	{"strict policy", Of(NotStrict)},
}

// Doubt is the gravest kind of doubt that bars a match, or "" if nothing does.
func (s Facts) Doubt() string {
	if s.Has(Tie) && s.Has(Misspelt, Exchanged) && !s.Conflicts() {
		return "partly alike" // they are no namesakes, and correcting the spelling would not choose among them
	}
	for _, kind := range doubts {
		for f := range kind.facts.All() {
			if s.Has(f) && s.bars(f) {
				return kind.name
			}
		}
	}
	return ""
}
