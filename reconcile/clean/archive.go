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
	job     *Job
	members []*member
	about   format.Description
	// notices and advice are those of its files.
	notices, advice fileNotices
}

// member is one of its files. It is in memory only while it is being read.
type member struct {
	*zip.File
	content  io.ReaderAt
	format   format.Format
	document format.Document
	// fault says why a file that might have been an export is not cleaned.
	fault  error
	fields fileFields
	// id is that of its document's format.
	id string
	// notices are those for which the summary has no room. They go into the report.
	notices []string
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
	if r.Comment != exportname.FolderComment && isOfficeDocument(r) {
		return nil, nil
	}
	a := &archive{zip: r, data: file.Data}
	var unpacked uint64
	for _, f := range r.File {
		if a.members = append(a.members, &member{File: f}); f.Method != zip.Store && exportname.Fits(f.Name) {
			unpacked += min(f.UncompressedSize64, maxMemberBytes)
		}
	}
	if unpacked > maxArchiveBytes || len(a.members) > maxMembers {
		return nil, fmt.Errorf("the zip holds more than %d GB or %d files; clean it in parts", maxArchiveBytes>>30, maxMembers)
	}
	return a, nil
}

// isOfficeDocument goes by the parts that the two standards demand. A zip of exports may well have a folder "xl".
func isOfficeDocument(r *zip.Reader) bool {
	has := func(name string) bool {
		return slices.ContainsFunc(r.File, func(f *zip.File) bool { return strings.EqualFold(strings.ReplaceAll(f.Name, `\`, "/"), name) })
	}
	return has("[Content_Types].xml") || has("xl/workbook.xml") || has("xl/worksheets/sheet1.xml") || has("mimetype") && (has("META-INF/manifest.xml") || has("META-INF/container.xml"))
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

// format is the archive's own. Its profile, which all its exports have in common, is that by which mappings are checked.
func (a *archive) format(ctx context.Context, j *Job) format.Format {
	a.job = j
	profiles := map[string]bool{}
	for _, m := range a.members {
		switch advice := exportname.Advice(m.Name); {
		case a.isAbsent(m):
			m.fault = errors.New(m.Comment)
		case advice != "":
			m.fault = errors.New(advice)
		case exportname.Fits(m.Name) && ctx.Err() == nil:
			m.fault = a.reading(m, func() (err error) {
				m.format, err = detect(File{Data: m, Size: m.size()})
				return err
			})
		}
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

// isAbsent reports whether a folder's file could not even be copied. Its comment says why.
func (a *archive) isAbsent(m *member) bool {
	return a.zip.Comment == exportname.FolderComment && m.Comment != ""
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
	a.about.Label = fmt.Sprintf("%s in %d of %d files", strings.Join(labels, ", "), cleaned, a.files())
	if a.about.Notices, a.about.Advice = a.notices.texts(), a.advice.texts(); others > 0 && !in.ChangedOnly {
		a.about.Advice = append(a.about.Advice, fmt.Sprintf("Files that are no exports are copied as they are: %d.", others))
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
	in.OnDuplicates = func(d format.Duplicates) {
		for i := range d.Rows {
			d.Rows[i].Label = m.Name + ", " + d.Rows[i].Label
		}
		a.job.duplicates = append(a.job.duplicates, d)
	}
	fields := a.job.fields
	if err := fields.startFile(m.format.Profile); err != nil {
		return err
	}
	if m.document, err = m.format.Open(ctx, in); err != nil {
		return err
	}
	about := m.document.Describe()
	if about.Format == "list" && exportname.IsNote(m.Name) {
		m.document = nil
		return nil
	} else if about.MayBeNote {
		return errors.New("it may be a note, and no list of headings; if it is a list, clean it on its own")
	}
	if isTable(about.Format) && !slices.ContainsFunc(about.Columns, func(c format.Column) bool { return c.Field.Controlled() }) {
		if at := slices.IndexFunc(about.Columns, func(c format.Column) bool { return c.Offer != "" }); at >= 0 {
			return fmt.Errorf("no column of names or subjects was recognised; perhaps map %q", about.Columns[at].Name+"="+string(about.Columns[at].Offer))
		}
		return errors.New("no column of names or subjects was recognised")
	}
	m.id, m.fields = about.Format, fields.current()
	fields.inTable, a.job.canBatch = fields.inTable || isTable(m.id), a.job.canBatch || hasBatches(m.id)
	return m.document.Walk(ctx, idlePass{})
}

// describe adds the member's columns and notices to the archive's, and gives its label.
func (a *archive) describe(m *member) string {
	about := m.document.Describe()
	for _, c := range about.Columns {
		// A column may be empty in one file, and so be recognised only in the next.
		if at := slices.IndexFunc(a.about.Columns, func(have format.Column) bool { return have.Name == c.Name }); at < 0 {
			a.about.Columns = append(a.about.Columns, c)
		} else if have := &a.about.Columns[at]; have.Field == nil && (c.Field != nil || have.Offer == "" && c.Offer != "") {
			*have = c
		}
	}
	for _, notice := range about.Notices {
		if !a.notices.add(notice, m.Name) {
			m.notices = append(m.notices, notice)
		}
	}
	for _, advice := range about.Advice {
		a.advice.add(advice, m.Name)
	}
	return about.Label
}

func (a *archive) Describe() format.Description { return a.about }

// fileNotices are what is said of a folder's files, each thing once.
type fileNotices []fileNotice

type fileNotice struct {
	text  string
	files []string
}

// add reports whether there was room for it.
func (r *fileNotices) add(text, file string) bool {
	const most = 20
	at := slices.IndexFunc(*r, func(have fileNotice) bool { return have.text == text })
	if at < 0 && len(*r) == most {
		return false
	} else if at < 0 {
		at, *r = len(*r), append(*r, fileNotice{text: text})
	}
	(*r)[at].files = append((*r)[at].files, file)
	return true
}

func (r *fileNotices) texts() (texts []string) {
	const shownFiles = 10
	for _, notice := range *r {
		files := strings.Join(notice.files[:min(len(notice.files), shownFiles)], ", ")
		if more := len(notice.files) - shownFiles; more > 0 {
			files += fmt.Sprintf(" and %d more", more)
		}
		texts = append(texts, files+": "+notice.text)
	}
	return texts
}
