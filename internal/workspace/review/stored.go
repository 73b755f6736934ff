package review

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"sync"

	"authrecon/internal/workspace"
	"authrecon/reconcile/clean"
)

// matched is a List that can be searched by value. It does not change.
type matched struct {
	*List
	id    int64
	byKey map[string][]int
}

// cached is a matching that is read once, however many ask for it.
type cached struct {
	sync.Mutex
	matched
}

func (c *cached) fill(list *List) {
	c.List, c.byKey = list, make(map[string][]int, len(list.Rows))
	for i := range list.Rows {
		key := clean.ValueKey(list.Rows[i].Value)
		c.byKey[key] = append(c.byKey[key], i)
	}
}

func (d *Desk) remember(id int64) *cached {
	const most = 6
	d.mu.Lock()
	defer d.mu.Unlock()
	c := &cached{matched: matched{id: id}}
	if at := slices.IndexFunc(d.recent, func(c *cached) bool { return c.id == id }); at >= 0 {
		c = d.recent[at]
		d.recent = slices.Delete(d.recent, at, at+1)
	} else if len(d.recent) == most {
		d.recent = slices.Delete(d.recent, 0, 1)
	}
	d.recent = append(d.recent, c)
	return c
}

func (d *Desk) matching(ctx context.Context, id int64) (*matched, error) {
	c := d.remember(id)
	c.Lock()
	defer c.Unlock()
	if c.List == nil {
		var text bytes.Buffer
		list := &List{}
		if err := d.Workspace.Copy(ctx, &text, id, listStream); err != nil {
			return nil, err
		}
		if err := json.Unmarshal(text.Bytes(), list); err != nil {
			return nil, err
		}
		c.fill(list)
	}
	return &c.matched, nil
}

// current is the job with its outcomes, if they are still those of the matching that the caller has seen.
func (d *Desk) current(ctx context.Context, id, matching int64) (workspace.Job, *matched, error) {
	job, err := d.Workspace.Job(ctx, id)
	if err != nil {
		return job, nil, err
	}
	if job.Matching != matching || matching == 0 {
		return job, nil, errMatchedAgain
	}
	m, err := d.matching(ctx, matching)
	return job, m, err
}

// WriteList writes the job's List as JSON, beside the number of its matching. It is null before the first.
func (d *Desk) WriteList(ctx context.Context, out io.Writer, id int64) error {
	job, err := d.Workspace.Job(ctx, id)
	if err != nil {
		return err
	}
	if _, err = fmt.Fprintf(out, `{"matching":%d,"list":`, job.Matching); err == nil && job.Matching == 0 {
		_, err = io.WriteString(out, "null")
	} else if err == nil {
		err = d.Workspace.Copy(ctx, out, job.Matching, listStream)
	}
	if err == nil {
		_, err = io.WriteString(out, "}")
	}
	return err
}

// pieces reads the rest of a matching within one request, and each piece only once.
type pieces struct {
	ctx context.Context //nolint:containedctx // it lives within one call
	w   *workspace.Workspace
	*matched
	values      map[int][]*clean.Value
	occurrences map[int][][]occurrence
	items       map[int][]Item
}

func (d *Desk) piecesOf(ctx context.Context, m *matched) *pieces {
	return &pieces{ctx, d.Workspace, m, map[int][]*clean.Value{}, map[int][][]occurrence{}, map[int][]Item{}}
}

func element[T any](p *pieces, read map[int][]T, name string, number, at int) (found T, err error) {
	if read[number] == nil {
		if read[number], err = workspace.Get[[]T](p.ctx, p.w, p.id, name, number); err != nil {
			return found, err
		}
	}
	return read[number][at], nil
}

func (p *pieces) value(row int) (*clean.Value, error) {
	return element(p, p.values, valuesPiece, row/valuesInPiece, row%valuesInPiece)
}

func (p *pieces) item(number int) (Item, error) {
	return element(p, p.items, itemsPiece, number/itemsInPiece, number%itemsInPiece)
}

func (p *pieces) occurrencesOf(row int) ([]occurrence, error) {
	number, exact := slices.BinarySearch(p.Starts, row)
	if !exact {
		number--
	}
	return element(p, p.occurrences, occurrencesPiece, number, row-p.Starts[number])
}

func (m *matched) checkRows(rows ...int) error {
	if slices.ContainsFunc(rows, func(row int) bool { return row < 0 || row >= len(m.Rows) }) {
		return inputError("the job has no such value")
	}
	return nil
}
