package localfile

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/index"
	_ "authrecon/internal/testenv/seeded"
	"authrecon/internal/workspace"
	"authrecon/reconcile"
)

// failer is what tests and property tests share.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

var ctx = context.Background()

// library is a data folder that is open.
type library struct {
	*File
	t failer
}

func must(t failer, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

func openLibrary(t failer, dir string) *library {
	t.Helper()
	w, err := workspace.Open(ctx, dir)
	must(t, err)
	must(t, Publish(ctx, w))
	store, err := index.Open(ctx, dir, index.OpenOptions{})
	must(t, err)
	return &library{New(w, store), t}
}

func newLibrary(t testing.TB) *library {
	l := openLibrary(t, t.TempDir())
	t.Cleanup(l.close)
	return l
}

func (l *library) close() {
	l.store.Close()
	must(l.t, l.workspace.Close())
}

func (l *library) restart() {
	l.close()
	l.File = openLibrary(l.t, l.dir()).File
}

func person(heading string) Draft { return Draft{Heading: heading, Type: authorities.Person} }

func (l *library) add(d Draft) string {
	l.t.Helper()
	ids, err := l.Establish(ctx, "Ann", d)
	must(l.t, err)
	return ids[0]
}

func (l *library) get(id string) Whole {
	l.t.Helper()
	r, err := l.Get(ctx, id)
	must(l.t, err)
	return r
}

func (l *library) inView(do func(*index.View)) {
	l.t.Helper()
	must(l.t, l.withView(func(view *index.View) error { do(view); return nil }))
}

// indexed is the record as everybody else sees it.
func (l *library) indexed(id string) (r *authorities.Record) {
	l.t.Helper()
	l.inView(func(view *index.View) {
		var err error
		r, err = view.Record(id)
		must(l.t, err)
	})
	return r
}

// matched is the id of the sure match for a text, or "".
func (l *library) matched(text string) (id string) {
	l.t.Helper()
	l.inView(func(view *index.View) {
		found, err := reconcile.New(view, reconcile.Balanced).Match(ctx, reconcile.Query{Text: text})
		if must(l.t, err); len(found) > 0 && found[0].Match {
			id = found[0].ID
		}
	})
	return id
}

func (l *library) load(name authorities.Authority, text string) {
	l.t.Helper()
	_, err := index.Load(ctx, l.dir(), []dump.Input{{Name: "file", Reader: strings.NewReader(text)}}, index.LoadOptions{Authority: name, Force: true})
	must(l.t, err)
}

// lcRecord is a MARC authority record. Its fields are written as "100  1\$aDoe, Jane".
func lcRecord(id string, fields ...string) string {
	return fmt.Sprintf("=LDR  00000nz  a2200000n  4500\n=001  %s\n=010  \\\\$a%[1]s\n=%s\n\n", id, strings.Join(fields, "\n="))
}

func wantRefusal(t testing.TB, err error, words string) {
	t.Helper()
	if _, ok := errors.AsType[Refusal](err); !ok || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want a refusal with %q", err, words)
	}
}
