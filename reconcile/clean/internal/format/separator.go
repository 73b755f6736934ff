package format

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"authrecon/internal/cells"
)

// Separators counts what stands between the values in a field's cells. The zero value is ready to use.
type Separators struct{ cells map[string]int }

// Add looks at one cell.
func (s *Separators) Add(text string) {
	for _, separator := range cells.Separators(text) {
		if s.cells == nil {
			s.cells = map[string]int{}
		}
		s.cells[separator]++
	}
}

// Choose sets the field's Separator, unless the user chose one or the cells show none.
func (s *Separators) Choose(f *Field) {
	if f.Chosen || s.cells == nil {
		return
	}
	// Semicolons and line breaks also occur within values, so a longer or rarer mark wins unless it is very rare.
	most := slices.Max(slices.Collect(maps.Values(s.cells)))
	for _, separator := range slices.SortedFunc(maps.Keys(s.cells), func(a, b string) int { return cmp.Or(len(b)-len(a), strings.Compare(b, a)) }) {
		// One line break is more likely a typo than a convention.
		if n := s.cells[separator]; n*4 >= most && (n > 1 || separator != "\n") {
			f.Separator = separator
			return
		}
	}
}
