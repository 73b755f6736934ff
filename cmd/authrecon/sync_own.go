package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/cmd/authrecon/internal/manage"
	"authrecon/index"
	"authrecon/reconcile/clean"
	"authrecon/reconcile/profile"
)

// ownRecords has the ids of the records that a library's files use, by authority.
type ownRecords map[authorities.Authority]map[string]bool

// ownRecords is nil unless --for was given.
func (a *app) ownRecords(ctx context.Context, store *index.Store, f syncFlags) (own ownRecords, err error) {
	if len(f.own) == 0 {
		return nil, nil
	}
	if f.profile != "" {
		if f.reading.Profile, err = profile.Load(f.profile); err != nil {
			return nil, err
		}
	}
	view, err := store.View()
	if err != nil {
		return nil, err
	}
	defer view.Close()
	own = ownRecords{}
	for _, path := range expand(f.own) {
		values, err := a.valuesIn(ctx, view, path, f.reading)
		for i := 0; i < len(values) && err == nil; i++ {
			err = own.addValue(view, values[i])
		}
		if err != nil {
			return nil, err
		}
	}
	return own, nil
}

// valuesIn matches an export as clean would, and writes nothing.
func (a *app) valuesIn(ctx context.Context, view *index.View, path string, options clean.Options) ([]*clean.Value, error) {
	file, closeInput, err := a.openExport(path)
	if err != nil {
		return nil, err
	}
	defer closeInput()
	progress := a.newProgress()
	defer progress.close()
	options.OnProgress = progress.showCleaning
	var result *clean.Result
	job, err := clean.Open(ctx, file, options)
	if err == nil {
		result, err = job.Run(ctx, view, io.Discard)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w%s", file.Name, err, flagHint(err))
	}
	if summary := result.Summary; summary.ProblemCount > 0 && len(summary.Problems) > 0 {
		progress.say("%s: %s could not be read, so their headings are not known. The first is %s: %s", printable(file.Name),
			counted(int64(summary.ProblemCount), "part"), printable(summary.Problems[0].Place), printable(summary.Problems[0].Message))
	}
	return result.Values, nil
}

// addValue takes the value's record, those that the file links it to, and those that a person would be offered.
// For a subject string it also takes the records of its parts.
func (own ownRecords) addValue(view *index.View, v *clean.Value) error {
	own.add(v.ID)
	for _, id := range strings.Fields(v.Identifier) {
		own.add(id)
	}
	for i := 0; v.ID == "" && i < len(v.Candidates); i++ {
		own.add(v.Candidates[i].ID)
	}
	const mostParts, mostRecords = 8, 4
	parts := headings.SplitSubject(cmp.Or(v.Result, v.Value))
	for from := 0; len(parts) > 1 && from < min(len(parts), mostParts); from++ {
		for to := from + 1; to <= min(len(parts), mostParts); to++ {
			key := index.Key{Field: index.Form, Term: headings.Key(strings.Join(parts[from:to], "--"))}
			for _, s := range view.Snapshots() {
				records, err := s.Records(mostRecords, key)
				if err != nil {
					return err
				}
				for _, r := range records {
					own.add(r.ID)
				}
			}
		}
	}
	return nil
}

func (own ownRecords) add(id string) {
	if link, ok := authorities.ParseID(id); ok {
		a := authorities.Authority(link.Scheme)
		if own[a] == nil {
			own[a] = map[string]bool{}
		}
		own[a][link.ID] = true
	}
}

func (w pageWork) SyncFor(ctx context.Context, t *manage.Task, paths []string) error {
	return w.app(t).sync(ctx, nil, syncFlags{mirror: w.mirror, own: paths})
}
