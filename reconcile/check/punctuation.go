package check

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/internal/nametoken"
	"authrecon/reconcile/profile"
)

// characters mends what exports and keyboards do to text.
func (in *inspection) characters() {
	spaced := strings.Join(strings.Fields(in.text), " ")
	if repaired := headings.Repair(in.text); repaired != spaced && utf8.ValidString(in.text) {
		in.fix(profile.Encoding, repaired, "The text has HTML entities, or was read in the wrong encoding.")
	}
	if strings.ContainsRune(in.text, utf8.RuneError) {
		in.fault(profile.Encoding, "A character was lost when the text was read in the wrong encoding; type it again.")
	} else {
		in.fix(profile.Encoding, strings.Map(dropInvisible, in.text), "The text has invisible characters.")
	}
	in.fix(profile.Spacing, strings.Join(strings.Fields(in.text), " "), "There is extra or unusual white space.")
	in.fix(profile.Encoding, nametoken.WithoutCodes(in.text), "The text has MARC subfield codes.")
}

// dropInvisible keeps joiners and direction marks, which some scripts need, and MARC's non-filing marks.
func dropInvisible(r rune) rune {
	if r == '\u200b' || r == '\ufeff' || r == '\u00ad' || r < ' ' && !unicode.IsSpace(r) {
		return -1
	}
	return r
}

var (
	spaceInParentheses = strings.NewReplacer("( ", "(", "- )", "- )", " )", ")") // LC writes an open date "(1970- )"
	tightParenthesis   = regexp.MustCompile(`([\p{Ll}.])(\(\p{Lu}[\p{Ll}.])`)
	looseComma         = regexp.MustCompile(` *,[ ,]*,| +,`)
	// A comma may stand tight in a number or a chemical name: "1,000", "N,N-Dimethylformamide".
	tightComma = regexp.MustCompile(`(\pL\pL|[\pL\pM][.)]|\pM),([\pL(]|-?\d{3})`)
)

func (in *inspection) punctuation() {
	if strings.ContainsAny(in.text, "()") {
		text := spaceInParentheses.Replace(in.text)
		if in.field.Kind == profile.Name || in.field.Kind == profile.Place {
			text = tightParenthesis.ReplaceAllString(text, "$1 $2")
		}
		in.fix(profile.Spacing, text, "A space goes before a parenthesis, and none inside it.")
	}
	if strings.Contains(in.text, ",,") || strings.Contains(in.text, " ,") {
		in.fix(profile.Comma, looseComma.ReplaceAllString(in.text, ","), "A comma is doubled, or has a space before it.")
	}
	if strings.Count(in.text, ",") > strings.Count(in.text, ", ") {
		in.fix(profile.Comma, tightComma.ReplaceAllString(in.text, "$1, $2"), "A space goes after a comma.")
	}
	text := strings.TrimLeft(in.text, ", ")
	if in.field.Severity(profile.FinalStop) != profile.Off {
		text = strings.TrimSuffix(strings.TrimRight(text, ",;: "), " /")
	}
	in.fix(profile.Comma, text, "There is stray punctuation at the start or end.")
	if !balanced(in.text) {
		in.doubt(profile.Brackets, "", "A parenthesis or bracket has no partner.")
	}
}

func balanced(text string) bool {
	return strings.Count(text, "(") == strings.Count(text, ")") && strings.Count(text, "[") == strings.Count(text, "]")
}

// withoutFinalStop takes off a full stop that ends no abbreviation. Among names,
// where any word may be cut short, an unknown short word keeps it.
func withoutFinalStop(text string, name bool) string {
	bare, stopped := strings.CutSuffix(text, ".")
	if !stopped || strings.HasSuffix(bare, "..") {
		return text
	}
	if strings.HasSuffix(bare, ".") || strings.HasSuffix(bare, " ") && !strings.HasSuffix(bare, ". ") {
		return strings.TrimSpace(bare)
	}
	word := bare[strings.LastIndexAny(bare, " -(/")+1:]
	key := headings.Key(word)
	letters := utf8.RuneCountInString(key)
	endsInSurname := word != bare && isGivenName(firstWord(bare)) && !strings.Contains(bare, ",")
	switch {
	case word == "" || strings.ContainsAny(word[len(word)-1:], ")]?"):
		return bare
	case fold.HasDigit(word):
		if name && len(word) < 4 {
			return text // an ordinal, as German writes it
		}
		return bare
	case strings.Contains(word, ".") || letters < 3 || lexicon.PossibleAbbreviations[key] || !strings.ContainsAny(key, "aeiouy") && isLatin(word):
		return text
	case name && letters < 7 && !lexicon.Forenames[key] && !lexicon.BodyWords[key] && !endsInSurname:
		return text
	}
	return bare
}

func (in *inspection) finalStop(text string) {
	in.fix(profile.FinalStop, text, "A heading has no full stop at its end, unless it ends in an abbreviation.")
}
