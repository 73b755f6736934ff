package rdf

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	gonum "gonum.org/v1/gonum/graph/formats/rdf"
	"pgregory.net/rapid"

	_ "authrecon/internal/testenv/seeded"
)

// recorder writes down what a syntax gives it.
type recorder struct {
	events []string
	// only, if set, is the one predicate wanted.
	only string
}

func (r *recorder) Wants(_ Kind, predicate []byte) bool {
	return r.only == "" || r.only == string(predicate)
}
func (r *recorder) Begin(record string) error      { return r.note("begin " + record) }
func (*recorder) Unended(cause error) error        { return cause }
func (r *recorder) End() error                     { return r.note("end") }
func (r *recorder) Skip(line int64, _ error) error { return r.note(fmt.Sprint("skip ", line)) }

func (r *recorder) Triple(t *Triple) error {
	return r.note(show(t.Subject) + " " + string(t.Predicate) + " " + show(t.Object))
}

func (r *recorder) note(event string) error {
	r.events = append(r.events, event)
	return nil
}

func show(t Term) string {
	switch {
	case t.Kind != Literal:
		return string(t.Value)
	case len(t.Lang) > 0:
		return fmt.Sprintf("%q@%s", t.Value, t.Lang)
	}
	return fmt.Sprintf("%q", t.Value)
}

type syntax func(io.Reader, Sink, *int64) error

func (read syntax) events(text string) ([]string, error) {
	var r recorder
	err := read(strings.NewReader(text), &r, new(int64))
	return r.events, err
}

// reference is gonum's reading of a line, or "" if it is no triple.
func reference(line string) string {
	s, err := gonum.ParseNQuad(line)
	if err != nil || s.Label.Value != "" {
		return ""
	}
	var shown []string
	for _, term := range []gonum.Term{s.Subject, s.Predicate, s.Object} {
		text, qualifier, kind, err := term.Parts()
		t := Term{Value: []byte(text)}
		switch {
		case err != nil:
			return ""
		case kind == gonum.Blank:
			t.Value = []byte("_:" + text)
		case kind == gonum.Literal:
			t.Kind = Literal
			if lang, ok := strings.CutPrefix(qualifier, "@"); ok {
				t.Lang = []byte(lang)
			}
		}
		shown = append(shown, show(t))
	}
	return strings.Join(shown, " ")
}

var (
	// surrogate halves and numbers past Unicode become U+FFFD in gonum. We join pairs and refuse the rest.
	surrogate = regexp.MustCompile(`(?i)\\u(0000)?d[89a-f]|(?-i:\\U)([1-9a-f]|0[1-9a-f]|00[2-9a-f]|001[1-9a-f])`)
	// quoteInIRI is let through by gonum, but not by the W3C's grammar.
	quoteInIRI = regexp.MustCompile(`<[^<>\s]*"[^<>\s]*>`)
	// lenient marks what publishers write and gonum refuses: addresses that are
	// relative or that net/url cannot parse, and any letter in a blank node's label.
	plainIRI   = regexp.MustCompile(`<http://[a-z.]+/[\w/#.]*>`)
	oddBlank   = regexp.MustCompile(`_:\S*[^\x00-\x7f]`)
	anyLiteral = regexp.MustCompile(`"([^"\\]|\\.)*"`)
)

func lenient(line string) bool {
	rest := anyLiteral.ReplaceAllString(plainIRI.ReplaceAllString(line, " "), " ")
	return strings.Contains(rest, "<") || oddBlank.MatchString(rest)
}

func checkAgainstReference(t rapid.TB, line string) {
	if strings.ContainsAny(line, "\r\n\ufeff") || !utf8.ValidString(line) || surrogate.MatchString(line) {
		return
	}
	events, err := syntax(ReadNTriples).events(line + "\n")
	got := strings.Join(events, "|")
	if got == "skip 1" || strings.HasPrefix(strings.TrimLeft(line, " \t"), "#") {
		got, err = "", nil
	}
	if got == "" && quoteInIRI.MatchString(line) {
		return
	}
	if want := reference(line); err != nil || got != want && (want != "" || !lenient(line)) {
		t.Fatalf("%q\nours  %s (%v)\ngonum %s", line, got, err, want)
	}
	// The short cut for unwanted predicates never loses a wanted one.
	var whole lineParser
	if got != "" {
		_, _ = whole.parse(trimSpace([]byte(line)), &recorder{})
		if wanted, _ := new(lineParser).parse(trimSpace([]byte(line)), &recorder{only: string(whole.triple.Predicate)}); !wanted {
			t.Fatalf("%q was dropped", line)
		}
	}
}

func drawLine(t *rapid.T) string {
	const (
		iri     = `<http://example\.org/([a-z#/]|é|\\u00E9){0,4}>`
		blank   = `_:[a-z0-9_]([a-z.-]{0,2}[a-z0-9])?`
		literal = `"([a-z <>.#@^'\t]|é|語|\\[tbnrf"'\\]|\\u00E9|\\U0001F600){0,8}"(@[a-z]{2}(-[A-Za-z0-9]{1,4})?|\^\^` + iri + `)?`
		gap     = `( |\t|  )`
	)
	return rapid.StringMatching(` ?(`+iri+`|`+blank+`)`+gap+iri+gap+`(`+iri+`|`+blank+`|`+literal+`)`+gap+`\.( # note)?`).Draw(t, "line")
}

func TestNTriples_AgreesWithGonum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		line := drawLine(t)
		if reference(line) == "" {
			t.Fatalf("the generator made a bad line: %q", line)
		}
		checkAgainstReference(t, line)
		for at := range len(line) {
			checkAgainstReference(t, line[:at]+line[at+1:])
		}
	})
}

func FuzzNTriples_AgreesWithGonum(f *testing.F) {
	f.Add(`<http://a.org/s> <http://a.org/p> "caf\u00E9 \"x\""@en-US .`)
	f.Add(`_:b1 <http://a.org/p> "1"^^<http://a.org/t> . # note`)
	f.Add(`<a:"><a:>"".`)
	f.Add(`<http://a.org/s><http://a.org/p>_:b.1.`)
	f.Fuzz(func(t *testing.T, line string) { checkAgainstReference(t, line) })
}

func TestNTriples_FramesAndBadLines(t *testing.T) {
	const triple, shown = "<s:a> <p:a> \"x\" .\n", `s:a p:a "x"`
	for name, c := range map[string]struct {
		text string
		want []string
	}{
		"frames":           {"# BEGIN /a/1\n\n" + triple + "\n# END /a/1\n# BEGIN /a/2\n# END /a/2", []string{"begin /a/1", shown, "end", "begin /a/2", "end"}},
		"frames of 2019":   {"# Start of sh1\n" + triple + "# Start of sh2\n", []string{"begin sh1", shown, "end", "begin sh2", "end"}},
		"prose":            {"# BEGIN here\n# Start of the file\n" + triple, []string{shown}},
		"quotes in an IRI": {triple + `<s:a> <p:a> <o:"a"> .` + "\n" + triple, []string{shown, "skip 2", shown}},
		"relative IRI":     {"<s:a> <p:a> <//www.loc.gov/x> .\n", []string{"s:a p:a //www.loc.gov/x"}},
		"surrogates":       {`<s:a> <p:a> "\uD840\uDC0B" .` + "\n" + `<s:a> <p:a> "\uD840" .` + "\n", []string{`s:a p:a "𠀋"`, "skip 2"}},
		"not UTF-8":        {"<s:a> <p:a> \"caf\xe9\" .\n", []string{"skip 1"}},
		"too long":         {strings.Repeat("x", MaxLine+1) + "\n" + triple, []string{"skip 1", shown}},
	} {
		if got, err := syntax(ReadNTriples).events(c.text); err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
	for _, text := range []string{triple + `<s:a> <p:a> "x`, "# BEGIN /a/1\n" + triple, "# BEGIN /a/1\n# BEGIN /a/2\n# END /a/2\n"} {
		if _, err := syntax(ReadNTriples).events(text); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("%q gave %v, but it is cut short", text, err)
		}
	}
}
