package clean

import (
	"archive/zip"
	"cmp"
	"context"
	"fmt"
	"io"
	"path"
	"strings"
	"time"

	"authrecon/internal/exportname"
	"authrecon/reconcile/clean/internal/format"
)

// zipped writes one cleaned file into a zip, as several if it is divided. A file is
// there only once something is written to it.
type zipped struct {
	zip    *zip.Writer
	header zip.FileHeader
	// batch is the number of the current file, or 0 if there is just one.
	batch int
	file  io.Writer
	// names are those that the zip has so far.
	names map[string]bool
	// wanted, if set, is asked before a file is made. Until it agrees, what is written is held.
	wanted func() bool
	held   []byte
}

func (z *zipped) Write(p []byte) (int, error) {
	if z.file == nil && z.wanted != nil && !z.wanted() {
		z.held = append(z.held, p...)
		return len(p), nil
	}
	if err := z.start(); err != nil {
		return 0, err
	}
	return z.file.Write(p)
}

// start makes the current file, unless it is there.
func (z *zipped) start() (err error) {
	if z.file != nil {
		return nil
	}
	header := z.header
	if z.batch > 0 {
		header.Name = exportname.Numbered(header.Name, z.batch)
	}
	if z.names[header.Name] && z.batch > 0 {
		return fmt.Errorf("a batch would be called %s, as another file is; rename that", header.Name)
	}
	z.names[header.Name] = true
	if z.file, err = z.zip.CreateHeader(&header); err == nil {
		_, err = z.file.Write(z.held)
	}
	z.held = nil
	return err
}

func (z *zipped) nextFile() error {
	err := z.start()
	z.batch, z.file = z.batch+1, nil
	return err
}

// finish writes what is held, if the file is wanted after all.
func (z *zipped) finish() error {
	if z.wanted != nil && z.file == nil && !z.wanted() {
		return nil
	}
	return z.start()
}

// batched is a file that is written as a zip of its batches.
type batched struct {
	format.Document
	job  *Job
	name string
}

func (b *batched) Describe() format.Description {
	about := b.Document.Describe()
	about.MediaType = "application/zip"
	return about
}

var usualEndings = map[string]string{"marc21": "mrc", "marcxml": "xml", "list": "txt"}

func (b *batched) Walk(ctx context.Context, pass format.Pass) error {
	if pass.Out() == nil {
		return b.Document.Walk(ctx, pass)
	}
	name := path.Base(strings.ReplaceAll(b.name, `\`, "/"))
	if id := b.Document.Describe().Format; len(path.Ext(name)) < 2 || strings.HasPrefix(name, ".") {
		name = "batch." + cmp.Or(usualEndings[id], id)
	}
	out := &zipped{
		zip: zip.NewWriter(pass.Out()), header: zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Now()}, batch: 1, names: map[string]bool{},
	}
	b.job.delivery.OnNextFile = out.nextFile
	if err := b.Document.Walk(ctx, redirected{pass, out}); err != nil {
		return err
	}
	err := out.finish()
	b.job.files = len(out.names)
	return cmp.Or(err, out.zip.Close())
}

// redirected is a pass with another Out.
type redirected struct {
	format.Pass
	out io.Writer
}

func (p redirected) Out() io.Writer { return p.out }

// reportDelivery says what was written, where that is not simply everything.
func (j *Job) reportDelivery(s *Summary) {
	s.Files = j.files
	if !j.options.ChangedOnly && j.options.BatchSize == 0 {
		return
	}
	s.Records, s.ChangedRecords = j.delivery.Records, j.delivery.Changed
	_, isFolder := j.document.(*archive)
	switch {
	case !j.options.ChangedOnly:
	case isFolder:
		s.Notices = append(s.Notices, fmt.Sprintf("Only the files that changed are written, with only their changed records: %d.", s.Files))
	case s.Records == 0 && s.Plan.Items > 0:
		s.Notices = append(s.Notices, "The file is one record, and so is written whole.")
	default:
		s.Notices = append(s.Notices, fmt.Sprintf("Only the rows or records that changed are written: %d of %d.", s.ChangedRecords, s.Records))
	}
}
