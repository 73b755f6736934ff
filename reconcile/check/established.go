package check

import (
	"fmt"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/reconcile"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/loss"
	"authrecon/reconcile/profile"
)

// inspect applies the rules in the light of the candidates, and reports whether the outcome is established.
func (in *inspection) inspect(candidates []reconcile.Candidate) bool {
	typed := in.text
	if slices.Contains(in.field.Values, typed) || in.isHeading(typed, candidates) {
		return true
	}
	in.applyRules()
	if lost := (loss.Rewrite{Old: typed, New: in.text, Name: in.field.Kind == profile.Name && !isBody(typed)}).Loss(); lost != "" && in.field.Controlled() {
		for i := range in.findings {
			if f := &in.findings[i]; isFixed(*f) {
				f.Fix, f.Suggestion = "", in.text
			}
		}
		in.text = typed
	}
	switch {
	case slices.Contains(in.field.Values, in.text):
		in.findings = slices.DeleteFunc(in.findings, func(f Finding) bool { return !isFixed(f) })
		return true
	case len(candidates) == 0:
		return false
	case candidates[0].Match && !IsPlaceholder(in.field, candidates[0].Heading):
		return in.adopt(typed, candidates[0])
	case in.isHeading(in.text, candidates):
		in.findings = slices.DeleteFunc(in.findings, func(f Finding) bool { return !isFixed(f) })
		return true
	}
	in.compareWith(candidates[0])
	return false
}

// isHeading reports whether the text is an established heading that no preferred authority spells otherwise.
func (in *inspection) isHeading(text string, candidates []reconcile.Candidate) bool {
	bare := text
	if in.field.Severity(profile.FinalStop) == profile.Off {
		bare = strings.TrimRight(text, ".,")
	}
	for i, c := range candidates {
		if (c.Heading == text || c.Heading == bare) && established(c) {
			return i == 0 || !candidates[0].Match || candidates[0].Authority == c.Authority
		}
	}
	return false
}

func established(c reconcile.Candidate) bool {
	if c.Record != nil {
		return !c.Record.Cancelled && !c.Record.SubdivisionOnly && !c.Record.Reference && !c.Has(feature.NotSubject.String())
	}
	return c.Authority == authorities.LCSH && !slices.ContainsFunc(c.Parts, func(p reconcile.Part) bool { return !p.Valid })
}

// adopt takes a sure match's heading, which settles what the rules could only doubt.
func (in *inspection) adopt(typed string, c reconcile.Candidate) bool {
	if severity := in.field.Severity(profile.EstablishedForm); severity == profile.Off || severity == profile.Info {
		in.doubt(profile.EstablishedForm, c.Heading, establishedAs(c))
		return in.text == c.Heading
	}
	if c.Loses != "" {
		in.doubt(profile.EstablishedForm, c.Heading, establishedAs(c)+" That form would lose "+c.Loses+".")
		return false
	}
	in.findings = slices.DeleteFunc(in.findings, func(f Finding) bool { return !isFixed(f) && f.Rule != profile.NameOrder })
	for i := range in.findings {
		if f := &in.findings[i]; !isFixed(*f) {
			f.Severity, f.Message, f.Fix, f.Suggestion = in.field.Severity(f.Rule), surnameFirst, c.Heading, ""
		}
	}
	if c.Type != authorities.Person && c.Type != "" || !strings.Contains(c.Heading, ",") {
		in.findings = slices.DeleteFunc(in.findings, func(f Finding) bool { return f.Rule == profile.NameOrder })
	}
	if suffix := droppedSuffix(typed, c); suffix != "" {
		in.fix(profile.NameSuffix, c.Heading, "The name lacks its "+suffix+", which is part of it.")
	}
	if len(in.findings) == 0 {
		in.text = typed
	}
	in.fix(profile.EstablishedForm, c.Heading, establishedAs(c))
	return true
}

func establishedAs(c reconcile.Candidate) string {
	return fmt.Sprintf("%s has this as “%s” (%s).", c.Authority.Title(), c.Heading, c.ID)
}

func droppedSuffix(text string, c reconcile.Candidate) string {
	readings := headings.ParsePerson(text)
	if c.Type != authorities.Person || len(readings) == 0 || readings[0].Suffix != "" {
		return ""
	}
	return headings.ParsePersonHeading(c.Heading).Suffix
}

// compareWith warns of what the best candidate shows, though it is no sure match.
// A name that merely resembles another is no finding: most people have no record.
func (in *inspection) compareWith(c reconcile.Candidate) {
	has := func(ids ...feature.ID) bool {
		return slices.ContainsFunc(ids, func(id feature.ID) bool { return c.Has(id.String()) })
	}
	authority := c.Authority.Title()
	switch {
	case !c.Review:
	case has(feature.UsedInstead) && c.Parts != nil:
		in.doubt(profile.NearHeading, c.Heading, authority+" bars this name from use as a subject, and gives another.")
	case has(feature.UsedInstead):
		in.doubt(profile.NearHeading, strings.Replace(in.text, headings.SplitSubject(in.text)[0], c.Heading, 1), authority+" bars this name from use as a subject, and gives another.")
	case has(feature.NotSubject) && c.Record != nil:
		in.doubt(profile.NearHeading, c.Record.SubjectHeading, authority+" bars this name from use as a subject.")
	case has(feature.Cancelled, feature.Split):
		in.doubt(profile.NearHeading, "", authority+" has cancelled this heading; choose its successor.")
	case has(feature.SuffixOmitted) && droppedSuffix(in.text, c) != "":
		in.doubt(profile.NameSuffix, c.Heading, fmt.Sprintf("%s has “%s”. If that is this person, the %s belongs to the name.",
			authority, c.Heading, droppedSuffix(in.text, c)))
	case in.field.Kind == profile.Name || c.Type == authorities.Person || has(feature.UnconfirmedPart):
	case slices.ContainsFunc(c.Parts, func(p reconcile.Part) bool { return fold.StartsLower(p.Text) }): // "Steam--engineering" is a phrase
	case has(feature.Converted):
		in.doubt(profile.NearHeading, c.Heading, "FAST has the parts of this string as separate headings.")
	case has(feature.Composed, feature.Corrected, feature.Misspelt, feature.LettersExchanged):
		in.doubt(profile.NearHeading, c.Heading, fmt.Sprintf("This is close to “%s” in %s; check the spelling.", c.Heading, authority))
	}
}
