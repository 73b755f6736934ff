package clean

import (
	"fmt"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/index"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// choice is the user's list of authorities for a column, or for all if that is "".
type choice struct {
	column string
	list   []authorities.Authority
}

func parseChoices(texts []string) (choices []choice, err error) {
	for _, text := range texts {
		at := strings.LastIndexByte(text, '=')
		c := choice{column: strings.TrimSpace(text[:max(at, 0)])}
		for name := range strings.SplitSeq(text[at+1:], ",") {
			a, err := dump.ParseAuthority(name)
			if err != nil {
				return nil, fmt.Errorf(`%w; choose authorities as "lcsh,lcnaf" or "COLUMN=lcsh"`, err)
			}
			c.list = append(c.list, a)
		}
		if same := slices.IndexFunc(choices, func(other choice) bool { return strings.EqualFold(other.column, c.column) }); same >= 0 {
			choices[same].list = append(choices[same].list, c.list...)
		} else {
			choices = append(choices, c)
		}
	}
	return choices, nil
}

// authoritiesFor are those to search for a field, of which the file may have stated some. The user's choice is never exceeded.
func (s *fieldSet) authoritiesFor(f *format.Field, stated []authorities.Authority) (list []authorities.Authority, chosen bool) {
	at := slices.IndexFunc(s.choices, func(c choice) bool { return strings.EqualFold(c.column, f.Name) })
	if at < 0 {
		at = slices.IndexFunc(s.choices, func(c choice) bool { return c.column == "" })
	}
	switch {
	case at < 0 && len(stated) > 0:
		return slices.Clone(stated), false
	case at < 0:
		return slices.Clone(s.rules[f].Authorities), false
	}
	return slices.DeleteFunc(slices.Clone(s.choices[at].list), func(a authorities.Authority) bool {
		unsuited := s.choices[at].column == "" && !vocabulary.MayBeList(a) && (f.Kind == profile.Name && !vocabulary.Of(a).Names || f.Kind == profile.Term)
		return unsuited || len(stated) > 0 && !slices.Contains(stated, a) && (!vocabulary.IsLocal(a) || isForeign(stated))
	}), true
}

// isForeign reports whether a file has named a thesaurus, whose rules of form are not LC's.
func isForeign(stated []authorities.Authority) bool {
	return len(stated) > 0 && vocabulary.MayBeList(stated[0]) && stated[0] != profile.Local
}

// unmixed leaves FAST out where it only stands behind a loaded vocabulary of LC's, whose forms are not its own:
// "Ohio--Kent" beside "Athens (Ga.)". What the user has chosen, in a profile or otherwise, stands.
func (s *fieldSet) unmixed(f *profile.Field, chosen bool, loaded []authorities.Authority) []authorities.Authority {
	at := slices.Index(f.Authorities, authorities.FAST)
	if chosen || s.named || at < 0 || f.Kind == profile.Name || !slices.ContainsFunc(f.Authorities[:at], func(a authorities.Authority) bool {
		return slices.Contains(loaded, a) && !vocabulary.MayBeList(a) && (vocabulary.Of(a).Subjects || f.Kind == profile.Place)
	}) {
		return f.Authorities
	}
	return slices.Delete(slices.Clone(f.Authorities), at, at+1)
}

func loadedIn(view *index.View) (loaded []authorities.Authority) {
	for _, s := range view.Snapshots() {
		loaded = append(loaded, s.Authority())
	}
	return loaded
}

// checkChoices refuses an authority that the user has named and that is not loaded: nothing would be found in it.
func (d *decider) checkChoices() error {
	for _, c := range d.fields.choices {
		for _, a := range c.list {
			if _, err := d.view.Scope(a); err != nil && a != profile.Local {
				return &InputError{err}
			}
		}
	}
	return nil
}
