package dump

import (
	"bytes"
	"cmp"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/dump/internal/model"
	"authrecon/authorities/internal/rdf"
	"authrecon/internal/vocabulary"
)

// tripleSink turns one file's triples into records: at once for a frame, and
// through the grouper for triples outside any frame.
type tripleSink struct {
	*fileReading
	// scope keeps this file's blank nodes apart from those of other files.
	scope string

	// frame is the open frame's name, and record what it names, if we know it.
	frame      string
	record     authorities.Link
	packed     []byte
	frameGraph model.Graph
	// scattered is set in a frame of TGM, whose variants may have frames of their own.
	scattered bool

	// subject caches the last subject seen, with what was made of it.
	subject []byte
	place   placement
	// own and agent cache the open frame's subjects, between which its lines alternate.
	own, agent []byte
}

// placement says where the statements about a subject go.
type placement struct {
	record authorities.Link // set if the subject is a record or its agent
	key    string           // the grouper's key; "" if the subject is of no interest
	name   []byte           // the subject's name in the graph
}

func newTripleSink(f *fileReading) *tripleSink {
	return &tripleSink{fileReading: f, scope: strconv.Itoa(int(f.collector.members))}
}

func (s *tripleSink) Wants(subject rdf.Kind, iri []byte) bool {
	p := model.PredicateOf(iri)
	if p.OfThesauri() {
		return s.frame == ""
	}
	if p == model.ChangeDate {
		return true
	}
	return p != 0 && (subject != rdf.Blank || p.DescribesNode() || p == model.LiteralForm && s.frame == "" && s.local() != "")
}

func (s *tripleSink) Begin(name string) error {
	s.frame, s.packed, s.own, s.agent = name, s.packed[:0], s.own[:0], s.agent[:0]
	var known bool
	if strings.HasPrefix(name, "/") {
		s.record, known = authorities.ParseURI("id.loc.gov" + name)
	} else {
		s.record, known = authorities.ParseID(name)
	}
	if !known || s.isRenamed(s.record) {
		s.record, _ = s.localRecord(name)
	}
	if s.scattered = s.record.Scheme == authorities.Scheme(authorities.TGM); s.scattered {
		s.scope = strconv.Itoa(int(s.collector.members)) + name
		s.subject = s.subject[:0]
		return cmp.Or(s.sawLoose(authorities.TGM), s.collector.grouper.add(recordKey(s.record), model.AppendStatement(nil, selfName, model.InScheme, &rdf.Term{})))
	}
	return nil
}

// isRenamed reports whether a record with an address that we know is to go into a local authority.
func (s *tripleSink) isRenamed(record authorities.Link) bool {
	a := s.local()
	return vocabulary.IsLocal(record.Scheme) || vocabulary.Of(record.Scheme).OnRequest && a != "" && a != authorities.Authority(record.Scheme)
}

// Unended drops a frame that lacks its end, if a checksum will show that the file is as it was published.
func (s *tripleSink) Unended(cause error) error {
	if !s.checked {
		return cause
	}
	name := s.frame
	s.frame = ""
	if s.scattered {
		return nil
	}
	return s.Skip(0, fmt.Errorf("the record %s has no end", name))
}

func (s *tripleSink) End() error {
	name := s.frame
	if s.frame = ""; s.scattered {
		return nil
	}
	if s.record.ID == "" {
		if directory, _, ok := model.OtherTerm(name); ok {
			// The block of a group of terms, such as LCDGT's ages, is none itself.
			if !slices.ContainsFunc(vocabulary.Published, func(v *vocabulary.Vocabulary) bool { return path.Base(v.LCPath()) == directory }) {
				s.leaveOut(name)
			}
			return nil
		}
		return s.Skip(0, fmt.Errorf("the record %q: its number is not one of this authority's", name))
	}
	if err := s.frameGraph.Unpack(s.packed); err != nil {
		return err
	}
	r := s.frameGraph.Record(s.record, true)
	if r.Heading == "" {
		s.collector.headless[r.Authority]++
		return nil
	}
	s.framed = true
	return s.addTidy(r)
}

func (s *tripleSink) Triple(t *rdf.Triple) error {
	p := model.PredicateOf(t.Predicate)
	if p == model.ChangeDate {
		s.noteTripleDate(t)
		return nil
	}
	if s.frame == "" || s.scattered {
		return s.loose(t, p)
	}
	name, ours := s.nameInFrame(&t.Subject)
	if !ours && p == model.VariantLabel {
		name, ours = t.Subject.Value, len(t.Subject.Value) > 1
	}
	if !ours {
		return nil
	}
	if s.packed = model.AppendStatement(s.packed, name, p, &t.Object); len(s.packed) > model.MaxRecordBytes {
		return errRecordTooLarge(s.frame)
	}
	return nil
}

var selfName, agentName = []byte(model.Self), []byte(model.Agent)

// nameInFrame tells the frame's own record from the others that it speaks of.
func (s *tripleSink) nameInFrame(subject *rdf.Term) (name []byte, ours bool) {
	switch {
	case s.record.ID == "" || len(subject.Value) == 0:
		return nil, false
	case subject.Kind == rdf.Blank:
		return subject.Value, true
	case bytes.Equal(subject.Value, s.own):
		return selfName, true
	case bytes.Equal(subject.Value, s.agent):
		return agentName, true
	}
	if s.locate(subject); s.place.record != s.record {
		return nil, false
	}
	if len(s.place.name) == 0 {
		s.own = append(s.own[:0], subject.Value...)
	} else {
		s.agent = append(s.agent[:0], subject.Value...)
	}
	return s.place.name, true
}

func (s *tripleSink) locate(subject *rdf.Term) {
	if bytes.Equal(subject.Value, s.subject) {
		return
	}
	s.subject = append(s.subject[:0], subject.Value...)
	s.place = placement{}
	if subject.Kind == rdf.Blank {
		key := s.blankKey(subject)
		s.place = placement{key: key, name: []byte(key)}
		return
	}
	iri := string(subject.Value)
	if _, source, ok := strings.Cut(iri, model.VIAFSource); ok {
		if source, _, _ = strings.Cut(source, "#"); source != "" && !strings.ContainsAny(source, "\t\x00") {
			s.place = placement{key: "v" + source, name: []byte(source)}
		}
		return
	}
	link, ok := authorities.ParseURI(iri)
	switch kind := vocabulary.Of(link.Scheme).Model; {
	case kind == vocabulary.Getty || kind == vocabulary.MeSH:
		return
	case !ok || kind != 0 && s.isRenamed(link):
		if link, ok = s.localRecord(iri); !ok {
			return
		}
	case vocabulary.IsLocal(link.Scheme) || iri[len(iri)-1] < '0' || iri[len(iri)-1] > '9':
		return // with a final slash or a fragment, the subject is a page about the record
	}
	s.place = placement{record: link, key: recordKey(link), name: selfName}
	if strings.Contains(iri, "/rwo/") {
		s.place.name = agentName
	}
}

// blankKey has no tab, which would make it a record's key.
func (s *tripleSink) blankKey(node *rdf.Term) string {
	return strings.ReplaceAll(string(node.Value), "\t", " ") + " " + s.scope
}
