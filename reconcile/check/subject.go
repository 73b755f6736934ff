package check

import (
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/internal/cells"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/reconcile/profile"
)

func (in *inspection) subject() {
	if len(cells.Values(in.text, ";")) > 1 {
		in.doubt(profile.SeveralNames, "", "This seems to hold several headings; give each as a value of its own.")
		return
	}
	in.dashes()
	if in.dashedUnit() {
		return
	}
	parts := strings.Split(in.text, "--")
	for i, part := range parts {
		// The main heading may be a name.
		parts[i] = withoutFinalStop(part, i == 0 && strings.Contains(part, ", ") && fold.StartsUpper(part[strings.LastIndexByte(part, ' ')+1:]))
	}
	in.finalStop(strings.Join(parts, "--"))
	in.subjectCapitals()
	if m := yearSpan.FindStringSubmatch(in.text); m != nil && m[2] < m[1] && !strings.Contains(in.text, "B.C") {
		in.fault(profile.DateImpossible, "The span of years ends before it starts.")
	}
	if in.field.Kind == profile.Place {
		in.place()
	}
}

// dashedUnit finds the unit of a body that an export has set off like a subdivision: "United States.--Army".
// The full stop is all that shows it, and so must not be taken off.
func (in *inspection) dashedUnit() bool {
	above, rest, stopped := strings.Cut(in.text, ".--")
	unit, _, _ := strings.Cut(rest, "--")
	unit = strings.TrimSuffix(unit, ".")
	if !stopped || strings.Contains(above, "--") || isSubdivision(unit) || !subordinate.MatchString(unit) && !hasBodyWord(unit) {
		return false
	}
	sure := leadingUnitWord.MatchString(unit)
	if !sure && withoutFinalStop(above+".", false) != above {
		return false // the stop is an abbreviation's
	}
	in.fixIf(sure, profile.BodyHierarchy, joinUnits(above, rest), "The units of a body are joined by a full stop and a space, and are no subdivisions.")
	return true
}

var (
	yearSpan     = regexp.MustCompile(`(?:, |--)([12]\d{3})-([12]\d{3})\b`)
	splitSpan    = regexp.MustCompile(`\b([12]\d{3})(?: ?(?:--|[–—]) ?| -|- | - )([12]\d{3})\b`)
	subfieldCode = regexp.MustCompile(` ?[$‡ǂ][vxyz] ?(\p{Lu}|\d)`)
	weakDash     = regexp.MustCompile(` [-–] ?|–`)
	oneHyphen    = regexp.MustCompile(`((?:^| |--)[^ -]*[\pL)])- ?(\p{Lu}[\pL ]+)$`)
	dashedDates  = regexp.MustCompile(`, ?-- ?(\d)`)
	// wordDash joins the atoms of a bond, or words within a phrase: "C—H bonds", "Diels–Alder reaction".
	wordDash  = regexp.MustCompile(`(?:^|\PL)\p{Lu}\p{Ll}?[–—]\pL|\S–\S|(?: - |[–—] ?)\p{Ll}`)
	endDashes = regexp.MustCompile(`^-- ?|(\D) ?--$`)
)

// dashes wants subdivisions joined by two hyphens without spaces. One hyphen may
// be a name's own, so it is replaced only before a well-known subdivision.
func (in *inspection) dashes() {
	const message = "Subdivisions are joined by two hyphens, without spaces."
	if !strings.ContainsAny(in.text, "-–—―‐−$‡ǂ") {
		return
	}
	if fold.HasDigit(in.text) {
		in.fix(profile.DateForm, splitSpan.ReplaceAllString(in.text, "$1-$2"), "A span of years has one plain hyphen, without spaces.")
	}
	if strings.ContainsAny(in.text, "$‡ǂ") {
		in.fix(profile.SubdivisionDash, subfieldCode.ReplaceAllString(in.text, "--$1"), message)
	}
	in.fix(profile.SubdivisionDash, endDashes.ReplaceAllString(in.text, "$1"), "There are dashes with no subdivision.")
	in.fix(profile.SubdivisionDash, dashedDates.ReplaceAllString(in.text, ", $1"), "A name's dates are no subdivision.")
	parts := headings.SplitSubject(in.text)
	if joined := strings.Join(parts, "--"); len(parts) > 1 && joined != in.text && !slices.ContainsFunc(parts, func(p string) bool { return !balanced(p) }) {
		weak := weakDash.MatchString(strings.NewReplacer(" --", "--", "––", "--").Replace(in.text))
		known := !slices.ContainsFunc(parts[1:], func(p string) bool { return !isSubdivision(p) })
		if !known && wordDash.MatchString(in.text) {
			return
		}
		in.fixIf((!weak || known) && withoutDashes(joined) == withoutDashes(in.text), profile.SubdivisionDash, joined, message)
	} else if m := oneHyphen.FindStringSubmatch(in.text); m != nil && lexicon.Subdivisions[fold.Squash(m[2])] {
		in.doubt(profile.SubdivisionDash, oneHyphen.ReplaceAllString(in.text, "$1--$2"), message)
	}
}

var withoutDashes = strings.NewReplacer("-", "", "–", "", "—", "", "―", "", "‐", "", "−", "", " ", "").Replace

func isSubdivision(part string) bool {
	key := fold.Squash(part)
	return lexicon.Subdivisions[key] || headings.IsRegion(part) && len(key) > 3 || strings.HasSuffix(key, "century")
}

// coordinates mark a place given as free text, which no rule applies to.
var coordinates = regexp.MustCompile(`\d ?°|\d\.\d+[NS]?[,; ] ?[-+]?\d+\.\d|(?i:north|east|lat\w*|long\w*) ?[=:] ?-?\d`)

// place points out "Athens, Georgia". The form is only suggested: a name may have changed, or need more.
func (in *inspection) place() {
	if strings.Count(in.text, ",") != 1 || strings.ContainsAny(in.text, "(;") || strings.Contains(in.text, "--") {
		return
	}
	p := headings.ParsePlace(in.text)
	if len(p.Within) != 1 || !headings.IsRegion(p.Within[0]) {
		return
	}
	if short, ok := lexicon.Qualifiers[fold.Squash(p.Within[0])]; ok {
		in.doubt(profile.PlaceForm, p.Name+" ("+short+")", "The larger place goes in parentheses: “Athens (Ga.)”.")
	}
}

var (
	termDates  = regexp.MustCompile(`[ ,(]*\b(?:1[5-9]|20)\d\d(?:[-–/]\d{2,4})?\b\)?`)
	seriesWord = regexp.MustCompile(` (?:Annual|Memorial|Lectures?|Series|Symposium|Symposia|Colloquium|Seminars?|Conference|Concerts?|Readings?|Forum|Address|Talks?|Workshops?|Of|The|And|In|On|For)\b`)
)

// term applies the rules on a value of a local vocabulary.
func (in *inspection) term() {
	in.finalStop(withoutFinalStop(in.text, false))
	in.subjectCapitals()
	if termDates.MatchString(in.text) {
		in.faultWith(profile.NoDates, strings.Trim(termDates.ReplaceAllString(in.text, ""), " ,:"), "This field takes no dates.")
	}
	// Only common nouns can be told from names.
	cased := seriesWord.ReplaceAllStringFunc(in.text, strings.ToLower)
	if first := firstWord(cased); first == strings.ToLower(first) && first != "" {
		cased = capitalised(first) + cased[len(first):]
	}
	in.doubt(profile.SentenceCase, cased, "Only the first word and names have capitals here.")
}
