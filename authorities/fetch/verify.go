package fetch

import (
	"archive/zip"
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"os"
	"regexp"
	"strings"

	"authrecon/authorities/internal/gunzip"
	"authrecon/internal/packfile"
)

var errNotADump = errors.New("the server sent a web page or an error message in place of the file; " +
	"try again later, or save the file in a browser and use authrecon load")

// kind is what a file's first bytes show it to be, whatever its name.
type kind int

const (
	notADump kind = iota
	gzipped
	zipped
	// plain is N-Triples that a mirror or a proxy has unpacked.
	plain
	// pack has checksums that its load tests.
	pack
)

const headSize = 512

var (
	triplesStart = regexp.MustCompile(`^\s*(# BEGIN /|<https?://\S+> <)`)
	webPageStart = regexp.MustCompile(`(?i)^\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|error)[\s>]`)
)

func kindOf(head []byte) kind {
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		return gzipped
	case bytes.HasPrefix(head, []byte("PK\x03\x04")):
		return zipped
	case packfile.Is(head):
		return pack
	case triplesStart.Match(head):
		return plain
	}
	return notADump
}

// verify unpacks the whole file against its own checksums, and returns its SHA-256.
// The checksum that LC publishes is not used: it has been wrong for an intact file.
func verify(ctx context.Context, path string, progress io.Writer) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	sum := sha256.New()
	raw := bufio.NewReaderSize(io.TeeReader(cancellable{ctx, file}, io.MultiWriter(sum, progress)), 256<<10)
	head, _ := raw.Peek(headSize) // an error comes again with the next read
	switch kindOf(head) {
	case gzipped:
		err = verifyGzip(raw)
	case zipped:
		err = verifyZip(ctx, file)
	case notADump:
		err = errNotADump
	}
	if err == nil {
		_, err = io.Copy(io.Discard, raw)
	}
	return hex.EncodeToString(sum.Sum(nil)), err
}

func verifyGzip(raw *bufio.Reader) error {
	unpacked, err := gunzip.NewReader(raw)
	if err != nil {
		return err
	}
	return verifyText(unpacked)
}

func verifyZip(ctx context.Context, file *os.File) error {
	archive, err := zip.NewReader(file, sizeOf(file.Name()))
	if errors.Is(err, zip.ErrFormat) {
		return io.ErrUnexpectedEOF // a zip's directory is at its end
	}
	if err != nil {
		return err
	}
	for _, member := range archive.File {
		text, err := member.Open()
		if err != nil {
			return err
		}
		if strings.HasSuffix(member.Name, ".nt") && (member.UncompressedSize64 > 0 || len(archive.File) == 1) {
			err = verifyText(cancellable{ctx, text})
		} else {
			_, err = io.Copy(io.Discard, cancellable{ctx, text})
		}
		if err := errors.Join(err, text.Close()); err != nil {
			return err
		}
	}
	return nil
}

func verifyText(unpacked io.Reader) error {
	head, err := io.ReadAll(io.LimitReader(unpacked, headSize))
	if err != nil {
		return err
	}
	if len(head) == 0 || webPageStart.Match(head) {
		return errNotADump
	}
	_, err = io.Copy(io.Discard, unpacked)
	return err
}

type cancellable struct {
	ctx context.Context
	io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	if err := context.Cause(c.ctx); err != nil {
		return 0, err
	}
	return c.Reader.Read(p)
}
