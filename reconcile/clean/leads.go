package clean

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
	"authrecon/reconcile/profile"
)

// withLeadMended corrects the heading that a string starts with, where the whole has no record: the main
// heading before subdivisions, or the name before a title. The new string is then judged afresh.
func (c *valueCase) withLeadMended(ctx context.Context, v *verdict, known clues) (*verdict, error) {
	text := v.outcome.Text
	if !c.treatment.adopts(text) {
		return v, nil
	}
	for _, lead := range c.leadsOf(text) {
		found, err := c.matchLead(ctx, lead, known)
		if err != nil {
			return nil, err
		}
		if len(found) == 0 || !found[0].Match {
			continue
		}
		// FAST words things otherwise, and "Ohio--Kent" may start the name of a smaller place.
		first := found[0]
		if rest := headings.SplitSubject(text[len(lead):]); first.Type == authorities.Person && len(rest) > 0 && reading.BelongsToName(rest[0]) {
			return v, nil
		}
		otherWording := first.Authority == authorities.FAST || first.Has(feature.SamePlace.String(), feature.Indirect.String())
		if withAbbreviationStop(first.Heading, lead) == lead || otherWording || first.Loses != "" {
			return v, nil
		}
		if v, err = c.withLead(ctx, text, lead, first.Record, known); err == nil && v.match == nil {
			v.match = &first
		}
		return v, err
	}
	return v, nil
}

// leadSearches has one worker's recent searches for leads. Many strings of a file start alike.
type leadSearches map[leadKey]*reconcile.Search

type leadKey struct {
	treatment *treatment
	text      string
	isName    bool
}

func (c *valueCase) matchLead(ctx context.Context, lead string, known clues) (found []reconcile.Candidate, err error) {
	const kept = 256
	key := leadKey{c.treatment, lead, c.treatment.kind == profile.Name || c.lead > 0}
	s, asked := c.leads[key]
	if !asked {
		types := []authorities.Type{authorities.Subject}
		if key.isName {
			types = []authorities.Type{authorities.Name, authorities.Title}
		}
		if s, err = c.checker.Search(ctx, c.treatment.rules, reconcile.Query{Text: lead, Types: types, Limit: 1}); err != nil {
			return nil, err
		}
		if len(c.leads) == kept {
			clear(c.leads)
		}
		c.leads[key] = s
	}
	return c.weigh(s, known)
}

// leadsOf lists the starts of a text that may be headings, the longest first.
func (c *valueCase) leadsOf(text string) (leads []string) {
	for end := len(text); ; {
		if end = strings.LastIndex(text[:end], "--"); end <= 0 {
			break
		}
		leads = append(leads, strings.TrimSpace(text[:end]))
	}
	if c.lead > 0 && strings.HasPrefix(text, c.text[:c.lead]) {
		// The heading may go on past the part that the format knows to be one: "Bible. O.T. Psalms".
		main, _, _ := strings.Cut(text, "--")
		for end := strings.LastIndex(main, ". "); end > c.lead; end = strings.LastIndex(main[:end], ". ") {
			leads = append(leads, main[:end])
		}
		return append(leads, c.text[:c.lead])
	}
	if before, dates, after := headings.CutDates(text); dates.Birth.Known() && strings.Contains(before, ",") && strings.HasPrefix(after, ". ") {
		return append(leads, before+dates.Text)
	}
	return leads
}

// withLead puts the record's heading in the place of the text's lead.
func (c *valueCase) withLead(ctx context.Context, text, lead string, r *authorities.Record, known clues) (*verdict, error) {
	heading, rest := withAbbreviationStop(r.Heading, lead), text[len(lead):]
	if title := strings.TrimLeft(rest, ". "); !strings.HasPrefix(title, "--") {
		if rest = ". " + title; strings.HasSuffix(heading, ".") || strings.HasSuffix(heading, "-") {
			rest = " " + title
		}
	}
	found, err := c.match(ctx, heading+rest, known, nil)
	if err != nil {
		return nil, err
	}
	if vocabulary.InList(r.Authority, r.ID) {
		found = slices.DeleteFunc(found, func(f reconcile.Candidate) bool { return f.Authority != r.Authority || !f.Match })
	}
	v, err := c.judge(heading+rest, found)
	if err != nil {
		return nil, err
	}
	if v.row.Status != Matched && vocabulary.InList(r.Authority, r.ID) {
		v = c.newVerdict(Valid, heading+rest, "The rest is as it was.")
		v.outcome.Source = r.Authority
	}
	v.lead, v.outcome.Lead = r, &format.Lead{Old: lead, Record: brief(r)}
	v.row.Reason = fmt.Sprintf("%s has %q for %q. %s", r.Authority.Title(), r.Heading, lead, v.row.Reason)
	return v, nil
}

// preferred applies a library's own terms to the outcome: to the whole, to its lead, and to its subdivisions.
func (c *valueCase) preferred(ctx context.Context, v *verdict) (*verdict, error) {
	text := v.outcome.Text
	if len(c.treatment.preferred) == 0 || v.row.Status == Conflict || !c.treatment.adopts(text) ||
		v.record != nil && vocabulary.InList(v.record.Authority, v.record.ID) {
		return v, nil
	}
	if kept, err := c.keptByList(text); kept != nil || err != nil {
		return kept, err
	}
	r, err := c.ownTerm(text)
	if r != nil {
		return c.link(c.newVerdict(Matched, r.Heading, fmt.Sprintf("Your list %s prefers it to %q.", r.Authority, text)), r)
	}
	for _, lead := range c.leadsOf(text) {
		if err == nil && r == nil && v.outcome.Source == "" {
			if r, err = c.ownTerm(lead); r != nil {
				old := lead
				if v.outcome.Lead != nil {
					old = v.outcome.Lead.Old
				}
				if v, err = c.withLead(ctx, text, lead, r, clues{}); err == nil {
					v.outcome.Lead.Old = old
				}
			}
		}
	}
	if err != nil {
		return nil, err
	}
	return c.withOwnSubdivisions(v)
}

// keptByList is the verdict on a value that is, or starts with, a heading of the library's own which the outcome no longer has.
// The library has declined its publisher's change.
func (c *valueCase) keptByList(outcome string) (*verdict, error) {
	if c.treatment.kind == profile.Name {
		return nil, nil
	}
	for _, text := range append([]string{c.text}, c.leadsOf(c.text)...) {
		if strings.HasPrefix(headings.Key(outcome)+" ", headings.Key(text)+" ") {
			return nil, nil
		}
		for _, a := range c.treatment.preferred {
			found, err := c.view.Snapshot(a).Records(2, index.Key{Field: index.Form, Term: headings.Key(text)})
			if err != nil {
				return nil, err
			}
			if len(found) != 1 || found[0].Heading != text || found[0].Cancelled || found[0].GivesWay() {
				continue
			}
			reason := fmt.Sprintf("Your list %s keeps %q.", a, text)
			if text == c.text {
				return c.link(c.newVerdict(Matched, text, reason), found[0])
			}
			v := c.newVerdict(Valid, c.text, reason)
			v.outcome.Source = a
			return v, nil
		}
	}
	return nil, nil
}

func (c *valueCase) withOwnSubdivisions(v *verdict) (*verdict, error) {
	parts := strings.Split(v.outcome.Text, "--")
	for i := 1; i < len(parts); i++ {
		r, err := c.ownTerm(parts[i])
		if err != nil {
			return nil, err
		}
		if r != nil && r.Type != authorities.Place {
			reason, was := fmt.Sprintf("Your list %s prefers %q to %q.", r.Authority, r.Heading, parts[i]), v
			parts[i] = r.Heading
			v = c.newVerdict(Valid, strings.Join(parts, "--"), reason)
			v.outcome.Source, v.outcome.Lead, v.lead = r.Authority, was.outcome.Lead, cmp.Or(was.lead, r)
		}
	}
	return v, nil
}

// ownTerm is the one record of the field's local lists that has the text as a variant, or nil.
// People are left to the matcher, because a name may be anybody's.
func (c *valueCase) ownTerm(text string) (*authorities.Record, error) {
	key := headings.Key(text)
	for _, a := range c.treatment.preferred {
		found, err := c.view.Snapshot(a).Records(2, index.Key{Field: index.Form, Term: key})
		if err != nil || len(found) > 1 {
			return nil, err
		}
		if len(found) == 1 && !found[0].GivesWay() && headings.Key(found[0].Heading) != key && !found[0].Cancelled && found[0].Type != authorities.Person && c.treatment.kind != profile.Name {
			return found[0], nil
		}
	}
	return nil, nil
}

// brief is as much of a record as the formats need.
func brief(r *authorities.Record) *authorities.Record {
	var replaces []string
	if r.Local {
		replaces = r.Replaces
	}
	return &authorities.Record{Replaces: replaces, Authority: r.Authority, ID: strings.Clone(r.ID), Address: strings.Clone(r.Address), Heading: strings.Clone(r.Heading),
		Type: authorities.Type(strings.Clone(string(r.Type))), MARC: strings.Clone(r.MARC), Local: r.Local, Preferred: r.Preferred}
}
