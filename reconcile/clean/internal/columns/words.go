package columns

import (
	"regexp"
	"strings"
	"unicode"

	"authrecon/authorities"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// Strength is how much a header's words say for a kind.
type Strength int

// The strengths.
const (
	// Aside is a word for headings that few people control, such as donors and keywords. It is never enough.
	Aside Strength = iota + 1
	// Vague needs the cells to leave no doubt: Name, Location.
	Vague
	// Plain needs only cells that do not say otherwise: Creator, Subject.
	Plain
)

// Aspect is what a column says about a heading that stands in another.
type Aspect int

// The aspects. Of two in one header the later counts: "Role type" is a role.
const (
	OfSource Aspect = iota + 1
	OfType
	OfID
	OfLife
	OfBirth
	OfDeath
	OfRole
	// OfOther is anything else about it, or a piece or variant of it: Nationality, First name.
	OfOther
)

// Level is a place's rank in a hierarchy, the smallest first.
type Level int

// The levels.
const (
	Locality Level = iota + 1
	City
	County
	State
	Country
)

// sense is what one word of a header means.
type sense struct {
	kind     profile.Kind
	strength Strength
	ofType   authorities.Type
	aspect   Aspect
	level    Level
	// noise is a word of a schema or a search engine, which tells no two columns apart.
	noise bool
	// prose marks a column that is never cleaned on a guess.
	prose bool
	// loose marks values that follow no vocabulary, or none in English.
	loose bool
	// elsewhere marks a title or date that is not the item's own.
	elsewhere bool
}

var senses = func() map[string]sense {
	all := map[string]sense{}
	add := func(s sense, words string) {
		for word := range strings.FieldsSeq(words) {
			all[word] = s
		}
	}
	for role := range lexicon.Relators {
		if len(role) > len("illus") || role == "actor" {
			add(sense{kind: profile.Name, strength: Plain}, strings.TrimSuffix(role, "s"))
		}
	}
	add(sense{kind: profile.Name, strength: Plain}, `agent maker advisor adviser originator origination sender sitter builder designer playwright poet inventor
		autor autore auteur createur creador creato contri urheber verfasser kunstler fotograf photographe artiste phtgrapher`)
	add(sense{kind: profile.Name, strength: Plain, ofType: authorities.Corporate}, "corporate corporation corp organization organisation museum")
	add(sense{kind: profile.Name, strength: Plain, ofType: authorities.Person}, "personal pers")
	add(sense{kind: profile.Name, strength: Vague}, "name person people individual entity family participant constituent nombre nom")
	add(sense{kind: profile.Name, strength: Aside}, `donor sponsor owner funder publisher distributor host lender vendor company firm studio institution
		department repository manufacturer cataloger cataloguer transcriber`)
	add(sense{kind: profile.Subject, strength: Plain}, "subject subjec subj topic topical descriptor style")
	add(sense{kind: profile.Subject, strength: Vague}, "term heading concept")
	add(sense{kind: profile.Subject, strength: Aside}, "keyword tag theme category occupation materia sujet schlagwort tema onderwerp soggetto")
	add(sense{kind: profile.Genre, strength: Plain}, "genre")
	add(sense{kind: profile.Genre, strength: Aside}, "form")
	add(sense{kind: profile.Place, strength: Plain}, "place spatial geographic geographical geography geog")
	add(sense{kind: profile.Place, strength: Vague}, "location coverage covera geo region")
	add(sense{kind: profile.Title}, "title titel titre titulo titolo")
	add(sense{kind: profile.Date}, "date year dated datum fecha")

	add(sense{level: Locality}, "neighborhood neighbourhood")
	add(sense{level: City}, "city town village municipality")
	add(sense{level: County}, "county")
	add(sense{level: State}, "state province territory")
	add(sense{level: Country}, "country nation")

	add(sense{aspect: OfSource}, "source vocab vocabulary authority thesaurus scheme")
	add(sense{aspect: OfType}, "type kind")
	add(sense{aspect: OfID}, "id identifier uri url link lccn authfilenumber")
	add(sense{aspect: OfLife}, "life lifetime lifespan existence vital")
	add(sense{aspect: OfBirth}, "birth born dob")
	add(sense{aspect: OfDeath}, "death died dod")
	add(sense{aspect: OfRole}, "role relator marcrelator relationship")
	add(sense{aspect: OfOther}, `first last given middle rest surname forename fname mname lname prefix suffix initial nickname variant parallel standardized
		nationality culture gender sex age race ethnicity email address phone affiliation status count number no num code order rank flag rule
		file filename path image thumbnail user login latitude longitude lat long coordinate scale size temporal chronological
		classification ddc lcc call shelf box folder room storage physical holding language lang qualifier candidate`)

	add(sense{prose: true}, `description descri desc abstract summary note comment remark annotation caption inscription transcript transcription
		citation bibliography bio biography biographical history provenance right copyright license licence permission credit statement
		responsibility attribution scope content fulltext ocr condition restriction use usage acknowledgement`)
	add(sense{loose: true}, "other uncontrolled free supplied fr de es it pt french german spanish italian portuguese")
	add(sense{elsewhere: true}, `alternative alternate alt series collection related parent journal uniform translated job sub
		digital digitized digitised digitization scan scanned scanning modified updated added accession accessioned acquired acquisition
		available submitted entry entered cataloged catalogued cataloging uploaded upload ingest embargo received captured reviewed exhibition cdm`)
	// Known words that tell two columns of a kind apart.
	add(sense{}, `work object record event current original main primary secondary additional general associated depicted pictured mentioned represented
		period area matter publication published origin created creation issued start begin end earliest latest approximate index`)
	add(sense{noise: true}, `dc dcterms dct qdc dublin core mods marc vra ead oai metadata item field text txt value label string part ref
		t s ss sm ms mt si ssi ssm sim tsi tesi ssim tesim tsim facet of the and or in by for en eng lc loc header site
		sort sortable alpha inverted authorized authorised preferred controlled display full access point hierarchical body linked`)
	return all
}()

// senseOf also knows plurals, and the codes of vocabularies.
func senseOf(word string) (singular string, s sense, known bool) {
	stem, _ := strings.CutSuffix(word, "ies")
	for _, form := range []string{word, strings.TrimSuffix(word, "s"), stem + "y"} {
		if s, known = senses[form]; known && (form != stem+"y" || stem != word) {
			return form, s, true
		}
	}
	return word, sense{}, format.IsSourceCode(word)
}

// trimmings are a language tag, a plural in brackets, and Omeka's and DPLA's names for a set of elements.
var trimmings = regexp.MustCompile(`(?i)\[(?:[a-z]{2}(?:[_-]\w+)?|\*)?\]$|@[a-z]{2}(?:[_-]\w+)?$|\(s\)|item ?type ?metadata|source ?resource`)

// wordsOf cuts a header at punctuation, at changes of case, around numbers, and between known words that were run together.
func wordsOf(header string) (words []string) {
	var spaced strings.Builder
	runes := []rune(trimmings.ReplaceAllString(header, " "))
	for i, r := range runes {
		if i > 0 && startsWord(runes[i-1], r, runes[i+1:]) {
			spaced.WriteByte(' ')
		}
		if !fold.IsWordRune(r) && !unicode.IsMark(r) {
			r = ' '
		}
		spaced.WriteRune(r)
	}
	pieces := strings.Fields(fold.Key(spaced.String()))
	for i := 0; i < len(pieces); i++ {
		if i+1 < len(pieces) && format.IsSourceCode(pieces[i]+pieces[i+1]) { // MeSH, LC/NAF
			words = append(words, pieces[i]+pieces[i+1])
			i++
		} else if parts := unglue(pieces[i], 4); parts != nil {
			words = append(words, parts...)
		} else if piece := pieces[i]; len(piece) > 1 && fold.HasDigit(piece) && strings.Trim(piece, "0") != "" {
			words = append(words, strings.TrimLeft(piece, "0"))
		} else {
			words = append(words, piece)
		}
	}
	return words
}

func startsWord(before, r rune, after []rune) bool {
	// The S of "LCSHSubject" starts a word, and the I of "URIs" does not.
	endsCapitals := unicode.IsUpper(before) && len(after) > 1 && unicode.IsLower(after[0]) && unicode.IsLower(after[1])
	return unicode.IsDigit(before) != unicode.IsDigit(r) || unicode.IsUpper(r) && (unicode.IsLower(before) || endsCapitals)
}

// unglue reads a word as at most so many known ones, or gives nil.
func unglue(word string, most int) []string {
	const shortest, longest = 3, 40
	if singular, _, known := senseOf(word); known {
		return []string{singular}
	}
	if most == 1 || len(word) > longest {
		return nil
	}
	for at := len(word) - 2; at >= 2; at-- {
		start, rest := word[:at], word[at:]
		singular, _, known := senseOf(start)
		if !known || len(start) < shortest && start != "dc" && start != "of" || len(rest) < shortest && rest != "id" {
			continue
		}
		if others := unglue(rest, most-1); others != nil {
			return append([]string{singular}, others...)
		}
	}
	return nil
}
