package clean

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/cells"
	"authrecon/internal/lists"
	"authrecon/reconcile"
	"authrecon/reconcile/check"
	"authrecon/reconcile/profile"
)

// answer is a decision as it is understood: keep, none, an entity, or a form of the user's own.
type answer struct {
	keep, none bool
	entity     *reconcile.Entity
	form       string
}

// understand looks up every decision, so that a wrong one stops the job before anything is written.
func (d *decider) understand(ctx context.Context) error {
	d.answers, d.forms, d.unlinked = map[*decision]answer{}, map[string]bool{}, map[string]bool{}
	if d.decisions == nil {
		return nil
	}
	var wrong faults
	lapsed := map[*decision]error{}
	for _, row := range d.decisions.rows {
		a, err := d.answerTo(ctx, row)
		fault, isFault := errors.AsType[*InputError](err)
		switch {
		case isFault && (row.row == 0 || errors.Is(err, errWithdrawn)):
			lapsed[row] = fault
			continue
		case isFault:
			wrong.sheet = row.sheet
			wrong.add(row.row, fault)
		case err != nil:
			return err
		}
		if a.none { // it must hold for the value as it will be fixed, too
			fixed := check.Value(d.fields.profile.OfKind(profile.Kind(cmp.Or(row.kind, string(profile.Name)))), row.value, nil).Corrected
			if fixed != row.value && row.years+row.items+row.item+row.identifier == "" {
				d.unlinked[row.kind+"\t"+fixed] = true
			}
		}
		if d.answers[row] = a; a.form != "" && row.item == "" {
			d.forms[row.kind+"\t"+a.form] = true
			for _, separator := range d.fields.separators() {
				for _, span := range cells.Split(a.form, separator) {
					d.forms[row.kind+"\t"+a.form[span.Start:span.End]] = true
				}
			}
		}
	}
	if err := wrong.err(); err != nil {
		return inputErrorf("the decisions file: %w", err)
	}
	d.setAside(lapsed)
	return nil
}

// errWithdrawn is wrapped by the fault of a decision for a local record that is no longer in use.
var errWithdrawn = errors.New("has been withdrawn")

// setAside goes on without the decisions that have lapsed. The report still carries them.
func (d *decider) setAside(lapsed map[*decision]error) {
	if len(lapsed) == 0 {
		return
	}
	const named = 3
	standing, told := NewDecisions(nil), 0
	for _, row := range d.decisions.rows {
		if lapsed[row] == nil {
			standing.add(row)
		} else if told++; told <= named {
			d.notice(fmt.Sprintf("The decision on %q is set aside, and the value is asked about again: %v.", row.value, lapsed[row]))
		}
	}
	if told > named {
		d.notice(fmt.Sprintf("%d more decisions are set aside, because their records are not loaded or no longer in use.", told-named))
	}
	d.decisions = standing
}

// Meaning is what a decision comes to with the authorities that are loaded.
type Meaning struct {
	Decision
	// Place is its row in the file that it was read from, if any.
	Place string
	// Heading is the record's or the user's own, and "" for keep and none. Entity is the record or composed string, if there is one.
	Heading string
	Entity  *reconcile.Entity
	// Fault says why it cannot be applied. Lapsed is set if that is only because its record is not loaded or no longer in use.
	Fault  error
	Lapsed bool
}

// Meanings looks up every decision, in their order. The rows that have only a note or the user's own columns come last.
func (d *Decisions) Meanings(ctx context.Context, view *index.View) ([]Meaning, error) {
	reader := &decider{view: view, matcher: reconcile.New(view, reconcile.Balanced)}
	meanings := make([]Meaning, 0, len(d.rows)+len(d.remarks))
	for _, row := range d.rows {
		a, err := reader.answerTo(ctx, row)
		if _, isFault := errors.AsType[*InputError](err); err != nil && !isFault {
			return nil, err
		}
		m := Meaning{Decision: row.exported(), Heading: a.form, Entity: a.entity, Fault: err}
		_, m.Lapsed = errors.AsType[missingRecord](err)
		if a.entity != nil {
			m.Heading = a.entity.Heading
		}
		if row.row > 0 {
			m.Place = placeOfRow(row.sheet, row.row)
		}
		meanings = append(meanings, m)
	}
	for _, row := range d.remarks {
		meanings = append(meanings, Meaning{Decision: row.exported()})
	}
	return meanings, nil
}

// Notices are what the user should know of the file that the decisions were read from.
func (d *Decisions) Notices() []string { return slices.Clone(d.notices) }

// missingRecord is the fault of a decision that may have been right when it was made.
type missingRecord struct{ error }

func (m missingRecord) Unwrap() error { return m.error }

func missingRecordf(format string, args ...any) error {
	return &InputError{missingRecord{fmt.Errorf(format, args...)}}
}

const headingPrefix = "heading:"

var (
	// remarks are what people write in a column of decisions, and are no headings.
	remarks = strings.Fields(`yes no y n x ok okay true false accept accepted reject rejected approve approved skip ignore delete remove drop
		match matched review check todo maybe unsure same change fix replace use leave local proposed candidate correct wrong done keeps kept`)
	// idShape is that of an id, right or wrong, and of hardly any heading.
	idShape = regexp.MustCompile(`^(?i:https?://|www\.|\((?:dlc|ocolc|viaf)\)|(?:n[bors]?|sh|gf|fst|tgm|viaf|lccn):? *\d[\w -]*$)|^[a-z][\w-]*:\S+$|^[a-z]+\d\w*$|^[A-Z]{1,3}\d{3,}$`)
)

func isKeep(answer string) bool {
	return strings.EqualFold(strings.Trim(answer, `"'“”‘’.`), "keep")
}

// isNone takes the one word only in small letters: with a capital, earlier releases took it for a heading.
func isNone(answer string) bool {
	return answer == "none" || strings.EqualFold(answer, "none of these")
}

func (d *decider) answerTo(ctx context.Context, row *decision) (answer, error) {
	text := ValueKey(row.answer)
	if isKeep(text) || isNone(text) {
		return answer{keep: isKeep(text), none: isNone(text)}, nil
	}
	if len(text) > reconcile.MaxQueryBytes {
		return answer{}, inputErrorf("the decision is longer than any heading")
	}
	if form, ok := strings.CutPrefix(text, headingPrefix); ok && strings.TrimSpace(form) != "" {
		return answer{form: strings.TrimSpace(form)}, nil
	}
	id, err := restoreNumber(text)
	if err != nil {
		return answer{}, err
	}
	entity, err := d.lookUp(ctx, id)
	if err == nil && entity != nil && entity.Record != nil && entity.Record.Local {
		chosen := entity.Record
		current, err := lists.Current(d.view, chosen)
		if err != nil {
			return answer{}, err
		}
		if entity = entityOf(current); entity == nil {
			return answer{}, missingRecordf("%s (%s) %w", chosen.ID, chosen.Heading, errWithdrawn)
		}
	}
	if err != nil || entity != nil {
		return answer{entity: entity}, errors.Join(err, checkEntity(row, entity))
	}
	if _, isID := authorities.ParseID(id); isID || idShape.MatchString(id) {
		return answer{}, missingRecordf("no loaded authority has the id %q, given for %q; check it, or load its authority", text, row.value)
	}
	key := headings.Key(text)
	firstWord, _, _ := strings.Cut(key, " ")
	oneSmallWord := key == firstWord && text == strings.ToLower(text) && text != strings.ToUpper(text)
	if key != headings.Key(row.value) && (oneSmallWord || slices.Contains(remarks, key) || firstWord == "keep" || firstWord == "candidate") ||
		!strings.ContainsFunc(text, unicode.IsLetter) || strings.HasPrefix(text, "#") || strings.HasPrefix(text, "=") {
		return answer{}, inputErrorf(`%q is no decision for %q; write an id, a heading, none or keep (or "%s %s" if that is the heading)`,
			text, row.value, headingPrefix, text)
	}
	return answer{form: text}, nil
}

func checkEntity(row *decision, e *reconcile.Entity) error {
	switch {
	case e == nil || e.Record == nil:
	case e.Record.Cancelled:
		return missingRecordf("%s (%s) has been cancelled; use %s", e.ID, e.Heading, strings.Join(append(slices.Clone(e.Record.Successors), "another id, a heading or keep"), " or "))
	case row.kind == "name" && !authorities.Name.Admits(e.Record):
		return inputErrorf("%s is %q, which is no name; check the id given for %q", e.ID, e.Heading, row.value)
	}
	return nil
}

var (
	scientific    = regexp.MustCompile(`^(\d)(?:[.,](\d+))?[eE]\+?(\d+)$`)
	groupedDigits = regexp.MustCompile(`^\d{1,3}(?:[,.' ]\d{3})+(?:[.,]00?)?$|^\d+[.,]00?$`)
	decimals      = regexp.MustCompile(`[.,]00?$`)
)

// restoreNumber undoes what a spreadsheet does to a VIAF number, unless digits are lost.
func restoreNumber(text string) (string, error) {
	const preciseDigits = 15
	number, lost := text, false
	if m := scientific.FindStringSubmatch(text); m != nil {
		exponent, err := strconv.Atoi(m[3])
		number = m[1] + m[2]
		lost = err != nil || len(m[2]) != exponent || len(number) > preciseDigits
	} else if groupedDigits.MatchString(text) {
		number = strings.Map(func(r rune) rune {
			if unicode.IsDigit(r) {
				return r
			}
			return -1
		}, decimals.ReplaceAllString(text, ""))
	}
	if lost || len(number) > preciseDigits+1 && strings.Trim(number, "0123456789") == "" && strings.Trim(number[preciseDigits:], "0") == "" {
		return "", inputErrorf("%s is a VIAF number that the spreadsheet has rounded; write its address instead, as in http://viaf.org/viaf/50566653", text)
	}
	return number, nil
}

// lookUp finds what an id, a URI or a local list's "list:id" stands for. It is nil if nothing does.
func (d *decider) lookUp(ctx context.Context, id string) (*reconcile.Entity, error) {
	link, published := authorities.ParseID(id)
	if !published {
		list, local, _ := strings.Cut(id, ":")
		link = authorities.Link{Scheme: authorities.Scheme(list), ID: local}
	}
	r, err := d.record(link)
	if r != nil || err != nil {
		return entityOf(r), err
	}
	if e, err := reconcile.Lookup(d.view, id); e != nil || err != nil || !published {
		return e, err
	}
	// The id may be one that a loaded record links to, or has replaced.
	found, err := d.matcher.Match(ctx, reconcile.Query{IDs: []authorities.Link{link}, Limit: 1})
	if err != nil || len(found) == 0 || !found[0].Match {
		return nil, err
	}
	return &found[0].Entity, nil
}

// record is nil unless the link's own authority is loaded and has it.
func (d *decider) record(link authorities.Link) (*authorities.Record, error) {
	s := d.view.Snapshot(authorities.Authority(link.Scheme))
	if s == nil || link.ID == "" {
		return nil, nil
	}
	r, err := s.Record(link.ID)
	if err != nil {
		return nil, fmt.Errorf("reading %s: %w", link.ID, err)
	}
	return r, nil
}

func entityOf(r *authorities.Record) *reconcile.Entity {
	if r == nil {
		return nil
	}
	return &reconcile.Entity{ID: r.ID, Heading: r.Heading, Authority: r.Authority, Type: r.Type, Record: r}
}
