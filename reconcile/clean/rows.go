package clean

import (
	"slices"
	"strings"
)

// otherItems is the scope of a row or decision for the items that point to no record.
const otherItems = "other"

// sharedRow is a row of the report with the verdicts that it stands for.
type sharedRow struct {
	*verdict
	// years are the labels of its items' years.
	years []string
}

// makeRows gives the verdicts on one value one row, unless they ask different things of a reviewer.
func (t *tally) makeRows() {
	t.scopes, t.behind = map[*Value]string{}, map[*Value]*decision{}
	type sameValue struct{ kind, text, identifier string }
	byValue := make(map[sameValue][]*entry, len(t.order))
	for _, e := range t.order {
		key := sameValue{string(e.treatment.kind), e.text, e.identifier}
		byValue[key] = append(byValue[key], e)
	}
	for _, e := range t.order {
		if entries := byValue[sameValue{string(e.treatment.kind), e.text, e.identifier}]; entries[0] == e {
			t.addRows(entries)
		}
	}
}

func (t *tally) addRows(entries []*entry) {
	var rows []*sharedRow
	for _, e := range entries {
		for _, v := range e.verdicts {
			if v.shown != nil {
				continue
			}
			at := slices.IndexFunc(rows, func(r *sharedRow) bool { return r.agrees(v) })
			if at < 0 {
				at, rows = len(rows), append(rows, &sharedRow{verdict: v})
				t.rows = append(t.rows, &v.row)
			}
			v.shown = &rows[at].row
			v.shown.absorb(&v.row)
		}
	}
	t.label(rows, entries)
}

// label says which items each of a value's rows is for: by their years if those tell them apart, and otherwise by their scope.
func (t *tally) label(rows []*sharedRow, entries []*entry) {
	scopesDiffer := slices.ContainsFunc(rows, func(r *sharedRow) bool { return r.scope != rows[0].scope })
	byYears := scopesDiffer && t.partByYears(rows, entries)
	for _, r := range rows {
		if r.scope != otherItems {
			t.scopes[&r.row] = r.scope
		}
		switch {
		case r.decision != nil:
			r.row.Years, r.row.Items, r.row.Item = r.decision.years, r.decision.items, r.decision.item
			t.behind[&r.row] = r.decision
		case byYears:
			slices.Sort(r.years)
			r.row.Years = strings.Join(r.years, "; ")
		case scopesDiffer:
			r.row.Items = r.scope
		}
	}
}

// partByYears fills in the rows' years, and reports whether the years alone have parted the rows.
func (t *tally) partByYears(rows []*sharedRow, entries []*entry) bool {
	rowOf := map[string]*sharedRow{}
	for _, e := range entries {
		for _, place := range e.places {
			v, year := e.verdictIn(int(place)), yearLabel(e.cluesIn(&t.kept[place]).year)
			row := rows[slices.IndexFunc(rows, func(r *sharedRow) bool { return &r.row == v.shown })]
			if rowOf[year] == nil {
				rowOf[year], row.years = row, append(row.years, year)
			}
			if rowOf[year] != row || v.cited || e.beside() != "" {
				return false
			}
		}
	}
	return true
}

// agrees reports whether two verdicts on one value ask the same of a reviewer.
func (v *verdict) agrees(other *verdict) bool {
	sameStatus := v.row.Status == other.row.Status || v.row.isOpen() && other.row.isOpen()
	sameResult := v.row.Result == other.row.Result && v.row.ID == other.row.ID
	return sameStatus && sameResult && v.decision == other.decision && (v.decision != nil || v.scope == other.scope)
}

// isOpen is true of a value that was searched for and has no match.
func (v *Value) isOpen() bool { return v.Status == Review || v.Status == NotFound }

// absorb adds what another row for the same value has found.
func (v *Value) absorb(other *Value) {
	for _, f := range other.Findings {
		v.addFinding(f)
	}
	if other.Probability > v.Probability {
		v.takeEvidence(other)
	}
}

// takeEvidence makes the row show the candidates as they stand in the item that speaks most for one of them.
func (v *Value) takeEvidence(other *Value) {
	v.Status, v.Probability, v.Reason, v.Doubt, v.Candidates = other.Status, other.Probability, other.Reason, other.Doubt, other.Candidates
}

func (v *Value) addFinding(f Finding) {
	if !slices.ContainsFunc(v.Findings, func(have Finding) bool { return have.Rule == f.Rule }) {
		v.Findings = append(slices.Clip(v.Findings), f)
	}
}
