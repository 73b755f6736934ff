package clean

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/cells"
	"authrecon/internal/lists"
	"authrecon/reconcile"
	"authrecon/reconcile/check"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/internal/cited"
	"authrecon/reconcile/internal/compare"
	"authrecon/reconcile/profile"
)

// decider gives each distinct value its verdicts.
type decider struct {
	*Job
	view      *index.View
	matcher   *reconcile.Matcher
	checker   *check.Checker
	decisions *Decisions
	answers   map[*decision]answer
	// forms has the user's own forms, and unlinked the values that have no record as they read once fixed, each after its kind and a tab.
	forms, unlinked map[string]bool
	// span is the time of the file's dated items.
	span headings.Year
}

const sampleNotice = "ONLY THE STARTER SET WAS SEARCHED. It is a small sample, so \"not found\" says nothing about the real authority files, " +
	"and a name that matched may have namesakes there. Load them, then clean the original file again."

// prepare finds which of each field's authorities are loaded, and reads the decisions.
func (d *decider) prepare(ctx context.Context) error {
	d.span = d.usualSpan()
	if d.view.Sample() {
		d.notice(sampleNotice)
	}
	for _, problem := range d.view.Problems() {
		d.notice(problem.Error())
	}
	if err := cmp.Or(d.checkChoices(), d.scopeFields()); err != nil {
		return err
	}
	if d.decisions != nil {
		d.notices = append(d.notices, d.decisions.notices...)
	}
	return d.understand(ctx)
}

func (d *decider) scopeFields() error {
	loaded := loadedIn(d.view)
	fieldsLacking := map[string][]string{}
	for _, t := range d.fields.treatments {
		var missing []authorities.Authority
		if unmixed := d.fields.unmixed(t.rules, t.chosen, loaded); len(unmixed) < len(t.rules.Authorities) {
			if t.rules.Authorities = unmixed; slices.Contains(loaded, authorities.FAST) {
				d.notice("Subjects, places and genres are written in LC's forms, and not in FAST's, so that no column mixes the two. To have FAST's, choose it for the column.")
			}
		}
		isList := func(a authorities.Authority) bool { return d.view.Snapshot(a).Manifest().IsList() }
		t.loaded, missing = lists.Scope(d.view, t.rules)
		t.preferred, _ = lists.Scope(d.view, &profile.Field{Authorities: t.preferred})
		t.preferred = slices.DeleteFunc(t.preferred, func(a authorities.Authority) bool { return !isList(a) })
		if t.foreign || t.language != "" && !t.chosen {
			// A list is not the vocabulary whose code it has for a name, and AAT is no list.
			t.loaded = slices.DeleteFunc(t.loaded, func(a authorities.Authority) bool { return isList(a) == t.foreign })
		}
		if t.untouched = t.stated && len(t.loaded) == 0 && (t.foreign || t.Guarded); t.untouched && len(missing) == 0 {
			continue
		}
		if t.language != "" {
			d.notice(fmt.Sprintf("Terms of %s that are tagged %q are left alone, because the vocabularies are in English. "+
				"If they are English after all, ask for any language.", strings.Join(t.names, ", "), t.language))
			missing = nil
		}
		t.absence = "Nothing close in " + titlesOf(t.loaded) + "."
		for _, a := range missing {
			// One that is damaged must not pass for one that was never loaded.
			if _, err := d.view.Scope(a); err != nil && !errors.Is(err, index.ErrNotLoaded) {
				return err
			}
		}
		if t.chosen && len(t.rules.Authorities) == 0 {
			d.notice("None of the chosen authorities suits " + strings.Join(t.names, ", ") + ", which is not searched.")
		} else if len(missing) > 0 || len(t.loaded)+len(t.rules.Values) == 0 && t.language == "" {
			lack := cmp.Or(titlesOf(missing), "a local list")
			fieldsLacking[lack] = append(fieldsLacking[lack], t.names...)
		}
	}
	for _, lack := range slices.Sorted(maps.Keys(fieldsLacking)) {
		names := slices.Compact(slices.Sorted(slices.Values(fieldsLacking[lack])))
		if shown := 5; len(names) > shown+1 {
			names = append(names[:shown], fmt.Sprintf("%d more", len(names)-shown))
		}
		d.notice(fmt.Sprintf("Not loaded, and so not searched for %s: %s.", strings.Join(names, ", "), lack))
	}
	return nil
}

func titlesOf(searched []authorities.Authority) string {
	titles := make([]string, len(searched))
	for i, a := range searched {
		titles[i] = a.Title()
	}
	return strings.Join(titles, ", ")
}

func (d *decider) decideAll(ctx context.Context, entries []*entry) error {
	const every = 32
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	var progress sync.Mutex
	for range cmp.Or(max(d.options.Workers, 0), runtime.GOMAXPROCS(0)) {
		group.Go(func() (err error) {
			var e *entry
			defer func() {
				// A panic here would be out of reach of the server's own recovery.
				if p := recover(); p != nil {
					err = fmt.Errorf("a bug in authrecon, in matching %q: %v\n%s", e.text, p, debug.Stack())
				}
			}()
			for at := int(next.Add(1)) - 1; at < len(entries); at = int(next.Add(1)) - 1 {
				e = entries[at]
				if err := cmp.Or(context.Cause(ctx), d.decide(ctx, e)); err != nil {
					return err
				}
				if at%every == 0 && progress.TryLock() {
					d.options.OnProgress(Progress{"matching", min(int(next.Load()), len(entries)), len(entries)})
					progress.Unlock()
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// decide sets the entry's verdicts. Years that lead to the same end share one.
func (d *decider) decide(ctx context.Context, e *entry) error {
	c := &valueCase{decider: d, entry: e, items: otherItems}
	verdicts := make([]*verdict, len(e.years))
	years := make([]headings.Year, len(e.years))
	for i, number := range e.years {
		years[i] = d.yearList[number]
	}
	var distinct []*verdict
	for _, i := range probingOrder(years) {
		v, err := c.verdictIn(ctx, years[i])
		if err != nil {
			return fmt.Errorf("matching %q: %w", shorten(e.text, 100), err)
		}
		v.record, v.lead, v.first = nil, nil, nil
		if e.open == nil && d.described && (v.open || v.decision != nil && v.decision.items != "") {
			e.open = &openName{name: cited.NameOf(compare.NewQuery(headings.Repair(e.text)))}
		}
		same := slices.IndexFunc(distinct, v.agrees)
		if same < 0 {
			same, distinct = len(distinct), append(distinct, v)
		}
		verdicts[i] = distinct[same]
	}
	if e.verdicts = verdicts; len(distinct) == 1 {
		e.verdicts = distinct
	}
	return nil
}

// valueCase is the work on one distinct value.
type valueCase struct {
	*decider
	*entry
	// timeless is the verdict for every year, once it is known that years make no difference.
	timeless *verdict
	probes   probes
	// item is the one that the value is judged in, if any, and items is the scope of the decisions that apply.
	item  clues
	items string
}

func (c *valueCase) newVerdict(status Status, text, reason string) *verdict {
	return &verdict{
		outcome: format.Outcome{Status: format.Status(status), Text: text},
		row: Value{
			Value: c.text, Kind: string(c.treatment.kind), Status: status, Result: text, Reason: reason, Identifier: c.identifier,
		},
	}
}

// link makes the record the verdict's.
func (c *valueCase) link(v *verdict, r *authorities.Record) (*verdict, error) {
	links, err := reconcile.LinksOf(c.view, r)
	v.outcome.Record = brief(r)
	for _, id := range c.ids {
		if part, _ := c.record(id); part != nil && compare.NamesPart(part, c.text) { // the matcher has met any error
			v.outcome.PartIDs = append(v.outcome.PartIDs, id)
		}
	}
	v.record = r
	v.outcome.Links, v.row.ID, v.row.URI, v.row.Authority = links, r.ID, r.URI(), r.Authority
	return v, err
}

func (c *valueCase) verdictIn(ctx context.Context, year headings.Year) (*verdict, error) {
	v, err := c.settled(ctx, year)
	if err == nil && v != nil && !c.treatment.allows(v, c.text) {
		v = nil
	}
	if err == nil && v != nil && v.row.Status == Matched {
		v, err = c.preferred(ctx, v)
	} else if err == nil && v == nil {
		if v, err = c.automatic(ctx, year); err == nil {
			v, err = c.overruled(ctx, v, year)
		}
	}
	if err != nil {
		return nil, err
	}
	if v.row.Status == Decided {
		c.afterDecision(v)
	}
	return v, nil
}

// allows keeps a decision that was made for LC's vocabularies off the same words in a field that names another.
func (t *treatment) allows(v *verdict, text string) bool {
	if r := v.outcome.Record; t.foreign && r != nil {
		return slices.Contains(t.loaded, r.Authority)
	}
	return !t.foreign || !t.untouched && v.outcome.Text == text
}

// overruled applies a decision on the text that a fix or a match has made, as a second cleaning would.
func (c *valueCase) overruled(ctx context.Context, v *verdict, year headings.Year) (*verdict, error) {
	if v.outcome.Text == c.text || c.decisions == nil {
		return v, nil
	}
	changed := *c.entry
	changed.text = v.outcome.Text
	decided, err := (&valueCase{decider: c.decider, entry: &changed, items: c.items}).settled(ctx, year)
	if err != nil || decided == nil || decided.row.Status == Matched || !c.treatment.allows(decided, changed.text) {
		return v, err
	}
	// The decision stays in the report under its own value.
	decided.decision, decided.row.Decision = nil, ""
	decided.row.Value, decided.row.Findings = c.text, v.row.Findings
	decided.row.Reason = fmt.Sprintf("Your decision on %q.", changed.text)
	return decided, nil
}

// settled is the verdict that the user has given, now or in an earlier cleaning, or nil.
func (c *valueCase) settled(ctx context.Context, year headings.Year) (*verdict, error) {
	byHand := c.earlier == format.Decided || c.earlier == format.Kept
	if row := c.decisions.find(c.entry, year, c.items); row != nil && (c.earlier != format.Decided || row.identifier == c.identifier) {
		v, err := c.answered(ctx, row, year)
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

func (c *valueCase) answered(ctx context.Context, row *decision, year headings.Year) (*verdict, error) {
	const longestChain = 10
	a := c.answers[row]
	// The user's form may itself have a decision.
	for range longestChain {
		next := c.decisions.find(&entry{entryKey: entryKey{treatment: c.treatment, text: a.form}}, year, otherItems)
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
	found, err := c.match(ctx, form, headings.Year{}, nil)
	if err == nil && len(found) > 0 && found[0].Match && found[0].Heading == form {
		return c.link(v, found[0].Record)
	}
	return v, err
}
