package clean

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"path"
	"slices"
	"strings"

	"authrecon/internal/exportname"
	"authrecon/reconcile/clean/internal/format"
)

// The limits on what a zip unpacks to. A file that is stored unpacked has none.
const (
	maxMemberBytes  = 256 << 20
	maxArchiveBytes = 4 << 30
	maxMembers      = 500_000
)

// archive is a zip of exports, cleaned as one job. What cannot be cleaned is copied.
type archive struct {
	zip     *zip.Reader
	data    io.ReaderAt
	fields  *fieldSet
	members []*member
	about   format.Description
}

// member is one of its files. It is in memory only while it is being read.
type member struct {
	*zip.File
	content  io.ReaderAt
	format   format.Format
	document format.Document
	// fault says why a file that might have been an export is not cleaned.
	fault error
	// separators are those that were found in it.
	separators map[*format.Field]string
}

func (m *member) ReadAt(b []byte, at int64) (int, error) { return m.content.ReadAt(b, at) }

func (m *member) size() int64 { return int64(min(m.UncompressedSize64, 1<<62)) }

// archiveIn is nil for a file that is no zip, or that is an office document.
func archiveIn(file File) (*archive, error) {
	magic := make([]byte, 2)
	if _, err := file.Data.ReadAt(magic, 0); err != nil || string(magic) != "PK" {
		return nil, nil //nolint:nilerr // the format's reader will say why
	}
	r, err := zip.NewReader(file.Data, file.Size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no member is written to disk
		return nil, nil //nolint:nilerr // likewise
	}
	a := &archive{zip: r, data: file.Data}
	var unpacked uint64
	for _, f := range r.File {
		if name := strings.ToLower(f.Name); name == "[content_types].xml" || name == "mimetype" || strings.HasPrefix(name, "xl/") {
			return nil, nil
		}
		if a.members = append(a.members, &member{File: f}); f.Method != zip.Store && exportname.Fits(f.Name) {
			unpacked += min(f.UncompressedSize64, maxMemberBytes)
		}
	}
	if unpacked > maxArchiveBytes || len(a.members) > maxMembers {
		return nil, fmt.Errorf("the zip holds more than %d GB or %d files; clean it in parts", maxArchiveBytes>>30, maxMembers)
	}
	return a, nil
}

// reading makes the member's content available while work runs.
func (a *archive) reading(m *member, work func() error) error {
	defer func() { m.content = nil }()
	const encrypted = 1
	switch at, err := m.DataOffset(); {
	case err != nil:
		return err
	case m.Flags&encrypted != 0:
		return errors.New("it has a password")
	case m.Method == zip.Store:
		m.content = io.NewSectionReader(a.data, at, m.size())
		return work()
	case m.size() > maxMemberBytes:
		return fmt.Errorf("it is larger than %d MB; clean it on its own", maxMemberBytes>>20)
	}
	packed, err := m.Open()
	if err != nil {
		return err
	}
	content, err := io.ReadAll(packed)
	if err = cmp.Or(err, packed.Close()); err != nil {
		return err
	}
	m.content = bytes.NewReader(content)
	return work()
}

// format is the archive's own, with the profile that all its exports have in common.
func (a *archive) format(ctx context.Context) format.Format {
	profiles := map[string]bool{}
	for _, m := range a.members {
		if !exportname.Fits(m.Name) || ctx.Err() != nil {
			continue
		}
		m.fault = a.reading(m, func() (err error) {
			m.format, err = detect(File{Data: m, Size: m.size()})
			return err
		})
		if m.fault == nil && m.format.Detect != nil {
			profiles[m.format.Profile] = true
		}
	}
	f := format.Format{Open: a.open}
	if len(profiles) == 1 {
		f.Profile = slices.Collect(maps.Keys(profiles))[0]
	}
	return f
}

func (a *archive) open(ctx context.Context, in format.Input) (format.Document, error) {
	a.about = format.Description{Format: "zip", MediaType: "application/zip"}
	var labels []string
	cleaned, others := 0, 0
	var firstFault error
	for _, m := range a.members {
		if m.fault == nil && m.format.Open != nil {
			m.fault = a.reading(m, func() error { return a.openMember(ctx, m, in) })
		}
		switch {
		case ctx.Err() != nil:
			return nil, context.Cause(ctx)
		case m.fault != nil:
			m.document, firstFault = nil, cmp.Or(firstFault, fmt.Errorf(" (%s: %w)", m.Name, m.fault))
		case m.document != nil:
			label, _, _ := strings.Cut(a.describe(m), ",")
			if cleaned++; !slices.Contains(labels, label) {
				labels = append(labels, label)
			}
		case !m.FileInfo().IsDir():
			others++
		}
	}
	if cleaned == 0 {
		return nil, fmt.Errorf("it holds no file that can be cleaned%w; give tables, Dublin Core, MODS, EAD or MARC", cmp.Or(firstFault, errors.New("")))
	}
	if a.about.Label = fmt.Sprintf("%s in %d of %d files", strings.Join(labels, ", "), cleaned, a.files()); others > 0 {
		a.about.Notices = append(a.about.Notices, fmt.Sprintf("Files that are no exports are copied as they are: %d.", others))
	}
	return a, nil
}

func (a *archive) files() (n int) {
	for _, m := range a.members {
		if !m.FileInfo().IsDir() {
			n++
		}
	}
	return n
}

// openMember also reads the file through, so that a fault late in it spoils nothing else.
func (a *archive) openMember(ctx context.Context, m *member, in format.Input) (err error) {
	in.Name, in.Data, in.Size = path.Base(m.Name), m, m.size()
	a.fields.setSeparators(nil)
	if m.document, err = m.format.Open(ctx, in); err != nil {
		return err
	}
	about := m.document.Describe()
	if about.Format == "list" {
		m.document = nil // beside other files, it is more likely a note or a packing list
		return nil
	}
	if isTable(about.Format) && !slices.ContainsFunc(about.Columns, func(c format.Column) bool { return c.Field.Controlled() }) {
		return errors.New("no column of names or subjects was recognised")
	}
	a.fields.inTable, m.separators = a.fields.inTable || isTable(about.Format), a.fields.foundSeparators()
	return m.document.Walk(ctx, idlePass{})
}

// describe adds the member's columns and notices to the archive's, and gives its label.
func (a *archive) describe(m *member) string {
	const mostNotices = 20
	about := m.document.Describe()
	for _, c := range about.Columns {
		if !slices.ContainsFunc(a.about.Columns, func(have format.Column) bool { return have.Name == c.Name }) {
			a.about.Columns = append(a.about.Columns, c)
		}
	}
	for _, notice := range about.Notices {
		if len(a.about.Notices) < mostNotices {
			a.about.Notices = append(a.about.Notices, m.Name+": "+notice)
		}
	}
	return about.Label
}

func (a *archive) Describe() format.Description { return a.about }

func (a *archive) Walk(ctx context.Context, pass format.Pass) error {
	var out *zip.Writer
	if pass.Out() != nil {
		out = zip.NewWriter(pass.Out())
	}
	for i, m := range a.members {
		if err := a.walkMember(ctx, m, memberPass{Pass: pass, name: m.Name, file: i + 1}, out); err != nil {
			return fmt.Errorf("%s: %w", m.Name, err)
		}
	}
	if out == nil {
		return nil
	}
	return cmp.Or(out.SetComment(a.zip.Comment), out.Close())
}

func (a *archive) walkMember(ctx context.Context, m *member, pass memberPass, out *zip.Writer) (err error) {
	if m.fault != nil {
		pass.Pass.Problem(m.Name, "it is copied unchanged: "+m.fault.Error())
	}
	switch {
	case m.document == nil && out != nil:
		return out.Copy(m.File)
	case m.document == nil:
		return nil
	case out != nil:
		header := zip.FileHeader{Name: m.Name, Comment: m.Comment, NonUTF8: m.NonUTF8, Method: m.Method, Modified: m.Modified}
		header.CreatorVersion, header.ExternalAttrs = m.CreatorVersion, m.ExternalAttrs
		if pass.out, err = out.CreateHeader(&header); err != nil {
			return err
		}
	}
	a.fields.setSeparators(m.separators)
	pass.walk = func(other format.Pass) error { return m.document.Walk(ctx, other) }
	return a.reading(m, func() error { return m.document.Walk(ctx, pass) })
}
