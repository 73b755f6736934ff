package review

import (
	"bytes"
	"context"
	"encoding/csv"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/internal/workspace"
)

// fataler is a test, a benchmark or one case of a property.
type fataler interface {
	Helper()
	Fatalf(format string, args ...any)
}

func must[T any](value T, err error) func(fataler) T {
	return func(t fataler) T {
		t.Helper()
		check(t, err)
		return value
	}
}

func check(t fataler, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

func testRecords() []*authorities.Record {
	return []*authorities.Record{
		{Authority: authorities.LCNAF, ID: "n00000001", Heading: "Smith, John, 1820-1890", Type: authorities.Person},
		{Authority: authorities.LCNAF, ID: "n00000002", Heading: "Smith, John, 1825-1899", Type: authorities.Person},
		{Authority: authorities.LCSH, ID: "sh00000001", Heading: "Cooking", Type: authorities.Topic, Variants: []string{"Cookery"}},
	}
}

// newDesk works on the folder's workspace until the test ends.
func newDesk(t testing.TB, dir string, records []*authorities.Record) *Desk {
	t.Helper()
	store := must(index.FromRecords(records))(t)
	w := must(workspace.Open(t.Context(), dir))(t)
	var working sync.WaitGroup
	t.Cleanup(func() {
		working.Wait()
		store.Close()
		w.Close()
	})
	return New(Options{
		Workspace: w, Store: store, Jobs: 1, Workers: 1, Log: slog.Default(),
		Background: func(work func(context.Context)) { working.Go(func() { work(t.Context()) }) },
	})
}

// page is one person at one job.
type page struct {
	t fataler
	*Desk
	ctx    context.Context //nolint:containedctx // it is the test's
	job    int64
	person string
	status Status
}

func (d *Desk) startJob(ctx context.Context, t fataler, collection, export string) *page {
	t.Helper()
	id, _, err := d.Add(ctx, Upload{Name: "export.csv", By: "Ana", Data: strings.NewReader(export), Collection: collection})
	check(t, err)
	check(t, d.Start(ctx, id, workspace.Settings{NoLinks: true}))
	p := &page{t: t, Desk: d, ctx: ctx, job: id, person: "Ana"}
	p.await()
	return p
}

// await reads the whole job afresh, once no work is left.
func (p *page) await() {
	p.t.Helper()
	for deadline := time.Now().Add(10 * time.Minute); ; time.Sleep(time.Millisecond) {
		if p.status = must(p.Status(p.ctx, p.job, p.person, Mark{}))(p.t); p.status.Work == nil {
			return
		}
		if p.status.Work.ended() || time.Now().After(deadline) {
			p.t.Fatalf("the job is %+v", p.status.Work)
		}
	}
}

func (p *page) row(value string) int {
	p.t.Helper()
	at := slices.IndexFunc(must(p.matching(p.ctx, p.status.Mark.Matching))(p.t).Rows, func(r Row) bool { return r.Value == value })
	if at < 0 {
		p.t.Fatalf("there is no %q", value)
	}
	return at
}

func (p *page) state(value string) State {
	row := p.row(value)
	if at := slices.IndexFunc(p.status.States, func(s State) bool { return s.Row == row }); at >= 0 {
		return p.status.States[at]
	}
	return State{}
}

func (p *page) try(value, answer string, r Request) ([]Loss, error) {
	r.Seen, r.Answers = p.status.Mark, []Answers{{[]int{p.row(value)}, answer}}
	losses, err := p.Decide(p.ctx, p.job, p.person, r)
	p.await()
	return losses, err
}

func (p *page) decide(value, answer string, r Request) {
	p.t.Helper()
	r.AcceptLoss = true
	must(p.try(value, answer, r))(p.t)
}

// download gives the rows of the cleaned file or of the report, without the header.
func (p *page) download(which string) [][]string {
	p.t.Helper()
	check(p.t, p.Write(p.ctx, p.job))
	p.await()
	var file bytes.Buffer
	check(p.t, must(p.Download(p.ctx, p.job, p.status.Mark.Writing, which))(p.t).Write(&file))
	return must(csv.NewReader(&file).ReadAll())(p.t)[1:]
}
