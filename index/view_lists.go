package index

import "slices"

// HideLists makes the view behave as if none of the library's own lists were loaded, and reports
// whether there were any. It must be called before the view is shared.
func (v *View) HideLists() bool {
	all := len(v.snapshots)
	v.snapshots = slices.DeleteFunc(slices.Clone(v.snapshots), func(s *Snapshot) bool { return s.Manifest().IsList() })
	return len(v.snapshots) < all
}
