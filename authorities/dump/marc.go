package dump

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/dump/internal/model"
	"authrecon/authorities/marc"
	"authrecon/internal/vocabulary"
)

// readMARC reads MARC 21 authority records in any syntax.
func (f *fileReading) readMARC(text *bufio.Reader) error {
	head, _ := text.Peek(text.Size()) // an error comes back with the next read
	syntax, ok := marc.Detect(head)
	if !ok {
		if syntax = marc.ISO2709; strings.HasPrefix(strings.TrimSpace(string(head)), "<") {
			syntax = marc.XML
		}
	}
	f.unit = "record"
	for reader := marc.NewReader(text, syntax); ; {
		m, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			f.statements++
			err = f.takeMARC(m)
		}
		if err != nil {
			return err
		}
	}
}

func (f *fileReading) takeMARC(m *marc.Record) error {
	if errors.Is(m.Err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("%s: %w", m.Place(), io.ErrUnexpectedEOF)
	}
	if err := model.Unreadable(m); err != nil {
		return f.Skip(int64(m.Number), err)
	}
	r := &authorities.Record{}
	published, isPublished := model.PublishedID(m)
	number := strings.TrimSpace(cmp.Or(m.Field("001").Value, m.Field("010").Get('a'), m.Field("035").Get('a')))
	switch local := f.local(); {
	// A catalogue's few children's headings must not take the place of the whole vocabulary.
	case isPublished && (local == "" && !vocabulary.Of(published.Scheme).OnRequest || local == authorities.Authority(published.Scheme)):
		r.Authority, r.ID = authorities.Authority(published.Scheme), published.ID
	case local == "":
		f.leaveOut(cmp.Or(strings.TrimSpace(m.Field("010").Get('a')), number, m.Place()))
		return nil
	case number == "":
		return f.Skip(int64(m.Number), errors.New("it has no control number in 001, 010 or 035"))
	default:
		r.Authority, r.ID = local, model.LocalMARCID(local, number)
		if isPublished {
			r.Links = append(r.Links, published)
		}
	}
	model.ReadAuthorityRecord(m, r)
	f.noteChange(marcDay, []byte(m.Field("005").Value))
	if r.Heading == "" && !r.Cancelled {
		f.collector.headless[r.Authority]++
		return nil
	}
	if place := model.SubdivisionForm(m, r); place != nil {
		if err := f.add(place); err != nil {
			return err
		}
	}
	return f.add(r)
}
