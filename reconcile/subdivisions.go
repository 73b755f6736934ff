package reconcile

import (
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/reconcile/internal/compare"
)

// minUses is the number of established strings that show a subdivision to be free-floating.
const minUses = 3

// validate checks an LCSH string part by part. It returns nothing if the string
// does not start with an established heading or name.
func (t *task) validate(lcsh *index.Snapshot, texts []string) []Part {
	start, n := t.established(texts, lcsh, t.view.Snapshot(authorities.LCNAF))
	if start == nil {
		return nil
	}
	parts := []Part{{Text: start.Heading, Role: MainHeading, Record: start, Valid: true}}
	for texts = texts[n:]; len(texts) > 0; texts = texts[n:] {
		var part Part
		part, n = t.subdivision(lcsh, texts)
		parts = append(parts, part)
	}
	// A form subdivision comes after places and periods.
	for i := 1; i < len(parts)-1; i++ {
		if next := parts[i+1].Role; parts[i].Role == FormSubdivision && (next == GeographicSubdivision || next == PeriodSubdivision) {
			parts[i], parts[i+1] = parts[i+1], parts[i]
		}
	}
	return parts
}

// subdivision reads the next one or two texts as a subdivision, and says how many it took.
func (t *task) subdivision(lcsh *index.Snapshot, texts []string) (Part, int) {
	if len(texts) > 1 {
		both := texts[0] + "--" + texts[1]
		if r := t.subdivisionRecord(lcsh, both, len(texts) == 2, false); r != nil {
			return t.partOf(r), 2
		}
		if r := t.place(both, lcsh); r != nil {
			return t.partOf(r), 2
		}
	}
	text := texts[0]
	if r := t.subdivisionRecord(lcsh, text, len(texts) == 1, false); r != nil {
		return t.partOf(r), 1
	}
	if r := t.place(text, lcsh); r != nil {
		return t.partOf(r), 1
	}
	if r := t.subdivisionRecord(lcsh, text, len(texts) == 1, true); r != nil {
		return t.partOf(r), 1
	}
	part := recordlessPart(text)
	if !part.Valid && part.Role != PeriodSubdivision {
		part.Valid = t.count(lcsh, index.Subdivision, headings.Key(text)) >= minUses
	}
	return part, 1
}

// subdivisionRecord finds the record of a subdivision. If loose is set it allows
// a typo, and takes a heading that established strings use as a subdivision,
// for dumps that do not mark subdivisions.
func (t *task) subdivisionRecord(lcsh *index.Snapshot, text string, last, loose bool) (found *authorities.Record) {
	s := t.newSearch(lcsh, compare.NewQuery(text))
	s.task = &task{Matcher: t.Matcher, ctx: t.ctx, sureOnly: true, err: t.err}
	s.byForm()
	s.fetch(fewRecords, bagKey(s.query.Terms()))
	if loose && len(s.hits) == 0 {
		s.byWords()
	}
	t.ok(s.err)
	best := 0.0
	for _, h := range s.hits {
		r, merit := h.Record, h.Score()
		if loose {
			h.Remove(compare.Doubtful, compare.Misspelt, compare.Exchanged) // subdivisions are few, and somebody will look at the result
		}
		switch {
		case h.Barred() || r.Cancelled || strings.HasSuffix(r.ID, "-781"):
			continue
		case r.SubdivisionOnly && (roleOf(r) == FormSubdivision) == last:
			merit += 0.1 // "Periodicals" is a form at the end, and a topic before it
		case r.SubdivisionOnly:
		case loose && t.count(lcsh, index.Subdivision, headings.Key(r.Heading)) >= minUses:
			merit -= compare.Margin
		default:
			continue
		}
		if merit > best {
			found, best = r, merit
		}
	}
	return found
}

func (t *task) place(text string, scope ...*index.Snapshot) *authorities.Record {
	r := t.sureOf(text, []authorities.Type{authorities.Place}, append(scope, t.view.Snapshot(authorities.LCNAF))...)
	if r == nil || r.Type != authorities.Place || r.NotSubdivision {
		return nil
	}
	return r
}

// partOf gives a record the text and role that it has after a main heading.
func (t *task) partOf(r *authorities.Record) Part {
	part := Part{Text: r.Heading, Role: roleOf(r), Record: r, Valid: true}
	if part.Role != GeographicSubdivision || r.SubdivisionOnly {
		return part
	}
	if form := t.record(r.ID + "-781"); form != nil {
		part.Text = form.Heading
	} else if indirect := headings.ParsePlace(r.Heading).Indirect(); indirect != "" {
		part.Text = indirect
	}
	return part
}

func roleOf(r *authorities.Record) Role {
	switch {
	case r.Type == authorities.Place || strings.HasPrefix(r.MARC, "181"):
		return GeographicSubdivision
	case r.Type == authorities.Period || strings.HasPrefix(r.MARC, "182") || century.MatchString(r.Heading):
		return PeriodSubdivision
	case r.Type == authorities.Genre || strings.HasPrefix(r.MARC, "185"):
		return FormSubdivision
	}
	return TopicalSubdivision
}

var (
	century = regexp.MustCompile(`(?i)^(\d\d?)(st|nd|rd|th) cent(?:ury|\.)?$`)
	years   = regexp.MustCompile(`(?i)(?:^|, )((?:to )?\d{3,4}(?:-(?:\d{3,4})?)?)$`)
)

// recordlessPart is valid only as a century: any other period must be established with its heading.
func recordlessPart(text string) Part {
	if m := century.FindStringSubmatch(text); m != nil {
		return Part{Text: m[1] + strings.ToLower(m[2]) + " century", Role: PeriodSubdivision, Valid: true}
	}
	if years.MatchString(text) {
		return Part{Text: text, Role: PeriodSubdivision}
	}
	if len(text) > 3 && headings.IsRegion(text) {
		return Part{Text: text, Role: GeographicSubdivision}
	}
	return Part{Text: text, Role: TopicalSubdivision}
}

func hasRecord(parts []Part, r *authorities.Record) bool {
	return slices.ContainsFunc(parts, func(p Part) bool { return p.Record != nil && p.Record.Self() == r.Self() })
}
