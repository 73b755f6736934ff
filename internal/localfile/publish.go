package localfile

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/internal/workspace"
)

// compactFrom is the number of changed records from which a list is better published whole.
// Each change indexes all of them again, and must take well under a second.
const compactFrom = 2000

// Publish brings the index of the workspace's data folder up to date with the local file.
// Every change does so; this is for after a crash, or a restored backup. It writes nothing if nothing is lacking.
func Publish(ctx context.Context, w *workspace.Workspace) error {
	return (&File{workspace: w}).publishWith(ctx, false)
}

func (f *File) dir() string { return filepath.Dir(f.workspace.Path()) }

// publish returns once the store's views have the change.
func (f *File) publish(ctx context.Context) error {
	if err := f.publishWith(ctx, false); err != nil {
		return err
	}
	f.store.Refresh()
	return nil
}

// Compact publishes whole the lists that have had many changes. It takes seconds for
// a large one, and other changes wait meanwhile, so call it when nobody is waiting.
func (f *File) Compact(ctx context.Context) error { return f.publishWith(ctx, true) }

func (f *File) publishWith(ctx context.Context, compact bool) error {
	var behind bool
	err := f.read(ctx, func(t *tables) error {
		backlogs, err := t.backlogs(index.PublishedLists(f.dir()), compact)
		behind = len(backlogs) > 0
		return err
	})
	if err != nil || !behind {
		return err
	}
	return index.Publish(ctx, f.dir(), func(live map[authorities.Authority]index.Manifest) (editions []index.Edition, err error) {
		err = f.read(ctx, func(t *tables) error {
			backlogs, err := t.backlogs(live, compact)
			for _, b := range backlogs {
				e, editionErr := t.edition(b)
				editions, err = append(editions, e), cmp.Or(err, editionErr)
			}
			return err
		})
		return editions, err
	})
}

// backlog is what the index lacks of a list: the changes after a revision, or all of it if that is 0.
type backlog struct {
	list  authorities.Authority
	after int64
}

func (t *tables) backlogs(live map[authorities.Authority]index.Manifest, compact bool) (all []backlog, err error) {
	lists, err := t.lists()
	if err != nil {
		return nil, err
	}
	for _, list := range lists {
		after, err := t.revisionIn(live[list].Revision)
		if err != nil {
			return nil, err
		}
		changed, err := valueOf[int64](t, "SELECT count(*) FROM local_records WHERE list = ? AND revision > ?", string(list), after)
		if err != nil {
			return nil, err
		}
		switch m := live[list]; {
		case compact && m.Changes > compactFrom, changed > m.Records/2:
			all = append(all, backlog{list, 0})
		case changed > 0:
			all = append(all, backlog{list, after})
		}
	}
	return all, nil
}

// stamp names the last change.
func (t *tables) stamp() (string, error) {
	return valueOf[string](t, "SELECT revision || '-' || mark FROM local_changes ORDER BY revision DESC LIMIT 1")
}

// revisionIn is the revision that a stamp names, or 0 if this workspace has had no such change.
func (t *tables) revisionIn(stamp string) (int64, error) {
	number, mark, _ := strings.Cut(stamp, "-")
	revision, _ := strconv.ParseInt(number, 10, 64)
	return valueOf[int64](t, "SELECT revision FROM local_changes WHERE revision = ? AND mark = ?", revision, mark)
}

func (t *tables) edition(b backlog) (e index.Edition, err error) {
	e = index.Edition{Authority: b.list, Whole: b.after == 0}
	records, err := t.records("list = ? AND revision > ?", string(b.list), b.after)
	if err != nil {
		return e, err
	}
	if e.Records, err = t.published(records); err != nil {
		return e, err
	}
	e.History, err = rowsOf(t, scanHeadingChange, `SELECT c.id, c.old_heading, iif(c.action = ?, c.record ->> 'heading', ''), c.at
		FROM local_changes c CROSS JOIN local_records r USING (id) WHERE c.revision > ? AND c.old_heading != '' AND r.list = ? ORDER BY c.revision`,
		string(Edit), b.after, string(b.list))
	if err != nil {
		return e, err
	}
	e.Revision, err = t.stamp()
	return e, err
}

func scanHeadingChange(rows *sql.Rows) (c index.HeadingChange, err error) {
	var at int64
	err = rows.Scan(&c.ID, &c.Old, &c.New, &at)
	c.Date = time.Unix(at, 0).UTC().Truncate(24 * time.Hour)
	return c, err
}

// published gives the records as everybody else sees them: with their URIs, with
// each redirect leading straight to its end, and with the ids that lead to each.
func (t *tables) published(records []*Record) ([]*authorities.Record, error) {
	base, err := t.setting(baseSetting)
	if err != nil {
		return nil, err
	}
	redirects, err := rowsOf(t, func(rows *sql.Rows) (pair [2]string, err error) {
		err = rows.Scan(&pair[0], &pair[1])
		return pair, err
	}, "SELECT id, successor FROM local_records WHERE successor != ''")
	if err != nil {
		return nil, err
	}
	predecessors := map[string][]string{}
	for _, pair := range redirects {
		predecessors[pair[1]] = append(predecessors[pair[1]], pair[0])
	}
	all := make([]*authorities.Record, len(records))
	for i, r := range records {
		p := r.Record
		if p.Address == "" && base != "" {
			p.Address = base + p.ID
		}
		chain, err := t.chainFrom(r)
		if err != nil {
			return nil, fmt.Errorf("following %s: %w", r, err)
		}
		if len(chain) > 0 {
			last := chain[len(chain)-1]
			p.Successors = []string{last.ID}
			if last.Cancelled {
				p.Successors = slices.Clone(last.Successors)
			}
		}
		if !p.Cancelled && predecessors[p.ID] != nil {
			earlier := slices.Clone(predecessors[p.ID])
			for at := 0; at < len(earlier); at++ {
				earlier = append(earlier, predecessors[earlier[at]]...)
			}
			p.Replaces = slices.Compact(slices.Sorted(slices.Values(append(earlier, p.Replaces...))))
		}
		all[i] = &p
	}
	return all, nil
}
