package check

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/cells"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/internal/nametoken"
	"authrecon/reconcile/profile"
)

// name applies the rules on names. After a fix it leaves the rest to the next round.
func (in *inspection) name() {
	in.finalStop(withoutFinalStop(in.text, true))
	if in.relators() || in.severalNames() {
		return
	}
	bodies := admits(in.field, authorities.Corporate) || admits(in.field, authorities.Meeting)
	group := isBody(in.text) && (bodies || admits(in.field, authorities.Family))
	person := admits(in.field, authorities.Person) && !group
	before := in.text
	in.nameCapitals(person)
	switch {
	case in.text != before || !balanced(in.text):
	case person:
		in.person()
	case bodies:
		in.body()
	}
}

// addition reads what follows a whole name: a suffix, title or role.
func addition(part string) headings.Person {
	return headings.ParsePersonHeading("Surname X., Forename, " + part)
}

func isRelator(part string) bool { return !strings.ContainsAny(part, ",()") && nametoken.IsRole(part) }

var (
	roleLabel    = regexp.MustCompile(`^([\pL ]+): (.+)$`)
	trailingRole = regexp.MustCompile(`^(.+?)(?:, ([^,()\[\]]+)| \(([^()]+)\)| \[([^\[\]]+)\]| [-–—] ([\pL .]+)|[\d.)]-? (\p{Ll}[\p{Ll} ]+\.?))$`)
)

// relators takes off "edited by" and ", author". A capitalised occupation in
// parentheses is left: "Smith, John (Photographer)" is how LC tells namesakes apart.
func (in *inspection) relators() bool {
	const message = "A role is no part of the name; record it in a field or subfield of its own."
	if lead := strings.TrimSpace(nametoken.Byline(in.text)); lead != "" {
		rest := strings.TrimSpace(in.text[len(lead):])
		if strings.HasPrefix(lead, "[") && !strings.Contains(lead, "]") {
			rest = strings.Replace(rest, "]", "", 1)
		}
		// "By Kids For Kids" and "Powered by Girl" are names.
		if fold.StartsLower(lead) || looksPersonal(rest) || len(lead) > 3 && isBody(rest) {
			return in.fix(profile.Relator, rest, "“"+lead+"” is no part of the name.")
		}
	}
	if m := roleLabel.FindStringSubmatch(in.text); m != nil && isRelator(m[1]) {
		return in.fix(profile.Relator, m[2], message)
	}
	m := trailingRole.FindStringSubmatchIndex(in.text)
	if m == nil {
		return false
	}
	group := 2
	for m[2*group] < 0 {
		group++
	}
	name, role := in.text[:m[3]], in.text[m[2*group]:m[2*group+1]]
	const afterComma, inParentheses, afterNothing = 2, 3, 6
	if group == afterNothing {
		name = in.text[:m[2*group]-1]
	}
	switch {
	case !isRelator(strings.TrimSuffix(role, ".")) || group == inParentheses && !fold.StartsLower(role) && !strings.HasPrefix(role, "Ed."):
		return false
	case strings.HasSuffix(role, "?"):
		in.doubt(profile.Relator, name, message)
	case fold.StartsLower(role) || group != afterComma:
		// "Koch, ed" may be a forename.
		return in.fixIf(strings.Contains(name, " ") || len(role) > 4 || strings.HasSuffix(role, "."), profile.Relator, name, message)
	case len(role) > 5 && looksPersonal(name):
		// Without dates before it, it may be the occupation that tells namesakes apart.
		return in.fixIf(fold.HasDigit(name), profile.Relator, name, message)
	}
	return false
}

var (
	andOthers   = regexp.MustCompile(`(?i)[ ,.]\[?(?:et\.? al(?:ii|\.|\b)|and (?:\w+ )?others\b)\]?\.?$`)
	conjunction = regexp.MustCompile(`,? (?:and|AND|&|with|und|\+) | ?/ ?`)
)

// severalNames never rewrites: a list can be one firm's name.
func (in *inspection) severalNames() bool {
	const message = "This holds several names; give each as a value of its own."
	if andOthers.MatchString(in.text[max(0, len(in.text)-30):]) {
		in.doubt(profile.SeveralNames, "", "“et al.” and “and others” stand for more names; give each as a value of its own.")
		return true
	}
	names, sure := splitNames(in.text)
	if couple, isCouple := splitCouple(in.text); isCouple && couple == nil {
		in.doubt(profile.SeveralNames, "", message)
		return true
	} else if isCouple {
		names, sure = couple, false
	}
	if len(names) < 2 {
		return false
	}
	separator := cmp.Or(in.field.Separator, ";")
	if separator == ";" {
		separator = "; "
	}
	suggestion := strings.Join(in.eachCorrected(names), separator)
	if sure {
		in.faultWith(profile.SeveralNames, suggestion, message)
	} else {
		in.doubt(profile.SeveralNames, suggestion, message)
	}
	return true
}

func (in *inspection) eachCorrected(names []string) []string {
	for i, name := range names {
		one := inspection{field: in.field, text: name}
		if more, _ := splitNames(name); len(more) < 2 {
			one.applyRules()
		}
		names[i] = one.text
		// The whole is only a suggestion, so each name may take its own.
		for _, f := range one.findings {
			if f.Rule == profile.NameTitle && f.Suggestion != "" {
				names[i] = f.Suggestion
			}
		}
	}
	return names
}

func splitNames(text string) (names []string, sure bool) {
	for _, separator := range [...]string{";", "|"} {
		if listed := cells.Values(text, separator); len(listed) > 1 {
			return listed, true
		}
	}
	if nametoken.AreTwoPeople(text) {
		return cells.Values(text, ","), false
	}
	if !strings.ContainsAny(text, ",/&+") && !conjunction.MatchString(text) || isBody(text) {
		return nil, false
	}
	pieces := withoutBlanks(conjunction.Split(text, -1))
	for _, piece := range pieces {
		names = append(names, splitAtCommas(piece)...)
	}
	if len(names) < 2 {
		return nil, false
	}
	if !slices.ContainsFunc(names, func(name string) bool { return !looksPersonal(name) || !balanced(name) }) {
		return names, len(pieces) > 1 && !slices.ContainsFunc(pieces, func(p string) bool { return !strings.Contains(p, ",") })
	}
	// "Smith, John and Mary", "John and Mary Smith"
	if len(names) == 2 && len(pieces) == 2 {
		first, second := names[0], names[1]
		if surname, _, inverted := strings.Cut(first, ", "); inverted && looksPersonal(first) && isGivenName(firstWord(second)) {
			return []string{first, surname + ", " + second}, false
		}
		if at := strings.LastIndexByte(second, ' '); at > 0 && lexicon.Forenames[headings.Key(first)] && looksPersonal(second) && !strings.Contains(second, ",") {
			return []string{first + second[at:], second}, false
		}
	}
	return nil, false
}

// splitAtCommas parts "John Smith, Jane Doe" and "Smith, John, Doe, Jane".
func splitAtCommas(text string) []string {
	parts := cells.Values(text, ", ")
	if len(parts) < 2 || len(parts) < 4 && !strings.Contains(parts[0], " ") {
		return []string{text}
	}
	// "María García, José Luis" is one person, since the second part is all forenames.
	direct := func(part string) bool {
		words := strings.Fields(part)
		if len(words) < 2 || !looksPersonal(part) {
			return false
		}
		last := words[len(words)-1]
		return fold.StartsUpper(last) && (!isGivenName(last) || len(parts) > 2 && !isInitials(last))
	}
	if !slices.ContainsFunc(parts, func(part string) bool { return !direct(part) }) {
		return parts
	}
	var pairs []string
	for i := 0; i+1 < len(parts) && len(parts)%2 == 0; i += 2 {
		pair := parts[i] + ", " + parts[i+1]
		if extra := addition(parts[i]); !looksPersonal(pair) || extra.Epithet == "" || fold.HasDigit(pair) || headings.IsTitle(headings.Key(firstWord(parts[i]))) && i > 0 {
			return []string{text}
		}
		pairs = append(pairs, pair)
	}
	if len(pairs) < 2 {
		return []string{text}
	}
	return pairs
}

// looksPersonal reports whether the text is a surname with a known forename or an initial, in either order.
func looksPersonal(text string) bool {
	readings := headings.ParsePerson(text)
	if len(readings) == 0 || isBody(text) {
		return false
	}
	p := readings[0]
	return (p.Order == headings.Direct || p.Order == headings.Inverted) && slices.ContainsFunc(strings.Fields(p.Forenames), isGivenName)
}
