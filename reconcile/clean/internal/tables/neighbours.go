package tables

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/table"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/clean/internal/columns"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// neighbours are the file's own columns that say something about a controlled one. A missing one is -1.
type neighbours struct {
	types                            []int
	ids                              []idColumn
	source, life, birth, death, role int
	// impliedSource is the vocabulary that the identifiers show, if no column names one.
	impliedSource string
	hierarchy
	// parallelTo names the columns whose values belong with its own, one by one.
	parallelTo []string
}

func noNeighbours() neighbours {
	return neighbours{source: -1, life: -1, birth: -1, death: -1, role: -1}
}

// idColumn is a column of identifiers.
type idColumn struct {
	at int
	// scheme is the one that its header names, if any.
	scheme authorities.Scheme
	// ofAuthority is set if its header says that a bare number is the source's, and no local key.
	ofAuthority bool
}

// findNeighbours gives each controlled column the others that describe it.
func (r *reading) findNeighbours() {
	r.findHierarchies()
	for at, h := range r.headers {
		column := &r.columns[at]
		if f := column.Field; r.ours[at] || r.isPart[at] || h.Prose || f != nil && f.Mapped || r.platform.language != "" && at == r.language {
			continue
		}
		c := r.described(at)
		if c == nil {
			continue
		}
		if r.platform.parallel && h.Describes(r.headers[c.at]) {
			c.parallelTo = append(c.parallelTo, column.Name)
		}
		if what := r.attach(c, at); what != "" {
			column.EvidenceFor, column.Reason = c.field.Name, "It gives the "+what+"."
			if column.Offer, column.Trials, column.Recognised = "", nil, ""; column.Field != nil && column.Field.Kind == profile.Date {
				column.Field = nil
			}
		}
	}
	// A column of links is no column of headings, even if its name is one's too.
	r.controlled = slices.DeleteFunc(r.controlled, func(c *controlled) bool {
		isEvidence := r.columns[c.at].EvidenceFor != ""
		if isEvidence {
			r.columns[c.at].Field = nil
		}
		return isEvidence
	})
}

// described is the controlled column that the one at is about, or nil.
func (r *reading) described(at int) *controlled {
	h := r.headers[at]
	isListed := r.register != nil && at == r.register.headings
	if r.columns[at].Field.Controlled() && (isListed || !r.holdsIDs(at)) {
		return nil
	}
	if c := r.namesake(at); c != nil {
		return c
	}
	aboutEntry := r.register != nil && len(h.Stem) == 1 && h.Has("agent", "subject")
	if len(h.Stem) > 0 && !aboutEntry {
		return nil
	}
	// A column that is only called Type or Born is about a register's headings, or the column that it follows.
	var before *controlled
	for _, c := range r.controlled {
		if c.isRegister {
			return c
		} else if c.at < at {
			before = c
		}
	}
	if before != nil && r.onlyAspectsBetween(before.at, at) {
		return before
	}
	// Beside one column of headings, a column that is only called URI can be nothing else's.
	isItemsOwn := h.Has("identifier", "id", "url") && !h.Has("authority") && h.Source == ""
	if len(r.controlled) == 1 && r.controlled[0].at != at && !isItemsOwn && r.holdsIDs(at) {
		return r.controlled[0]
	}
	return nil
}

// namesake is the controlled column whose name the one at has in its own, or nil.
// Of several it is the nearest before it, and failing that the nearest after it.
func (r *reading) namesake(at int) (found *controlled) {
	h := r.headers[at]
	for _, c := range r.controlled {
		own := r.headers[c.at]
		extends := r.keys[at] != r.keys[c.at] && strings.HasPrefix(r.keys[at], r.keys[c.at]) && len(h.Stem) <= len(own.Stem)
		if c.at == at || !extends && !h.Describes(own) {
			continue
		}
		// "Subject URI" is that of "Subject", not of "Subject Topic".
		if found == nil || len(own.Stem) < len(r.headers[found.at].Stem) || len(own.Stem) == len(r.headers[found.at].Stem) && c.at < at {
			found = c
		}
	}
	return found
}

func (r *reading) onlyAspectsBetween(from, to int) bool {
	for at := from + 1; at < to; at++ {
		h := r.headers[at]
		if isAbout := h.Aspect != 0 || h.Source != "" || h.Describes(r.headers[from]); !isAbout && !r.ours[at] && !r.isPart[at] {
			return false
		}
	}
	return true
}

// attach reads the column at as evidence for c, and says as what. It gives "" if it is of no use.
func (r *reading) attach(c *controlled, at int) string {
	h, sample := r.headers[at], &r.samples[at]
	ofPeople := c.field.Kind == profile.Name || r.headers[c.at].Type != "" || c.isRegister
	// A year beside a name is its item's, unless the header says whose it is.
	ownDates := h.Aspect == columns.OfLife || h.Kind == profile.Date && c.isRegister && h.Has("date")
	take := func(column *int, what string) string {
		if *column >= 0 {
			return ""
		}
		*column = at
		return what
	}
	switch {
	case h.Aspect == columns.OfRole:
		return take(&c.role, "roles")
	case len(sample.Values()) == 0 && h.Aspect != columns.OfID:
		return ""
	case r.holdsTypes(at) && (h.Aspect == columns.OfType || h.Aspect == columns.OfID || h.Type != ""):
		c.types = append(c.types, at)
		return "types"
	case r.holdsSources(at):
		return take(&c.source, "vocabularies")
	case r.holdsIDs(at) || h.Aspect == columns.OfID && h.Has("authority", r.headers[c.at].Word):
		if sample.Share(isAATNumber) >= 0.75 && c.field.Kind != profile.Name {
			c.impliedSource = "aat"
		}
		c.ids = append(c.ids, idColumn{at, schemeOf(h.Source), h.Has("authority", "ref", "authfilenumber")})
		return "identifiers"
	case !ofPeople || h.Kind == profile.Place:
		return ""
	case h.Aspect == columns.OfBirth || ownDates && h.Has("begin", "start"):
		return take(&c.birth, "years of birth")
	case h.Aspect == columns.OfDeath || ownDates && h.Has("end"):
		return take(&c.death, "years of death")
	case ownDates && sample.Share(func(text string) bool { birth, death := lifeIn(text); return birth.Known() || death.Known() }) >= 0.5:
		return take(&c.life, "life dates")
	}
	return ""
}

// holdsIDs reports whether a column has identifiers of records in the authorities.
func (r *reading) holdsIDs(at int) bool {
	column := idColumn{scheme: schemeOf(r.headers[at].Source)}
	return r.samples[at].Share(func(text string) bool { _, ok := column.parse(text, ""); return ok }) >= 0.25
}

func isAATNumber(text string) bool {
	return len(text) == len("300021140") && strings.HasPrefix(text, "300") && strings.Trim(text, "0123456789") == ""
}

func schemeOf(code string) authorities.Scheme {
	if v := vocabulary.ByCode(code); v != nil {
		return authorities.Scheme(v.Name)
	}
	if scheme := authorities.Scheme(code); slices.Contains([]authorities.Scheme{authorities.Wikidata, authorities.ISNI, authorities.ORCID}, scheme) {
		return scheme
	}
	return ""
}

// parse reads an identifier. Digits alone may be anybody's number, so they need their scheme named.
func (c idColumn) parse(text, source string) (authorities.Link, bool) {
	scheme := c.scheme
	if scheme == "" && (c.ofAuthority || isAATNumber(text)) {
		scheme = schemeOf(source)
	}
	if scheme != "" && text != "" {
		if link, ok := authorities.ParseIDIn(scheme, text); ok {
			return link, true
		}
	}
	link, ok := authorities.ParseID(text)
	return link, ok && strings.Trim(text, "0123456789") != ""
}

// evidenceIn is what the row says about each of the cell's values, or nil if it can say nothing.
func (c *controlled) evidenceIn(s slotting, earlier [linkColumns][]string, text func(int) string) []format.Earlier {
	if s.values() == 0 || len(c.types)+len(c.ids) == 0 && max(c.links[statusLink], c.source, c.life, c.birth, c.death, c.role) < 0 {
		return nil
	}
	all := make([]format.Earlier, s.values())
	// each visits the values for which a column has a slot. One slot alone may hold for them all.
	each := func(at int, shared bool, visit func(e *format.Earlier, slot string)) {
		slots := c.slots(text(at))
		if s.values() == 1 && s.width == 1 && slots != nil && len(slots) != 1 {
			slots = nil // several things are said of the one value
			if at == c.role {
				slots = []string{table.Trim(text(at))}
			}
		}
		if shared && len(slots) == 1 {
			slots = slices.Repeat(slots, s.values())
		}
		for i, slot := range s.pick(slots) {
			if slot != "" && !headings.IsPlaceholder(slot) {
				visit(&all[i], slot)
			}
		}
	}
	for i, status := range earlier[statusLink] {
		all[i].Status = format.Status(status)
	}
	for i, slot := range earlier[uriLink] {
		if link, ok := parseLink(slot); ok {
			all[i].IDs = append(all[i].IDs, link)
		}
	}
	for _, at := range c.types {
		each(at, true, func(e *format.Earlier, slot string) {
			if t := columns.TypeIn(slot); e.Type == "" || e.Type == authorities.Subject {
				e.Type = cmp.Or(t, e.Type)
			}
		})
	}
	each(c.source, true, func(e *format.Earlier, slot string) {
		// A vocabulary that we do not know has its own forms too. In a register, such a code is mostly the library's own.
		e.Source = format.SourceCode(slot)
		e.Fixed = e.Source == "" && !c.isRegister
	})
	for _, column := range c.ids {
		each(column.at, false, func(e *format.Earlier, slot string) {
			if c.source < 0 && isAATNumber(slot) {
				e.Source = c.impliedSource
			}
			if link, ok := column.parse(slot, e.Source); ok && len(e.IDs) == 0 {
				e.IDs = append(e.IDs, link)
			}
		})
	}
	each(c.role, false, func(e *format.Earlier, slot string) { e.Role = slot })
	each(c.life, false, func(e *format.Earlier, slot string) { e.Birth, e.Death = lifeIn(slot) })
	each(c.birth, false, func(e *format.Earlier, slot string) { e.Birth = cmp.Or(yearIn(slot), e.Birth) })
	each(c.death, false, func(e *format.Earlier, slot string) { e.Death = cmp.Or(yearIn(slot), e.Death) })
	for i := range all {
		settle(&all[i].Evidence, c.field.Kind)
	}
	return all
}

// settle drops the evidence that would mislead.
func settle(e *format.Evidence, kind profile.Kind) {
	// The dates of a firm, or the years in which somebody worked, are no life.
	const shortestLife, longestLife = 12, 115
	age := e.Death.Latest - e.Birth.Earliest
	impossible := e.Birth.Known() && e.Death.Known() && (age < shortestLife || e.Death.Earliest-e.Birth.Latest > longestLife)
	if impossible || e.Type != "" && e.Type != authorities.Person {
		e.Birth, e.Death = headings.Year{}, headings.Year{}
	}
	// LCSH has genres, occupations and styles all as topics, and a string is typed by its first term.
	if e.Type == authorities.Genre || e.Type == authorities.Topic || e.Type == authorities.Subject {
		if e.Type = ""; kind == profile.Name {
			e.Type = authorities.Subject
		}
	}
}

// lifeIn reads "1577-1640", "ca. 1570-1642" or "died 1699".
func lifeIn(text string) (birth, death headings.Year) {
	_, dates, _ := headings.CutDates("Name, " + strings.Trim(text, "() "))
	return dates.Birth, dates.Death
}

// yearIn is unknown for the 0 and 9999 by which databases say that there is none.
func yearIn(text string) headings.Year {
	if year := headings.ParseYear(text); year.Known() && year.Latest <= time.Now().Year() && !format.IsSerial(text) {
		return year
	}
	return headings.Year{}
}
