package xlsx

import (
	"html"
	"iter"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// tag is a start or end tag in a piece of XML. The parts are edited as text,
// because encoding/xml cannot write back what it has read.
type tag struct {
	// name has no prefix. raw is the whole tag, and at is its place.
	name, raw string
	at        int
}

func (t tag) end() int      { return t.at + len(t.raw) }
func (t tag) closing() bool { return t.raw[1] == '/' }
func (t tag) empty() bool   { return strings.HasSuffix(t.raw, "/>") }

func (t tag) opens(name string) bool  { return t.name == name && !t.closing() }
func (t tag) closes(name string) bool { return t.name == name && (t.closing() || t.empty()) }

// prefix is the namespace prefix with its colon, or "".
func (t tag) prefix() string {
	prefix, _ := nameOf(t.raw)
	return prefix
}

// nameOf takes a whole tag. Every cell of a sheet has several, so this and findAttribute look at each byte themselves.
func nameOf(raw string) (prefix, name string) {
	start := 0
	for raw[start] == '<' || raw[start] == '/' {
		start++
	}
	local, end := start, start
	for ; !isSpace(raw[end]) && raw[end] != '/' && raw[end] != '>'; end++ {
		if raw[end] == ':' && local == start {
			local = end + 1
		}
	}
	return raw[start:local], raw[local:end]
}

func isSpace(b byte) bool { return b == ' ' || b == '\t' || b == '\r' || b == '\n' }

var skipped = [...][2]string{{"<!--", "-->"}, {"<![CDATA[", "]]>"}, {"<?", "?>"}, {"<!", ">"}}

func tags(xml string) iter.Seq[tag] {
	return func(yield func(tag) bool) {
		for at := 0; ; {
			if !strings.HasPrefix(xml[at:], "<") {
				n := strings.IndexByte(xml[at:], '<')
				if n < 0 {
					return
				}
				at += n
			}
			length, isTag := markupLength(xml[at:])
			if length < 0 {
				return
			}
			if isTag {
				raw := xml[at : at+length]
				if _, name := nameOf(raw); !yield(tag{name, raw, at}) {
					return
				}
			}
			at += length
		}
	}
}

// markupLength measures the tag, comment or the like that starts xml. It is -1 if that never ends.
func markupLength(xml string) (length int, isTag bool) {
	if len(xml) > 1 && (xml[1] == '!' || xml[1] == '?') {
		for _, marks := range skipped {
			if strings.HasPrefix(xml, marks[0]) {
				if n := strings.Index(xml, marks[1]); n >= 0 {
					return n + len(marks[1]), false
				}
				return -1, false
			}
		}
	}
	var quote byte
	for i := range len(xml) {
		switch b := xml[i]; {
		case quote != 0:
			if b == quote {
				quote = 0
			}
		case b == '"' || b == '\'':
			quote = b
		case b == '>':
			return i + 1, true
		}
	}
	return -1, false
}

// findAttribute gives the place of an attribute's value in a tag, or -1. A prefix in the tag is ignored.
func findAttribute(raw, name string) (start, end int) {
	for at := 0; at < len(raw); at++ {
		quote := raw[at]
		if quote != '"' && quote != '\'' {
			continue
		}
		nameEnd := at
		for nameEnd > 0 && (raw[nameEnd-1] == '=' || isSpace(raw[nameEnd-1])) {
			nameEnd--
		}
		for start, at = at+1, at+1; at < len(raw) && raw[at] != quote; {
			at++
		}
		before := nameEnd - len(name) - 1
		if at < len(raw) && before >= 0 && raw[before+1:nameEnd] == name && (isSpace(raw[before]) || raw[before] == ':') {
			return start, at
		}
	}
	return -1, -1
}

func attribute(raw, name string) string {
	if start, end := findAttribute(raw, name); start >= 0 {
		return unescape(raw[start:end])
	}
	return ""
}

func number(raw, name string) int {
	n, _ := strconv.ParseFloat(attribute(raw, name), 64) // a missing number is 0
	return int(max(min(n, 1e9), 0))
}

// setAttribute gives the tag with a value that needs no escaping.
func setAttribute(raw, name, value string) string {
	if start, end := findAttribute(raw, name); start >= 0 {
		return raw[:start] + value + raw[end:]
	}
	at := len(strings.TrimRight(raw, "/>"))
	return raw[:at] + " " + name + `="` + value + `"` + raw[at:]
}

// editTags replaces each start tag by what edit makes of it.
func editTags(xml string, edit func(tag) string) string {
	var b strings.Builder
	from := 0
	for t := range tags(xml) {
		if t.closing() {
			continue
		}
		if edited := edit(t); edited != t.raw {
			b.WriteString(xml[from:t.at])
			b.WriteString(edited)
			from = t.end()
		}
	}
	return b.String() + xml[from:]
}

func unescape(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r == '&' || r == '<' }) {
		return text
	}
	if before, rest, ok := strings.Cut(text, "<![CDATA["); ok {
		literal, after, _ := strings.Cut(rest, "]]>")
		return html.UnescapeString(before) + literal + unescape(after)
	}
	return html.UnescapeString(text)
}

// escapedRune is how a workbook spells a character that XML cannot hold.
var escapedRune = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// stringIn reads a string that may be in runs, without its phonetic guide.
func stringIn(xml string) string {
	var text strings.Builder
	from, phonetic := -1, false
	for t := range tags(xml) {
		switch {
		case t.name == "rPh":
			phonetic = !t.closes("rPh")
		case t.opens("t") && !t.empty():
			from = t.end()
		case t.closes("t") && from >= 0:
			if !phonetic {
				text.WriteString(unescape(xml[from:t.at]))
			}
			from = -1
		}
	}
	if !strings.Contains(text.String(), "_x") {
		return text.String()
	}
	return escapedRune.ReplaceAllStringFunc(text.String(), func(s string) string {
		n, _ := strconv.ParseUint(s[2:6], 16, 16) // the pattern has seen to the digits
		return string(rune(n))
	})
}

// escape spells text for an element or an attribute.
func escape(text string) string {
	if strings.Contains(text, "_x") {
		text = escapedRune.ReplaceAllString(text, "_x005F$0")
	}
	var b strings.Builder
	for _, r := range text {
		switch {
		case r == '&' || r == '<' || r == '>' || r == '"' || r == '\n' || r == '\t':
			b.WriteString("&#" + strconv.Itoa(int(r)) + ";")
		case r < ' ' || r > utf8.RuneError && r <= 0xffff:
			b.WriteString("_x" + strings.ToUpper(strconv.FormatInt(0x10000+int64(r), 16)[1:]) + "_")
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}
