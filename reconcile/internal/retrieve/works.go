package retrieve

import (
	"maps"
	"slices"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/citation"
	"authrecon/internal/vocabulary"
)

// Item is what a record may cite.
type Item struct {
	// Titles and Authors are the buckets of the item's title and of its other names.
	Titles, Authors []string
	// Settled are records that the same value is known to mean in other items.
	Settled []authorities.Link
}

// ForItem finds the bearers of the surname who cite the item, however many namesakes they have, and leaves out those that Find gave.
// titles has those of their name/title records, by the key of the person's heading. One item's search does not affect the next.
func (s *Search) ForItem(item Item) (found []Found, titles map[string][]string) {
	for _, base := range s.files {
		if !base.people || !vocabulary.Of(base.Snapshot.Authority()).Names || len(s.peopleSought()) == 0 {
			continue
		}
		f := *base
		f.found = nil
		citing := f.citing(item)
		works := f.nameTitles(item)
		if len(citing)+len(works)+len(item.Settled) == 0 {
			continue
		}
		f.seen = maps.Clone(base.seen)
		for _, keys := range citing {
			f.read(few, keys...)
		}
		for _, work := range works {
			name, _ := citation.CutNameTitle(work.Heading)
			key := headings.Key(name)
			if name == "" || work.Cancelled {
				continue
			}
			f.read(few, index.Key{Field: index.Form, Term: key})
			for _, form := range work.Forms() {
				_, title := citation.CutNameTitle(form)
				if titles == nil {
					titles = map[string][]string{}
				}
				titles[key] = append(titles[key], headings.Unqualified(title))
			}
		}
		for _, link := range item.Settled {
			if r := s.Record(link.ID); r != nil && r.Authority == f.Snapshot.Authority() {
				f.read(few, index.Key{Field: index.Form, Term: headings.Key(r.Heading)})
			}
		}
		found = append(found, f.found...)
	}
	return found, titles
}

// citing lists the sets of keys under which somebody of the name cites the item.
func (f *fileSearch) citing(item Item) (sets [][]index.Key) {
	var surnames []string
	for i, n := range f.peopleSought() {
		if (i == 0 || !n.Undivided()) && !slices.Contains(surnames, n.Surname) && f.count(index.Surname, n.Surname) > 0 {
			surnames = append(surnames, n.Surname)
		}
	}
	for _, bucket := range slices.Concat(item.Titles, item.Authors) {
		for _, surname := range surnames {
			keys := []index.Key{{Field: index.Work, Term: bucket}, {Field: index.Surname, Term: surname}}
			refs, more, err := f.Snapshot.Find(few, keys...)
			if f.OK(err) && (more || slices.ContainsFunc(refs, func(ref index.Ref) bool { _, seen := f.seen[ref]; return !seen })) {
				sets = append(sets, keys)
			}
		}
	}
	return sets
}

// nameTitles are the name/title records of the surname that may have the item's title.
func (f *fileSearch) nameTitles(item Item) (works []*authorities.Record) {
	if m := f.Snapshot.Manifest(); len(item.Titles) == 0 || len(m.Types) > 0 && m.Types[authorities.Title] == 0 {
		return nil
	}
	terms := headings.Terms(f.peopleSought()[0].Parsed.Surname)
	for _, bucket := range item.Titles {
		if len(terms) > 0 && f.Uses(terms[len(terms)-1]) > 0 {
			records, err := f.Snapshot.Records(few, index.Key{Field: index.Word, Term: terms[len(terms)-1]}, index.Key{Field: index.Work, Term: bucket})
			f.OK(err)
			works = append(works, records...)
		}
	}
	return works
}
