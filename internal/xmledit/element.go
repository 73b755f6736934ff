package xmledit

import (
	"bytes"
	"cmp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Element is an element. Outside a record it has only its name, attributes and Parent.
type Element struct {
	// Name is as written, with any prefix.
	Name, Local string
	Parent      *Element
	Children    []*Element

	attributes []attribute
	depth      int
	chunk      *Chunk
	// The element is Raw[start:end], and its content Raw[inner:innerEnd].
	start, inner, innerEnd, end int
	// tagEnd is where an attribute can be added, counted from start.
	tagEnd int
}

type attribute struct {
	name, value string
	// The value as written lies between these, counted from the element's start.
	from, to int
}

const space = " \t\r\n"

func startsName(b byte) bool {
	return b >= utf8.RuneSelf || b == '_' || b|0x20 >= 'a' && b|0x20 <= 'z'
}

// parseTag reads a whole start tag, from "<" to ">".
func parseTag(raw []byte, parent *Element) (e *Element, empty, ok bool) {
	tag, empty := strings.CutSuffix(string(raw[:len(raw)-1]), "/")
	tag = strings.TrimRight(tag, space)
	at := strings.IndexAny(tag, space)
	if at < 0 {
		at = len(tag)
	}
	e = &Element{Name: tag[1:at], Parent: parent, depth: 1, tagEnd: len(tag)}
	e.Local = e.Name[strings.IndexByte(e.Name, ':')+1:]
	if parent != nil {
		e.depth = parent.depth + 1
	}
	for at < len(tag) {
		name, rest, _ := strings.Cut(tag[at:], "=")
		rest = strings.TrimLeft(rest, space)
		if rest == "" || rest[0] != '"' && rest[0] != '\'' || len(e.attributes) == maxAttributes {
			return e, empty, false
		}
		written, _, closed := strings.Cut(rest[1:], rest[:1])
		if !closed {
			return e, empty, false
		}
		value, _ := unescape(written)
		from := len(tag) - len(rest) + 1
		e.attributes = append(e.attributes, attribute{strings.Trim(name, space), value, from, from + len(written)})
		at = from + len(written) + 1
	}
	return e, empty, true
}

func (e *Element) attribute(name string) *attribute {
	for i := range e.attributes {
		if e.attributes[i].name == name {
			return &e.attributes[i]
		}
	}
	return nil
}

// Attr is the value of the attribute with this name as written, or "".
func (e *Element) Attr(name string) string {
	if a := e.attribute(name); a != nil {
		return a.value
	}
	return ""
}

// Prefix is the start of the name, with its colon, or "".
func (e *Element) Prefix() string { return e.Name[:len(e.Name)-len(e.Local)] }

// Namespace is the element's namespace, or "".
func (e *Element) Namespace() string {
	declaration := strings.TrimSuffix("xmlns:"+e.Prefix(), ":")
	for ; e != nil; e = e.Parent {
		if a := e.attribute(declaration); a != nil {
			return a.value
		}
	}
	return ""
}

// All lists the children with this local name.
func (e *Element) All(local string) []*Element {
	var found []*Element
	for _, child := range e.Children {
		if child.Local == local {
			found = append(found, child)
		}
	}
	return found
}

// Raw is the element as written.
func (e *Element) Raw() string { return string(e.chunk.Raw[e.start:e.end]) }

// Indent is the white space before the element.
func (e *Element) Indent() string {
	before := e.chunk.Raw[:e.start]
	return string(before[len(bytes.TrimRight(before, space)):])
}

// Text is the element's content, less comments. It is not ok if the element has
// children, an entity that XML does not predefine, or bytes that are not UTF-8.
func (e *Element) Text() (text string, ok bool) {
	if len(e.Children) > 0 {
		return "", false
	}
	rest := string(e.chunk.Raw[e.inner:e.innerEnd])
	ok = utf8.ValidString(rest)
	var all strings.Builder
	for {
		plain, markup, more := strings.Cut(rest, "<")
		plain, known := unescape(plain)
		if ok = ok && known; !more && all.Len() == 0 {
			return plain, ok
		}
		all.WriteString(plain)
		switch {
		case !more:
			return all.String(), ok
		case strings.HasPrefix(markup, "![CDATA["):
			plain, rest, _ = strings.Cut(markup[len("![CDATA["):], "]]>")
			all.WriteString(plain)
		case strings.HasPrefix(markup, "!--"):
			_, rest, _ = strings.Cut(markup[len("!--"):], "-->")
		default:
			_, rest, _ = strings.Cut(markup, "?>")
		}
	}
}

// AllText is the text of the element and of all within it. It is not ok for the same reasons as Text, but for children.
func (e *Element) AllText() (text string, ok bool) {
	between := func(from, to int) {
		part, readable := (&Element{chunk: e.chunk, inner: from, innerEnd: to}).Text()
		text, ok = text+part, ok && readable
	}
	ok = true
	at := e.inner
	for _, child := range e.Children {
		between(at, child.start)
		inner, readable := child.AllText()
		text, ok, at = text+cmp.Or(inner, " "), ok && readable, child.end
	}
	between(at, e.innerEnd)
	return text, ok
}

var predefined = map[string]string{"amp": "&", "lt": "<", "gt": ">", "quot": `"`, "apos": "'"}

// unescape takes an ampersand that starts no reference for itself.
func unescape(s string) (text string, known bool) {
	if !strings.Contains(s, "&") {
		return s, true
	}
	const longestName = 64
	var b strings.Builder
	known = true
	for {
		before, after, found := strings.Cut(s, "&")
		if b.WriteString(before); !found {
			return b.String(), known
		}
		name, _, closed := strings.Cut(after[:min(len(after), longestName)], ";")
		closed = closed && name != "" && !strings.ContainsAny(name, space+"&")
		if char := reference(name); closed && char != "" {
			b.WriteString(char)
			s = after[len(name)+1:]
			continue
		}
		b.WriteByte('&')
		s, known = after, known && !closed
	}
}

func reference(name string) string {
	number, numeric := strings.CutPrefix(name, "#")
	if !numeric {
		return predefined[name]
	}
	base := 10
	if hex, ok := strings.CutPrefix(number, "x"); ok {
		number, base = hex, 16
	}
	if n, err := strconv.ParseUint(number, base, 21); err == nil && utf8.ValidRune(rune(n)) {
		return string(rune(n))
	}
	return ""
}

// HasOwnText reports whether more than white space stands beside the element's children.
func (e *Element) HasOwnText() bool {
	at := e.inner
	for _, child := range e.Children {
		if len(bytes.Trim(e.chunk.Raw[at:child.start], space)) > 0 {
			return true
		}
		at = child.end
	}
	return at < e.innerEnd && len(bytes.Trim(e.chunk.Raw[at:e.innerEnd], space)) > 0
}
