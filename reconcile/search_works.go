package reconcile

import (
	"slices"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/citation"
	"authrecon/reconcile/internal/cited"
)

// byWorks finds the bearers of the surname who cite the item's title or its other names, however many namesakes they have.
func (s *search) byWorks() {
	if s.query.Title == "" && len(s.query.With)+len(s.collection.Settled) == 0 {
		return
	}
	name := cited.NameOf(s.query)
	for _, keys := range name.People(&s.query.Item) {
		s.fetch(fewRecords, keys...)
	}
	for _, keys := range name.NameTitles(&s.query.Item, s.snapshot) {
		records, err := s.snapshot.Records(fewRecords, keys...)
		if !s.ok(err) {
			return
		}
		for _, r := range records {
			s.byNameTitle(r)
		}
	}
	for _, link := range s.collection.Settled {
		if link.Scheme == authorities.Scheme(s.snapshot.Authority()) {
			if r, err := s.snapshot.Record(link.ID); s.ok(err) && r != nil {
				s.fetch(fewRecords, index.Key{Field: index.Form, Term: headings.Key(r.Heading)})
			}
		}
	}
}

// byNameTitle credits a name/title record's titles to the person whose heading it starts with.
func (s *search) byNameTitle(work *authorities.Record) {
	name, _ := citation.CutNameTitle(work.Heading)
	if name == "" || work.Cancelled {
		return
	}
	var titles []string
	for _, form := range work.Forms() {
		_, title := citation.CutNameTitle(form)
		titles = append(titles, title)
	}
	key := headings.Key(name)
	s.fetch(fewRecords, index.Key{Field: index.Form, Term: key})
	if at := slices.IndexFunc(s.hits, func(h *hit) bool { return h.Name != nil && headings.Key(h.Heading) == key }); at >= 0 {
		s.query.WeighWork(&s.hits[at].Evidence, s.hits[at].Record, titles, s)
	}
}

func (s *search) ShareCiting(bucket string) float64 {
	return float64(max(s.count(s.snapshot, index.Work, bucket)-1, 0)) / float64(max(s.snapshot.Manifest().Records, minPeople))
}

func (s *search) Heading(id string) string {
	if r := s.record(id); r != nil {
		return r.Heading
	}
	return ""
}
