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
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/weigh"
)

// minVIAFDigits keeps a year or a count from being taken for a VIAF number.
var minVIAFDigits = feature.Count("shortest_viaf_number")

// mostClaims bounds the records that are read for one link.
const mostClaims = 12

// byIdentifier finds the records that the text names by id or URI.
func (s *Search) byIdentifier(text string) (candidates []*weigh.Candidate) {
	if !strings.ContainsAny(text, "0123456789") && strings.Contains(text, " ") || text == "" {
		return nil
	}
	var records []*authorities.Record
	link, ok := authorities.ParseID(text)
	bare := link.ID == text && link.Scheme == authorities.Scheme(authorities.VIAF)
	if ok && (!bare || len(text) >= minVIAFDigits) {
		records = s.resolve(link)
	}
	for _, file := range s.scope {
		if vocabulary.MayBeList(file.Authority()) {
			r, err := lists.Record(file, text)
			if s.index.OK(err) && r != nil {
				records = append(records, r)
			}
		}
	}
	for _, r := range records {
		if s.request.Admits(r) {
			candidates = append(candidates, s.candidateOf(r, compare.Comparison{Features: feature.Of(feature.Identifier, feature.TextIsIdentifier)}))
		}
	}
	return candidates
}

// resolve finds the records in scope that an identifier stands for, directly or
// through a linked record of another authority.
func (s *Search) resolve(link authorities.Link) (inScope []*authorities.Record) {
	var found []*authorities.Record
	for _, file := range s.index.View.Snapshots() {
		if link.Scheme == authorities.Scheme(file.Authority()) {
			r, err := file.Record(link.ID)
			if !s.index.OK(err) {
				return nil
			}
			if r != nil && s.preference(r.Authority) < len(s.scope) {
				return []*authorities.Record{r}
			}
			if r != nil {
				found = append(found, r)
				continue
			}
		}
		claims, err := file.Records(mostClaims, index.Key{Field: index.Link, Term: index.LinkTerm(link)})
		if !s.index.OK(err) {
			return nil
		}
		found = append(found, claims...)
	}
	for _, r := range found {
		for _, linked := range s.linksInScope(r) {
			if !slices.ContainsFunc(inScope, func(have *authorities.Record) bool { return have.Self() == linked.Self() }) {
				inScope = append(inScope, linked)
			}
		}
	}
	return inScope
}

// linksInScope is the record itself if it is in scope, and otherwise the records there that it is linked with.
func (s *Search) linksInScope(r *authorities.Record) (records []*authorities.Record) {
	if s.preference(r.Authority) < len(s.scope) {
		return []*authorities.Record{r}
	}
	identity := s.identity(r)
	for _, file := range s.scope {
		for _, id := range identity.IDs(authorities.Scheme(file.Authority())) {
			if linked, err := file.Record(id); s.index.OK(err) && linked != nil {
				records = append(records, linked)
			}
		}
	}
	return records
}

// withNamed adds the records that the query's identifiers stand for.
func (s *Search) withNamed(candidates []*weigh.Candidate) []*weigh.Candidate {
	s.named = make([][]*weigh.Candidate, len(s.query.IDs))
	for i, link := range s.query.IDs {
		for _, r := range s.resolve(link) {
			s.named[i] = append(s.named[i], s.candidateOf(r, s.compareNamed(r)))
		}
		s.named[i] = s.follow(s.named[i])
		candidates = append(candidates, s.named[i]...)
	}
	return candidates
}

// compareNamed compares the text with a record that an identifier stands for.
func (s *Search) compareNamed(r *authorities.Record) compare.Comparison {
	if s.value.Key == "" {
		return compare.Comparison{Features: feature.Of(feature.Identifier)}
	}
	account := s.value.Against(r, s.index.FileOf(s.index.View.Snapshot(r.Authority)))
	account.Features.AddIf(!account.Found(), feature.NameDiffers)
	return account
}

// weighIdentifiers marks each candidate as agreeing or conflicting with the query's identifiers.
func (s *Search) weighIdentifiers(candidates []*weigh.Candidate) {
	for i, link := range s.query.IDs {
		for _, c := range candidates {
			ids := s.identity(c.Record).IDs(link.Scheme)
			switch {
			case slices.Contains(ids, link.ID), slices.ContainsFunc(s.named[i], func(n *weigh.Candidate) bool { return n.Record.Self() == c.Record.Self() }):
				c.Features.Add(feature.IdentifierAgrees)
				c.Features.Remove(feature.Unqualified, feature.Unplaced, feature.Acronym) // it confirms what the text leaves out
			case len(ids) > 0, slices.ContainsFunc(s.named[i], func(n *weigh.Candidate) bool { return n.Authority == c.Authority }):
				c.Features.Add(feature.IdentifierDiffers)
			}
		}
	}
}

// withoutPartIDs drops the identifiers of a subdivided string's parts, such as its main heading.
// Catalogues give those for the whole string, and they say nothing against it.
func (s *Search) withoutPartIDs(text string, ids []authorities.Link) []authorities.Link {
	if len(ids) == 0 || len(headings.SplitSubject(text)) < 2 {
		return ids
	}
	return slices.DeleteFunc(slices.Clone(ids), func(id authorities.Link) bool {
		r := s.index.Record(id.ID)
		return r != nil && r.Self() == id && compare.NamesPart(r, text)
	})
}
