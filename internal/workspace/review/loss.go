package review

import (
	"regexp"
	"slices"
	"strings"

	"github.com/hbollon/go-edlib"

	"authrecon/authorities/headings"
	"authrecon/internal/lexicon"
	"authrecon/reconcile"
	"authrecon/reconcile/clean"
)

// Piece is a stretch of a value.
type Piece struct {
	Text string `json:"text"`
	Lost bool   `json:"lost,omitempty"`
}

var wordPattern = regexp.MustCompile(`[\pL\pN][\pL\pM\pN'’]*`)

// lossOf is nil if the answer keeps all of the value. A record keeps whatever any one of its forms says.
func lossOf(v *clean.Value, m clean.Meaning) *Loss {
	forms := []string{m.Heading}
	var account []reconcile.Stretch
	if m.Entity != nil {
		if m.Entity.Record != nil {
			forms = m.Entity.Record.Forms()
		}
		if at := slices.IndexFunc(v.Candidates, func(c clean.Candidate) bool { return c.ID == m.Entity.ID }); at >= 0 {
			account = accountOf(v.Candidates[at])
		}
	}
	var least []Piece
	for _, form := range forms {
		// A variant has no dates or qualifier where its heading has them.
		if pieces := lostIn(v.Value, form+" "+m.Heading, account); least == nil || lostLetters(pieces) < lostLetters(least) {
			least = pieces
		}
	}
	if lostLetters(least) == 0 {
		return nil
	}
	return &Loss{Heading: m.Heading, Pieces: least, Whole: wholeString(v.Value, m.Heading, forms)}
}

func lostLetters(pieces []Piece) (n int) {
	for _, p := range pieces {
		if p.Lost {
			n += len(p.Text)
		}
	}
	return n
}

// lostIn divides a value by whether the form has each of its words: the same, abbreviated, or spelled a little
// otherwise. A word that the matcher's account calls harmless, such as "Dr.", is no loss.
func lostIn(value, form string, account []reconcile.Stretch) []Piece {
	kept := slices.Concat(strings.Fields(headings.Key(form)), headings.Terms(form))
	joined := strings.ReplaceAll(headings.Key(form), " ", "")
	for _, s := range account {
		if s.Harmless {
			kept = append(kept, strings.Fields(headings.Key(s.Value))...)
		}
	}
	var pieces []Piece
	from := 0
	for _, span := range wordPattern.FindAllStringIndex(value, -1) {
		if isKept(value[span[0]:span[1]], kept, joined) {
			continue
		}
		if gap := value[from:span[0]]; len(pieces) > 0 && !wordPattern.MatchString(gap) {
			pieces[len(pieces)-1].Text += value[from:span[1]]
		} else {
			pieces = append(pieces, Piece{Text: gap}, Piece{value[span[0]:span[1]], true})
		}
		from = span[1]
	}
	return slices.DeleteFunc(append(pieces, Piece{Text: value[from:]}), func(p Piece) bool { return p.Text == "" })
}

func isKept(word string, kept []string, joined string) bool {
	const longEnoughToJoin = 5
	key := strings.ReplaceAll(headings.Key(word), " ", "")
	isSmallWord := lexicon.MinorWords[key] && (len(key) > 1 || word == key)
	if key == "" || isSmallWord || slices.Contains(kept, key) || len(key) >= longEnoughToJoin && strings.Contains(joined, key) {
		return true
	}
	if strings.ContainsAny(key, "0123456789") {
		return false
	}
	terms := headings.Terms(word)
	if !slices.ContainsFunc(terms, func(term string) bool { return !slices.Contains(kept, term) }) {
		return true
	}
	return slices.ContainsFunc(kept, func(other string) bool { return strings.HasPrefix(other, key) || isMisspelling(key, other) })
}

// isMisspelling allows one edit in a word of five letters, and two in one of nine.
func isMisspelling(a, b string) bool {
	return edlib.OSADamerauLevenshteinDistance(a, b) <= min((max(len(a), len(b))-1)/4, 2)
}

// wholeString is the heading with the value's further subdivisions, if it stands for the value's start and for no more.
func wholeString(value, heading string, forms []string) string {
	parts, n := headings.SplitSubject(value), len(headings.SplitSubject(heading))
	if n >= len(parts) {
		return ""
	}
	start := strings.Join(parts[:n], "--")
	standsForStart := func(form string) bool {
		return lostLetters(lostIn(start, form, nil))+lostLetters(lostIn(headings.Unqualified(form), start, nil)) == 0
	}
	if !slices.ContainsFunc(forms, standsForStart) {
		return ""
	}
	return strings.Join(append([]string{heading}, parts[n:]...), "--")
}

// dropsWords is lossOf for a candidate whose record is not at hand.
func dropsWords(value string, c clean.Candidate) bool {
	return lostLetters(lostIn(value, c.Label+" "+c.Form, accountOf(c))) > 0
}

func accountOf(c clean.Candidate) []reconcile.Stretch {
	if c.Account == nil {
		return nil
	}
	return *c.Account
}

// wholeFirst is the value's candidates. For a subject string, those that have each of its subdivisions and drop nothing come first.
func wholeFirst(v *clean.Value) []clean.Candidate {
	parts := len(headings.SplitSubject(v.Value))
	var whole, others []clean.Candidate
	for _, c := range v.Candidates {
		if parts > 1 && len(headings.SplitSubject(c.Label)) == parts && !dropsWords(v.Value, c) {
			whole = append(whole, c)
		} else {
			others = append(others, c)
		}
	}
	return append(whole, others...)
}
