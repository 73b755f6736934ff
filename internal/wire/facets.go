package wire

import (
	"cmp"
	"slices"

	"authrecon/reconcile"
)

// Facets are the FAST headings that could be confirmed for the entity's parts.
func (f *Facts) Facets() []reconcile.Part {
	parts, err := reconcile.FacetsOf(f.view, f.Entity)
	f.Err = cmp.Or(f.Err, err)
	return slices.DeleteFunc(slices.Clone(parts), func(p reconcile.Part) bool { return !p.Valid })
}
