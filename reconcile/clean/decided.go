package clean

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/cells"
	"authrecon/reconcile/check"
	"authrecon/reconcile/clean/internal/format"
)

// occasion is where a value stands, as far as a decision can be limited to it.
type occasion struct {
	item *keptItem
	// scope is what the report's column "items" would say.
	scope string
}

func (d *decider) decisionOn(e *entry, at occasion) *decision {
	return d.decisions.find(e, at)
}

// allows keeps a decision that was made for LC's vocabularies off the same words in a field that names another.
func (t *treatment) allows(v *verdict, text string) bool {
	if r := v.outcome.Record; t.foreign && r != nil {
		return slices.Contains(t.loaded, r.Authority)
	}
	return !t.foreign || !t.untouched && v.outcome.Text == text
}

// overruled applies a decision on the text that a fix or a match has made, as a second cleaning would.
func (c *valueCase) overruled(ctx context.Context, v *verdict, at occasion) (*verdict, error) {
	if v.outcome.Text == c.text || c.decisions == nil {
		return v, nil
	}
	changed := *c.entry
	changed.text = v.outcome.Text
	decided, err := (&valueCase{decider: c.decider, entry: &changed, leads: c.leads}).given(ctx, at)
	if err != nil || decided == nil || decided.row.Status == Matched || !c.treatment.allows(decided, changed.text) {
		return v, err
	}
	// The decision stays in the report under its own value.
	decided.decision, decided.row.Decision = nil, ""
	decided.row.Value, decided.row.Findings = c.text, v.row.Findings
	decided.row.Reason = fmt.Sprintf("Your decision on %q.", changed.text)
	return decided, nil
}

// given is the verdict that the user has given, now or in an earlier cleaning, or nil.
func (c *valueCase) given(ctx context.Context, at occasion) (*verdict, error) {
	byHand := c.earlier == format.Decided || c.earlier == format.Kept
	if row := c.decisionOn(c.entry, at); row != nil && (c.earlier != format.Decided || row.identifier == c.identifier) {
		v, err := c.answered(ctx, row, at)
		if err != nil {
			return nil, err
		}
		if v.decision, v.row.Decision = row, row.answer; byHand && v.outcome.Text == c.text && v.outcome.Record == nil {
			v.outcome.Status, v.row.Status = c.earlier, Status(c.earlier)
		}
		return v, nil
	}
	r, err := c.recordInFile()
	switch {
	case err != nil:
		return nil, err
	case byHand && r != nil:
		return c.link(c.newVerdict(Status(c.earlier), c.text, "Your decision in an earlier cleaning."), r)
	case c.earlier == format.Kept || byHand && len(c.ids) == 0:
		return c.newVerdict(Status(c.earlier), c.text, "Your decision in an earlier cleaning."), nil
	case r != nil && (c.earlier == format.Matched || slices.Contains(c.treatment.loaded, r.Authority)):
		return c.link(c.newVerdict(Matched, c.text, "The established heading; the identifier agrees."), r)
	case len(c.ids) == 0 && (c.unlinked["\t"+c.text] || c.unlinked[string(c.treatment.kind)+"\t"+c.text]):
		return c.newVerdict(Decided, c.text, "Your decision on another spelling: none of the candidates."), nil
	case len(c.ids) == 0 && (c.forms["\t"+c.text] || c.forms[string(c.treatment.kind)+"\t"+c.text]):
		v, err := c.ownForm(ctx, c.text, "Your form for another value.")
		if err == nil && v.outcome.Record != nil {
			return nil, nil
		}
		return v, err
	}
	return nil, nil
}

// recordInFile is the record of the file's one identifier, if the value is its heading.
func (c *valueCase) recordInFile() (*authorities.Record, error) {
	if len(c.ids) != 1 {
		return nil, nil
	}
	r, err := c.record(c.ids[0])
	if err != nil || r == nil || r.Cancelled || r.Heading != c.text {
		return nil, err
	}
	return r, nil
}

func (c *valueCase) answered(ctx context.Context, row *decision, at occasion) (*verdict, error) {
	const longestChain = 10
	a := c.answers[row]
	// The user's form may itself have a decision.
	for range longestChain {
		next := c.decisionOn(&entry{entryKey: entryKey{treatment: c.treatment, text: a.form}}, occasion{at.item, otherItems})
		if a.form == "" || next == nil || c.answers[next].keep || c.answers[next].none || c.answers[next].form == a.form {
			break
		}
		a = c.answers[next]
	}
	switch {
	case a.keep:
		return c.newVerdict(Kept, c.text, "Your decision."), nil
	case a.none:
		return c.fixedOnly()
	case a.entity == nil:
		return c.ownForm(ctx, a.form, "Your decision.")
	case a.entity.Record == nil:
		return c.newVerdict(Decided, a.entity.Heading, "Your decision."), nil
	}
	if r := a.entity.Record; !sharesWord(c.text, r) {
		v, err := c.link(c.newVerdict(Decided, r.Heading, "Your decision."), r)
		v.row.addFinding(Finding{"decision-unlike", "warning", "The record that was chosen shares no word with the value; check its id."})
		return v, err
	}
	return c.link(c.newVerdict(Decided, a.entity.Heading, "Your decision."), a.entity.Record)
}

// fixedOnly is the verdict of "none of these": no record, and the safe fixes.
func (c *valueCase) fixedOnly() (*verdict, error) {
	const reason = "Your decision: none of the candidates."
	checked := check.Value(c.treatment.rules, c.text, nil)
	v, err := c.gate(c.newVerdict(Decided, cmp.Or(checked.Corrected, c.text), reason))
	if err == nil && (v.row.Status != Decided || c.treatment.language != "") {
		v = c.newVerdict(Decided, c.text, reason)
	}
	return v, err
}

func sharesWord(text string, r *authorities.Record) bool {
	const start = 4
	forms := " " + headings.Key(strings.Join(r.Forms(), " "))
	return slices.ContainsFunc(strings.Fields(headings.Key(text)), func(word string) bool {
		return len(word) > 1 && strings.Contains(forms, " "+word[:min(len(word), start)])
	})
}

// ownForm is a heading that the user typed. It gets a link only if it is surely a record's heading.
func (c *valueCase) ownForm(ctx context.Context, form, reason string) (*verdict, error) {
	v := c.newVerdict(Decided, form, reason)
	if spans := cells.Split(form, c.treatment.separator); len(spans) > 1 {
		for _, span := range spans {
			part, err := c.ownForm(ctx, form[span.Start:span.End], reason)
			if err != nil {
				return nil, err
			}
			v.outcome.Parts = append(v.outcome.Parts, &part.outcome)
		}
		return v, nil
	}
	found, err := c.match(ctx, form, clues{}, nil)
	if err == nil && len(found) > 0 && found[0].Match && found[0].Heading == form {
		return c.link(v, found[0].Record)
	}
	return v, err
}
