package clean

import (
	"slices"
	"strings"

	"authrecon/internal/cells"
	"authrecon/reconcile/clean/internal/format"
)

// cellValue is one value of a cell, with what the file says about it.
type cellValue struct {
	format.Value
	cells.Span
	wrapping format.Wrapping
	earlier  format.Status
}

func valuesOf(cell format.Value, earlier []format.Earlier) []cellValue {
	spans := cells.Split(cell.Text, cell.Field.Separator)
	values := make([]cellValue, len(spans))
	for i, span := range spans {
		v := cellValue{Value: cell, Span: span}
		if v.Text, v.wrapping = format.Unwrap(cell.Text[span.Start:span.End]); len(spans) > 1 {
			v.IDs = nil
		}
		cell.Field.Said.Apply(&v.Value)
		if i < len(earlier) {
			earlier[i].Apply(&v.Value)
			v.IDs, v.earlier = slices.Concat(v.IDs, earlier[i].IDs), earlier[i].Status
		}
		w := v.wrapping
		if w.Link.ID != "" && !slices.Contains(v.IDs, w.Link) {
			v.IDs = append(slices.Clip(v.IDs), w.Link)
		}
		w.Apply(&v.Value)
		if strings.HasSuffix(w.Prefix, ":") {
			v.Forbidden = ":" // Workbench cannot create such a term
		}
		values[i] = v
	}
	return values
}

// visitCell is Cell for a walk that changes nothing.
func visitCell(cell format.Value, earlier []format.Earlier, visit func(cellValue)) format.Cell {
	result := format.Cell{Text: cell.Text}
	for _, v := range valuesOf(cell, earlier) {
		visit(v)
		result.Outcomes = append(result.Outcomes, &format.Outcome{Text: v.Text})
	}
	return result
}

// written is the outcome in the value's wrapping. If the user has divided the value, each part gets a prefix that has no key.
func (v cellValue) written(o *format.Outcome) string {
	if len(o.Parts) == 0 || v.wrapping == (format.Wrapping{}) {
		return v.wrapping.Wrap(o)
	}
	parts := make([]string, len(o.Parts))
	for i, part := range o.Parts {
		if parts[i] = part.Text; v.wrapping.Key == "" {
			parts[i] = v.wrapping.Wrap(part)
		}
	}
	return strings.Join(parts, v.Field.Separator)
}
