package reconcile

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/lists"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/internal/compare"
)

// minVIAFDigits keeps a year or a count from being taken for a VIAF number.
const minVIAFDigits = 6

// byIdentifier finds the records that the text names by id or URI.
func (t *task) byIdentifier(text string) (hits []*hit) {
	if !strings.ContainsAny(text, "0123456789") && strings.Contains(text, " ") || text == "" {
		return nil
	}
	var records []*authorities.Record
	link, ok := authorities.ParseID(text)
	bare := link.ID == text && link.Scheme == authorities.Scheme(authorities.VIAF)
	if ok && (!bare || len(text) >= minVIAFDigits) {
		records = t.resolve(link)
	}
	for _, s := range t.scope {
		if vocabulary.MayBeList(s.Authority()) {
			r, err := lists.Record(s, text)
			if t.ok(err) && r != nil {
				records = append(records, r)
			}
		}
	}
	for _, r := range records {
		if t.admits(r) {
			hits = append(hits, newHit(r, compare.Evidence{Facts: compare.Of(compare.Identifier)}))
		}
	}
	return hits
}

// resolve finds the records in scope that an identifier stands for, directly or
// through a linked record of another authority.
func (t *task) resolve(link authorities.Link) (inScope []*authorities.Record) {
	var found []*authorities.Record
	for _, s := range t.view.Snapshots() {
		if link.Scheme == authorities.Scheme(s.Authority()) {
			r, err := s.Record(link.ID)
			if !t.ok(err) {
				return nil
			}
			if r != nil && t.preference(r.Authority) < len(t.scope) {
				return []*authorities.Record{r}
			}
			if r != nil {
				found = append(found, r)
				continue
			}
		}
		claims, err := s.Records(fewRecords, index.Key{Field: index.Link, Term: index.LinkTerm(link)})
		if !t.ok(err) {
			return nil
		}
		found = append(found, claims...)
	}
	for _, r := range found {
		for _, linked := range t.linksInScope(r) {
			if !slices.ContainsFunc(inScope, func(have *authorities.Record) bool { return have.Self() == linked.Self() }) {
				inScope = append(inScope, linked)
			}
		}
	}
	return inScope
}

// linksInScope is the record itself if it is in scope, and otherwise the records there that it is linked with.
func (t *task) linksInScope(r *authorities.Record) (records []*authorities.Record) {
	if t.preference(r.Authority) < len(t.scope) {
		return []*authorities.Record{r}
	}
	identity := t.identity(r)
	for _, s := range t.scope {
		for _, id := range identity.IDs(authorities.Scheme(s.Authority())) {
			if linked, err := s.Record(id); t.ok(err) && linked != nil {
				records = append(records, linked)
			}
		}
	}
	return records
}

// weighIdentifiers adds the records that the query's identifiers stand for, and
// marks each hit as agreeing or conflicting with them.
func (t *task) weighIdentifiers(q *compare.Query, hits []*hit) []*hit {
	for _, link := range t.ids {
		var named []*hit
		for _, r := range t.resolve(link) {
			named = append(named, newHit(r, t.compareNamed(q, r)))
		}
		named = slices.DeleteFunc(t.follow(named), func(h *hit) bool { return !t.admits(h.Record) })
		hits = append(hits, named...)
		for _, h := range hits {
			ids := t.identity(h.Record).IDs(link.Scheme)
			switch {
			case slices.Contains(ids, link.ID), slices.ContainsFunc(named, func(n *hit) bool { return n.Record.Self() == h.Record.Self() }):
				h.Add(compare.IdentifierAgrees)
			case len(ids) > 0, slices.ContainsFunc(named, func(n *hit) bool { return n.Authority == h.Authority }):
				h.Add(compare.IdentifierDiffers)
			}
		}
	}
	return hits
}

// compareNamed compares the text with a record that an identifier stands for.
func (t *task) compareNamed(q *compare.Query, r *authorities.Record) compare.Evidence {
	if q.Key == "" {
		return compare.Evidence{Facts: compare.Of(compare.Identifier)}
	}
	e := q.Against(r, t.newSearch(t.view.Snapshot(r.Authority), q))
	if !e.Found() {
		e.Add(compare.NameDiffers)
	}
	return e
}

// withoutPartIDs drops the identifiers of a subdivided string's parts, such as its main heading.
// Catalogues give those for the whole string, and they say nothing against it.
func (t *task) withoutPartIDs(text string, ids []authorities.Link) []authorities.Link {
	if len(ids) == 0 || len(headings.SplitSubject(text)) < 2 {
		return ids
	}
	return slices.DeleteFunc(slices.Clone(ids), func(id authorities.Link) bool {
		r := t.record(id.ID)
		return r != nil && r.Self() == id && compare.NamesPart(r, text)
	})
}
