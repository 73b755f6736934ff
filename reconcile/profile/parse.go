package profile

import (
	"errors"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/goccy/go-yaml/ast"

	"authrecon/authorities"
	"authrecon/internal/vocabulary"
)

// version is the newest format of a profile file.
const version = "1"

// maxPlaceholders is small because every field has a copy of the profile's.
const maxPlaceholders = 100

var (
	profileKeys = []string{"version", "name", "title", "description", "separator", "rules", "placeholders", "add-fast", "fields"}
	fieldKeys   = []string{
		"name", "kind", "columns", "marc", "types", "authorities", "separator", "rules", "required", "repeatable",
		"values", "closed", "omit", "placeholders", "dates", "syntax", "roles-of", "links-of", "note",
	}

	marcTag       = regexp.MustCompile(`^(?:\d[\dX]{2}(?:\$[a-z\d])?|\$[a-z\d])$`)
	authorityName = regexp.MustCompile(`^[a-z\d][a-z\d_-]*$`)
	datePattern   = regexp.MustCompile(`^(?:YYYY|MM|DD|[-/. ])*YYYY(?:YYYY|MM|DD|[-/. ])*$`)
)

var (
	errNoProfile    = errors.New(`this is not a profile; a profile starts with "version: 1"`)
	errEmptyProfile = errors.New(`the profile is empty; a profile starts with "version: 1"`)
)

// Parse reads a profile in UTF-8 or UTF-16. Its error lists the faults by line.
func Parse(data []byte) (*Profile, error) {
	text, err := decode(data)
	if err != nil {
		return nil, err
	}
	root, err := parseYAML(text)
	if err != nil {
		return nil, err
	}
	if _, ok := root.(ast.MapNode); !ok {
		return nil, errNoProfile
	}
	var r reader
	p := r.profile(root)
	if len(r.faults) > 0 {
		return nil, errors.Join(r.faults...)
	}
	return p, nil
}

func (r *reader) profile(root ast.Node) *Profile {
	p := &Profile{Name: "custom"}
	var shared Field
	var fields []ast.Node
	versioned := false
	for _, e := range r.entries(root, "key", profileKeys) {
		switch e.key {
		case "version":
			if v := strings.TrimSuffix(strings.TrimSpace(r.text(e.value)), ".0"); v != version {
				r.faults = nil // they may be a later version's keys
				r.fault(e.at, "this release reads profiles of version %s, not %.20q; a later version needs a newer authrecon", version, v)
				return nil
			}
			versioned = true
		case "name":
			p.Name = strings.TrimSpace(r.text(e.value))
		case "title":
			p.Title = strings.TrimSpace(r.text(e.value))
		case "description":
			p.Description = strings.TrimSpace(r.text(e.value))
		case "add-fast":
			p.AddFAST = r.flag(e.value)
		case "fields":
			fields = items(e.value)
		default:
			r.setting(&shared, e)
		}
	}
	if !versioned {
		r.fault(root, `the profile needs the line "version: %s"`, version)
	}
	if len(fields) == 0 {
		r.fault(root, `the profile needs "fields:" and below it at least one "- name: ..."`)
	}
	owners := map[string]*Field{}
	for _, n := range fields {
		f := r.field(n, shared)
		for _, name := range append([]string{f.Name}, f.Columns...) {
			key := columnKey(name)
			if owner := owners[key]; owner != nil && owner != f && key != "" {
				r.fault(n, "%q already names the field %s; a column belongs to one field", name, owner.Name)
			}
			owners[key] = f
		}
		p.Fields = append(p.Fields, f)
	}
	for i, f := range p.Fields {
		for _, name := range append([]string{f.RolesOf}, f.LinksOf...) {
			if other := owners[columnKey(name)]; name != "" && (other == nil || other.Kind != Name) {
				r.fault(fields[i], "the field %s is filled from %q, which is no field of the kind name", f.Name, name)
			}
		}
	}
	return p
}

// field reads one field, starting from the settings that the profile gives to all.
func (r *reader) field(n ast.Node, shared Field) *Field {
	f := &Field{Kind: Other, Rules: maps.Clone(shared.Rules), Placeholders: slices.Clip(shared.Placeholders)}
	before, given := len(r.faults), map[string]ast.Node{}
	for _, e := range r.entries(n, "key", fieldKeys) {
		given[e.key] = e.at
		r.setting(f, e)
	}
	if given["separator"] == nil && f.Controlled() {
		f.Separator = shared.Separator
	}
	if given["authorities"] == nil && (len(f.Values) == 0 || f.Open) {
		f.Authorities = usualAuthorities(f.Kind)
	}
	switch {
	case len(r.faults) > before:
	case f.Name == "":
		r.fault(n, `this field needs a "name"`)
	case len(f.Authorities)+len(f.Types) > 0 && !f.Controlled():
		r.fault(n, "the field %s has authorities or types, so it needs a kind: name, subject, place, genre or term", f.Name)
	case (f.RolesOf != "" || len(f.LinksOf) > 0) && f.Kind != Other:
		r.fault(n, "the field %s is filled with roles or links, so it can have no kind", f.Name)
	case f.RolesOf != "" && len(f.LinksOf) > 0:
		r.fault(n, `the field %s can have "roles-of" or "links-of", but not both`, f.Name)
	case given["closed"] != nil && len(f.Values) == 0:
		r.fault(given["closed"], `"closed" needs a list of "values"`)
	}
	return f
}

func (r *reader) setting(f *Field, e entry) {
	switch e.key {
	case "name":
		f.Name = strings.TrimSpace(r.text(e.value))
	case "kind":
		f.Kind = oneOf(r, e.value, "kind", kinds)
	case "columns":
		f.Columns = r.texts(e.value)
	case "marc":
		f.MARC = r.patterned(e.value, marcTag, normalTag, "a MARC tag such as 650, 6XX or 245$c")
	case "types":
		for _, item := range items(e.value) {
			f.Types = append(f.Types, oneOf(r, item, "type", authorities.Types()))
		}
	case "authorities":
		f.Authorities = r.authorities(e.value)
	case "separator":
		f.Separator = r.separator(e)
	case "rules":
		r.rules(f, e.value)
	case "required":
		f.Required = r.flag(e.value)
	case "repeatable":
		f.Single = !r.flag(e.value)
	case "values":
		f.Values = r.texts(e.value)
	case "closed":
		f.Open = !r.flag(e.value)
	case "omit":
		f.Omit = r.texts(e.value)
	case "placeholders":
		if f.Placeholders = append(f.Placeholders, r.texts(e.value)...); len(f.Placeholders) > maxPlaceholders {
			r.fault(e.at, "a field may have at most %d placeholders", maxPlaceholders)
			f.Placeholders = nil
		}
	case "dates":
		f.DatePatterns = r.patterned(e.value, datePattern, strings.ToUpper, "a date pattern such as YYYY, YYYY-MM-DD or YYYY-YYYY")
	case "roles-of":
		f.RolesOf = strings.TrimSpace(r.text(e.value))
	case "links-of":
		f.LinksOf = r.texts(e.value)
	case "syntax":
		f.Syntax = oneOf(r, e.value, "syntax", syntaxes)
	}
}

func (r *reader) patterned(n ast.Node, pattern *regexp.Regexp, fold func(string) string, what string) []string {
	var list []string
	for _, item := range items(n) {
		// None of these holds a comma, so "100, 110" without brackets is a list too.
		for text := range strings.SplitSeq(r.text(item), ",") {
			folded := fold(strings.TrimSpace(text))
			if !pattern.MatchString(folded) {
				r.fault(item, "%.80q is not %s", text, what)
			}
			list = append(list, folded)
		}
	}
	return list
}

func (r *reader) authorities(n ast.Node) []authorities.Authority {
	fold := func(name string) string { return strings.ReplaceAll(strings.ToLower(name), "lc/naf", "lcnaf") }
	var list []authorities.Authority
	for _, name := range r.patterned(n, authorityName, fold, "an authority: "+vocabulary.Joined(", ")+", local, or the name of a local list") {
		list = append(list, authorities.Authority(name))
	}
	return list
}

func (r *reader) separator(e entry) string {
	text := r.text(e.value)
	// A bare | or > starts a block of text in YAML, and a bare # a comment.
	if t := e.value.Type(); t == ast.LiteralType || t == ast.NullType {
		r.fault(e.at, `put the separator in quotation marks: separator: "|"`)
	}
	if trimmed := strings.Trim(text, " "); trimmed != "" {
		return trimmed
	}
	return text
}

func (r *reader) rules(f *Field, n ast.Node) {
	known := make([]string, len(rules))
	for i, rule := range rules {
		known[i] = string(rule)
	}
	if f.Rules == nil {
		f.Rules = map[Rule]Severity{}
	}
	for _, e := range r.entries(n, "rule", known) {
		f.Rules[Rule(e.key)] = oneOf(r, e.value, "severity", severities)
	}
}
