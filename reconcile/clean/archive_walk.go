package clean

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"

	"authrecon/reconcile/clean/internal/format"
)

func (a *archive) Walk(ctx context.Context, pass format.Pass) error {
	var out *zip.Writer
	if pass.Out() != nil {
		out = zip.NewWriter(pass.Out())
	}
	// No batch may take the name of a file that keeps its own.
	kept := map[string]bool{}
	for _, m := range a.members {
		kept[m.Name] = !a.divides(m)
	}
	for i, m := range a.members {
		own := memberPass{Pass: pass, name: m.Name, file: i + 1}
		a.reportFaults(m, pass)
		var err error
		switch {
		case m.document != nil && out != nil:
			err = a.write(ctx, m, own, &zipped{zip: out, names: kept})
		case m.document != nil:
			err = a.walkMember(ctx, m, own)
		case out != nil && !a.job.options.ChangedOnly && !a.isAbsent(m):
			if err = out.Copy(m.File); !m.FileInfo().IsDir() {
				a.job.files++
			}
		}
		if err != nil {
			return fmt.Errorf("%s: %w", m.Name, err)
		}
	}
	if out == nil {
		return nil
	}
	return cmp.Or(out.SetComment(a.zip.Comment), out.Close())
}

func (a *archive) divides(m *member) bool {
	return a.job.options.BatchSize > 0 && m.document != nil && hasBatches(m.id)
}

const copiedUnchanged = "it is copied unchanged: "

func (a *archive) reportFaults(m *member, pass format.Pass) {
	switch {
	case m.fault == nil:
	case a.isAbsent(m) || a.job.options.ChangedOnly:
		pass.Problem(m.Name, "it is left out: "+m.fault.Error())
	default:
		pass.Problem(m.Name, copiedUnchanged+m.fault.Error())
	}
	for _, notice := range m.notices {
		pass.Problem(m.Name, notice)
	}
}

func (a *archive) walkMember(ctx context.Context, m *member, pass memberPass) error {
	a.job.fields.restore(m.fields)
	pass.walk = func(other format.Pass) error { return m.document.Walk(ctx, other) }
	return a.reading(m, func() error { return m.document.Walk(ctx, pass) })
}

// write puts the cleaned file into the zip, unless only changed files are wanted and it is none.
func (a *archive) write(ctx context.Context, m *member, pass memberPass, out *zipped) error {
	out.header = zip.FileHeader{Name: m.Name, Comment: m.Comment, NonUTF8: m.NonUTF8, Method: m.Method, Modified: m.Modified}
	out.header.CreatorVersion, out.header.ExternalAttrs = m.CreatorVersion, m.ExternalAttrs
	d := a.job.delivery
	if d.StartFile(0); a.divides(m) {
		d.StartFile(a.job.options.BatchSize)
		out.batch, d.OnNextFile = 1, out.nextFile
	}
	records, changed, differs := d.Records, d.Changed, false
	if a.job.options.ChangedOnly {
		out.wanted = func() bool { return d.Changed > changed || differs }
	}
	pass.out = out
	if err := a.walkMember(ctx, m, pass); err != nil {
		return err
	}
	// A finding aid has no records to count, and so has changed if its bytes have.
	if out.wanted != nil && d.Records == records && !hasBatches(m.id) {
		if err := a.reading(m, func() error {
			was, err := io.ReadAll(io.NewSectionReader(m, 0, m.size()))
			differs = !bytes.Equal(was, out.held)
			return err
		}); err != nil {
			return err
		}
	}
	if err := out.finish(); err != nil || out.file == nil {
		return err
	}
	a.job.files += max(out.batch, 1)
	return nil
}
