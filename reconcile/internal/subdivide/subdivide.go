// Package subdivide checks how an LCSH string is put together, by the flags in LC's own records.
// What LC has established, as the whole string or as its start, is never faulted.
package subdivide

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/profile"
)

// Fault is a breach of a rule. Suggestion is the whole string as it might be, or "".
type Fault struct {
	Rule                profile.Rule
	Severity            profile.Severity
	Message, Suggestion string
}

// Result has the faults and, for each part, its MARC subfield where that is certain, or 0.
type Result struct {
	Faults []Fault
	Codes  []byte
}

// maxParts is more than any real string has.
const maxParts = 10

// Check finds nothing unless LCSH is loaded in earnest and the field holds subjects.
func Check(view *index.View, f *profile.Field, text string) (Result, error) {
	s := &subject{files: files{lcsh: view.Snapshot(authorities.LCSH), names: view.Snapshot(authorities.LCNAF)}, field: f, parts: headings.SplitSubject(text)}
	if s.lcsh == nil || view.Sample() || f.Kind != profile.Subject && f.Kind != profile.Place || len(s.parts) == 0 || len(s.parts) > maxParts {
		return Result{}, nil
	}
	if lead := s.findLead(); lead != nil && s.established < len(s.parts) {
		s.read()
		s.checkPlaces(lead)
		s.checkLists(lead)
	}
	return s.Result, s.err
}

type subject struct {
	files
	Result
	field *profile.Field
	parts []string
	// established counts the parts of the longest start that is a heading. The elements follow it.
	established int
	elements    []element
}

// element is one subdivision, of one part or two.
type element struct {
	from, to int
	// records are all that have its label: one can be both a form and a topic.
	records []*authorities.Record
	code    byte
}

func (s *subject) text(from, to int) string { return strings.Join(s.parts[from:to], "--") }

func (s *subject) fault(rule profile.Rule, suggestion, format string, args ...any) {
	if severity := s.field.Severity(rule); severity != profile.Off {
		s.Faults = append(s.Faults, Fault{rule, severity, fmt.Sprintf(format, args...), suggestion})
	}
}

// findLead is the record of the established start, or nil.
func (s *subject) findLead() *authorities.Record {
	var barred *authorities.Record
	for n := len(s.parts); n > 0; n-- {
		for _, r := range s.labelled(s.text(0, n), s.lcsh, s.names) {
			if !r.SubdivisionOnly && !r.Reference || strings.HasSuffix(r.ID, "-781") && n == len(s.parts) {
				s.established = n
				return r
			} else if !strings.HasSuffix(r.ID, "-781") {
				barred = r
			}
		}
	}
	switch {
	case barred == nil || s.isVariant(s.parts[0]):
	case barred.Reference:
		s.fault(profile.NotAHeading, "", "In LCSH “%s” is only a reference, and no heading.", barred.Heading)
	default:
		s.fault(profile.NotAHeading, "", "In LCSH “%s” is only a subdivision, and cannot stand first.", barred.Heading)
	}
	return nil
}

// read finds out what each subdivision is.
func (s *subject) read() {
	s.Codes = make([]byte, len(s.parts))
	for at := s.established; at < len(s.parts); {
		e := element{from: at}
		for n := min(len(s.parts)-at, 4); n > 0 && e.records == nil; n-- {
			e.to, e.records = at+n, s.subdivisions(s.text(at, at+n))
		}
		switch text := s.parts[at]; {
		case e.records != nil:
			e.code = codeOf(e.records)
		case isPeriod(text):
			e.code = 'y'
		case s.isUsed(text) && !headings.IsRegion(text) && s.place(text) == nil:
		case s.isPlace(text):
			e.code = 'z'
			s.checkIndirect(at)
		case s.names != nil && !s.isUsed(text) && s.isPlace(s.parts[at-1]) && at > 1:
			s.fault(profile.SubdivisionUse, "", "“%s” is no subdivision in LCSH. If it is a place, it has no record in what is loaded.", text)
		case s.names != nil && !s.isUsed(text):
			s.fault(profile.UnknownSubdivision, "", "“%s” is no subdivision, place or period in LCSH, and no established string has it.", text)
		}
		if e.to == at+1 || e.code == 'z' {
			for i := at; i < e.to; i++ {
				s.Codes[i] = e.code
			}
		}
		s.elements, at = append(s.elements, e), e.to
	}
}

// checkIndirect faults a place that stands as its heading, where LC gives it another form as a subdivision.
func (s *subject) checkIndirect(at int) {
	place := s.place(s.parts[at])
	if place == nil {
		return
	}
	form := s.record(place.ID + "-781")
	if form == nil || headings.Key(form.Heading) == headings.Key(place.Heading) {
		return
	}
	from, indirect := at, headings.SplitSubject(form.Heading)
	if headings.Key(s.parts[at-1]) == headings.Key(indirect[0]) {
		if from--; headings.Key(s.text(from, at+1)) == headings.Key(form.Heading) || from == 0 {
			return
		}
	}
	s.fault(profile.IndirectPlace, strings.Join(slices.Concat(s.parts[:from], indirect, s.parts[at+1:]), "--"),
		"As a subdivision, “%s” is written “%s”.", place.Heading, form.Heading)
}

func takesPlaces(r *authorities.Record) bool {
	return slices.Contains(r.Collections, vocabulary.TakesPlaces)
}

// checkPlaces only warns, because a missing flag may never have been coded.
func (s *subject) checkPlaces(lead *authorities.Record) {
	first := slices.IndexFunc(s.elements, func(e element) bool { return e.code == 'z' })
	if first < 0 {
		return
	}
	last := first
	for last+1 < len(s.elements) && s.elements[last+1].code == 'z' {
		last++
	}
	from, to := s.elements[first].from, s.elements[last].to
	for _, e := range slices.Backward(s.elements[last+1:]) {
		if slices.ContainsFunc(e.records, takesPlaces) {
			s.fault(profile.SubdivisionOrder, strings.Join(slices.Concat(s.parts[:from], s.parts[to:e.to], s.parts[from:to], s.parts[e.to:]), "--"),
				"“%s” may be followed by a place, so the place goes after it.", s.text(e.from, e.to))
			return
		}
	}
	switch {
	case from > 1 && isPeriod(s.parts[from-1]):
		s.fault(profile.SubdivisionOrder, "", "A place does not follow a period.")
	case lead.Authority == authorities.LCSH && !s.mayTakePlace(from) && s.count(s.lcsh, index.Subdivision, vocabulary.TakesPlaces) > 0:
		s.fault(profile.SubdivisionUse, "", "LC does not mark “%s” as one that a place may follow.", s.text(0, from))
	}
}

// mayTakePlace looks at every run of the parts before a place, since a string's own record is seldom coded.
func (s *subject) mayTakePlace(end int) bool {
	if end > 1 && s.isPlace(s.parts[end-1]) {
		return true // a smaller place, after an established start
	}
	for from := range end {
		for to := from + 1; to <= end; to++ {
			if slices.ContainsFunc(s.labelled(s.text(from, to), s.lcsh), func(r *authorities.Record) bool { return takesPlaces(r) && (from == 0 || r.SubdivisionOnly) }) {
				return true
			}
		}
	}
	return false
}

// nameLists are the lists that a name draws from, by its type. H1095 is for all.
var nameLists = map[authorities.Type]string{
	authorities.Person: "H1110", authorities.Family: "H1120", authorities.Corporate: "H1105", authorities.Meeting: "H1105", authorities.Place: "H1140",
}

// bodyLists are those of particular bodies, such as schools and churches, which a name's record does not show.
var bodyLists = []string{"H1151", "H1155", "H1159", "H1186", "H1187"}

func listsOf(records ...*authorities.Record) (lists []string) {
	for _, r := range records {
		for _, name := range r.Collections {
			if list, ok := strings.CutPrefix(name, vocabulary.PatternList); ok {
				lists = append(lists, list)
			}
		}
	}
	return lists
}

// checkLists judges the subdivision that stands next to a heading whose list is known.
func (s *subject) checkLists(lead *authorities.Record) {
	allowed, e := listsOf(lead), s.elements[0]
	if list := nameLists[lead.Type]; list != "" {
		if allowed = append(allowed, list); lead.Type == authorities.Corporate {
			allowed = append(allowed, bodyLists...)
		} else if lead.Type == authorities.Place {
			allowed = append(allowed, "H1145.5")
		}
	}
	unlisted := slices.ContainsFunc(e.records, func(r *authorities.Record) bool { return listsOf(r) == nil })
	if lists := listsOf(e.records...); s.established == 1 && allowed != nil && lists != nil && !unlisted &&
		!slices.ContainsFunc(lists, func(list string) bool { return list == "H1095" || slices.Contains(allowed, list) }) {
		s.fault(profile.SubdivisionUse, "", "“%s” is on LC's lists %s, and not on %s, which is for this kind of heading.",
			s.text(e.from, e.to), strings.Join(lists, ", "), allowed[0])
	}
}

// codeOf is 0 if the records disagree.
func codeOf(records []*authorities.Record) (code byte) {
	for i, r := range records {
		own := cmp.Or(tagCodes[r.MARC[:min(len(r.MARC), 3)]], typeCodes[r.Type])
		for _, name := range r.Collections {
			own = cmp.Or(collectionCodes[name], own)
		}
		if i > 0 && own != code {
			return 0
		}
		code = own
	}
	return code
}

var (
	tagCodes        = map[string]byte{"180": 'x', "181": 'z', "182": 'y', "185": 'v'}
	typeCodes       = map[authorities.Type]byte{authorities.Place: 'z', authorities.Period: 'y', authorities.Genre: 'v'}
	collectionCodes = map[string]byte{"TopicSubdivisions": 'x', "GeographicSubdivisions": 'z', "TemporalSubdivisions": 'y', "GenreFormSubdivisions": 'v'}
)
