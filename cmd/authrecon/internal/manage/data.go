package manage

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/authorities/fetch"
	"authrecon/cmd/authrecon/internal/follow"
	"authrecon/index"
)

// state is all that the page shows of the data.
type state struct {
	Folder    string     `json:"folder"`
	FreeBytes int64      `json:"freeBytes"`
	Offers    []offer    `json:"offers"`
	Loaded    []loaded   `json:"loaded"`
	Problems  []string   `json:"problems"`
	Task      *taskState `json:"task,omitempty"`
	settings
}

// offer is a file that can be downloaded. The sizes are the last known.
type offer struct {
	Name          string `json:"name"`
	DownloadBytes int64  `json:"downloadBytes"`
	NeededBytes   int64  `json:"neededBytes"`
	// HeldBytes have come in an unfinished download.
	HeldBytes int64 `json:"heldBytes"`
}

type loaded struct {
	Authority   authorities.Authority `json:"authority"`
	Table       index.Table           `json:"table,omitempty"`
	Title       string                `json:"title"`
	Records     int64                 `json:"records"`
	DiskBytes   int64                 `json:"diskBytes"`
	Date        time.Time             `json:"date,omitzero"`
	Synced      time.Time             `json:"synced,omitzero"`
	CurrentTo   time.Time             `json:"currentTo,omitzero"`
	Outstanding int                   `json:"outstanding"`
	Warning     string                `json:"warning,omitempty"`
	CanSync     bool                  `json:"canSync"`
	Advice      string                `json:"advice,omitempty"`
}

func (d *Desk) state() (state, error) {
	s := state{Folder: d.Dir, Loaded: []loaded{}, Problems: []string{}, settings: d.settings()}
	// The task is read first, so that one which is done has its data in the view.
	if t := d.lastTask(); t != nil {
		s.Task = new(t.snapshot())
	}
	if abs, err := filepath.Abs(d.Dir); err == nil {
		s.Folder = abs
	}
	for _, name := range fetch.Names() {
		space, _ := fetch.Estimate(d.Dir, name) // the free space is then not shown
		held := fetch.DiskBytes(filepath.Join(d.Dir, "downloads", name))
		s.FreeBytes, s.Offers = space.Free, append(s.Offers, offer{name, space.Download, space.Download + space.Load, held})
	}
	view, err := d.Store.View()
	if err != nil {
		return s, err
	}
	defer view.Close()
	add := func(m index.Manifest, size int64) {
		s.Loaded = append(s.Loaded, loaded{
			m.Authority, m.Table, m.Authority.Title(), m.Records, size, m.Date(), m.Synced, m.CurrentTo(), m.Sync.Outstanding, m.SyncWarning(),
			m.Table == "" && follow.Can(m.Authority) && !m.IsList(), m.ReloadAdvice(),
		})
	}
	for _, snapshot := range view.Snapshots() {
		if !view.Sample() && snapshot.Manifest().Revision == "" { // the local file has a page of its own
			add(snapshot.Manifest(), snapshot.DiskBytes())
		}
	}
	for _, m := range view.LinkTables() {
		add(m, 0)
	}
	for _, problem := range view.Problems() {
		s.Problems = append(s.Problems, problem.Error())
	}
	return s, nil
}

func (d *Desk) canSync() bool {
	s, _ := d.state()
	return slices.ContainsFunc(s.Loaded, func(l loaded) bool { return l.CanSync })
}

type named struct{ Names []string }

func titles(names []string) string {
	var all []string
	for _, name := range names {
		all = append(all, authorities.Authority(name).Title())
	}
	return strings.Join(all, ", ")
}

func (d *Desk) fetch(w http.ResponseWriter, r *http.Request) error {
	asked, err := readRequest[named](w, r)
	if err == nil && len(asked.Names) == 0 {
		err = errors.New("choose what to download")
	}
	for i := 0; i < len(asked.Names) && err == nil; i++ {
		asked.Names[i], err = fetch.ParseName(asked.Names[i])
	}
	if err != nil {
		return err
	}
	return d.start("Getting "+titles(asked.Names), false, func(ctx context.Context, t *Task, force bool) error {
		return d.Work.Fetch(ctx, t, asked.Names, force)
	})
}

func (d *Desk) sync(w http.ResponseWriter, r *http.Request) error {
	asked, err := readRequest[named](w, r)
	if err != nil {
		return err
	}
	return d.startSync(asked.Names)
}

func (d *Desk) startSync(names []string) error {
	return d.start("Getting the latest changes", false, func(ctx context.Context, t *Task, _ bool) error { return d.Work.Sync(ctx, t, names) })
}

func (d *Desk) remove(w http.ResponseWriter, r *http.Request) error {
	asked, err := readRequest[struct {
		Authority authorities.Authority
		Table     index.Table
	}](w, r)
	if err != nil {
		return err
	}
	return d.start(strings.TrimSpace(fmt.Sprintf("Removing %s %s", asked.Authority.Title(), asked.Table)), false, func(ctx context.Context, _ *Task, _ bool) error {
		return index.Remove(ctx, d.Dir, asked.Authority, asked.Table)
	})
}

func (d *Desk) uploads() string { return filepath.Join(d.Dir, "downloads", "uploaded") }

func (d *Desk) clearUploads() { _ = os.RemoveAll(d.uploads()) } // or else the next start does

func (d *Desk) load(w http.ResponseWriter, r *http.Request) (err error) {
	options := index.LoadOptions{Update: r.URL.Query().Get("update") == "true"}
	if name := r.URL.Query().Get("authority"); name != "" {
		if options.Authority, err = dump.ParseAuthority(name); err != nil {
			return err
		}
	}
	return d.startWithFiles(w, r, "Loading ", func(ctx context.Context, t *Task, paths []string, force bool) error {
		options.Force = force
		return d.Work.Load(ctx, t, paths, options)
	})
}

func (d *Desk) syncFor(w http.ResponseWriter, r *http.Request) error {
	return d.startWithFiles(w, r, "Updating the headings of ", func(ctx context.Context, t *Task, paths []string, _ bool) error {
		return d.Work.SyncFor(ctx, t, paths)
	})
}

// startWithFiles takes files from the browser, and never a path on this computer. Each part's name is its file's date, in milliseconds.
func (d *Desk) startWithFiles(w http.ResponseWriter, r *http.Request, title string, work func(ctx context.Context, t *Task, paths []string, force bool) error) error {
	d.mu.Lock()
	busy := d.busy()
	d.uploading = d.uploading || !busy
	d.mu.Unlock()
	if busy {
		return errBusy
	}
	// A dump of many gigabytes takes longer than any other request may.
	control := http.NewResponseController(w)
	_, _ = control.SetReadDeadline(time.Time{}), control.SetWriteDeadline(time.Time{})
	d.clearUploads()
	paths, err := d.receive(r)
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.uploading = false; err != nil {
		d.clearUploads()
		return err
	}
	what := filepath.Base(paths[0])
	if len(paths) > 1 {
		what = fmt.Sprintf("%d files", len(paths))
	}
	d.begin(title+what, false, func(ctx context.Context, t *Task, force bool) error {
		if err := work(ctx, t, paths, force); err != nil {
			return shortPaths{err, paths}
		}
		d.clearUploads()
		return nil
	})
	return nil
}

// shortPaths names the user's files in an error, and not our copies.
type shortPaths struct {
	error
	paths []string
}

func (e shortPaths) Unwrap() error { return e.error }

func (e shortPaths) Error() string {
	text := e.error.Error()
	for _, path := range e.paths {
		text = strings.ReplaceAll(text, path, filepath.Base(path))
	}
	return text
}

func (d *Desk) receive(r *http.Request) (paths []string, err error) {
	const most = 200
	parts, err := r.MultipartReader()
	for err == nil && len(paths) <= most {
		var part *multipart.Part
		if part, err = parts.NextPart(); err == io.EOF && len(paths) > 0 { //nolint:errorlint // a wrapped EOF is a form that was cut short
			return paths, nil
		} else if err == nil {
			paths = append(paths, filepath.Join(d.uploads(), strconv.Itoa(len(paths)), safeName(part.FileName())))
			err = save(paths[len(paths)-1], part)
		}
	}
	return nil, fmt.Errorf("the files did not arrive whole (%w); choose them again", cmp.Or(err, fmt.Errorf("there are more than %d", most)))
}

var unsafeInName = regexp.MustCompile(`[^\pL\pN ._()-]`)

func safeName(name string) string {
	if name = strings.Trim(unsafeInName.ReplaceAllString(name, "_"), ". "); len(name) > 120 || !filepath.IsLocal(name) {
		return "file"
	}
	return name
}

func save(path string, part *multipart.Part) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, part)
	err = cmp.Or(err, file.Close())
	if ms, dateErr := strconv.ParseInt(part.FormName(), 10, 64); dateErr == nil && ms > 0 {
		_ = os.Chtimes(path, time.UnixMilli(ms), time.UnixMilli(ms)) // today is near enough
	}
	return err
}
