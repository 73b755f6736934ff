package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/japanese"

	"golang.org/x/text/transform"
)

// ErrNotText is the error for a file that is no text in any encoding.
var ErrNotText = errors.New("this is not a text file")

// UnknownEncodingError is for a file whose encoding must be named.
type UnknownEncodingError struct {
	// Line is the first that is not UTF-8. Likely is the encoding that it seems to be, if any.
	Line   int
	Likely string
}

// Cause is the error without its advice.
func (e UnknownEncodingError) Cause() string {
	if e.Likely != "" {
		return fmt.Sprintf("line %d is not UTF-8, and the file looks like %s", e.Line, e.Likely)
	}
	return fmt.Sprintf("line %d is not UTF-8, and the file's encoding cannot be told from its text", e.Line)
}

func (e UnknownEncodingError) Error() string {
	return e.Cause() + "; save it as UTF-8, or name the encoding (such as windows-1251 or shift_jis)"
}

// DetectEncoding reads the whole file. A byte-order mark decides; then the name,
// if one is given; then the content. A code page is only guessed where it gives
// likely Western European text: otherwise the error asks for its name.
func DetectEncoding(data io.ReaderAt, size int64, name string) (Encoding, error) {
	head := make([]byte, min(size, 4096))
	if _, err := io.ReadFull(io.NewSectionReader(data, 0, size), head); err != nil {
		return Encoding{}, err
	}
	named, err := Encoding{}, error(nil)
	if name != "" {
		if named, err = NamedEncoding(name); err != nil {
			return named, err
		}
	}
	for _, e := range markedEncodings {
		if bytes.HasPrefix(head, []byte(e.mark)) {
			return e, e.checkRoundTrip(data, size)
		}
	}
	if name != "" {
		return named, named.checkRoundTrip(data, size)
	}
	if e, ok := unmarkedUTF16(head); ok {
		return e, e.checkRoundTrip(data, size)
	}
	if isBinary(head) {
		return Encoding{}, ErrNotText
	}
	return guessEncoding(io.NewSectionReader(data, 0, size))
}

func unmarkedUTF16(head []byte) (Encoding, bool) {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch many := len(head) / 8; {
	case zeros[1] > many && zeros[0] <= zeros[1]/20:
		return utf16LE, true
	case zeros[0] > many && zeros[1] <= zeros[0]/20:
		return utf16BE, true
	}
	return Encoding{}, false
}

func isBinary(head []byte) bool {
	controls := 0
	for _, b := range head {
		if b < '\t' || b > '\r' && b < 0x1a {
			controls++
		}
	}
	return controls > 2 && controls > len(head)/50
}

// checkRoundTrip refuses a file that would lose bytes in being decoded.
func (e Encoding) checkRoundTrip(data io.ReaderAt, size int64) error {
	if _, lossless := e.codec.(*codePage); lossless || e.codec == nil {
		return nil
	}
	again := bufio.NewReader(transform.NewReader(e.Decode(data, size), e.codec.NewEncoder()))
	original := bufio.NewReader(io.NewSectionReader(data, int64(len(e.mark)), size-int64(len(e.mark))))
	for at := len(e.mark); ; at++ {
		want, err := original.ReadByte()
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		got, errAgain := again.ReadByte()
		if err != nil && errors.Is(errAgain, io.EOF) {
			return nil
		}
		if err != nil || errAgain != nil || got != want {
			return fmt.Errorf("the file is not valid %s at byte %d; save it again as UTF-8", e.Name(), at)
		}
	}
}

// oddByte is a byte that is no UTF-8, with its neighbours.
type oddByte struct{ before, b, after byte }

func guessEncoding(r *io.SectionReader) (Encoding, error) {
	const enough = 5000
	var odd []oddByte
	var sequences, strays int
	var before byte
	line, firstLine := 1, 0
	for in := bufio.NewReaderSize(r, 1<<16); ; {
		chunk, err := in.Peek(in.Size())
		if err != nil && !errors.Is(err, io.EOF) {
			return Encoding{}, err
		}
		end := len(chunk)
		if err == nil {
			end -= utf8.UTFMax
		}
		at := 0
		for at < end {
			size := 1
			if b := chunk[at]; b == '\n' && before != '\r' || b == '\r' {
				line++
			} else if b >= utf8.RuneSelf {
				if _, size = utf8.DecodeRune(chunk[at:]); size > 1 {
					sequences++
				} else if strays++; len(odd) < enough {
					odd = append(odd, oddByte{before, b, chunk[min(at+1, len(chunk)-1)] * byte(min(len(chunk)-1-at, 1))})
					if firstLine == 0 {
						firstLine = line
					}
				}
			}
			before, at = chunk[at+size-1], at+size
		}
		if _, _ = in.Discard(at); err != nil {
			break
		}
	}
	if strays <= sequences {
		return Encoding{}, nil
	}
	if isShiftJIS(io.NewSectionReader(r, 0, min(r.Size(), 1<<20))) {
		return Encoding{}, UnknownEncodingError{firstLine, "Japanese in Shift-JIS (shift_jis)"}
	}
	return guessCodePage(odd, firstLine)
}

// isShiftJIS tells the one East Asian encoding whose second bytes are plain letters, so that it passes for accented text.
// Read as Shift-JIS, accents give faults or lone ideographs, and Japanese gives runs.
func isShiftJIS(r io.Reader) bool {
	text, _ := io.ReadAll(japanese.ShiftJIS.NewDecoder().Reader(r))
	others, inRuns, previous := 0, 0, false
	for _, c := range strings.TrimSuffix(string(text), "\ufffd") {
		if c == utf8.RuneError {
			return false
		}
		wide := c >= 0x3000 && c < 0xa000
		if wide && previous {
			inRuns++
		} else if c >= utf8.RuneSelf {
			others++
		}
		previous = wide
	}
	return inRuns > 0 && 2*inRuns >= others
}

func guessCodePage(odd []oddByte, line int) (Encoding, error) {
	var best Encoding
	bestScore := 0
	for _, name := range []string{"windows-1252", "macintosh", "cp850"} {
		e, err := NamedEncoding(name)
		if err != nil {
			return e, err
		}
		page, _ := e.codec.(*codePage)
		score := 0
		for _, o := range odd {
			score += likelihood(page.runes[o.before], page.runes[o.b], page.runes[o.after])
		}
		if score > bestScore {
			best, bestScore = e, score
		}
	}
	if bestScore == 0 {
		return best, UnknownEncodingError{Line: line}
	}
	best.Guessed = true
	return best, nil
}

// likelihood says how much a character between two others looks like Western European text.
func likelihood(before, r, after rune) int {
	inWord := unicode.IsLetter(before) && unicode.IsLetter(after)
	switch {
	case before >= utf8.RuneSelf && after >= utf8.RuneSelf:
		return -4
	case unicode.IsUpper(r) && (unicode.IsLower(before) || inWord && unicode.IsLower(after)):
		return -2
	case r == 'é':
		return 4
	case strings.ContainsRune("áàâäãåçéèêëíîïñóôöõøúüßšž", unicode.ToLower(r)):
		if unicode.IsLetter(before) || unicode.IsLetter(after) {
			return 3
		}
		return 1
	case r == '’' || r == '–' || r == '—' || r == '\u00a0':
		return 3
	case unicode.IsLetter(r):
		return 1
	case inWord || unicode.IsControl(r):
		return -2
	case strings.ContainsRune("‘“”…©®°£€§«»½¼¾×•·¿¡™", r):
		return 3
	}
	return 0
}
