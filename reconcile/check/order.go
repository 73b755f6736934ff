package check

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/internal/nametoken"
	"authrecon/reconcile/profile"
)

const surnameFirst = "A personal name goes surname first: “Surname, Forename”."

func (in *inspection) order(n personName) {
	switch ordered, sure := reorder(n); {
	case ordered == "":
	case sure:
		in.fix(profile.NameOrder, ordered, surnameFirst)
	default:
		in.doubt(profile.NameOrder, ordered, "If this is a person, it goes surname first. Check which words are the surname.")
	}
}

// reorder gives the name surname first, or "" if it is so already or may be right as it stands.
func reorder(n personName) (ordered string, sure bool) {
	if len(n.parts) == 2 && isInitials(n.parts[0]) && strings.HasSuffix(n.parts[0], ".") && isPlainWord(n.parts[1]) &&
		!isGivenName(n.parts[1]) && addition(n.parts[1]).Epithet != "" {
		return n.with(n.parts[1], n.parts[0]), false
	}
	for _, part := range n.parts[1:] {
		// Anything but a suffix or title after a comma shows an inverted name or a forename entry.
		key := fold.Squash(part)
		degree := lexicon.Degrees[key] && len(key) > 2 && looksPersonal(n.parts[0])
		if !nametoken.IsSuffix(part) && !lexicon.KeptTitles[key] && !lexicon.AddressTitles[key] && !degree {
			return "", false
		}
	}
	name, suffix := cutSuffix(n.parts[0])
	words := strings.Fields(runOnInitial.ReplaceAllString(name, "$1 $2"))
	if len(words) < 2 || len(words) > 6 || staysDirect(words, suffix) || isCatalogued(n, words) {
		return "", false
	}
	surname, given, sure := splitDirect(words)
	if surname == "" {
		return "", false
	}
	additions := []string{usualSuffix(suffix)}
	for _, part := range n.parts[1:] {
		additions = append(additions, usualSuffix(part))
	}
	// A doubted or supplied name is left for whoever doubted it.
	sure = sure && !strings.ContainsAny(name, `[]?"“”`) && (n.tail == "" || onlyDates.MatchString(n.tail))
	return n.with(append([]string{surname, given}, additions...)...), sure
}

var (
	runOnInitial = regexp.MustCompile(`(\p{Lu}\.)(\p{Lu}\p{Ll}{2})`)
	onlyDates    = regexp.MustCompile(`^, (?:[a-z]+\.? )?[\d?-]+$`)
	icelandic    = regexp.MustCompile(`[ðþÞ]|d[oó]ttir$|[áéíóúý].*sson$`)
	// nounEnding ends common nouns and Latin epithets, and few surnames.
	nounEnding = regexp.MustCompile(`(?:us|um|[st]ions?|ments?|[ae]ry|ity|ics|ism|ists|ogy|ings|ships?|ures?|ances?|ences?|aires|ettes|boys|girls|[dgm]ents?|ales?|eries?|graphs?|grams?|ocrat|icles?|ives?)$`)
)

// kinWords end a Portuguese surname, and are none on their own: "Tavares Neto".
var kinWords = []string{"filho", "filha", "neto", "netto", "neta", "sobrinho", "sobrinha"}

// surnamesSettled is about when Europeans came to be entered under surnames.
const surnamesSettled = 1500

// isCatalogued reports whether a cataloguer seems to have chosen the direct order:
// the name has a qualifier, medieval dates, or dates or a romanisation and no known forename.
func isCatalogued(n personName, words []string) bool {
	if slices.ContainsFunc(words, isInitials) {
		return false
	}
	_, d, _ := headings.CutDates(n.tail)
	switch {
	case strings.HasPrefix(n.tail, " (") && !d.Birth.Known():
		return true
	case d.Known() && max(d.Birth.Latest, d.Death.Latest, d.Active.Latest) < surnamesSettled:
		return true
	}
	return !isGivenName(words[0]) && (n.tail != "" || strings.ContainsAny(norm.NFD.String(strings.Join(words, "")), "\u0304\u0323\u0332ʻʼʹ"))
}

// staysDirect knows the names that are not to be inverted, or that cannot be told from such.
func staysDirect(words []string, suffix string) bool {
	first, last := headings.Key(words[0]), headings.Key(words[len(words)-1])
	initials := slices.ContainsFunc(words, isInitials)
	for i, word := range words {
		key := headings.Key(word)
		switch {
		case fold.HasDigit(word) || !isLatin(word) && !initials || strings.ContainsAny(word, "&/:;!+@") || strings.HasSuffix(word, "'s") || strings.HasSuffix(word, "’s"):
			return true
		case lexicon.SmallWords[key] && !isInitials(word), lexicon.Patronymics[key] && i > 0 && fold.StartsLower(word):
			return true
		case fold.StartsLower(word) && !lexicon.NameJoiners[key] && !strings.ContainsAny(word, "'’-") && !initials:
			return true
		}
	}
	switch {
	case initials:
		return isBareNumeral(words[len(words)-1]) && lexicon.Forenames[first]
	case isUpperWord(words[0]) || isBareNumeral(words[len(words)-1]) || icelandic.MatchString(strings.Join(words, " ")):
		return true
	case suffix != "" && !strings.Contains(suffix, "r") && lexicon.Forenames[last] && !lexicon.AlsoSurnames[last]: // John Paul II
		return true
	case lexicon.SurnamesFirst[first]:
		return !lexicon.Forenames[first] || len(words) > 2 && !lexicon.Forenames[headings.Key(words[1])] && len(last) <= 5 || strings.Contains(words[1], "-")
	}
	return lexicon.LeadWords[first] || headings.IsTitle(first) && !lexicon.Forenames[first]
}

// splitDirect finds surname and forenames among words without a comma, or gives "".
func splitDirect(words []string) (surname, given string, sure bool) {
	n := len(words)
	first, last := headings.Key(words[0]), headings.Key(words[n-1])
	// The comma is missing: "Smith J.A.", "Smith John", "Smith. John".
	if isInitials(words[n-1]) || isUpperWord(words[n-1]) && len(last) <= 3 || lexicon.Forenames[last] && !lexicon.AlsoSurnames[last] && n == 2 {
		at := slices.IndexFunc(words, func(w string) bool { return isGivenName(w) || isUpperWord(w) })
		dotted := strings.HasSuffix(words[n-1], ".") || lexicon.Forenames[last]
		if at > 0 && dotted && !lexicon.LegalInitials[fold.Squash(strings.Join(words[at:], ""))] {
			return strings.TrimSuffix(strings.Join(words[:at], " "), "."), strings.Join(words[at:], " "), false
		}
		if !lexicon.Forenames[last] {
			return "", "", false
		}
	}
	start := n - 1
	if n > 2 && slices.Contains(kinWords, last) && !isInitials(words[n-2]) {
		start--
	}
	for start > 1 && (lexicon.NameJoiners[headings.Key(words[start-1])] && !isInitials(words[start-1]) || words[start-1] == "y") {
		if start--; words[start] == "y" && start > 1 {
			start--
		}
	}
	personal := slices.ContainsFunc(words[:start], isGivenName)
	if !personal && (start > 1 || lexicon.ThingWords[last] || lexicon.BuildingWords[last] || headings.IsRegion(words[0]) || !isPlainWord(words[0])) ||
		lexicon.BuildingWords[last] && start > 1 && !isInitials(words[start-1]) && !isGivenName(words[start-1]) || lexicon.ThingWords[last] && !isInitials(words[start-1]) {
		return "", "", false
	}
	// A particle in lower case follows the forenames, as Dutch, German and Portuguese have it.
	filed := start
	for filed < n-1 && fold.StartsLower(words[filed]) {
		filed++
	}
	sure = start == n-1 && !slices.Contains(kinWords, last) && isPlainWord(words[n-1]) && plainlyForenames(words[:start], first, last)
	return strings.Join(words[filed:], " "), strings.Join(words[:filed], " "), sure
}

// plainlyForenames reports whether the words before the last can only be forenames, and the last only a surname.
func plainlyForenames(given []string, first, last string) bool {
	nearest := given[len(given)-1]
	if slices.ContainsFunc(given, func(w string) bool {
		return !isInitials(w) && (!isPlainWord(w) || headings.IsTitle(headings.Key(w)) && !lexicon.Forenames[headings.Key(w)])
	}) {
		return false
	}
	if isInitials(nearest) {
		return len(given) < 4 && (strings.HasSuffix(nearest, ".") || lexicon.Forenames[first]) && !headings.IsRegion(nearest) || lexicon.Forenames[first]
	}
	if lexicon.BuildingWords[last] || lexicon.Forenames[last] && !lexicon.AlsoSurnames[last] || nounEnding.MatchString(last) || lexicon.SurnamesFirst[first] || lexicon.OftenUndivided[first] {
		return false
	}
	if len(given) == 1 {
		return isGivenName(nearest) && !lexicon.AlsoPlaces[first]
	}
	// In "Gabriel García Márquez" and "Ann Martin Ruiz" the surname may be two words.
	return !slices.ContainsFunc(given, func(w string) bool { return !isGivenName(w) }) && !lexicon.AlsoSurnames[headings.Key(nearest)]
}

func isBareNumeral(word string) bool {
	return nametoken.IsNumeral(word) && !strings.HasSuffix(word, ".")
}
