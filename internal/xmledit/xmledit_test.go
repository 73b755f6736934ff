package xmledit_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"testing"

	"authrecon/internal/xmledit"
)

// rewrite edits each record <r>, and returns the text with the faults met.
func rewrite(text string, edit func(*xmledit.Element)) (out string, faults []error, err error) {
	s := xmledit.NewScanner(strings.NewReader(text), func(e *xmledit.Element) bool { return e.Local == "r" })
	var all bytes.Buffer
	for {
		c, err := s.Next()
		switch {
		case errors.Is(err, io.EOF):
			return all.String(), faults, nil
		case err != nil:
			return "", nil, err
		case c.Err != nil:
			faults = append(faults, c.Err)
		case c.Root != nil:
			edit(c.Root)
		}
		all.Write(c.Bytes())
	}
}

const awkward = "<?xml version='1.0'?>\r\n<!DOCTYPE a [<!-- it's <r> --><!ENTITY e \"<r>]>\">]><a><r/><!-- <r> -->" +
	"<r k = 'a>b' ><v>x &amp; <![CDATA[<y>]]>&#xE9;<!--z--></v><w>&e;</w></r ></a>\n"

func TestScanner_ReadsTextAndNeverExpandsEntities(t *testing.T) {
	records := 0
	out, faults, err := rewrite(awkward, func(r *xmledit.Element) {
		records++
		if text, ok := r.Children[0].Text(); text != "x & <y>é" || !ok || r.Attr("k") != "a>b" {
			t.Errorf("got %q, %v, %q", text, ok, r.Attr("k"))
		}
		if text, ok := r.Children[1].Text(); ok {
			t.Errorf("the entity was read as %q", text)
		}
	})
	if out != awkward || faults != nil || err != nil || records != 1 {
		t.Errorf("got %q, %v, %v, %d records", out, faults, err, records)
	}
}

func TestElement_Edits(t *testing.T) {
	set := func(e *xmledit.Element) { e.SetText("a&b") }
	for _, c := range []struct {
		in, want string
		edit     func(*xmledit.Element)
	}{
		{"<v>\n x<!--c--> </v>", "<v>\n a&amp;b<!--c--> </v>", set},
		{"<v><![CDATA[x]]></v>", "<v><![CDATA[a&b]]></v>", set},
		{"<v/>", "<v>a&amp;b</v>", set},
		{"<v a='1' />", `<v a='&apos;' b="&lt;" />`, func(e *xmledit.Element) { e.SetAttr("a", "'"); e.SetAttr("b", "<") }},
		{`<v a="1" b="2"/>`, `<v b="2"/>`, func(e *xmledit.Element) { e.RemoveAttr("a") }},
		{"\n <v/>", "\n <x/>\n <y/>", func(e *xmledit.Element) { e.Replace("<x/>", "<y/>") }},
		{"\n <v/>\n", "\n", func(e *xmledit.Element) { e.Replace() }},
	} {
		got, _, err := rewrite("<r>"+c.in+"</r>", func(r *xmledit.Element) { c.edit(r.Children[0]) })
		if want := "<r>" + c.want + "</r>"; got != want || err != nil {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
}

func TestScanner_AFaultSpoilsOnlyItsRecord(t *testing.T) {
	for _, broken := range []string{"<r><v>a</r>", "<r>a < b</r>", "<r></v></r>", "<r><v a=b/></r>", "<r><v a='</r>", "<r><v>a</v>"} {
		text, good := "<a>\n"+broken+"<r><v/></r></a>", 0
		out, faults, err := rewrite(text, func(*xmledit.Element) { good++ })
		if out != text || err != nil || len(faults) != 1 || !strings.Contains(faults[0].Error(), "line 2") || good != 1 {
			t.Errorf("%s: got %q, %v, %v, %d good", broken, out, faults, err, good)
		}
	}
	if _, faults, _ := rewrite("<a><r><v>", nil); len(faults) != 1 || !errors.Is(faults[0], io.ErrUnexpectedEOF) {
		t.Errorf("a file cut short gave %v", faults)
	}
}

func TestScanner_Limits(t *testing.T) {
	for _, text := range []string{
		strings.Repeat("<a>", xmledit.MaxDepth+1), "<r>" + strings.Repeat("<a/>", xmledit.MaxElements+1), "<r>" + strings.Repeat("x", xmledit.MaxBytes),
	} {
		if _, _, err := rewrite(text, nil); err == nil || !strings.Contains(err.Error(), "limit") {
			t.Errorf("%.12s: got %v", text, err)
		}
	}
}

func wellFormed(text string) bool {
	for d := xml.NewDecoder(strings.NewReader(text)); ; {
		if _, err := d.Token(); err != nil {
			return errors.Is(err, io.EOF)
		}
	}
}

func FuzzScanner(f *testing.F) {
	f.Add(awkward, "<&]]>")
	f.Add("<a><r><v a='1'>x</v><v/></r><r>", "é")
	f.Fuzz(func(t *testing.T, text, value string) {
		if out, _, err := rewrite(text, func(*xmledit.Element) {}); err == nil && out != text {
			t.Fatalf("got %q", out)
		}
		out, _, err := rewrite(text, func(r *xmledit.Element) {
			for _, e := range r.Children {
				if _, ok := e.Text(); ok {
					e.SetText(value)
					e.SetAttr("a", value)
				}
			}
		})
		if err == nil && wellFormed(text) && !wellFormed(out) {
			t.Fatalf("edits broke it: %q", out)
		}
	})
}
