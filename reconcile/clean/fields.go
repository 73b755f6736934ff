package clean

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

var controlledKinds = []string{string(profile.Name), string(profile.Subject), string(profile.Place), string(profile.Genre), string(profile.Term)}

func isControlled(kind string) bool { return slices.Contains(controlledKinds, kind) }

// fieldSet gives a file's columns their meaning, from the user's mappings and then the profile.
type fieldSet struct {
	// profile is that of the file at hand, and used are those of all the files.
	profile *profile.Profile
	used    []string
	// named is set if the user chose the profile.
	named bool
	// inTable is set for a file of rows and columns, or a folder with one.
	inTable     bool
	separator   string
	anyLanguage bool
	mappings    []mapping
	choices     []choice

	byName map[string]*format.Field
	rules  map[*format.Field]*profile.Field
	// given are the fields as they are before a file is read.
	given map[*format.Field]format.Field

	treatments  []*treatment
	byUse       map[fieldUse]*treatment
	bySignature map[string]*treatment
}

// mapping is the user's word on one column. Its field is nil if the column is to be ignored.
type mapping struct {
	column, target string
	field          *profile.Field
}

func newFieldSet(options Options, usualProfile string) (s *fieldSet, err error) {
	s = &fieldSet{
		profile: options.Profile, named: options.Profile != nil, separator: options.Separator, anyLanguage: options.AnyLanguage,
		byName: map[string]*format.Field{}, rules: map[*format.Field]*profile.Field{},
		given: map[*format.Field]format.Field{}, byUse: map[fieldUse]*treatment{}, bySignature: map[string]*treatment{},
	}
	if s.profile == nil {
		if s.profile, err = profile.Builtin(usualProfile); err != nil {
			return nil, err
		}
	}
	if s.separator != "" && strings.Trim(s.separator, " ") == "" {
		return nil, fmt.Errorf(`the separator cannot be a space; give one such as ";" or "|", or none`)
	}
	for _, text := range options.Columns {
		at := strings.LastIndexByte(text, '=')
		if at <= 0 || strings.TrimSpace(text[at+1:]) == "" {
			return nil, fmt.Errorf(`%q maps no column; write the column, "=" and its kind, as in "Sponsor=name"`, text)
		}
		m := mapping{column: strings.TrimSpace(text[:at]), target: strings.TrimSpace(text[at+1:])}
		if m.field, err = s.choose(m.target); err != nil {
			return nil, fmt.Errorf("the column %q cannot be mapped: %w", m.column, err)
		}
		s.mappings = append(s.mappings, m)
	}
	s.choices, err = parseChoices(options.Authorities)
	return s, err
}

func (s *fieldSet) choose(target string) (*profile.Field, error) {
	switch kind := strings.ToLower(target); {
	case kind == "ignore":
		return nil, nil
	case isControlled(kind) || kind == string(profile.Title) || kind == string(profile.Date):
		return s.profile.OfKind(profile.Kind(kind)), nil
	}
	return s.profile.Choose(target)
}

func (s *fieldSet) Named(name string) *format.Field {
	return s.field(name, name, func() *profile.Field { return s.profile.Field(name) })
}

func (s *fieldSet) Tagged(name, tag string, kind profile.Kind) *format.Field {
	return s.field(name+"\x00"+tag+"\x00"+string(kind), name, func() *profile.Field {
		if f := s.profile.Tagged(tag); tag != "" && f.Controlled() {
			return f
		}
		return s.profile.OfKind(kind)
	})
}

func (s *fieldSet) Recognised(name string, kind profile.Kind, said format.Evidence, like ...string) *format.Field {
	f := s.field(fmt.Sprint(name, "\x01", kind, said, like), name, func() *profile.Field {
		if !isControlled(string(kind)) {
			return &profile.Field{Name: string(kind), Kind: kind}
		}
		for _, other := range like {
			if f := s.profile.Field(other); f != nil && f.Kind == kind {
				return f
			}
		}
		if s.prescribes() {
			return nil
		}
		return s.profile.OfKind(kind)
	})
	if given := s.given[f]; f != nil && !f.Mapped && !s.prescribes() {
		f.Said, given.Said = said, said
		s.given[f] = given
	}
	return f
}

// prescribes reports whether the user has chosen an institution's profile.
func (s *fieldSet) prescribes() bool { return s.named && s.profile.Name != profile.Default }

func (s *fieldSet) field(key, name string, usual func() *profile.Field) *format.Field {
	key = s.profile.Name + "\x00" + key
	if f, met := s.byName[key]; met {
		return f
	}
	var rules *profile.Field
	mapped := false
	for _, m := range s.mappings {
		if strings.EqualFold(m.column, name) {
			rules, mapped = m.field, true
			if own, err := s.choose(m.target); err == nil && len(s.used) > 0 {
				rules = own // in a folder, by this file's profile
			}
		}
	}
	if !mapped {
		rules = usual()
	}
	if rules == nil && !mapped {
		return nil
	}
	// A column that is ignored still shows where the header is.
	rules = cmp.Or(rules, &profile.Field{Kind: profile.Other})
	f := &format.Field{Name: strings.Clone(name), Kind: rules.Kind, Rules: rules, Separator: rules.Separator, Chosen: rules.Separator != ""}
	f.Mapped, f.Prescribed = mapped, mapped || s.prescribes()
	if m := languageTag.FindStringSubmatch(name); m != nil && !mapped {
		f.Language = m[1] + m[2]
	}
	switch {
	case strings.EqualFold(s.separator, "none"):
		f.Separator, f.Chosen = "", true
	case s.separator != "":
		f.Separator, f.Chosen = strings.ReplaceAll(strings.Trim(s.separator, " "), `\n`, "\n"), true
	}
	s.byName[strings.Clone(key)], s.rules[f], s.given[f] = f, rules, *f
	return f
}

// checkMapped refuses a mapping for a column that the file lacks: it is most likely a typo.
func (s *fieldSet) checkMapped(columns []Column) error {
	mappings := slices.Clone(s.mappings)
	for _, c := range s.choices {
		if c.column != "" {
			mappings = append(mappings, mapping{column: c.column, field: &profile.Field{}})
		}
	}
	for _, m := range mappings {
		if m.field == nil || slices.ContainsFunc(columns, func(c Column) bool { return strings.EqualFold(c.Name, m.column) }) {
			continue
		}
		return fmt.Errorf("there is no column %q; the file has %s", m.column, columnNames(columns))
	}
	return nil
}

func columnNames(columns []Column) string {
	const shown = 60
	var names []string
	for _, c := range columns[:min(len(columns), shown)] {
		names = append(names, fmt.Sprintf("%.40q", c.Name))
	}
	if len(columns) > shown {
		names = append(names, "and more")
	}
	return strings.Join(names, ", ")
}

func (s *fieldSet) describe(f *format.Field) Column {
	if f == nil {
		return Column{}
	}
	c := Column{Field: s.rules[f].Name}
	if f.Kind != profile.Other {
		c.Kind = string(f.Kind)
	}
	if f.Controlled() {
		c.Separator = f.Separator
		v := format.Value{Field: f}
		f.Said.Apply(&v)
		c.Authorities, _ = s.authoritiesFor(f, v.Authorities)
	}
	return c
}

// notices say which of a chosen profile's required fields a table lacks.
func (s *fieldSet) notices(plan Plan) []string {
	var absent []string
	for _, f := range s.profile.Fields {
		if f.Required && !slices.ContainsFunc(plan.Columns, func(c Column) bool { return c.Field == f.Name }) {
			absent = append(absent, f.Name)
		}
	}
	if !s.named || len(absent) == 0 || !s.inTable {
		return nil
	}
	return []string{fmt.Sprintf("The file has no column for these fields, which the profile %s requires: %s.", s.profile.Name, strings.Join(absent, ", "))}
}

// treatment is how values are checked and matched. Fields that agree in this
// share one, so that a name in two columns is matched once.
type treatment struct {
	rules *profile.Field
	kind  profile.Kind
	// separator would divide a text that held it.
	separator string
	format.Traits
	// language is set if the values are not in English, and so are sought only in local lists.
	language string
	// preferred are the field's local lists. Their terms replace the publishers' even where the file names a vocabulary.
	preferred []authorities.Authority
	// chosen is set if the user named the authorities.
	chosen bool
	// stated is set if the file names the vocabulary, and foreign if that has other rules of form than LC's.
	// untouched is set if the values must then stay, because it is not loaded.
	stated, foreign, untouched bool
	// names are the file's names for the fields.
	names []string
	// loaded are the authorities to search, and absence is the reason for a value that is in none of them.
	loaded  []authorities.Authority
	absence string
}

func (t *treatment) serves(field string) bool { return slices.Contains(t.names, field) }

var languageTag = regexp.MustCompile(`(?:\[([a-zA-Z]{2,3}(?:[_-]\w+)*)\]|@ ?([a-z]{2,3}(?:[_-]\w+)*))$`)

// foreignLanguage is the tag of a term that is not in English, or "". Names are the same in every language.
func (s *fieldSet) foreignLanguage(v format.Value) string {
	tag := strings.ToLower(strings.TrimSpace(cmp.Or(v.Language, v.Field.Language)))
	code, _, _ := strings.Cut(strings.ReplaceAll(tag, "_", "-"), "-")
	types := v.Types
	if len(types) == 0 {
		types = s.rules[v.Field].Types
	}
	named := len(types) > 0 && format.IsName(types[0])
	if s.anyLanguage || named || v.Field.Kind == profile.Name || len(v.Authorities) > 0 ||
		slices.Contains([]string{"", "en", "eng", "english", "und", "mul", "zxx", "*"}, code) {
		return ""
	}
	return tag
}

// fieldUse is a field as a tag or attribute has narrowed it.
type fieldUse struct {
	field     *format.Field
	narrowing string
	// separator may differ between the files of a folder.
	separator string
	inCell    bool
	traits    format.Traits
	language  string
}

func (s *fieldSet) treatmentOf(v format.Value, inCell bool) *treatment {
	use := fieldUse{field: v.Field, separator: v.Field.Separator, inCell: inCell, traits: v.Traits, language: s.foreignLanguage(v)}
	for _, t := range v.Types {
		use.narrowing += string(t) + " "
	}
	for _, a := range v.Authorities {
		use.narrowing += "\t" + string(a)
	}
	if t := s.byUse[use]; t != nil {
		return t
	}
	rules := *s.rules[v.Field]
	if len(v.Types) > 0 {
		rules.Types = slices.Clone(v.Types)
	}
	preferred, _ := s.authoritiesFor(v.Field, nil)
	preferred = slices.DeleteFunc(preferred, func(a authorities.Authority) bool { return !vocabulary.MayBeList(a) })
	var chosen bool
	rules.Authorities, chosen = s.authoritiesFor(v.Field, v.Authorities)
	if use.language != "" {
		rules.Authorities = preferred
	}
	rules.Separator = cmp.Or(v.Field.Separator, ";")
	bare := rules
	bare.Name, bare.Columns, bare.MARC, bare.Required, bare.Single = "", nil, nil, false, false
	separator := ""
	if inCell {
		// A column without separators would be split at any semicolon that was written into it.
		if separator = v.Field.Separator; !v.Field.Chosen {
			separator = cmp.Or(separator, ";")
		}
	}
	stated, foreign := len(v.Authorities) > 0, isForeign(v.Authorities)
	signature := fmt.Sprintf("%q %#v %v %q %q %v %v %v", separator, bare, v.Traits, use.language, preferred, chosen, foreign, stated && v.Guarded)
	t := s.bySignature[signature]
	if t == nil {
		t = &treatment{rules: &rules, kind: v.Field.Kind, separator: separator, Traits: v.Traits, language: use.language, preferred: preferred, chosen: chosen}
		t.stated, t.foreign = stated, foreign
		s.bySignature[signature], s.treatments = t, append(s.treatments, t)
	}
	if s.byUse[use] = t; !t.serves(v.Field.Name) {
		t.names = append(t.names, v.Field.Name)
	}
	return t
}

// separators are those of the file's cells.
func (s *fieldSet) separators() (all []string) {
	for _, t := range s.treatments {
		if t.separator != "" && !slices.Contains(all, t.separator) {
			all = append(all, t.separator)
		}
	}
	return all
}
