package clean

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/nametoken"
	"authrecon/reconcile"
	"authrecon/reconcile/check"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
	"authrecon/reconcile/internal/subdivide"
	"authrecon/reconcile/profile"
)

// automatic is the verdict of the checks and the matcher.
func (c *valueCase) automatic(ctx context.Context, known clues) (*verdict, error) {
	switch {
	case c.treatment.untouched:
		return c.newVerdict(NotSearched, c.text, "The vocabulary that it names is not loaded."), nil
	case len(c.text) > reconcile.MaxQueryBytes:
		return c.newVerdict(Review, c.text, "Too long for a heading; check the column and its separator."), nil
	case strings.ContainsAny(strings.TrimSpace(c.text), "\r\n") && c.treatment.InTable:
		return c.newVerdict(Review, c.text, "It holds a line break, so it may be several values."), nil
	case c.treatment.language != "" && len(c.treatment.loaded) == 0:
		return c.newVerdict(NotSearched, c.text, fmt.Sprintf("It is tagged %q, and the vocabularies are in English.", c.treatment.language)), nil
	case !utf8.ValidString(c.text):
		return c.newVerdict(Review, c.text, "It has bytes of another encoding than the rest of the file."), nil
	}
	return c.search(ctx, known)
}

func (c *valueCase) search(ctx context.Context, known clues) (v *verdict, err error) {
	// The value as typed comes first, so that it gets the answer that it would get anywhere else.
	found, err := c.match(ctx, c.text, known, c.ids)
	if err != nil {
		return nil, err
	}
	checked := check.Value(c.treatment.rules, c.text, found)
	if checked.Placeholder {
		return c.newVerdict(Placeholder, c.text, "It stands for no name or subject."), nil
	}
	// A fix that would take a value away is left to a person.
	text := cmp.Or(checked.Corrected, c.text)
	if c.treatment.language != "" || c.treatment.foreign {
		text, checked = c.text, check.Result{}
	}
	if text != c.text && (len(found) == 0 || !found[0].Match) {
		fixed, err := c.match(ctx, text, known, c.ids)
		if err != nil {
			return nil, err
		}
		if c.hidesDifference(text, found, fixed) {
			text, checked.Suggestion = c.text, ""
		} else {
			found = fixed
		}
	}
	if v, err = c.judge(text, found); err == nil && v.row.Status != Matched && v.row.Status != Conflict {
		v, err = c.withLeadMended(ctx, v, known)
	}
	if err == nil {
		v, err = c.preferred(ctx, v)
	}
	if err != nil {
		return nil, err
	}
	faults, err := c.checkSubdivisions(v)
	if err != nil {
		return nil, err
	}
	v.row.Findings = append(findingsOf(checked.Findings), faults...)
	if unsettled := v.row.Status != Matched && v.row.Status != Valid && v.outcome.Lead == nil; unsettled && checked.Suggestion != text {
		v.row.Proposed = checked.Suggestion
	}
	return c.gate(v)
}

// hidesDifference reports whether a fix takes away something that says who or what is meant: whatever
// forbade the match that the fixed text gets, or a qualifier that only looks like a role.
func (c *valueCase) hidesDifference(fixedText string, asTyped, fixed []reconcile.Candidate) bool {
	parts := headings.SplitSubject(c.text)
	if len(parts) > 1 && reading.BelongsToName(parts[1]) && slices.ContainsFunc(asTyped, isPerson) {
		return true // its dashes set off no subdivisions
	}
	roleApart := c.role != "" || c.treatment.Established
	inParentheses := func(role nametoken.Role) bool {
		return strings.Contains(c.text, "("+role.Typed) && !strings.Contains(fixedText, "("+role.Typed)
	}
	if roleApart && slices.ContainsFunc(nametoken.Roles(c.text), inParentheses) {
		return true
	}
	return len(fixed) > 0 && fixed[0].Match && slices.ContainsFunc(asTyped, func(typed reconcile.Candidate) bool {
		return typed.ID == fixed[0].ID && slices.ContainsFunc(typed.Features, func(f reconcile.Feature) bool { return f.Veto })
	})
}

// checkSubdivisions gives the findings on a subject string that has no record of its own.
func (c *valueCase) checkSubdivisions(v *verdict) (findings []Finding, err error) {
	if v.outcome.Record != nil || v.outcome.Source != "" || !slices.Contains(c.treatment.loaded, authorities.LCSH) {
		return nil, nil
	}
	checked, err := subdivide.Check(c.view, c.treatment.rules, v.outcome.Text)
	v.outcome.Codes = checked.Codes
	for _, fault := range checked.Faults {
		findings = append(findings, Finding{string(fault.Rule), string(fault.Severity), fault.Message})
	}
	return findings, err
}

// question tells apart the queries for one value.
type question struct {
	text    string
	withIDs bool
}

// match retrieves once for each text that the value is asked as, and weighs again for each item.
func (c *valueCase) match(ctx context.Context, text string, known clues, ids []authorities.Link) (found []reconcile.Candidate, err error) {
	t, key := c.treatment, question{c.withLargerPlaces(text), len(ids) > 0}
	s, asked := c.searches[key]
	if !asked {
		s, err = c.checker.Search(ctx, t.rules, reconcile.Query{
			Text: key.text, IDs: ids, Limit: shownCandidates, Birth: c.birth, Death: c.death, Role: c.role,
			Established: t.Established, AsSeries: t.Series, AsOccupation: t.Occupation,
		})
		if err != nil {
			return nil, err
		}
		if c.searches == nil {
			c.searches = map[question]*reconcile.Search{}
		}
		c.searches[key] = s
	}
	return c.weigh(s, known)
}

// weigh gives the candidates of a search, which may be nil, as they stand in an item.
func (c *valueCase) weigh(s *reconcile.Search, known clues) (found []reconcile.Candidate, err error) {
	if s == nil {
		return nil, nil
	}
	item := reconcile.Item{Year: known.year, Title: known.title, With: known.names()}
	file := &c.files[known.file]
	if item.Collection.OtherDates = file.dates[c.person]; c.isName() {
		item.Collection.Span, item.Collection.Names, item.Collection.Settled = file.span, file.names, c.settled[known.file]
	}
	found, err = s.Weigh(item)
	c.personal = c.personal || slices.ContainsFunc(found, isPerson)
	return found, err
}

func isPerson(c reconcile.Candidate) bool { return c.Type == authorities.Person || c.Type == "" }

// withLargerPlaces is a place with the levels that stand beside it, less those that it names itself.
func (c *valueCase) withLargerPlaces(text string) string {
	if c.within == "" {
		return text
	}
	own := headings.ParsePlace(text).Within
	for larger := range strings.SplitSeq(c.within, "\n") {
		if !slices.ContainsFunc(own, func(named string) bool { return headings.Bag(named) == headings.Bag(larger) }) {
			text += ", " + larger
		}
	}
	return text
}

// judge turns the candidates for a text into a status.
func (c *valueCase) judge(text string, found []reconcile.Candidate) (*verdict, error) {
	var v *verdict
	var first reconcile.Candidate
	if len(found) > 0 {
		first = found[0]
	}
	switch {
	case first.Match && (first.Heading == text || c.treatment.adopts(text)):
		v = c.newVerdict(Matched, withAbbreviationStop(first.Heading, text), first.Reason)
		v.match, v.row.Probability = &first, first.Probability
		v.cited = first.Has(feature.TitleCited.String(), feature.CompanyCited.String())
		return c.link(v, first.Record)
	case slices.Contains(c.treatment.rules.Values, text):
		return c.newVerdict(Valid, text, "In the profile's own list."), nil
	case len(c.treatment.loaded) == 0 && len(c.treatment.rules.Values) > 0:
		return c.newVerdict(NotFound, text, "Not in the profile's own list."), nil
	case len(c.treatment.loaded) == 0:
		return c.newVerdict(NotSearched, text, "None of the field's authorities is loaded."), nil
	case first.Match:
		v = c.newVerdict(Review, text, "A sure match, but the profile does not ask for the established form.")
	case slices.ContainsFunc(found, conflicts):
		// A fix could hide which of the two is wrong.
		v = c.newVerdict(Conflict, c.text, c.conflictReason(found))
		v.row.Doubt = "identifier"
	case isValidString(first, text):
		if heading := withAbbreviationStop(first.Heading, text); c.treatment.adopts(text) && strings.EqualFold(heading, text) {
			text = heading // in its established capitals
		}
		return c.newVerdict(Valid, text, "Each part is established; the whole string has no record of its own."), nil
	case first.Review:
		v = c.newVerdict(Review, text, first.Reason+unconfirmedParts(found))
		v.row.Doubt = first.Doubt
	default:
		v = c.newVerdict(NotFound, text, c.treatment.absence)
		if parts := unconfirmedParts(found); parts != "" {
			v.row.Reason = "The string has no record of its own." + parts
		} else if first.Has(feature.SameName.String()) {
			v.row.Reason = "No record is likely. " + first.Reason
		}
	}
	v.row.Probability = first.Probability
	for _, f := range found {
		v.row.Candidates = append(v.row.Candidates, candidateOf(f))
	}
	if c.treatment.kind == profile.Name {
		return v, nil
	}
	notes, err := reconcile.Notes(c.view, text)
	v.row.Reason = strings.Join(append(notes, v.row.Reason), " ")
	return v, err
}

// withAbbreviationStop gives a heading the full stop of a final "etc.", which LC's RDF leaves off, if the text has it.
func withAbbreviationStop(heading, text string) string {
	if strings.HasSuffix(heading, " etc") && strings.Contains(strings.ToLower(text), " etc.") {
		return heading + "."
	}
	return heading
}

func candidateOf(f reconcile.Candidate) Candidate {
	c := Candidate{ID: f.ID, Label: f.Heading, Authority: f.Authority, Type: f.Type, Score: f.Score, Probability: f.Probability, Reason: f.Reason}
	if c.Form = f.Form; f.Account != nil {
		c.Account = new(f.Account)
	}
	if f.Record != nil {
		c.URI = f.Record.URI()
	}
	return c
}

// conflicts reports whether the identifier's record is unlike the text, or the text's record has another identifier.
func conflicts(c reconcile.Candidate) bool {
	if c.Has(feature.IdentifierDiffers.String()) {
		return c.Has(feature.SameHeading.String())
	}
	return c.Has(feature.IdentifierAgrees.String()) && c.Has(unlike...)
}

var unlike = []string{
	feature.NameDiffers.String(), feature.ForenameDiffers.String(), feature.DatesDiffer.String(), feature.SuffixDiffers.String(), feature.NumberDiffers.String(),
}

func (c *valueCase) conflictReason(found []reconcile.Candidate) string {
	if at := slices.IndexFunc(found, func(f reconcile.Candidate) bool { return f.Has(feature.IdentifierAgrees.String()) }); at >= 0 {
		return fmt.Sprintf("The identifier in the file is that of %q.", found[at].Heading)
	}
	for _, id := range c.ids {
		if r, _ := c.record(id); r != nil { // the matcher has met any error
			return fmt.Sprintf("The identifier in the file is that of %q, which is not what this field holds.", r.Heading)
		}
	}
	return "The identifier in the file is not that of this heading, and no loaded record has it."
}

// isValidString reports whether the text is a string of established parts, whatever its capitals.
func isValidString(c reconcile.Candidate, text string) bool {
	bare := func(text string) string { return strings.TrimSuffix(strings.ReplaceAll(text, "etc.", "etc"), ".") }
	confirmed := len(c.Parts) > 0 && !slices.ContainsFunc(c.Parts, func(p reconcile.Part) bool { return !p.Valid })
	return confirmed && strings.EqualFold(bare(c.Heading), bare(norm.NFC.String(text)))
}

// unconfirmedParts names the parts of the best composed string that could not be confirmed.
func unconfirmedParts(found []reconcile.Candidate) string {
	at := slices.IndexFunc(found, func(c reconcile.Candidate) bool { return len(c.Parts) > 0 })
	if at < 0 {
		return ""
	}
	var parts []string
	for _, p := range found[at].Parts {
		if !p.Valid {
			parts = append(parts, p.Text)
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return " Not confirmed: " + strings.Join(parts, ", ") + "."
}
