// Package unpack opens folders, gzip, bzip2, zip and tar, and hands on the texts within.
package unpack

import (
	"archive/tar"
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"time"

	"authrecon/authorities/internal/gunzip"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zip"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxPacking is how many layers of gzip, zip and tar are opened.
const maxPacking = 4

var (
	gzipMagic  = []byte{0x1f, 0x8b}
	zipMagic   = []byte("PK\x03\x04")
	bzip2Magic = regexp.MustCompile(`^BZh[1-9]`)
	tarMagic   = []byte("ustar")
)

const tarMagicAt = 257

// tally follows the bytes of an input as they lie on disk.
type tally struct {
	sum    hash.Hash
	bytes  int64
	notify func(int64)
}

func (t *tally) Write(b []byte) (int, error) {
	t.bytes += int64(len(b))
	t.notify(t.bytes)
	return t.sum.Write(b)
}

// Input is one file, folder or stream in the course of being read.
type Input struct {
	Scratch string
	OnRead  func(bytes int64)
	// Member is kept as the name of what is being read. Text and Workbook take each such member.
	Member         *string
	Text, Workbook func(*bufio.Reader) error
	// Checked is kept true while the member lies in packing that has a checksum.
	Checked *bool
	// Archived is true while the member lies in a zip or a tar, and Packed is then its date there.
	Archived bool
	Packed   time.Time

	Bytes    int64
	SHA256   string
	Modified time.Time
}

// Read unpacks and reads the input, and fills in its size, date and checksum.
func (f *Input) Read(ctx context.Context, r io.Reader) (err error) {
	count := &tally{sum: sha256.New(), notify: f.OnRead}
	if count.notify == nil {
		count.notify = func(int64) {}
	}
	switch file, info := onDisk(r); {
	case file == nil:
		err = f.unpack(ctx, io.TeeReader(r, count), 0)
	case info.IsDir():
		err = f.readFolder(ctx, file.Name(), count)
	default:
		err = f.readFile(ctx, file, info, count)
	}
	if err == nil {
		f.Bytes, f.SHA256 = count.bytes, hex.EncodeToString(count.sum.Sum(nil))
	}
	return err
}

// onDisk returns the regular file or the folder that r is, or nil.
func onDisk(r io.Reader) (*os.File, fs.FileInfo) {
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil && (info.Mode().IsRegular() || info.IsDir()) {
			return file, info
		}
	}
	return nil, nil
}

func (f *Input) readFile(ctx context.Context, file *os.File, info fs.FileInfo, count *tally) error {
	if info.ModTime().After(f.Modified) {
		f.Modified = info.ModTime().UTC()
	}
	if magic := make([]byte, len(zipMagic)); !readsAt(file, magic) || !bytes.Equal(magic, zipMagic) {
		return f.unpack(ctx, io.TeeReader(file, count), 0)
	}
	// A zip is read from its end, so its checksum takes a pass of its own.
	before := count.bytes
	metered := &meterAt{r: file, notify: func(read int64) { count.notify(before + min(read, info.Size())) }}
	if err := f.readZip(ctx, metered, info.Size(), 1); err != nil {
		return err
	}
	count.bytes += info.Size()
	_, err := io.Copy(count.sum, io.NewSectionReader(file, 0, info.Size()))
	return err
}

func readsAt(r io.ReaderAt, b []byte) bool {
	_, err := r.ReadAt(b, 0)
	return err == nil
}

// unpack peels one layer of packing, known by its first bytes and never by its name.
func (f *Input) unpack(ctx context.Context, r io.Reader, depth int) error {
	if depth > maxPacking {
		return fmt.Errorf("it is packed more than %d times over; unpack it first", maxPacking)
	}
	// Each layer is read ahead, so that unpacking and parsing use a core each.
	ahead := readAhead(ctx, r)
	defer ahead.stop()
	buffered := bufio.NewReaderSize(ahead, SniffSize)
	if err := f.readLayer(ctx, buffered, depth); err != nil {
		return err
	}
	// A checksum is tested only at the very end, which a reader may stop short of.
	_, err := io.Copy(io.Discard, buffered)
	return err
}

func (f *Input) unpackChecked(ctx context.Context, r io.Reader, depth int) error {
	defer func(was bool) { *f.Checked = was }(*f.Checked)
	*f.Checked = true
	return f.unpack(ctx, r, depth)
}

func (f *Input) readLayer(ctx context.Context, buffered *bufio.Reader, depth int) error {
	magic, err := buffered.Peek(tarMagicAt + len(tarMagic))
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	switch {
	case bytes.HasPrefix(magic, gzipMagic):
		inner, err := gunzip.NewReader(buffered)
		if err != nil {
			return err
		}
		return f.unpackChecked(ctx, inner, depth+1)
	case bzip2Magic.Match(magic):
		return f.unpackChecked(ctx, bzip2.NewReader(buffered), depth+1)
	case bytes.HasPrefix(magic, zipMagic):
		return f.spoolZip(ctx, buffered, depth+1)
	case len(magic) > tarMagicAt && bytes.Equal(magic[tarMagicAt:], tarMagic) && bytes.IndexByte(magic, 0) >= 0:
		return f.readTar(ctx, buffered, depth+1)
	case bytes.HasPrefix(magic, []byte{0xff, 0xfe}), bytes.HasPrefix(magic, []byte{0xfe, 0xff}):
		// Windows PowerShell's redirection writes UTF-16.
		buffered = bufio.NewReaderSize(transform.NewReader(buffered, unicode.BOMOverride(transform.Nop)), SniffSize)
	case bytes.HasPrefix(magic, []byte("\ufeff")):
		_, _ = buffered.Discard(len("\ufeff")) // cannot fail: the bytes were peeked
	}
	return f.Text(buffered)
}

// spoolZip copies a zip that comes as a stream to disk, where it can be read from its end.
func (f *Input) spoolZip(ctx context.Context, r io.Reader, depth int) (err error) {
	spool, err := os.CreateTemp(f.Scratch, "zip-")
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, spool.Close(), os.Remove(spool.Name())) }()
	size, err := io.Copy(spool, r)
	if err != nil {
		return err
	}
	return f.readZip(ctx, spool, size, depth)
}

func (f *Input) readZip(ctx context.Context, r io.ReaderAt, size int64, depth int) error {
	archive, err := zip.NewReader(r, size)
	if errors.Is(err, zip.ErrFormat) {
		return fmt.Errorf("the zip's table of contents is missing: %w", io.ErrUnexpectedEOF)
	}
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no member is written to disk
		return err
	}
	if slices.ContainsFunc(archive.File, func(member *zip.File) bool { return member.Name == "xl/workbook.xml" }) {
		return f.Workbook(bufio.NewReaderSize(io.NewSectionReader(r, 0, size), SniffSize))
	}
	defer f.enterArchive()()
	outer := *f.Member
	for _, member := range archive.File {
		if member.FileInfo().IsDir() || isSideFile(member.Name) {
			continue
		}
		*f.Member, f.Packed = fmt.Sprintf("%s (%q)", outer, member.Name), member.Modified
		content, err := member.Open()
		if err != nil {
			return err
		}
		if err := f.unpackChecked(ctx, content, depth); err != nil {
			return err
		}
		if err := content.Close(); err != nil {
			return err
		}
	}
	*f.Member = outer
	return nil
}

func (f *Input) enterArchive() (leave func()) {
	was, date := f.Archived, f.Packed
	f.Archived = true
	return func() { f.Archived, f.Packed = was, date }
}

func (f *Input) readTar(ctx context.Context, r io.Reader, depth int) error {
	defer f.enterArchive()()
	archive, outer := tar.NewReader(r), *f.Member
	for {
		*f.Member = outer
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil && !errors.Is(err, tar.ErrInsecurePath) { // no member is written to disk
			return err
		}
		if header.Typeflag != tar.TypeReg || isSideFile(header.Name) {
			continue
		}
		*f.Member, f.Packed = fmt.Sprintf("%s (%q)", outer, header.Name), header.ModTime
		if err := f.unpack(ctx, archive, depth); err != nil {
			return err
		}
	}
}

// IsCorrupt reports whether the error shows damaged packing.
func IsCorrupt(err error) bool {
	var deflate flate.CorruptInputError
	var bzip bzip2.StructuralError
	return errors.As(err, &deflate) || errors.As(err, &bzip) || errors.Is(err, gzip.ErrChecksum) ||
		errors.Is(err, gzip.ErrHeader) || errors.Is(err, zip.ErrChecksum) || errors.Is(err, zip.ErrFormat) ||
		errors.Is(err, tar.ErrHeader)
}

// SniffSize is how much of a text is looked at to tell what it is.
const SniffSize = 64 << 10
