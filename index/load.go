package index

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/index/internal/folder"
)

// Stage is a step of a load.
type Stage string

// The stages, in order.
const (
	// Reading counts bytes; the others count records, or nothing.
	Reading  Stage = "reading"
	Grouping Stage = "grouping"
	Storing  Stage = "storing"
	Indexing Stage = "indexing"
	Merging  Stage = "merging"
)

// Progress says how far a stage has come. Total is 0 where it is not known.
type Progress struct {
	Stage Stage
	// Subject is the file or the authority being worked on.
	Subject     string
	Done, Total int64
}

// LoadOptions adjust a load. The zero value is ready to use.
type LoadOptions struct {
	// Authority, if set, is what the inputs must hold.
	Authority authorities.Authority
	// Force replaces a snapshot even by a much smaller one.
	Force bool
	// Update applies the records over the loaded snapshots instead of replacing
	// them. The last of a manifest's Updates then says what was done.
	Update bool
	// Over, if set, is the snapshot that an update is meant for. If a dump or a pack has replaced that, the error is ErrReplaced.
	Over *Manifest
	// Issued, if known, is when the publisher issued the files.
	Issued time.Time
	// Dump is for the readers. Load sets its Scratch and OnRead, and its Authority
	// and OnSkip where they are given here.
	Dump dump.Options
	// OnProgress and OnSkip are called from any goroutine, and should be quick.
	OnProgress func(Progress)
	OnSkip     func(dump.Skip)
}

// ErrBusy means that another process is writing to the store.
var ErrBusy = folder.ErrBusy

// ErrWaiting is wrapped by the error of a load that is finished and kept, but could not yet be put in service.
var ErrWaiting = folder.ErrWaiting

// ErrShrink is wrapped by the error of a load that would lose much of a snapshot.
var ErrShrink = errors.New("the new snapshot is much smaller")

// Load reads dumps, or what Pack has written, into the store at dir, making one snapshot for each authority
// and link table that they hold, in place of its previous one. Either all the new
// snapshots go live or, on any error, none does.
func Load(ctx context.Context, dir string, inputs []dump.Input, options LoadOptions) ([]Manifest, error) {
	if len(inputs) == 0 {
		return nil, errors.New("no file was given")
	}
	packs := 0
	for _, in := range inputs {
		if isPack(in) {
			packs++
		}
	}
	switch {
	case packs == 0:
		return load(ctx, dir, options, func(l *loader) error { return l.collect(ctx, inputs) })
	case packs < len(inputs) || options.Update:
		return nil, errors.New("a pack replaces what it holds, so load it apart from dumps and updates")
	}
	return load(ctx, dir, options, func(l *loader) error { return l.unpackAll(ctx, inputs) })
}

// load publishes the drafts that fill makes.
func load(ctx context.Context, dir string, options LoadOptions, fill func(*loader) error) (manifests []Manifest, err error) {
	defer func() { err = folder.ExplainFullDisk(dir, err) }()
	if options.OnProgress == nil {
		options.OnProgress = func(Progress) {}
	}
	w, err := folder.LockInTurn(ctx, dir, options.Update)
	if err != nil {
		return nil, err
	}
	defer w.Release()
	l := &loader{Workspace: w, options: options, drafts: map[folder.Slot]*draft{}}
	defer l.closeDrafts()
	if l.live, err = w.Latest(); err != nil {
		return nil, err
	}
	if err := fill(l); err != nil {
		return nil, err
	}
	if err := l.finish(ctx); err != nil {
		return nil, err
	}
	return l.publish()
}

type loader struct {
	*folder.Workspace
	options LoadOptions
	live    folder.Catalogue
	drafts  map[folder.Slot]*draft
	// date is that of the newest input, and so of the changes that it brings. A feed has dates of its own.
	date  time.Time
	dates map[string]time.Time
	// collector is nil unless the load reads dumps.
	collector *dump.Collector
}

// tell gives the user a note.
func (l *loader) tell(subject, text string) {
	if onSkip := l.dumpOptions().OnSkip; onSkip != nil {
		onSkip(dump.Skip{File: subject, Reason: text, Notice: true})
	}
}

func (l *loader) sortedDrafts() []*draft {
	return slices.SortedFunc(maps.Values(l.drafts), func(a, b *draft) int { return folder.CompareSlots(a.manifest.slot(), b.manifest.slot()) })
}

func (l *loader) closeDrafts() {
	for _, d := range l.drafts {
		d.close()
	}
}

func (l *loader) dumpOptions() dump.Options {
	options := l.options.Dump
	options.Scratch = l.Scratch
	if l.options.Authority != "" {
		options.Authority = l.options.Authority
	}
	if l.options.OnSkip != nil {
		options.OnSkip = l.options.OnSkip
	}
	return options
}

// collect reads every input and writes each authority's records to a draft.
func (l *loader) collect(ctx context.Context, inputs []dump.Input) error {
	var reading atomic.Pointer[Progress]
	options := l.dumpOptions()
	options.OnRead = func(bytes int64) {
		p := *reading.Load()
		p.Done = bytes
		l.options.OnProgress(p)
	}
	collector := dump.NewCollector(options)
	l.collector = collector
	var reports []dump.Report
	for _, in := range inputs {
		p := &Progress{Stage: Reading, Subject: in.Name, Total: in.Size()}
		reading.Store(p)
		report, err := collector.Read(ctx, in)
		if err != nil {
			return err
		}
		if reports = append(reports, report); report.Modified.After(l.date) {
			l.date = report.Modified
		}
	}
	if err := l.drain(ctx, collector); err != nil {
		return err
	}
	return l.describe(reports, collector)
}

func (l *loader) drain(ctx context.Context, collector *dump.Collector) error {
	l.options.OnProgress(Progress{Stage: Grouping})
	total, err := collector.Group(ctx)
	if err != nil {
		return err
	}
	storing := Progress{Stage: Storing, Total: total}
	err = collector.Drain(ctx, func(r *authorities.Record) error {
		if storing.Done++; storing.Done%1000 == 0 {
			l.options.OnProgress(storing)
		}
		return l.store("", r)
	})
	if err != nil {
		return err
	}
	return collector.DrainLinks(ctx, l.storeRow)
}

// store takes the records of each slot in order of id.
func (l *loader) store(table Table, r *authorities.Record) (err error) {
	at := folder.Slot{Authority: r.Authority, Table: string(table)}
	d := l.drafts[at]
	if d == nil {
		if d, err = l.newDraft(at); err != nil {
			return err
		}
		l.drafts[at] = d
	}
	return d.add(r)
}

// storeRow files what a link-only file says of an id.
func (l *loader) storeRow(r *authorities.Record) error {
	if len(r.Links) > 0 {
		if err := l.store(LinkTable, &authorities.Record{Authority: r.Authority, ID: r.ID, Links: r.Links}); err != nil {
			return err
		}
	}
	if len(r.Successors) == 0 {
		return nil
	}
	return l.store(RedirectTable, &authorities.Record{Authority: r.Authority, ID: r.ID, Successors: r.Successors})
}

// describe enters each input in the manifests of the authorities that it held.
func (l *loader) describe(reports []dump.Report, collector *dump.Collector) error {
	for _, report := range reports {
		used := false
		for at, d := range l.drafts {
			held := map[Table][]authorities.Authority{"": report.Authorities, LinkTable: report.Links, RedirectTable: report.Redirects}
			if !slices.Contains(held[Table(at.Table)], at.Authority) {
				continue
			}
			if d.manifest.Records == 0 && d.overlay == nil {
				return fmt.Errorf("%s only cancels %s records; apply it with --update", report.Name, at.Authority)
			}
			var headless int64
			if at.Table == "" {
				headless = collector.Headless(at.Authority)
			}
			d.addSource(report, headless)
			used = true
		}
		if !used {
			return fmt.Errorf("%s holds no authority records with a heading; check that it is a dump from LC, FAST or VIAF", report.Name)
		}
	}
	return nil
}

func (l *loader) finish(ctx context.Context) error {
	for _, d := range l.sortedDrafts() {
		if err := refuseLocal(l.Dir, d.manifest.slot()); err != nil {
			return err
		}
		if old := l.live.DirOf(l.Dir, d.manifest.slot()); old != "" && d.overlay == nil {
			if err := checkReplace(old, d.manifest, l.options.Force); err != nil {
				return err
			}
		}
	}
	for _, d := range l.sortedDrafts() {
		if err := l.reconcilePack(ctx, d); err != nil {
			return fmt.Errorf("build %s: %w", d.manifest.slot(), err)
		}
	}
	for _, d := range l.sortedDrafts() {
		err := d.finish(ctx)
		if _, missing := os.Stat(indexDir(d.dir)); err == nil && missing != nil {
			err = deriveIndex(ctx, l.Workspace, d.dir, d.reusableIndex(), l.options.OnProgress)
		}
		if err != nil {
			return fmt.Errorf("build %s: %w", d.manifest.slot(), err)
		}
	}
	return context.Cause(ctx)
}

// checkReplace stops a load that would drop half of the records, or nearly all
// of one type, as loading one FAST facet after another would.
func checkReplace(oldDir string, next Manifest, force bool) error {
	old, err := readManifest(oldDir)
	switch {
	case force:
		return nil
	case errors.Is(err, folder.ErrNewerFormat):
		return fmt.Errorf("%s: %w", next.slot(), err)
	case err != nil:
		return nil //nolint:nilerr // loading again is how a damaged snapshot is mended
	case old.IsList() && next.OnRequest:
		return fmt.Errorf("a list of your own is called %s, and would be replaced; load that list under another name first, and then add --force", old.Authority)
	case 2*next.Records < old.Records:
		return fmt.Errorf("%w: %s would go from %d records to %d", ErrShrink, old.slot().Name(), old.Records, next.Records)
	}
	for _, t := range authorities.Types() {
		if was := old.Types[t]; 10*was >= old.Records && 10*next.Types[t] < was {
			return fmt.Errorf("%w: %s would go from %d records of type %s to %d", ErrShrink, old.Authority, was, t, next.Types[t])
		}
	}
	return nil
}

func (l *loader) publish() ([]Manifest, error) {
	if err := l.SaveRecovered(); err != nil {
		return nil, err
	}
	var manifests []Manifest
	for _, d := range l.sortedDrafts() {
		folder.SyncDir(d.dir)
		name := filepath.Base(d.dir)
		if err := folder.Rename(d.dir, filepath.Join(l.Dir, folder.SnapshotsDir, name)); err != nil {
			return nil, err
		}
		l.live.Set(d.manifest.slot(), name)
		manifests = append(manifests, d.manifest)
	}
	if err := l.Publish(l.live); err != nil {
		return nil, err
	}
	return manifests, nil
}

// Remove takes an authority's records out of the store or, if table is set, that table of it.
func Remove(ctx context.Context, dir string, a authorities.Authority, table Table) error {
	_, err := load(ctx, dir, LoadOptions{}, func(l *loader) error {
		at := folder.Slot{Authority: a, Table: string(table)}
		if l.live.DirOf(dir, at) == "" {
			if _, kept := PublishedLists(dir)[a]; kept {
				return fmt.Errorf("%s is part of your local file, and %w from a file; withdraw its records instead", a, ErrNotLoaded)
			}
			return fmt.Errorf("%s is %w", at.Name(), ErrNotLoaded)
		}
		l.live.Remove(at)
		return nil
	})
	return err
}
