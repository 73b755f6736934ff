package openrefine

import (
	"cmp"

	"authrecon/internal/wire"
)

// entityValues names the records. One that is not loaded goes as text: an entity
// without a name would blank OpenRefine's whole batch.
func entityValues(f *wire.Facts, ids []string) []extensionValue {
	values := make([]extensionValue, len(ids))
	for i, r := range f.References(ids) {
		if values[i] = (extensionValue{ID: r.ID, Name: r.Label}); r.Label == "" {
			values[i] = extensionValue{Text: cmp.Or(r.URI, r.ID)}
		}
	}
	return values
}

func partValues(f *wire.Facts) []extensionValue {
	values := make([]extensionValue, len(f.Parts))
	for i, part := range f.Parts {
		if values[i].Text = part.Text; part.Record != nil {
			values[i] = extensionValue{ID: part.Record.ID, Name: part.Record.Heading}
		}
	}
	return values
}

func textValues(texts ...string) []extensionValue {
	var values []extensionValue
	for _, text := range texts {
		if text != "" {
			values = append(values, extensionValue{Text: text})
		}
	}
	return values
}
