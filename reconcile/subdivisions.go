package reconcile

import (
	"regexp"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/reconcile/internal/compare"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
	"authrecon/reconcile/internal/retrieve"
)

// minUses is the number of established strings that show a subdivision to be free-floating.
var minUses = feature.Count("subdivision_uses")

// validate checks the subdivisions that follow an established start.
func (s *Search) validate(lcsh *index.Snapshot, start *authorities.Record, texts []string) []Part {
	parts := []Part{mainPart(start)}
	for len(texts) > 0 {
		part, n := s.subdivision(lcsh, texts)
		parts, texts = append(parts, part), texts[n:]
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
func (s *Search) subdivision(lcsh *index.Snapshot, texts []string) (Part, int) {
	if len(texts) > 1 {
		both := texts[0] + "--" + texts[1]
		if r := s.subdivisionRecord(lcsh, both, len(texts) == 2, false); r != nil {
			return partOf(s.index, r), 2
		}
		if r := s.place(both, lcsh); r != nil {
			return partOf(s.index, r), 2
		}
	}
	text := texts[0]
	if r := s.subdivisionRecord(lcsh, text, len(texts) == 1, false); r != nil {
		return partOf(s.index, r), 1
	}
	if r := s.place(text, lcsh); r != nil {
		return partOf(s.index, r), 1
	}
	if r := s.subdivisionRecord(lcsh, text, len(texts) == 1, true); r != nil {
		return partOf(s.index, r), 1
	}
	part := recordlessPart(text)
	if !part.Valid && part.Role != PeriodSubdivision {
		part.Valid = s.index.Count(lcsh, index.Subdivision, headings.Key(text)) >= minUses
	}
	return part, 1
}

// subdivisionRecord finds the record of a subdivision. If loose is set it allows
// a typo, and takes a heading that established strings use as a subdivision,
// for dumps that do not mark subdivisions.
func (s *Search) subdivisionRecord(lcsh *index.Snapshot, text string, last, loose bool) (found *authorities.Record) {
	query := &compare.Query{Value: reading.NewValue(text)}
	var best feature.Set
	for _, r := range retrieve.Subdivisions(s.index, lcsh, retrieve.Request{Value: query.Value}, loose) {
		f := query.Against(r.Record, r.File).Features
		guessed := f.Has(feature.NearWords)
		if loose {
			f.Remove(feature.DoubtfulSpelling) // subdivisions are few, and somebody will look at the result
		}
		usable := r.SubdivisionOnly && !strings.HasSuffix(r.ID, "-781") || loose && s.index.Count(lcsh, index.Subdivision, headings.Key(r.Heading)) >= minUses
		if f == (feature.Set{}) || f.Vetoed() || guessed && !loose || r.Cancelled || !usable {
			continue
		}
		// "Periodicals" is a form at the end, and a topic before it.
		inPlace := r.SubdivisionOnly && (roleOf(r.Record) == FormSubdivision) == last
		if found == nil || r.SubdivisionOnly && !found.SubdivisionOnly || r.SubdivisionOnly == found.SubdivisionOnly && (f.Sum() > best.Sum() || f.Sum() == best.Sum() && inPlace) {
			found, best = r.Record, f
		}
	}
	return found
}

// place finds the place that a subdivision names, or the one to use instead of it.
func (s *Search) place(text string, lcsh *index.Snapshot) *authorities.Record {
	found := s.standsFor(text, authorities.Place, lcsh, s.index.View.Snapshot(authorities.LCNAF))
	if len(found) != 1 || found[0].record.Type != authorities.Place || found[0].record.NotSubdivision {
		return nil
	}
	return found[0].record
}

// partOf gives a record the text and role that it has after a main heading.
func partOf(x *retrieve.Index, r *authorities.Record) Part {
	part := Part{Text: r.Heading, Role: roleOf(r), Record: r, Valid: true}
	if part.Role != GeographicSubdivision || r.SubdivisionOnly {
		return part
	}
	if form := x.Record(r.ID + "-781"); form != nil {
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
