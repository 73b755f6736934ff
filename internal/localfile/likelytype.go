package localfile

import (
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/lexicon"
	"authrecon/internal/nametoken"
	"authrecon/reconcile/profile"
)

var (
	familyName  = regexp.MustCompile(`(?i) family\.?$|\((?:Family|Dynasty|Clan)\b`)
	meetingWord = regexp.MustCompile(`\b(?:conference|symposium|convention|festival|exposition|exhibition|expedition)\b`)
)

// LikelyType guesses a value's type from its words and the kind of its field, which may be "". A person confirms it.
func LikelyType(text string, kind profile.Kind) authorities.Type {
	switch kind {
	case profile.Place:
		return authorities.Place
	case profile.Genre:
		return authorities.Genre
	case profile.Term:
		return authorities.Topic
	}
	key := headings.Key(headings.Unqualified(text))
	words := strings.Fields(key)
	if len(words) == 0 || len(headings.SplitSubject(text)) > 1 && kind != profile.Name {
		return authorities.Topic
	}
	last := words[len(words)-1]
	hasBodyWord := slices.ContainsFunc(words, func(word string) bool { return lexicon.BodyWords[word] })
	namesThing := lexicon.ThingWords[last] || lexicon.BuildingWords[last]
	// Among subjects, "Public schools" is a topic and "Ransom School" a body.
	isProper := kind == profile.Name || len(words) > 1 && isCapitalised(text)
	isJurisdiction := lexicon.PlaceKinds[last] && last != "district" && last != "federation"
	person := headings.ParsePersonHeading(text)
	switch {
	case familyName.MatchString(text):
		return authorities.Family
	case person.Order == headings.Inverted && hasForename(person) && !strings.Contains(person.Surname, " "):
		return authorities.Person // even "Hall, Ann" and "Press, Frank"
	case isProper && meetingWord.MatchString(key) && !namesThing && !lexicon.BodyKinds[last]:
		return authorities.Meeting
	case kind != profile.Name && isProper && isJurisdiction:
		return authorities.Place
	case isProper && hasBodyWord:
		return authorities.Corporate
	case kind != profile.Name && isProper && (lexicon.Landforms[last] || lexicon.Landforms[words[0]]):
		return authorities.Place
	case isProper && isPersonal(text, kind, namesThing):
		return authorities.Person
	case kind == profile.Name, isProper && namesThing:
		return authorities.Corporate
	case endsInRegion(text):
		return authorities.Place
	}
	return authorities.Topic
}

func isCapitalised(text string) bool {
	words := strings.Fields(headings.Unqualified(text))
	return len(words) > 1 && words[len(words)-1] != strings.ToLower(words[len(words)-1]) || strings.Contains(text, ", ")
}

func hasForename(p headings.Person) bool {
	return slices.ContainsFunc(strings.Fields(p.Forenames), func(word string) bool {
		return nametoken.IsInitials(word) || lexicon.Forenames[headings.Key(word)]
	})
}

// isPersonal takes any short name for a person's in a column of names, and elsewhere asks for a forename or life dates.
func isPersonal(text string, kind profile.Kind, namesThing bool) bool {
	readings := headings.ParsePerson(text)
	if len(readings) == 0 || strings.ContainsAny(text, "&@") {
		return false
	}
	p := readings[0]
	forenames := strings.Fields(headings.Key(p.Forenames))
	switch {
	case p.Order == headings.Inverted:
		return kind == profile.Name || hasForename(p) || p.Dates.Birth.Known() && !namesThing
	case hasForename(p) && !endsInRegion(text):
		return !namesThing || len(forenames) == 1 && !lexicon.ThingWords[headings.Key(p.Surname)]
	}
	isShort := len(forenames) >= 1 && len(forenames) <= 2 && !lexicon.LeadWords[forenames[0]] &&
		!slices.ContainsFunc(forenames, func(word string) bool { return lexicon.SmallWords[word] })
	return kind == profile.Name && !namesThing && (isShort || len(p.Titles) > 0)
}

// endsInRegion is true of "Coconut Grove (Miami, Fla.)" and "Homestead, Florida".
func endsInRegion(text string) bool {
	at := strings.LastIndexAny(text, ",(")
	return at > 0 && headings.IsRegion(strings.Trim(text[at+1:], " )"))
}
