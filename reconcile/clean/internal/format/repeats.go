package format

import (
	"authrecon/authorities"
	"authrecon/authorities/headings"
)

// Repeats finds the values of one item that a cleaning has made the same. The zero value is ready to use.
type Repeats struct{ was map[string]string }

// Made takes a value as it was and as it is, and reports whether another that differed from it has become the same.
func (r *Repeats) Made(was, is string) bool {
	if other, met := r.was[is]; met {
		return other != was
	}
	if r.was == nil {
		r.was = map[string]string{}
	}
	r.was[is] = was
	return false
}

// Converted reports whether the outcome is a string that has become several FAST headings, which are its Parts.
func (o *Outcome) Converted() bool { return o.Status == Matched && len(o.Parts) > 0 }

// Facets are the headings of a converted outcome, in the form of Outcome.FAST.
func (o *Outcome) Facets() []*authorities.Record {
	records := make([]*authorities.Record, len(o.Parts))
	for i, part := range o.Parts {
		if records[i] = part.Record; part.Record == nil {
			records[i] = &authorities.Record{Authority: authorities.FAST, Heading: part.Text, Type: authorities.Period}
		}
	}
	return records
}

// Facets are the FAST headings that one item has. The zero value is ready to use.
type Facets struct{ held map[string]bool }

// Hold notes a heading by its links and by its words. Its type may be "".
func (f *Facets) Hold(t authorities.Type, heading string, links ...authorities.Link) {
	if f.held == nil {
		f.held = map[string]bool{}
	}
	f.held[facetKey(t, heading)] = true
	for _, link := range links {
		f.held[link.ID] = true
	}
}

// facetKey tells only forms from the other facets: "Maps" is a form and a topic, while an event was once coded as a meeting.
func facetKey(t authorities.Type, heading string) string {
	key := headings.Key(heading)
	if t == authorities.Genre {
		return "form:" + key
	}
	return ":" + key
}

// Lacking gives those of the headings that the item does not have, each once, and then holds them.
func (f *Facets) Lacking(wanted []*authorities.Record) (lacking []*authorities.Record) {
	for _, r := range wanted {
		if !f.held[facetKey(r.Type, r.Heading)] && (r.ID == "" || !f.held[r.ID]) {
			lacking = append(lacking, r)
			f.Hold(r.Type, r.Heading, r.Self())
		}
	}
	return lacking
}
