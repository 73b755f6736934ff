package clean

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"authrecon/authorities"
	"authrecon/internal/cells"
	"authrecon/internal/fold"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/loss"
	"authrecon/reconcile/profile"
)

// gate is where every automatic rewrite passes, whatever made it and whatever the format.
// What the new text would lose is carried over, or the value stays as it is and goes to review.
func (c *valueCase) gate(v *verdict) (*verdict, error) {
	t, o := c.treatment, &v.outcome
	if r := cmp.Or(o.Record, v.lead); t.foreign && r != nil && vocabulary.Of(r.Authority).LowerCase && fold.StartsUpper(c.text) {
		first, size := utf8.DecodeRuneInString(o.Text)
		o.Text = string(unicode.ToUpper(first)) + o.Text[size:] // as catalogues write AAT's "photographs"
		v.row.Result = o.Text
	}
	if o.Text == c.text {
		return v, nil
	}
	lost := ""
	if v.match != nil {
		lost = v.match.Loses
	}
	if id, ok := authorities.ParseID(c.text); ok && slices.Contains(c.ids, id) && c.earlier == "" {
		lost = "" // the file has the identifier beside the text too
	}
	switch separator := t.separator; {
	case t.Fixed || o.Record != nil && (c.within != "" || slices.Contains(keptBesideLink, lost)):
		// The link is all that is added.
		if o.Text, o.Lead, v.row.Result = c.text, nil, c.text; o.Record != nil {
			v.row.Reason += fmt.Sprintf(" The text stays, and is linked to %q.", o.Record.Heading)
		}
	case t.TitleOnly && isUnderName(cmp.Or(v.record, v.lead)):
		return c.held(v, "main entry", "Its heading is entered under a name, which needs a 1XX and a 240."), nil
	case lost != "":
		return c.held(v, "would lose "+lost, fmt.Sprintf("%q would lose %s.", o.Text, lost)), nil
	case (v.match == nil || v.match.Has(feature.Role.String())) && !c.carryRoles(v):
		return c.held(v, "would lose a role", fmt.Sprintf("%q would lose the role, for which this file has no other place.", o.Text)), nil
	case len(cells.Split(o.Text, separator)) > 1:
		return c.held(v, "separator", fmt.Sprintf("%q holds %q, and would be read as several values.", o.Text, separator)), nil
	case strings.ContainsAny(o.Text, t.Forbidden) && !strings.ContainsAny(c.text, t.Forbidden):
		return c.held(v, "separator", fmt.Sprintf("%q holds one of %q, which the platform would misread.", o.Text, t.Forbidden)), nil
	case o.Record == nil && t.kind == profile.Name:
		if thing, err := loss.InvertsThing(c.view, c.text, o.Text); thing || err != nil {
			return c.held(v, "name order", "Its last word is an ordinary one and no loaded name's surname, so it may be no person."), err
		}
	}
	return v, nil
}

// keptBesideLink are the losses that are avoided by linking the value and leaving its text.
var keptBesideLink = []string{feature.OtherScript.Row().Loses, feature.TextIsIdentifier.Row().Loses, feature.CountryAdded.Row().Loses}

// isUnderName reports whether a record is a work's, whose heading starts with its author. It accepts nil.
func isUnderName(r *authorities.Record) bool {
	return r != nil && r.MARC != "" && !strings.HasPrefix(r.MARC, "130")
}

// held leaves the value as it is, and offers what it would have become.
func (c *valueCase) held(v *verdict, doubt, reason string) *verdict {
	held := c.newVerdict(Review, c.text, reason)
	held.row.Doubt, held.row.Findings, held.row.Candidates = doubt, v.row.Findings, v.row.Candidates
	if held.row.Probability = v.row.Probability; v.match != nil && v.lead == nil {
		held.row.Candidates = []Candidate{candidateOf(*v.match)}
	}
	if held.scope = v.row.ID; v.outcome.Record == nil {
		held.row.Proposed = v.outcome.Text
	}
	return held
}

// carryRoles gives the roles that the new text lacks to the format or, failing that, puts them
// back after the name. It reports false for one that has no place, as "edited by" has none there.
func (c *valueCase) carryRoles(v *verdict) bool {
	o := &v.outcome
	if c.treatment.kind != profile.Name && (o.Record == nil || !authorities.Name.Admits(o.Record)) && !c.treatment.TakesRoles {
		return true
	}
	text := o.Text
	for _, role := range (loss.Rewrite{Old: c.text, New: o.Text}).Roles() {
		switch {
		case c.treatment.TakesRoles:
			o.Roles = append(o.Roles, role.Term)
		case role.Leads:
			return false
		default:
			text += ", " + role.Typed
		}
	}
	o.Text, v.row.Result = text, text
	return true
}

// afterDecision keeps a role where the format has a place for it. The text is the user's own affair, unless it cannot be written.
func (c *valueCase) afterDecision(v *verdict) {
	if c.treatment.TakesRoles && v.outcome.Roles == nil {
		c.carryRoles(v)
	}
	if c.treatment.Fixed {
		v.outcome.Text, v.outcome.Parts, v.row.Result = c.text, nil, c.text
	}
}
