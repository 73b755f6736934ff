package columns

import (
	"testing"

	"authrecon/reconcile/clean/internal/format"
)

func FuzzJudge(f *testing.F) {
	f.Add("Artist1_SortName", "Tacca, Pietro|Twain, Mark, 1835-1910")
	f.Add("mods/subject[@authority='lcsh']/topic", "Dogs--Training ( lcsh ); name=Perth; east=1")
	f.Add("AUTHORNOTE", "relators:pht:person:Lee, Ann")
	f.Fuzz(func(t *testing.T, header, cell string) {
		var s Sample
		s.Add(cell)
		h := ReadHeader(header)
		if g := Judge(h, &s, true); h.Prose && g.Kind != "" || g.Sure && g.ByContent {
			t.Errorf("%q over %q is %+v", header, cell, g)
		}
		IsHeader(header)
		if heading, w := format.Unwrap(cell); w.Prefix+heading+w.Suffix != cell {
			t.Errorf("%q is unwrapped as %q in %+v", cell, heading, w)
		}
	})
}
