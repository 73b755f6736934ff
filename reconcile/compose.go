package reconcile

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/reconcile/internal/compare"
)

// maxParts is more than any real subject string has.
const maxParts = 10

// withComposed adds, for a subject string without a sure record, the string
// validated part by part, its FAST headings, and its main heading.
func (t *task) withComposed(q *compare.Query, hits []*hit) []*hit {
	if !t.admits(&authorities.Record{Type: authorities.Topic}) || len(t.ids) > 0 && q.Key == "" {
		return hits
	}
	parts := headings.SplitSubject(q.Text)
	if len(parts) == 1 && (len(hits) == 0 || hits[0].score < good) {
		parts = t.undashed(q.Text)
	}
	if len(parts) < 2 || len(parts) > maxParts {
		return hits
	}
	parts[len(parts)-1] = strings.TrimSuffix(parts[len(parts)-1], ".")
	for _, s := range t.scope {
		var composed []Part
		how := compare.Composed
		switch s.Authority() {
		case authorities.LCSH:
			composed = t.validate(s, parts)
		case authorities.FAST:
			composed, how = t.convert(s, parts), compare.Converted
		}
		if len(composed) > 1 {
			hits = append(hits, composedHit(s.Authority(), composed, how))
		}
		if len(composed) == 0 && s.Authority() == authorities.LCSH && t.asSubject {
			hits = append(hits, t.barredLead(parts[0])...)
		}
		if len(composed) > 0 && composed[0].Record != nil {
			hits = withMainHeading(withoutStrayNames(hits, composed[0].Record), composed[0].Record)
		}
	}
	return t.rank(hits)
}

func composedHit(a authorities.Authority, parts []Part, how compare.Fact) *hit {
	h := &hit{Entity: composedEntity(a, parts), Evidence: compare.Evidence{Facts: compare.Of(how)}}
	if slices.ContainsFunc(parts, func(p Part) bool { return !p.Valid }) {
		h.Add(compare.Unconfirmed)
	}
	return h
}

// withoutStrayNames drops the bodies and places that fit only a later part of a string whose start is a topic or a place.
func withoutStrayNames(hits []*hit, lead *authorities.Record) []*hit {
	start := headings.Key(headings.SplitSubject(lead.Heading)[0])
	return slices.DeleteFunc(hits, func(h *hit) bool {
		stray := h.Type == authorities.Corporate || h.Type == authorities.Title || h.Type == authorities.Place && lead.Type == authorities.Topic
		return stray && (lead.Type == authorities.Topic || lead.Type == authorities.Place) && h.Barred() &&
			!h.Has(compare.MainOnly, compare.IdentifierAgrees) && !strings.Contains(headings.Key(h.Heading), start)
	})
}

func withMainHeading(hits []*hit, r *authorities.Record) []*hit {
	main := newHit(r, compare.Evidence{Facts: compare.Of(compare.MainOnly)})
	at := slices.IndexFunc(hits, func(h *hit) bool { return h.Record != nil && h.Record.Self() == r.Self() })
	switch {
	case at < 0:
		return append(hits, main)
	case hits[at].Has(compare.Similar) && hits[at].score < main.Score():
		hits[at] = main
	}
	return hits
}

// sureOf matches one part of a string on its own, and returns its record or nil.
func (t *task) sureOf(text string, types []authorities.Type, scope ...*index.Snapshot) *authorities.Record {
	part := &task{Matcher: &Matcher{view: t.view, policy: Balanced}, ctx: t.ctx, types: types, sureOnly: true, asSubject: t.asSubject, err: t.err}
	part.scope = slices.DeleteFunc(scope, func(s *index.Snapshot) bool { return s == nil })
	q := compare.NewQuery(text)
	q.AsSubject = t.asSubject
	hits := part.run(q)
	if !t.ok(part.err) || len(hits) == 0 || !hits[0].sure {
		return nil
	}
	return hits[0].Record
}

// established finds the longest start of the string that has a record, and how many parts it covers.
func (t *task) established(parts []string, scope ...*index.Snapshot) (*authorities.Record, int) {
	for n := len(parts) - 1; n > 0; n-- {
		if r := t.sureOf(strings.Join(parts[:n], "--"), nil, slices.Clone(scope)...); r != nil {
			return r, n
		}
	}
	return nil, 0
}

// undashed cuts a string that has lost its dashes, if it is an established
// heading followed by nothing but known subdivisions.
func (t *task) undashed(text string) []string {
	lcsh := t.view.Snapshot(authorities.LCSH)
	words := strings.Fields(text)
	if lcsh == nil || t.preference(authorities.LCSH) == len(t.scope) || len(words) > 2*maxParts || strings.HasSuffix(text, ")") {
		return nil
	}
	var parts []string
	for len(words) > 0 {
		// Only its capital tells a subdivision from the rest of a phrase.
		if first, _ := utf8.DecodeRuneInString(words[0]); parts != nil && unicode.IsLower(first) {
			return nil
		}
		n := len(words)
		for ; n > 0; n-- {
			text := strings.Join(words[:n], " ")
			key := headings.Key(text)
			known := t.count(lcsh, index.Form, key) > 0
			if parts != nil {
				known = t.count(lcsh, index.Subdivision, key) >= minUses || known && t.subdivisionRecord(lcsh, text, true, false) != nil
			}
			if known {
				break
			}
		}
		if n == 0 {
			return nil
		}
		parts, words = append(parts, strings.Trim(strings.Join(words[:n], " "), ",;")), words[n:]
	}
	return parts
}
