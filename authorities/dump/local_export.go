package dump

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"

	"authrecon/authorities"
	"authrecon/authorities/dump/internal/model"
	"authrecon/authorities/internal/rdf"
	"authrecon/authorities/marc"
	"authrecon/internal/localexport"
)

// exportReaderFor knows the exports of a local authority file, which need no name. It gives nil for any other text.
func (f *fileReading) exportReaderFor(head []byte) reader {
	syntax, isMARC := marc.Detect(head)
	switch {
	case isMARC && localexport.IsMARC(head):
		return func(text *bufio.Reader) error { return f.readExportedMARC(marc.NewReader(text, syntax)) }
	case localexport.IsSKOS(head):
		return f.readExportedSKOS
	case localexport.IsCSV(head):
		return f.readList
	}
	return nil
}

// addListed takes a record of a list. One of an export keeps its id, unless the load
// gives another name than the id starts with: two lists must never share an id.
func (f *fileReading) addListed(r *authorities.Record) error {
	name := f.local()
	if !r.Local || name == "" {
		return f.add(r)
	}
	rename := func(id string) string {
		if list := localexport.ListOf(id); list == "" || list == name {
			return id
		}
		return model.ListID(name, id)
	}
	r.Authority, r.ID = name, rename(r.ID)
	for _, ids := range [][]string{r.Successors, r.Replaces, r.Broader, r.Narrower, r.Related} {
		for i, id := range ids {
			ids[i] = rename(id)
		}
	}
	return f.add(r)
}

// readExportedMARC stops at a damaged record, because the library can export again. Other records load as in any MARC file.
func (f *fileReading) readExportedMARC(records *marc.Reader) error {
	f.unit = "record"
	for {
		m, err := records.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		f.statements++
		r, err := localexport.FromMARC(m)
		if err := cmp.Or(m.Err, err); err != nil {
			return fmt.Errorf("%s: %w", m.Place(), err)
		}
		if r == nil {
			err = f.takeMARC(m)
		} else {
			err = f.addListed(r)
		}
		if err != nil {
			return err
		}
	}
}

func (f *fileReading) readExportedSKOS(text *bufio.Reader) error {
	sink := &exportSink{about: map[string][]localexport.Statement{}}
	if err := rdf.ReadTurtle(text, sink, &f.statements); err != nil {
		return err
	}
	for _, subject := range sink.subjects {
		r, err := localexport.FromConcept(subject, sink.about[subject])
		if r != nil {
			err = f.addListed(r)
		}
		if err != nil {
			return fmt.Errorf("the concept <%.200s>: %w", subject, err)
		}
	}
	return nil
}

// maxExportedStatements bounds a SKOS export, which is read in memory. It is room for about a million records.
const maxExportedStatements = 12_000_000

// exportSink gathers the statements about each subject. An export has no frames.
type exportSink struct {
	subjects []string
	about    map[string][]localexport.Statement
	count    int
}

func (*exportSink) Wants(rdf.Kind, []byte) bool { return true }
func (*exportSink) Begin(string) error          { return nil }
func (*exportSink) End() error                  { return nil }
func (*exportSink) Unended(cause error) error   { return cause }

func (*exportSink) Skip(line int64, reason error) error {
	return fmt.Errorf("line %d: %w", line, reason)
}

func (s *exportSink) Triple(t *rdf.Triple) error {
	if s.count++; s.count > maxExportedStatements {
		return fmt.Errorf("it has more than %d statements; load the MARC export instead", maxExportedStatements)
	}
	subject := string(t.Subject.Value)
	if s.about[subject] == nil {
		s.subjects = append(s.subjects, subject)
	}
	s.about[subject] = append(s.about[subject], localexport.Statement{Predicate: string(t.Predicate), Object: string(t.Object.Value)})
	return nil
}
