package xmlfile

import (
	"slices"

	"authrecon/reconcile/clean/internal/columns"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// recogniser tells the elements of flat records by their words and content, as a table's columns are told.
type recogniser map[string]*elementSample

type elementSample struct {
	columns.Sample
	separators format.Separators
}

func (r recogniser) add(name, text string) {
	if r[name] == nil {
		r[name] = &elementSample{}
	}
	if s := r[name]; !s.Full() {
		s.Add(text)
		s.separators.Add(text)
	}
}

func (r recogniser) recognise(d *dublinCore) {
	titled := slices.ContainsFunc(d.columns, func(c format.Column) bool { return c.Field != nil && c.Field.Kind == profile.Title })
	for i := range d.columns {
		c := &d.columns[i]
		h, s := columns.ReadHeader(c.Name), r[c.Name]
		if c.Field == nil && h.Kind == profile.Title && titled {
			continue
		}
		columns.Recognise(c, h, &s.Sample, titled, d.in.Fields)
		if d.fields[c.Name] = c.Field; c.Recognised != "" && c.Field.Controlled() {
			s.separators.Choose(c.Field)
		}
	}
}
