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
	"authrecon/reconcile"
	"authrecon/reconcile/check"
	"authrecon/reconcile/internal/compare"
	"authrecon/reconcile/internal/evidence"
	"authrecon/reconcile/internal/subdivide"
	"authrecon/reconcile/profile"
)

const (
	// reviewScore is that of a candidate worth a person's time. One down to shownScore is only listed.
	reviewScore = 70
	shownScore  = 60
	// searchedCandidates are looked through for signs that the item's year matters.
	searchedCandidates = 10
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
		if found, err = c.match(ctx, text, known, c.ids); err != nil {
			return nil, err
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
	if v.row.Findings = append(findingsOf(checked.Findings), faults...); v.row.Status != Matched && v.row.Status != Valid && checked.Suggestion != text && v.outcome.Lead == nil {
		v.row.Proposed = checked.Suggestion
	}
	if v, err = c.gate(v); err == nil {
		v.cited = len(found) > 0 && found[0].Match && evidence.Of(found[0]).Has(compare.TitleCited, compare.CompanyCited)
		if len(found) > 0 {
			v.row.Probability = found[0].Probability
		}
	}
	return v, err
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

func (c *valueCase) match(ctx context.Context, text string, known clues, ids []authorities.Link) ([]reconcile.Candidate, error) {
	q := reconcile.Query{
		Text: text, IDs: ids, Limit: searchedCandidates, Birth: c.birth, Death: c.death, Role: c.role, Established: c.treatment.Established,
		Year: known.year, Title: known.title, With: known.names(),
	}
	if c.isName() {
		file := &c.files[known.file]
		q.Collection = reconcile.Collection{Span: file.span, Names: file.names, Settled: c.settled[known.file]}
	}
	found, err := c.checker.Match(ctx, c.treatment.rules, q)
	c.personal = c.personal || slices.ContainsFunc(found, func(f reconcile.Candidate) bool { return f.Type == authorities.Person || f.Type == "" })
	return found, err
}

// judge turns the candidates for a text into a status.
func (c *valueCase) judge(text string, found []reconcile.Candidate) (*verdict, error) {
	var v *verdict
	sure := len(found) > 0 && found[0].Match
	conflict := slices.IndexFunc(found, conflicts)
	switch {
	case sure && (found[0].Heading == text || c.treatment.adopts(text)):
		v = c.newVerdict(Matched, found[0].Heading, found[0].Reason)
		v.first = []Candidate{candidateOf(found[0])}
		return c.link(v, found[0].Record)
	case slices.Contains(c.treatment.rules.Values, text):
		return c.newVerdict(Valid, text, "In the profile's own list."), nil
	case len(c.treatment.loaded) == 0 && len(c.treatment.rules.Values) > 0:
		return c.newVerdict(NotFound, text, "Not in the profile's own list."), nil
	case len(c.treatment.loaded) == 0:
		return c.newVerdict(NotSearched, text, "None of the field's authorities is loaded."), nil
	case sure:
		v = c.newVerdict(Review, text, "A sure match, but the profile does not ask for the established form.")
	case conflict >= 0:
		// A fix could hide which of the two is wrong.
		v = c.newVerdict(Conflict, c.text, c.conflictReason(found))
		v.row.Doubt = "identifier"
	case len(found) > 0 && isValidString(found[0], text):
		return c.newVerdict(Valid, text, "Each part is established; the whole string has no record of its own."), nil
	case len(found) > 0 && (found[0].Score >= reviewScore || evidence.Of(found[0]).Has(compare.MainOnly, compare.Unconfirmed, compare.NotSubject) || isBornLater(found[0])):
		v = c.newVerdict(Review, text, found[0].Reason+unconfirmedParts(found))
		v.row.Doubt = found[0].Doubt
	default:
		v = c.newVerdict(NotFound, text, c.treatment.absence)
	}
	for i, f := range found[:min(len(found), shownCandidates)] {
		if f.Score >= shownScore || v.row.Status == Conflict || v.row.Status == Review && i == 0 {
			v.row.Candidates = append(v.row.Candidates, candidateOf(f))
		}
	}
	if c.treatment.kind == profile.Name {
		return v, nil
	}
	notes, err := reconcile.Notes(c.view, text)
	v.row.Reason = strings.Join(append(notes, v.row.Reason), " ")
	return v, err
}

// isBornLater is true of a namesake whom only the dates rule out. A person should see why there is no match.
func isBornLater(c reconcile.Candidate) bool {
	facts := evidence.Of(c)
	return facts.Has(compare.SameHeading, compare.SameName) && facts.Has(compare.Unborn, compare.DatesDiffer) && c.Score >= shownScore-10 &&
		!facts.Has(compare.DatesOmitted) && !facts.Has(compare.Initials, compare.MiddleOmitted, compare.RecordInitials)
}

func candidateOf(f reconcile.Candidate) Candidate {
	c := Candidate{ID: f.ID, Label: f.Heading, Authority: f.Authority, Type: f.Type, Score: f.Score, Reason: f.Reason}
	if f.Record != nil {
		c.URI = f.Record.URI()
	}
	return c
}

// conflicts reports whether the identifier's record is unlike the text, or the text's record has another identifier.
func conflicts(c reconcile.Candidate) bool {
	return evidence.Of(c).Has(compare.IdentifierAgrees) && evidence.Of(c).Has(compare.NameDiffers, compare.ForenameDiffers, compare.DatesDiffer, compare.SuffixDiffers, compare.NumberDiffers) ||
		evidence.Of(c).Has(compare.IdentifierDiffers) && evidence.Of(c).Has(compare.SameHeading)
}

func (c *valueCase) conflictReason(found []reconcile.Candidate) string {
	if at := slices.IndexFunc(found, func(f reconcile.Candidate) bool { return evidence.Of(f).Has(compare.IdentifierAgrees) }); at >= 0 {
		return fmt.Sprintf("The identifier in the file is that of %q.", found[at].Heading)
	}
	return "The identifier in the file is not that of this heading, and no loaded record has it."
}

func isValidString(c reconcile.Candidate, text string) bool {
	return len(c.Parts) > 0 && c.Heading == norm.NFC.String(text) && !slices.ContainsFunc(c.Parts, func(p reconcile.Part) bool { return !p.Valid })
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
