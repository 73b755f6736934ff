package check

import (
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/authorities/marc"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/reconcile/profile"
)

// isBody reports whether the text has a word or a shape that no person's name has.
func isBody(text string) bool {
	name := headings.Unqualified(text)
	parts := strings.Split(name, ", ")
	if len(parts) > 1 && !strings.Contains(parts[0], " ") && len(strings.Fields(parts[1])) < 3 && isGivenName(firstWord(parts[1])) {
		parts = parts[1:] // "Council, Ann" and "Press, Frank" are people
	}
	if before, dates, _ := headings.CutDates(name); len(parts) > 1 && (dates.Birth.Known() || dates.Death.Known()) && strings.Contains(before, ", ") && strings.HasSuffix(before, ", ") &&
		!hasBodyWord(parts[0]) {
		return false
	}
	return slices.ContainsFunc(parts, hasBodyWord) || bodyQualifier.MatchString(text) || len(parts) == 1 && hasUnits(name)
}

var bodyQualifier = regexp.MustCompile(`\((?:[^()]* : [^()]*|Firm|Family|(?:\pL+ )*(?:[Gg]roup|company|[Pp]rogram|[Pp]roject|Organization|Association|Ship|label|team))\)`)

func hasBodyWord(text string) bool {
	return slices.ContainsFunc(strings.Fields(headings.Key(text)), func(w string) bool { return lexicon.BodyWords[w] })
}

// hasUnits is true of "Vermont. Governor", and not of "Wm. Smith" or "Smith. John".
func hasUnits(text string) bool {
	if !strings.Contains(text, ". ") {
		return false
	}
	words := strings.Fields(text)
	for i, word := range words[:len(words)-1] {
		key := headings.Key(word)
		abbreviated := isInitials(word) || len(key) <= 3 || lexicon.PossibleAbbreviations[key] || lexicon.AddressTitles[key]
		staysPersonal := isGivenName(words[i+1]) || isGivenName(word) && fold.HasDigit(words[i+1])
		if strings.HasSuffix(word, ".") && !abbreviated && !staysPersonal {
			return true
		}
	}
	return false
}

func (in *inspection) body() {
	if !in.bodyOrder() {
		in.hierarchy()
	}
}

var (
	danglingWord = regexp.MustCompile(`(?:^| )(?:of|for|on)(?: the)?$`)
	firmEnding   = regexp.MustCompile(`^(.*?),? ((?:&|and) (?:Co\.?|Company|Sons?|Bros\.|Associates))$`)
)

// bodyOrder finds a body that was flipped like a person, and reports whether it did.
func (in *inspection) bodyOrder() bool {
	const message = "The name of a body is not inverted."
	name, qualifier := in.text, ""
	if open := strings.Index(name, " ("); open > 0 && strings.HasSuffix(name, ")") {
		name, qualifier = name[:open], name[open:]
	}
	parts := strings.Split(name, ", ")
	if len(parts) < 2 || len(parts) > 3 {
		return false
	}
	first, second := parts[0], parts[1]
	flipped, sure := "", false
	switch firm := firmEnding.FindStringSubmatch(strings.Join(parts[1:], ", ")); {
	case firm != nil && !strings.Contains(first, " ") && onlyGivenNames(firm[1]): // Norton, W.W. & Company
		flipped = firm[1] + " " + first + " " + firm[2]
	case len(parts) == 3:
		if !strings.Contains(first, " ") && onlyGivenNames(second) && hasBodyWord(parts[2]) && len(parts[2]) > 4 { // Presley, Elvis, Fan Club
			flipped = second + " " + first + " " + parts[2]
		}
	case second == "The":
		flipped = first
	case danglingWord.MatchString(second): // Congress, Library of
		flipped, sure = second+" "+first, hasBodyWord(second) && !strings.Contains(first, ". ")
	case lexicon.BodyWords[headings.Key(first)] && !hasBodyWord(second) && !headings.IsRegion(second): // Club, Elvis Presley Fan
		flipped, sure = second+" "+first, len(strings.Fields(second)) > 2 && !onlyGivenNames(second) && !strings.Contains(second, ".")
	case !strings.Contains(first, " ") && strings.Contains(second, " of ") && hasBodyWord(firstWord(second)) && !headings.IsRegion(first) &&
		!subordinate.MatchString(second): // York, University of New
		flipped = second + " " + first
	}
	if flipped != "" {
		in.fixIf(sure, profile.BodyInverted, flipped+qualifier, message)
	}
	return flipped != ""
}

func onlyGivenNames(text string) bool {
	return text != "" && !slices.ContainsFunc(strings.Fields(text), func(w string) bool { return !isGivenName(w) })
}

const unitWords = `(?:Department|Dept\.?|Division|Office|Bureau|Faculty|School|College|Board|Committee|Subcommittee|Ministry) (?:of|on|for) `

var (
	subordinate     = regexp.MustCompile(`^` + unitWords + `|(?: Department| Dept\.| Division| Branch| Section|^Library|^Libraries|^Archives|^Special Collections)$`)
	leadingUnitWord = regexp.MustCompile(`^` + unitWords + `(?:the )?\p{Lu}`)
	unitJoint       = regexp.MustCompile(` ?(?:--|—|>) ?| [-–/] |/| ?: |, `)
	tightUnit       = regexp.MustCompile(`(\p{Ll}{4})\.(\p{Lu}\p{Ll}{2})`)
	unjoined        = regexp.MustCompile(`^(.* (?:University|College|Institute)) (` + unitWords + `.*)$`)
)

// hierarchy wants the units largest first, joined by a full stop and a space.
func (in *inspection) hierarchy() {
	const message = "The units of a body go from the largest to the smallest, joined by a full stop and a space."
	if strings.Contains(in.text, ".") && in.fix(profile.BodyHierarchy, tightUnit.ReplaceAllString(in.text, "$1. $2"), message) {
		return
	}
	if ordered := largestFirst(in.text); ordered != "" {
		in.doubt(profile.BodyHierarchy, ordered, message)
		return
	}
	for _, joint := range unitJoint.FindAllStringIndex(in.text, -1) {
		above, below, mark := in.text[:joint[0]], in.text[joint[1]:], strings.TrimSpace(in.text[joint[0]:joint[1]])
		if !balanced(above) || above == "" || !fold.StartsUpper(below) {
			continue
		}
		units := headings.ParseBody(above, false)
		lowFirst := len(units) == 1 && subordinate.MatchString(above)
		parent := hasBodyWord(above) || headings.IsRegion(above)
		switch {
		case lowFirst && !subordinate.MatchString(below) && topWords.MatchString(below) && !strings.Contains(below, ". "):
			in.doubt(profile.BodyHierarchy, joinUnits(below, above), message)
		case parent && subordinate.MatchString(below):
			// A comma may be the name's own, or lead to the parent: "Standards Office, Office of Special Programs".
			sure := mark != "," && mark != "/" || strings.Contains(below, " of ") && wholeBody.MatchString(above)
			in.fixIf(sure && !lowFirst, profile.BodyHierarchy, joinUnits(above, below), message)
		case parent && mark != "," && mark != "/" && hasBodyWord(headings.Unqualified(below)):
			in.fixIf(mark == ">" || mark == "--" && headings.IsRegion(above), profile.BodyHierarchy, joinUnits(above, below), message)
		default:
			continue
		}
		return
	}
	if m := unjoined.FindStringSubmatch(in.text); m != nil {
		in.doubt(profile.BodyHierarchy, joinUnits(m[1], m[2]), message)
	}
}

// largestFirst turns round a body that starts with a unit and ends with what can only be its parent, or gives "".
func largestFirst(text string) string {
	heading, _ := marc.HeadingOf(&authorities.Record{Heading: text, Type: authorities.Corporate})
	var units []string
	for _, s := range heading.Subfields {
		if s.Code != 'a' && s.Code != 'b' {
			return ""
		}
		units = append(units, withoutFinalStop(s.Value, false))
	}
	if len(units) < 2 {
		return ""
	}
	first, last := headings.Unqualified(units[0]), units[len(units)-1]
	isParent := !subordinate.MatchString(last) && (topWords.MatchString(last) || headings.IsRegion(last))
	// A college or school may be a whole institution, with an institute or museum under it.
	mayBeWhole := strings.HasPrefix(first, "College ") || strings.HasPrefix(first, "School ")
	if !subordinate.MatchString(first) || !isParent || mayBeWhole && !wholeBody.MatchString(headings.Unqualified(last)) {
		return ""
	}
	ordered := last
	for _, unit := range slices.Backward(units[:len(units)-1]) {
		ordered = joinUnits(ordered, unit)
	}
	return ordered
}

var (
	topWords  = regexp.MustCompile(`\b(?:University|College|Institute|Museum|Corporation|Company)\b|^United States$`)
	wholeBody = regexp.MustCompile(`^(?:[^.,]+ (?:University|College)|University of \pL+(?: \pL+)?|United States)$`)
)

func joinUnits(above, below string) string { return strings.TrimSuffix(above, ".") + ". " + below }
