package format

import (
	"cmp"
	"regexp"
	"strings"
	"unicode"

	"authrecon/authorities"
	"authrecon/authorities/marc"
	"authrecon/internal/cells"
)

// Wrapping is a platform's own syntax around a heading. It stays as it is.
type Wrapping struct {
	Prefix, Suffix string
	// Key is the identifier within it as it is written, and Link what that means, if anything.
	Key  string
	Link authorities.Link
	// Evidence is what it says of the heading.
	Evidence
}

var (
	// Islandora Workbench: "relators:pht:person:Name", "subject:Term", "viaf%%URL%%Label".
	workbenchTerm = regexp.MustCompile(`^(?:[a-z_]+:([a-z_]+):)?([a-z_]+):\S`)
	workbenchLink = regexp.MustCompile(`^(?:\w+%%)?(https?://\S+?)%%`)
	// Omeka S: "IRI Label".
	omekaLink = regexp.MustCompile(`^(https?://\S+) +`)
	// DSpace: "value::authority::confidence".
	dspaceKey = regexp.MustCompile(`::(.*?)(?:::-?\d+)?$`)

	// SobekCM and hand-made lists: "Wetlands ( lcsh )", "Wetlands [lcsh]".
	sourceTag = regexp.MustCompile(`\s+(?:\(( *[A-Za-z]{3,8} *)\)|\[( *[A-Za-z]{3,8} *)\])\.?$`)
	// The Mountain West Digital Library: "Phoenix, Maricopa County, Arizona, United States, http://sws.geonames.org/5308655/".
	gazetteerLink = regexp.MustCompile(`,? +https?://(?:\w+\.)?geonames\.org/\S*$`)

	workbenchTypes = map[string]authorities.Type{"person": authorities.Person, "family": authorities.Family, "corporate_body": authorities.Corporate}
)

// Unwrap parts a value from its platform's syntax, its vocabulary's tag and its coordinates.
// A value that is nothing else, such as a term's number, is left whole.
func Unwrap(value string) (heading string, w Wrapping) {
	heading, w = unwrapPlatform(value)
	start, end := 0, len(heading)
	if span, ok := cells.PlaceIn(heading); ok {
		start, end, w.Fixed = span.Start, span.End, true
	} else if link := gazetteerLinkIn(heading); link != "" {
		end, w.Fixed = end-len(link), true
	} else if tag, code := tagIn(heading); tag != "" {
		end, w.Source = end-len(tag), code
	}
	if !strings.ContainsFunc(heading[start:end], unicode.IsLetter) {
		return value, Wrapping{}
	}
	w.Prefix, w.Suffix = w.Prefix+heading[:start], heading[end:]+w.Suffix
	return heading[start:end], w
}

func gazetteerLinkIn(text string) string {
	if !strings.Contains(text, "geonames") {
		return ""
	}
	return gazetteerLink.FindString(text)
}

// tagIn finds the name of a vocabulary at the end of a value.
func tagIn(text string) (tag, code string) {
	if end := strings.TrimSuffix(text, "."); !strings.HasSuffix(end, ")") && !strings.HasSuffix(end, "]") {
		return "", ""
	}
	m := sourceTag.FindStringSubmatch(text)
	if m == nil {
		return "", ""
	}
	typed := m[1] + m[2]
	code = SourceCode(typed)
	// In "Naval Air Facility (NAF)" and "Screens (Mesh)" the word is part of the heading.
	mayBeQualifier := m[1] != "" && typed != code && typed == strings.TrimSpace(typed) && !strings.HasPrefix(code, "lc")
	if code == "" || mayBeQualifier {
		return "", ""
	}
	return m[0], code
}

func unwrapPlatform(value string) (heading string, w Wrapping) {
	if !strings.Contains(value, ":") {
		return value, w
	}
	if m := workbenchLink.FindStringSubmatch(value); m != nil {
		w.Prefix, w.Key = m[0], m[1]
	} else if m := omekaLink.FindStringSubmatch(value); m != nil {
		w.Prefix, w.Key = m[0], m[1]
	} else if m := dspaceKey.FindStringSubmatch(value); m != nil {
		w.Suffix, w.Key = m[0], m[1]
	} else if m := workbenchTerm.FindStringSubmatch(value); m != nil && !strings.Contains(value, "://") && !isID(value) {
		w.Prefix, w.Role, w.Type = m[0][:strings.LastIndexByte(m[0], ':')+1], m[1], workbenchTypes[m[2]]
		if first, _, _ := strings.Cut(value, ":"); first == "relators" && m[1] == "" {
			w.Role = m[2]
		}
	}
	heading = value[len(w.Prefix) : len(value)-len(w.Suffix)]
	if !strings.ContainsFunc(heading, unicode.IsLetter) {
		return value, Wrapping{}
	}
	w.Link, _ = marc.ParseControlNumber(w.Key)
	return heading, w
}

func isID(text string) bool {
	_, ok := authorities.ParseID(text)
	return ok
}

// Wrap puts an outcome back. A key that belongs to another record than the outcome's is replaced.
func (w Wrapping) Wrap(o *Outcome) string {
	if w.Link.ID != "" && o.Record != nil && o.Contradicts(w.Link) {
		key := o.Record.ID
		if strings.Contains(w.Key, "://") {
			key = cmp.Or(o.Record.URI(), key)
		}
		w.Prefix, w.Suffix = strings.Replace(w.Prefix, w.Key, key, 1), strings.Replace(w.Suffix, w.Key, key, 1)
	}
	return w.Prefix + o.Text + w.Suffix
}
