// Package lexicon holds every list of words that the parsers, the checks and the matcher use.
//
// The lists are in the text files beside this one. "[name]" starts a list, "#" a comment,
// and "_" stands for a space within an entry. Capitals, accents and stops do not count.
package lexicon

import (
	"strconv"
	"strings"

	"authrecon/internal/fold"
)

// Titles, degrees, suffixes and roles.
var (
	Honorifics     = words("titles", "address", "kept", "other")
	Ranks          = words("titles", "address-or-name", "rank-or-name")
	AddressTitles  = words("titles", "address", "address-or-name")
	KeptTitles     = words("titles", "kept")
	DoubtfulTitles = words("titles", "doubtful")
	Dignities      = words("titles", "dignity")
	WifeTitles     = words("titles", "wife")
	ConsortTitles  = words("titles", "wife", "consort")
	Degrees        = words("titles", "degree", "degree-or-initials")
	PlainDegrees   = words("titles", "degree")
	Suffixes       = table(first, "titles", "suffix")
	Relators       = words("roles", "term", "short")
	BylineRoles    = table(first, "roles", "byline")
	DoubtWords     = words("roles", "doubt")
	RoleModifiers  = words("roles", "modifier")
	RelatorCodes   = table(first, "roles", "code")
	LivingRoles    = words("roles", "living")
	AnyTrade       = words("roles", "any-trade")
	Trades         = table(func(into map[string][]string, role string, trades []string) { into[role] = trades }, "roles", "trade")
)

// The words of titles, and of the sources that a record cites.
var (
	ConsultedSources = words("citations", "consulted")
	OnlineWords      = words("citations", "online")
	ReferenceWords   = words("citations", "reference")
	Possessives      = words("citations", "possessive")
	TitleArticles    = words("citations", "article").with(words("words", "minor", "small"))
	GenericWords     = words("citations", "generic")
	Months           = words("citations", "month")
)

// The parts of personal names.
var (
	Particles             = words("particles", "particle")
	ForenameParticles     = words("particles", "or-forename")
	NameJoiners           = words("particles", "particle", "joiner")
	Patronymics           = words("particles", "patronymic")
	EpithetWords          = words("particles", "epithet")
	Forenames             = words("forenames", "woman", "other").with(words("abbreviations", "forename"))
	WomensNames           = words("forenames", "woman")
	AlsoSurnames          = words("forenames", "or-surname")
	AlsoPlaces            = words("forenames", "or-place")
	OftenUndivided        = words("forenames", "without-surname")
	CommonestForenames    = words("forenames", "commonest")
	CommonForenames       = words("forenames", "common")
	ForenameAbbreviations = table(first, "abbreviations", "forename")
	CommonestSurnames     = words("surnames", "commonest")
	CommonSurnames        = words("surnames", "common")
	EastAsianSurnames     = words("surnames", "east-asian")
	SurnamesFirst         = words("surnames", "east-asian", "first")

	// Nicknames leads from a name to its nicknames, and from each of them to the name.
	Nicknames = table(func(into map[string][]string, name string, short []string) {
		for _, nickname := range short {
			name, nickname := fold.Squash(name), fold.Squash(nickname)
			into[name], into[nickname] = append(into[name], nickname), append(into[nickname], name)
		}
	}, "forenames", "nickname")
	// Cognates leads from each form of a name to all its forms.
	Cognates = table(func(into map[string][]string, name string, others []string) {
		forms := strings.Fields(fold.Key(name + " " + strings.Join(others, " ")))
		for _, form := range forms {
			into[form] = forms
		}
	}, "forenames", "cognate")
)

// The words of bodies' names.
var (
	BodyWords     = words("bodies", "body")
	ThingWords    = words("bodies", "thing")
	BuildingWords = words("bodies", "building")
	LeadWords     = words("bodies", "lead")
	BodyKinds     = words("bodies", "kind")
	EverydayWords = words("bodies", "everyday")
	LegalForms    = words("bodies", "legal-form")
	LegalInitials = words("bodies", "legal-initials")
	// Levels show which way a hierarchy is written: 1 is the highest.
	Levels = table(func(into map[string]int, level string, kinds []string) {
		for _, kind := range kinds {
			into[fold.Squash(kind)], _ = strconv.Atoi(level)
		}
	}, "bodies", "level")
)

// Places, subjects and ordinary words.
var (
	// Regions gives the full name for each form of a state or country, and Qualifiers a state's form in a qualifier.
	Regions = table(func(into map[string]string, name string, forms []string) {
		for _, form := range append(forms, name) {
			into[fold.Squash(form)] = name
		}
	}, "places", "state", "country")
	Qualifiers       = table(first, "places", "state")
	QualifiedStates  = table(first, "places", "qualified")
	Landforms        = words("places", "landform")
	PlaceKinds       = words("places", "kind")
	Subdivisions     = words("subjects", "subdivision")
	MinorWords       = words("words", "minor")
	SmallWords       = words("words", "minor", "small")
	IrregularPlurals = table(first, "words", "plural")
	Placeholders     = words("words", "placeholder")
	PlaceholderRoles = words("words", "placeholder-role")
	Expansions       = table(first, "abbreviations", "spelled-out", "same-word")
	// Abbreviations have a full stop of their own, and PossibleAbbreviations may have.
	Abbreviations         = words("abbreviations", "spelled-out", "stop")
	PossibleAbbreviations = words("abbreviations", "spelled-out", "stop", "forename", "stop-or-word").with(shortRegions())
)

func shortRegions() Set {
	set := Set{}
	for form, name := range Regions {
		if full := fold.Squash(name); form != full && strings.Count(Qualifiers[full], ".") == 1 {
			set[form] = true
		}
	}
	return set
}
