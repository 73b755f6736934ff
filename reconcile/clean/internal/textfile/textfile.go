// Package textfile reads XML and mnemonic MARC as UTF-8, and writes them back in
// the encoding that they had.
package textfile

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"

	"authrecon/internal/table"
	"authrecon/reconcile/clean/internal/format"
)

// File is a text file whose encoding is known.
type File struct {
	in       format.Input
	encoding table.Encoding
	// highest is the last character that the declared encoding has. Decoders take
	// ASCII and Latin-1 for Windows-1252, but XML parsers do not.
	highest rune
}

var declaration = regexp.MustCompile(`^\s*<\?xml[^>]*?encoding\s*=\s*["']([^"']*)["']`)

// Head makes the start of a file in any encoding fit for recognising ASCII markup.
func Head(head []byte) []byte {
	for _, mark := range []string{"\xef\xbb\xbf", "\xff\xfe", "\xfe\xff", "\x00\x00\xfe\xff"} {
		head = bytes.TrimPrefix(head, []byte(mark))
	}
	return bytes.ReplaceAll(head, []byte{0}, nil)
}

// Open finds the encoding. Files are often saved again without their XML
// declaration being changed, so content that is plainly Unicode outranks it.
func Open(in format.Input) (*File, error) {
	head, err := io.ReadAll(io.LimitReader(in.Reader(), 256))
	if err != nil {
		return nil, err
	}
	f := &File{in: in, highest: unicode.MaxRune}
	f.encoding, err = table.DetectEncoding(in.Data, in.Size, in.Encoding)
	m := declaration.FindSubmatch(head)
	if m == nil || in.Encoding != "" {
		return f, err
	}
	declared := strings.ToLower(string(m[1]))
	if strings.HasPrefix(declared, "utf") || err == nil && !f.encoding.Guessed && !isASCII(in.Reader()) {
		return f, err
	}
	switch declared {
	case "us-ascii", "ascii":
		f.highest, declared = unicode.MaxASCII, "windows-1252"
	case "iso-8859-1", "iso8859-1", "latin1":
		f.highest = unicode.MaxLatin1
	}
	f.encoding, err = table.DetectEncoding(in.Data, in.Size, declared)
	return f, err
}

func isASCII(r io.Reader) bool {
	for in := bufio.NewReaderSize(r, 1<<16); ; {
		if b, err := in.ReadByte(); err != nil || b > unicode.MaxASCII {
			return err != nil
		}
	}
}

// Text reads the file from its start, as UTF-8.
func (f *File) Text() io.Reader { return f.encoding.Decode(f.in.Data, f.in.Size) }

// Describe adds the encoding to a description.
func (f *File) Describe(d format.Description) format.Description {
	if d.Encoding = f.encoding.Name(); f.encoding.Guessed {
		d.Notices = append(d.Notices, fmt.Sprintf("The file is not UTF-8, and was read as %s. If accents look wrong, name its encoding.", d.Encoding))
	}
	return d
}

func (f *File) fits(text string) bool {
	return f.encoding.Fits(text) && !strings.ContainsFunc(text, func(r rune) bool { return r > f.highest })
}

// Rewrite gives edit the file's text and a writer for the cleaned text, both in UTF-8.
func (f *File) Rewrite(pass format.Pass, edit func(io.Reader, io.Writer) error) error {
	return f.RewriteInBatches(pass, func(text io.Reader, out *Writer) error { return edit(text, out) })
}

// RewriteInBatches is Rewrite for a format that can start a new file.
func (f *File) RewriteInBatches(pass format.Pass, edit func(io.Reader, *Writer) error) error {
	text, encoding := f.Text(), f.encoding
	if pass.Out() == nil {
		return edit(text, &Writer{})
	}
	if !pass.Fits(f.fits) {
		pass.Notice("Some headings cannot be written in the file's encoding, so the cleaned file is in UTF-8.")
		text, encoding = declareUTF8(text), table.Encoding{}
	}
	out, err := NewWriter(pass.Out(), encoding, f.in.Delivery)
	if err != nil {
		return err
	}
	if err := edit(text, out); err != nil {
		return err
	}
	return out.Close()
}

func declareUTF8(text io.Reader) io.Reader {
	in := bufio.NewReader(text)
	head, _ := in.Peek(in.Size()) // an error comes back with the next read
	at := declaration.FindSubmatchIndex(head)
	if at == nil {
		return in
	}
	start := string(head[:at[2]]) + "UTF-8"
	_, _ = in.Discard(at[3]) // these bytes are buffered
	return io.MultiReader(strings.NewReader(start), in)
}
