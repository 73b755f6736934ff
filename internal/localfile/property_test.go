package localfile

import (
	"errors"
	"flag"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/internal/lists"
)

// fewer makes a property test that writes to disk quick, unless -rapid.checks asks for a number.
func fewer(t *testing.T, checks string) {
	if f := flag.Lookup("rapid.checks"); f.Value.String() == f.DefValue {
		must(t, f.Value.Set(checks))
		t.Cleanup(func() { must(t, f.Value.Set(f.DefValue)) })
	}
}

// expected is what a record must be, by a model that knows nothing of the file.
type expected struct {
	heading, into string
	withdrawn     bool
}

type model map[string]*expected

// end is the id to which one leads, or "" if that is withdrawn.
func (m model) end(id string) string {
	for m[id].into != "" {
		id = m[id].into
	}
	if m[id].withdrawn {
		return ""
	}
	return id
}

func (m model) inUse(id string) bool { return m.end(id) == id }

func (m model) isTaken(heading, except string) bool {
	for id, e := range m {
		if id != except && m.inUse(id) && e.heading == heading {
			return true
		}
	}
	return false
}

func TestEveryIDEverIssuedResolves(t *testing.T) {
	fewer(t, "12")
	rapid.Check(t, func(rt *rapid.T) {
		l := openLibrary(rt, t.TempDir())
		defer l.close()
		m, issued := model{}, []string(nil)
		heading := rapid.Custom(func(rt *rapid.T) string {
			return rapid.SampledFrom([]string{"Doe", "Roe", "Poe", "Noé"}).Draw(rt, "surname") + rapid.SampledFrom([]string{", Jane", ", J.", ", Ann", ", Ann, 1901-"}).Draw(rt, "rest")
		})
		pick := func(rt *rapid.T) string {
			if len(issued) == 0 {
				rt.Skip("no record yet")
			}
			return issued[rapid.IntRange(0, len(issued)-1).Draw(rt, "record")]
		}
		// done checks that the change was made if, and only if, the model allows it.
		done := func(rt *rapid.T, err error, allowed bool) bool {
			if _, refused := errors.AsType[Refusal](err); allowed && err != nil || !allowed && !refused {
				rt.Fatalf("allowed is %v, but the answer is %v", allowed, err)
			}
			return allowed
		}
		add := func(rt *rapid.T) {
			text := heading.Draw(rt, "heading")
			if ids, err := l.Establish(ctx, "", person(text)); done(rt, err, !m.isTaken(text, "")) {
				if m[ids[0]] != nil {
					rt.Fatalf("%s was given twice", ids[0])
				}
				m[ids[0]], issued = &expected{heading: text}, append(issued, ids[0])
			}
		}
		merge := func(rt *rapid.T) {
			id, into := pick(rt), pick(rt)
			if done(rt, l.Merge(ctx, "", id, into), id != into && m.inUse(id) && m.inUse(into)) {
				m[id].into = into
			}
		}
		rt.Repeat(map[string]func(*rapid.T){
			"add": add, "add again": add, "merge": merge, "merge again": merge,
			"edit": func(rt *rapid.T) {
				id, text := pick(rt), heading.Draw(rt, "heading")
				if done(rt, l.Edit(ctx, "", id, 0, func(d *Draft) { d.Heading = text }), m.inUse(id) && !m.isTaken(text, id)) {
					if !slices.Contains(l.indexed(id).Forms(), m[id].heading) {
						rt.Fatalf("%s has lost its old form %q", id, m[id].heading)
					}
					m[id].heading = text
				}
			},
			"withdraw": func(rt *rapid.T) {
				if id := pick(rt); done(rt, l.Withdraw(ctx, "", id), m.inUse(id)) {
					m[id].withdrawn = true
				}
			},
			"undo": func(rt *rapid.T) {
				if id := pick(rt); done(rt, l.Restore(ctx, "", id), !m.inUse(id) && !m.isTaken(m[id].heading, id)) {
					m[id].into, m[id].withdrawn = "", false
				}
			},
			"restart": func(*rapid.T) { l.restart() },
			"crash before publishing": func(rt *rapid.T) {
				id := pick(rt)
				err := l.write(ctx, "", func(t *tables) error {
					r, err := t.recordInUse(id)
					if err != nil {
						return err
					}
					return t.retire(r, Withdraw)
				})
				if done(rt, err, m.inUse(id)) {
					m[id].withdrawn = true
				}
				l.restart()
			},
			"lose the index": func(rt *rapid.T) {
				before := l.allIndexed(issued)
				l.close()
				must(rt, os.RemoveAll(filepath.Join(l.dir(), "local-index")))
				if l.File = openLibrary(rt, l.dir()).File; !reflect.DeepEqual(before, l.allIndexed(issued)) {
					rt.Fatalf("change by change, the index came out otherwise than whole")
				}
			},
			"": func(rt *rapid.T) {
				l.inView(func(view *index.View) {
					for _, id := range slices.Sorted(maps.Keys(m)) {
						r := l.indexed(id)
						if r == nil || r.Heading != m[id].heading || l.get(id).Heading != r.Heading {
							rt.Fatalf("%s is %+v, and should be %q", id, r, m[id].heading)
						}
						for _, other := range issued {
							if leads := other != id && m.end(other) == id; leads != slices.Contains(r.Replaces, other) {
								rt.Fatalf("%s replaces %v, and whether %s leads to it is %v", id, r.Replaces, other, leads)
							}
						}
						now, err := lists.Current(view, r)
						if must(rt, err); now == nil && m.end(id) != "" || now != nil && now.ID != m.end(id) {
							rt.Fatalf("%s leads to %+v, and should to %q", id, now, m.end(id))
						}
					}
				})
			},
		})
	})
}

func (l *library) allIndexed(ids []string) (all []*authorities.Record) {
	for _, id := range ids {
		all = append(all, l.indexed(id))
	}
	return all
}
