package xmledit

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// edit replaces Raw[from:to]. The edits of a chunk must not overlap.
type edit struct {
	from, to int
	text     string
}

func (e *Element) splice(from, to int, text string) {
	e.chunk.edits = append(e.chunk.edits, edit{from, to, text})
}

// Bytes is the chunk with its edits. Elements go on showing what was read.
func (c *Chunk) Bytes() []byte {
	if len(c.edits) == 0 {
		return c.Raw
	}
	slices.SortStableFunc(c.edits, func(a, b edit) int { return cmp.Or(a.from-b.from, a.to-b.to) })
	out, at := make([]byte, 0, len(c.Raw)+256), 0
	for _, e := range c.edits {
		out = append(append(out, c.Raw[at:e.from]...), e.text...)
		at = e.to
	}
	return append(out, c.Raw[at:]...)
}

var (
	textEscaper  = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")
	quoteEscaper = strings.NewReplacer(`"`, "&quot;", "'", "&apos;")
	nonText      = regexp.MustCompile(`(?s)<!\[CDATA\[.*?]]>|<!--.*?-->|<\?.*?\?>`)
)

// Escape writes text as content. Characters that XML forbids become spaces.
func Escape(text string) string { return textEscaper.Replace(legal(text)) }

func legal(text string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' && !strings.ContainsRune(space, r) || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, text)
}

// Attribute writes an attribute, with a space before it.
func Attribute(name, value string) string {
	return " " + name + `="` + quoteEscaper.Replace(Escape(value)) + `"`
}

// SetText replaces the text of an element that has no children. The white space
// around the text, comments, and the use of CDATA are kept.
func (e *Element) SetText(text string) {
	if e.inner == e.end {
		e.splice(e.end-len("/>"), e.end, ">"+Escape(text)+"</"+e.Name+">")
		return
	}
	old := string(e.chunk.Raw[e.inner:e.innerEnd])
	from := e.innerEnd - len(strings.TrimLeft(old, space))
	old = strings.Trim(old, space)
	written, comments := Escape(text), ""
	for _, piece := range nonText.FindAllString(old, -1) {
		if !strings.HasPrefix(piece, "<![") {
			comments += piece
		} else if !strings.Contains(text, "]]>") {
			written = "<![CDATA[" + legal(text) + "]]>"
		}
	}
	e.splice(from, from+len(old), written+comments)
}

// SetAttr changes an attribute, or adds it after the others.
func (e *Element) SetAttr(name, value string) {
	switch a := e.attribute(name); {
	case a == nil:
		e.splice(e.start+e.tagEnd, e.start+e.tagEnd, Attribute(name, value))
	case a.value != value:
		e.splice(e.start+a.from, e.start+a.to, quoteEscaper.Replace(Escape(value)))
	}
}

// RemoveAttr removes an attribute, if the element has it.
func (e *Element) RemoveAttr(name string) {
	if a := e.attribute(name); a != nil {
		tag := string(e.chunk.Raw[e.start : e.start+a.from])
		before := strings.TrimRight(tag[:strings.LastIndex(tag, name)], space)
		e.splice(e.start+len(before), e.start+a.to+1, "")
	}
}

// Replace puts these pieces of markup in the element's place, each indented as
// it was. With none, the element and its indentation are removed.
func (e *Element) Replace(markup ...string) {
	if len(markup) == 0 {
		e.splice(e.start-len(e.Indent()), e.end, "")
		return
	}
	e.splice(e.start, e.end, strings.Join(markup, e.Indent()))
}

// ReplaceAll puts markup in the places of old, of which there must be at least
// one, and leaves whatever lies between them.
func ReplaceAll(old []*Element, markup []string) {
	for i, e := range old {
		from, to := min(i, len(markup)), min(i+1, len(markup))
		if i == len(old)-1 {
			to = len(markup)
		}
		e.Replace(markup[from:to]...)
	}
}

// InsertAfter puts these pieces of markup after the element, each indented as it is.
func (e *Element) InsertAfter(markup ...string) {
	for _, piece := range markup {
		e.splice(e.end, e.end, e.Indent()+piece)
	}
}

// Edited reports whether the edits have changed the chunk.
func (c *Chunk) Edited() bool { return len(c.edits) > 0 && !bytes.Equal(c.Bytes(), c.Raw) }

// Markup writes an element. Its attributes and content are already written.
func Markup(name, attributes, content string) string {
	return "<" + name + attributes + ">" + content + "</" + name + ">"
}

// Declarations writes the element's own declarations of namespaces, which a sibling with its prefix needs too.
func (e *Element) Declarations() string {
	return e.Attributes(func(name string) bool { return name == "xmlns" || strings.HasPrefix(name, "xmlns:") })
}

// Attributes writes those of the element's attributes that are to be kept.
func (e *Element) Attributes(keep func(name string) bool) (written string) {
	for _, a := range e.attributes {
		if keep(a.name) {
			written += Attribute(a.name, a.value)
		}
	}
	return written
}

// LaidOut is the content for a sibling of the element: these children, indented as its own are.
func (e *Element) LaidOut(children ...string) string {
	if len(e.Children) == 0 {
		return strings.Join(children, "")
	}
	indent, inner := e.Children[0].Indent(), e.chunk.Raw[e.inner:e.innerEnd]
	return indent + strings.Join(children, indent) + string(inner[len(bytes.TrimRight(inner, space)):])
}
