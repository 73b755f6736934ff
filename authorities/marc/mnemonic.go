package marc

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"
)

type mnemonicReader struct {
	lines *bufio.Scanner
	line  int64
	// held is a line that was read too early.
	held string
}

func newMnemonicReader(r io.Reader) *mnemonicReader {
	lines := bufio.NewScanner(r)
	lines.Buffer(make([]byte, 64<<10), maxText)
	lines.Split(splitLines)
	return &mnemonicReader{lines: lines}
}

// splitLines keeps the line ends, which may be LF, CRLF or CR.
func splitLines(data []byte, atEOF bool) (int, []byte, error) {
	end := bytes.IndexAny(data, "\r\n") + 1
	switch {
	case len(data) == 0, !atEOF && (end == 0 || end == len(data) && data[end-1] == '\r'):
		return 0, nil, nil
	case end == 0:
		end = len(data)
	case data[end-1] == '\r' && end < len(data) && data[end] == '\n':
		end++
	}
	return end, data[:end], nil
}

func (r *mnemonicReader) take() (line string, ok bool) {
	if line, r.held = r.held, ""; line != "" {
		return line, true
	}
	if !r.lines.Scan() {
		return "", false
	}
	r.line++
	return r.lines.Text(), true
}

func (r *mnemonicReader) err() error {
	if errors.Is(r.lines.Err(), bufio.ErrTooLong) {
		return errNoRecord
	}
	return r.lines.Err()
}

func isLeaderLine(line string) bool {
	line = strings.TrimPrefix(line, "\ufeff")
	return strings.HasPrefix(line, "=LDR") || strings.HasPrefix(line, "=000")
}

// next ends a record at the next leader, or at an empty line if it has no leader.
func (r *mnemonicReader) next() (*Record, []byte, error) {
	first, ok := r.take()
	if !ok {
		if err := r.err(); err != nil {
			return nil, nil, err
		}
		return nil, nil, io.EOF
	}
	if !strings.HasPrefix(strings.TrimPrefix(first, "\ufeff"), "=") {
		return nil, []byte(first), nil
	}
	record := &Record{unit: "line", position: r.line}
	s := &mnemonicSource{lines: []string{first}}
	for size, led := 0, isLeaderLine(first); ; {
		line, ok := r.take()
		if !ok || led && isLeaderLine(line) || !led && strings.TrimSpace(line) == "" {
			r.held = line
			break
		}
		if size += len(line); size > maxText {
			return nil, nil, errNoRecord
		}
		s.lines, led = append(s.lines, line), led || isLeaderLine(line)
	}
	record.parseMnemonic(s)
	return record, nil, r.err()
}

type mnemonicSource struct {
	lines []string
	// fields gives each field's line.
	fields []int
	// marc8 is set if the record spells diacritics as mnemonics, or its leader says that it would.
	marc8 bool
}

func (r *Record) parseMnemonic(s *mnemonicSource) {
	r.source = s
	for i, line := range s.lines {
		line = strings.TrimRight(strings.TrimPrefix(line, "\ufeff"), "\r\n")
		switch {
		case strings.TrimSpace(line) == "":
		case line[0] != '=' || len(line) < 4 || !validTag(line[1:4]):
			// The line may be the rest of the field above, which then must not be edited.
			if last := len(r.Fields) - 1; last >= 0 {
				r.Fields[last] = Field{Tag: r.Fields[last].Tag, Err: fmt.Errorf("line %d, after it, is not a field", r.position+int64(i))}
			}
		case isLeaderLine(line):
			r.Leader = strings.ReplaceAll(strings.TrimPrefix(line[4:], "  "), `\`, " ")
		default:
			f, err := mnemonicField(line[1:4], line[4:])
			if err != nil {
				f = Field{Tag: line[1:4], Err: err}
			}
			r.Fields, s.fields = append(r.Fields, f), append(s.fields, i)
		}
	}
	s.marc8 = len(r.Leader) > charsetAt && r.Leader[charsetAt] == ' ' && !slices.ContainsFunc(s.lines, func(line string) bool {
		return !isASCII(strings.TrimPrefix(line, "\ufeff"))
	})
}

func mnemonicField(tag, data string) (Field, error) {
	if !utf8.ValidString(data) {
		return Field{}, errNotUTF8
	}
	if isControl(tag) {
		value, err := fromMnemonics(strings.ReplaceAll(strings.TrimPrefix(data, "  "), `\`, " "))
		return Field{Tag: tag, Value: value}, err
	}
	start := strings.IndexByte(data, '$')
	if start < 2 || strings.TrimSpace(data[:start-2]) != "" {
		return Field{}, errSubfields
	}
	f := Field{Tag: tag, Ind1: indicator(data[start-2]), Ind2: indicator(data[start-1])}
	return f.withSubfields(data[start+1:], "$", fromMnemonics)
}

func (s *mnemonicSource) bytes() []byte { return []byte(strings.Join(s.lines, "")) }

func (s *mnemonicSource) replace(i int, old, f Field) error {
	line := s.lines[s.fields[i]]
	body := strings.TrimRight(line, "\r\n")
	written := strings.Split(body, "$")
	parts, err := reuse(old.Subfields, written[1:], f.Subfields, func(sub Subfield) (string, error) {
		return string(sub.Code) + toMnemonics(sub.Value, s.marc8), nil
	})
	if err != nil {
		return err
	}
	start := []byte(written[0])
	copy(start[bytes.IndexByte(start, '=')+1:], f.Tag)
	if f.Ind1 != old.Ind1 || f.Ind2 != old.Ind2 {
		copy(start[len(start)-2:], bytes.ReplaceAll([]byte{f.Ind1, f.Ind2}, []byte{' '}, []byte{'\\'}))
	}
	s.lines[s.fields[i]] = string(start) + "$" + strings.Join(parts, "$") + line[len(body):]
	return nil
}

func (s *mnemonicSource) insertAfter(i int, added []Field) error {
	// A broken field may run on over several lines.
	at := s.fields[i] + 1
	for at < len(s.lines) && strings.TrimSpace(s.lines[at]) != "" && s.lines[at][0] != '=' {
		at++
	}
	lineEnd := func(line string) string { return line[len(strings.TrimRight(line, "\r\n")):] }
	usual, last := cmp.Or(lineEnd(s.lines[0]), "\n"), lineEnd(s.lines[at-1])
	lines, numbers := make([]string, len(added)), make([]int, len(added))
	for n, f := range added {
		lines[n], numbers[n] = f.Mnemonic(s.marc8)+usual, at+n
	}
	if last == "" { // the file ends without one
		s.lines[at-1] += usual
		lines[len(lines)-1] = strings.TrimSuffix(lines[len(lines)-1], usual)
	}
	for later := i + 1; later < len(s.fields); later++ {
		s.fields[later] += len(added)
	}
	s.lines, s.fields = slices.Insert(s.lines, at, lines...), slices.Insert(s.fields, i+1, numbers...)
	return nil
}
