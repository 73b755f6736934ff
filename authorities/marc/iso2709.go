package marc

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

const (
	recordEnd = 0x1d
	fieldEnd  = 0x1e
	delimiter = "\x1f"

	leaderSize, entrySize = 24, 12
	maxField, maxRecord   = 9_999, 99_999
	// charsetAt is the place in the leader that is "a" for Unicode and blank for MARC-8.
	charsetAt = 9
)

var (
	errNotUTF8   = errors.New("it is not UTF-8, which the record claims to be")
	errSubfields = errors.New("it does not have two indicators followed by subfields")
)

type isoReader struct {
	in     *bufio.Reader
	offset int64
}

func newISOReader(r io.Reader) *isoReader { return &isoReader{in: bufio.NewReaderSize(r, 64<<10)} }

// next goes by record terminators, not by lengths, so that a wrong length spoils no other record.
func (r *isoReader) next() (*Record, []byte, error) {
	var raw []byte
	err := bufio.ErrBufferFull
	for errors.Is(err, bufio.ErrBufferFull) {
		var part []byte
		part, err = r.in.ReadSlice(recordEnd)
		if raw = append(raw, part...); len(raw) > maxText {
			return nil, nil, errNoRecord
		}
	}
	r.offset += int64(len(raw))
	// Systems put line ends and padding between records.
	body := bytes.TrimLeft(raw, "\ufeff\r\n\t\x00\x1a\x1d")
	if !isoStart.Match(body[:min(len(body), leaderSize+entrySize)]) || len(body) > 5 && body[5] < 'A' {
		body = bytes.TrimLeft(body, " \r\n\t\x00\x1a\x1d")
	}
	between := raw[:len(raw)-len(body)]
	if len(body) == 0 || err != nil && !errors.Is(err, io.EOF) {
		return nil, between, err
	}
	record := &Record{unit: "byte", position: r.offset - int64(len(body)), source: verbatim(body)}
	if err != nil {
		record.Err = fmt.Errorf("the file ends in the middle of the record: %w", io.ErrUnexpectedEOF)
	} else {
		record.Err = record.parseISO(body)
	}
	return record, between, nil
}

// isoSource is a record in ISO 2709.
type isoSource struct {
	raw    []byte
	leader string
	// fields lack their terminators.
	tags, fields  []string
	marc8, edited bool
}

func (r *Record) parseISO(raw []byte) error {
	s, err := splitISO(raw)
	if err != nil {
		if s = splitCountedInCharacters(string(raw)); s == nil {
			return err
		}
		r.Recounted = true
	}
	// Many systems write UTF-8 under a leader that says MARC-8. Real MARC-8 is all but never valid UTF-8.
	mislabelled := utf8.Valid(raw) && utf8.RuneCount(raw) < len(raw) && bytes.IndexByte(raw, escape) < 0
	s.marc8 = s.leader[charsetAt] != 'a' && !mislabelled
	r.Leader, r.source, r.Fields = s.leader, s, make([]Field, len(s.fields))
	for i, data := range s.fields {
		if r.Fields[i], err = s.decode(s.tags[i], data); err != nil {
			r.Fields[i] = Field{Tag: s.tags[i], Err: err}
		}
	}
	return nil
}

// splitISO requires the directory to account for every byte, so that writing the fields back loses nothing.
func splitISO(raw []byte) (*isoSource, error) {
	text := string(raw)
	end := strings.IndexByte(text, fieldEnd)
	if end < leaderSize || (end-leaderSize)%entrySize != 0 {
		return nil, errors.New("its leader or directory is damaged")
	}
	s := &isoSource{raw: raw, leader: text[:leaderSize]}
	data, covered := text[end+1:len(text)-1], 0
	for at := leaderSize; at < end; at += entrySize {
		tag, size, start := text[at:at+3], number(text[at+3:at+7]), number(text[at+7:at+entrySize])
		if size < 1 || start < 0 || start+size > len(data) || strings.IndexByte(data[start:], fieldEnd) != size-1 ||
			start > 0 && data[start-1] != fieldEnd {
			return nil, fmt.Errorf("its directory does not agree with field %q, as happens when MARC is saved by a text editor", tag)
		}
		s.tags, s.fields = append(s.tags, tag), append(s.fields, data[start:start+size-1])
		if covered += size; covered > len(data) {
			break
		}
	}
	if covered != len(data) {
		return nil, errors.New("its directory does not account for all of its data")
	}
	return s, nil
}

// splitCountedInCharacters goes by the terminators, if the directory agrees with them in characters. Otherwise it gives nil.
func splitCountedInCharacters(text string) *isoSource {
	parts := strings.Split(text[:len(text)-1], string(rune(fieldEnd)))
	if len(parts) < 3 || parts[len(parts)-1] != "" || len(parts[0]) != leaderSize+entrySize*(len(parts)-2) || !utf8.ValidString(text) {
		return nil
	}
	s := &isoSource{leader: text[:leaderSize], fields: parts[1 : len(parts)-1], edited: true}
	for i, field := range s.fields {
		entry := text[leaderSize+i*entrySize:]
		if size := number(entry[3:7]) - 1; size != utf8.RuneCountInString(field) && size != len(utf16.Encode([]rune(field))) {
			return nil
		}
		s.tags = append(s.tags, entry[:3])
	}
	if !withinLimits(s.fields) {
		return nil
	}
	return s
}

func number(digits string) int {
	n := 0
	for _, b := range []byte(digits) {
		if b < '0' || b > '9' {
			return -1
		}
		n = n*10 + int(b-'0')
	}
	return n
}

func (s *isoSource) decode(tag, data string) (Field, error) {
	text := func(raw string) (string, error) { return raw, nil }
	if s.marc8 {
		text = newDecoder().decode
	} else if !utf8.ValidString(data) {
		return Field{}, errNotUTF8
	}
	if isControl(tag) {
		value, err := text(data)
		return Field{Tag: tag, Value: value}, err
	}
	if len(data) < 3 || strings.Index(data, delimiter) != 2 {
		return Field{}, errSubfields
	}
	return Field{Tag: tag, Ind1: data[0], Ind2: data[1]}.withSubfields(data[3:], delimiter, text)
}

// withSubfields reads data, which starts at the first subfield's code.
func (f Field) withSubfields(data, separator string, text func(raw string) (string, error)) (Field, error) {
	f.Subfields = make([]Subfield, 0, strings.Count(data, separator)+1)
	for part := range strings.SplitSeq(data, separator) {
		if part == "" || part[0] >= utf8.RuneSelf {
			return Field{}, errSubfields
		}
		value, err := text(part[1:])
		if err != nil {
			return Field{}, err
		}
		f.Subfields = append(f.Subfields, Subfield{part[0], value})
	}
	return f, nil
}

// encode writes a field, taking the subfields that it shares with old from written.
func (s *isoSource) encode(f Field, old []Subfield, written []string) (string, error) {
	if isControl(f.Tag) {
		return f.Value, nil
	}
	parts, err := reuse(old, written, f.Subfields, func(sub Subfield) (text string, err error) {
		if text = sub.Value; s.marc8 {
			text, err = encodeMARC8(text)
		}
		return string(sub.Code) + text, err
	})
	return string([]byte{f.Ind1, f.Ind2}) + delimiter + strings.Join(parts, delimiter), err
}

func (s *isoSource) replace(i int, old, f Field) error {
	var written []string
	// After an escape, a subfield's bytes may depend on those before it.
	if strings.IndexByte(s.fields[i], escape) < 0 {
		written = strings.Split(s.fields[i], delimiter)[1:]
	}
	data, err := s.encode(f, old.Subfields, written)
	if err != nil {
		return err
	}
	fields := slices.Clone(s.fields)
	if fields[i] = data; !withinLimits(fields) {
		return ErrTooLong
	}
	s.tags[i], s.fields, s.edited = f.Tag, fields, true
	return nil
}

func (s *isoSource) insertAfter(i int, added []Field) error {
	tags, fields := slices.Clone(s.tags), slices.Clone(s.fields)
	for n, f := range added {
		data, err := s.encode(f, nil, nil)
		if err != nil {
			return err
		}
		tags, fields = slices.Insert(tags, i+1+n, f.Tag), slices.Insert(fields, i+1+n, data)
	}
	if !withinLimits(fields) {
		return ErrTooLong
	}
	s.tags, s.fields, s.edited = tags, fields, true
	return nil
}

func isoSize(fields []string) int {
	size := leaderSize + 2
	for _, f := range fields {
		size += entrySize + len(f) + 1
	}
	return size
}

func withinLimits(fields []string) bool {
	return isoSize(fields) <= maxRecord && !slices.ContainsFunc(fields, func(f string) bool { return len(f) >= maxField })
}

func (s *isoSource) bytes() []byte {
	if !s.edited {
		return s.raw
	}
	size, base := isoSize(s.fields), leaderSize+entrySize*len(s.fields)+1
	out := fmt.Appendf(make([]byte, 0, size), "%05d%s%05d%s", size, s.leader[5:12], base, s.leader[17:])
	at := 0
	for i, f := range s.fields {
		out = fmt.Appendf(out, "%s%04d%05d", s.tags[i], len(f)+1, at)
		at += len(f) + 1
	}
	out = append(out, fieldEnd)
	for _, f := range s.fields {
		out = append(append(out, f...), fieldEnd)
	}
	return append(out, recordEnd)
}

// IsMARC8 reports whether the record is ISO 2709 in MARC-8.
func (r *Record) IsMARC8() bool {
	s, ok := r.source.(*isoSource)
	return ok && s.marc8
}

// ToUTF8 turns a MARC-8 record into UTF-8, and leaves any other alone. If a field
// cannot be read or the record would grow too long, it fails and changes nothing.
func (r *Record) ToUTF8() error {
	s, ok := r.source.(*isoSource)
	if !ok || !s.marc8 {
		return nil
	}
	converted := &isoSource{leader: s.leader[:charsetAt] + "a" + s.leader[charsetAt+1:], tags: s.tags, edited: true}
	for _, f := range r.Fields {
		if f.Err != nil {
			return fmt.Errorf("field %s: %w", f.Tag, f.Err)
		}
		data, err := converted.encode(f, nil, nil)
		if err != nil {
			return err
		}
		converted.fields = append(converted.fields, data)
	}
	if !withinLimits(converted.fields) {
		return ErrTooLong
	}
	r.Leader, r.source = converted.leader, converted
	return nil
}
