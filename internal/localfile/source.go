package localfile

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/authorities/marc"
)

// Source is an item in which a heading was found. A record keeps it as a citation, which a person can read and edit.
type Source struct {
	Title string `json:"title"`
	Date  string `json:"date"`
	// Role is what the person did for the item, or "subject".
	Role string `json:"role"`
}

const (
	subjectRole = "subject"
	untitled    = "[No title]"
	maxTitle    = 300
)

// String is the citation, "Views of Miami, 1926 (as photographer)", or "" if nothing is known.
func (s Source) String() string {
	title, year := []rune(withoutEndMark(plain(s.Title))), headings.ParseYear(s.Date)
	if len(title) > maxTitle {
		title = append(title[:maxTitle], '…')
	}
	if len(title) == 0 && !year.Known() {
		return ""
	}
	text := cmp.Or(string(title), untitled)
	if year.Earliest > 0 {
		date := fmt.Sprintf(", %d", year.Earliest)
		text = strings.TrimSuffix(text, date) + date
	}
	if year.Earliest > 0 && year.Latest != year.Earliest {
		text += fmt.Sprintf("-%d", year.Latest)
	}
	if role := plain(strings.NewReplacer("(", " ", ")", " ").Replace(s.Role)); role != "" {
		text += " (as " + role + ")"
	}
	return text
}

// withoutEndMark takes off the punctuation that only ends a field.
func withoutEndMark(text string) string {
	if text = strings.TrimRight(text, " /:;,"); marc.EndsInAbbreviation(text) {
		return text
	}
	return strings.TrimSuffix(text, ".")
}

var citationParts = regexp.MustCompile(`^(.*?)(?:, (\d{3,4}(?:-\d{3,4})?):?)?(?: \(as ([^()]+)\))?$`)

// parseSource takes any other citation for a title.
func parseSource(citation string) Source {
	m := citationParts.FindStringSubmatch(citation)
	if m == nil {
		return Source{}
	}
	return Source{Title: strings.TrimPrefix(m[1], untitled), Date: m[2], Role: m[3]}
}
