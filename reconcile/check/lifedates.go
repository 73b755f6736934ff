package check

import (
	"regexp"
	"strings"
	"time"

	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/reconcile/profile"
)

// longestLife is that of the oldest person on record.
const longestLife = 122

var (
	// typedDates are plain years at the end of a name, however they are set off and joined.
	typedDates = regexp.MustCompile(`^(.*?[\pL\pM.)])(?:,? ?[(\[]|[,:]? | ?[-–—] )?((?:ca\. )?\d{4}\??) ?(?:-+|[‐‑–—−]|to) ?((?:ca\. )?\d{4}\??|present|living)? ?([)\]])?$`)
	typedDeath = regexp.MustCompile(`^(.*?[\pL\pM.)])(?:,? \(|,? )(?:([bd]\.) ?|(born |died )|(-) ?)(\d{4}\??)\)?$`)
	// brokenYear is a year with a digit too many, a letter for a digit, or digits left open.
	brokenYear = regexp.MustCompile(`[ (-](?:\d{5,}|[12][\dlIOo]*[lIOo][\dlIOo]*\d|[lI]\d{3}|1\d{2}[lOo]|[12]\d(?:\d[?xXu_]|[?xXu_]{2}))(?:-|\)|$)|\d-\?+$|, \?+-\d|\d{4} \d{4}|\d{4}-\d{4}-\d|\d{4}/\d{4}$`)
	shortDeath = regexp.MustCompile(`\b(\d\d)(\d\d)-(\d\d)$`)
)

// lifeDates checks the dates of a person. It reports whether the text changed.
func (in *inspection) lifeDates() bool {
	if !fold.HasDigit(in.text) {
		return false
	}
	name, dates, after := headings.CutDates(in.text)
	if at := strings.IndexAny(in.text, "0123456789"); !dates.Known() {
		name = in.text[:at]
	}
	// Without a comma or a forename, it may be an event: "Expo 1967-1968".
	name = strings.TrimRight(name, ", ([-")
	hasComma := strings.Contains(name, ", ") || strings.HasPrefix(in.text[len(name):], ", ")
	startsPersonally := isGivenName(firstWord(name)) || lexicon.AddressTitles[headings.Key(firstWord(name))]
	if !hasComma && (!startsPersonally || !looksPersonal(name)) {
		return false
	}
	if usual, sure := usualDates(in.text); in.fixIf(sure, profile.DateForm, usual, "Dates follow a comma and are joined by a plain hyphen: “, 1835-1910”.") {
		return true
	}
	switch m := shortDeath.FindStringSubmatch(in.text); {
	case brokenYear.MatchString(in.text) && !shortDoubted.MatchString(in.text):
		in.fault(profile.DateForm, "The dates cannot be read. Write “1835-1910”, “1835-”, “-1910”, “1835?-1910” or “active 1860”.")
	case m != nil && m[3] > m[2]:
		in.faultWith(profile.DateForm, strings.TrimSuffix(in.text, m[3])+m[1]+m[3], "The year of death is written in full.")
	case m != nil:
		in.fault(profile.DateForm, "The year of death is written in full.")
	case !strings.HasPrefix(after, " "): // a title may start with a number
		if why := impossible(dates); why != "" {
			in.fault(profile.DateImpossible, why)
		}
	}
	return false
}

// shortDoubted is a doubtful year of the second or third century, not one with a digit left open.
var shortDoubted = regexp.MustCompile(`\b\d{3}\?-\d{3}\b|\b\d{2,3}\??-\d{3}\?|B\.C\.`)

func usualDates(text string) (usual string, sure bool) {
	if m := typedDates.FindStringSubmatch(text); m != nil && balanced(m[1]) && !endsInDateWord.MatchString(m[1]) {
		if m[3] == "present" || m[3] == "living" {
			m[3] = ""
		}
		return beforeDates(m[1], m[2]+"-"+m[3], text)
	}
	if m := typedDeath.FindStringSubmatch(text); m != nil && balanced(m[1]) && !fold.HasDigit(m[1]) && !endsInDateWord.MatchString(m[1]) {
		if m[2] != "" {
			m[2] += " "
		}
		return beforeDates(m[1], m[2]+m[3]+m[4]+m[5], text)
	}
	return text, true
}

// beforeDates joins a name to its dates. A full stop between them stays only after an abbreviation;
// where that cannot be told, the result is not sure.
func beforeDates(name, dates, typed string) (text string, sure bool) {
	if bare := withoutFinalStop(name, true); bare != name {
		return bare + ", " + dates, true
	}
	word := name[strings.LastIndexAny(name, " -(")+1:]
	if strings.HasSuffix(name, ".") && withoutFinalStop(word, false) != word && !strings.HasPrefix(typed, name+",") {
		return strings.TrimSuffix(name, ".") + ", " + dates, false
	}
	return name + ", " + dates, true
}

// endsInDateWord is true where the years are only the end of the dates, or no dates of a life.
var endsInDateWord = regexp.MustCompile(`\d|(?:^|[ (])(?:\p{Ll}+\.?|A\.D\.|(?i:ca\.?|fl\.?|circa|active|approximately|born|died))$`)

func impossible(d headings.Dates) string {
	now := time.Now().Year()
	birth, death := d.Birth, d.Death
	both := birth.Known() && death.Known()
	switch {
	case max(birth.Earliest, death.Earliest, d.Active.Earliest) > now:
		return "A date is in the future."
	case both && death.Latest < birth.Earliest:
		return "The death is before the birth."
	case both && death.Earliest-birth.Latest > longestLife:
		return "The dates are further apart than anyone has lived."
	case birth.Day > 0 && !isDay(birth.Earliest, birth.Month, birth.Day), death.Day > 0 && !isDay(death.Earliest, death.Month, death.Day):
		return "That month has no such day."
	}
	return ""
}

func isDay(year, month, day int) bool {
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return int(t.Month()) == month && t.Day() == day
}
