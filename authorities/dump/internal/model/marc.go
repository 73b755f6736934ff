package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/authorities/marc"
	"authrecon/internal/vocabulary"
)

// ReadAuthorityRecord fills in a record that has its authority and id.
func ReadAuthorityRecord(m *marc.Record, r *authorities.Record) {
	// Deleted, split, replaced, or FAST's and OCLC's "obsolete".
	r.Cancelled = strings.IndexByte("dsxo", position(m.Leader, leaderStatus)) >= 0
	var equivalents []marc.Field
	var notes, later []string
	for _, field := range m.Fields {
		isHeading := field.Err == nil && field.Type() != ""
		switch block := position(field.Tag, 0); {
		case block == '1' && isHeading && r.Heading == "":
			readMARCHeading(field, m.Field("008").Value, r)
		case block == '4' && isHeading && wasHeading(field.String()):
			r.EarlierForms = append(r.EarlierForms, field.Heading())
		case block == '4' && isHeading, field.Tag == "880" && strings.IndexByte("14", position(field.Get('6'), 0)) >= 0:
			r.Variants = append(r.Variants, field.Heading())
		case block == '5' && isHeading:
			if readSeeAlso(field, r); position(field.Get('w'), 0) == 'b' {
				later = append(later, field.Heading())
			}
		case slices.Contains([]string{"260", "664", "666", "667"}, field.Tag):
			notes = append(notes, allText(field))
		case block == '7' && isHeading:
			equivalents = append(equivalents, field)
		case block == '0':
			readMARCNumbers(field, r)
		default:
			readMARCFacts(field, r)
		}
	}
	readEquivalents(equivalents, r)
	r.Links = slices.DeleteFunc(r.Links, func(link authorities.Link) bool { return link.Scheme == authorities.Scheme(r.Authority) })
	if r.Cancelled {
		r.Replaces = nil
	} else {
		r.Successors, r.Note = nil, ""
	}
	// LC gives a place's works under its latest name.
	if readUsage(r, notes); r.NotSubject && r.SubjectHeading == "" && len(later) == 1 {
		r.SubjectHeading = later[0]
	}
}

func readMARCHeading(field marc.Field, fixed string, r *authorities.Record) {
	// Some copies have lost blanks from 008, and with them the meaning of its places.
	const fixedSize = 40
	if len(fixed) < fixedSize-1 {
		fixed = ""
	}
	kind := position(fixed, kindOfRecord)
	if kind == 'e' {
		return // a node label, which only sorts a thesaurus
	}
	r.Heading, r.MARC, r.Type = field.Heading(), marcKeyOf(field), field.Type()
	r.SubdivisionOnly = strings.HasPrefix(field.Tag, "18")
	if r.Authority == authorities.LCSH {
		if strings.IndexByte("di", position(fixed, placeMayFollow)) >= 0 {
			r.Collections = append(r.Collections, vocabulary.TakesPlaces)
		}
		if name := subdivisionCollections[position(fixed, kindOfSubdivision)]; name != "" && (kind == 'd' || kind == 'f') {
			r.Collections = append(r.Collections, name)
		}
	}
	r.Reference = kind == 'b' || kind == 'c'
	r.NotSubject = position(fixed, subjectUse) == 'b' && !r.SubdivisionOnly && !r.Reference
	r.NotSeries = r.Type == authorities.Title && r.Authority == authorities.LCNAF && position(fixed, seriesUse) == 'b'
	r.Undifferentiated = r.Type == authorities.Person && position(fixed, differentiatedPos) == 'b'
	// As in LC's RDF, a subject string is a topic whatever it starts with.
	if r.Authority != authorities.FAST && !r.SubdivisionOnly && slices.ContainsFunc(field.Subfields, func(s marc.Subfield) bool {
		return marc.IsSubdivision(s.Code) && (s.Code != 'z' || r.Type != authorities.Place)
	}) {
		r.Type = authorities.Topic
	}
}

var subdivisionCollections = map[byte]string{
	'a': "TopicSubdivisions", 'b': "GenreFormSubdivisions", 'c': "TemporalSubdivisions", 'd': "GeographicSubdivisions", 'e': "LanguageSubdivisions",
}

func marcKeyOf(field marc.Field) string {
	field.Subfields = slices.DeleteFunc(slices.Clone(field.Subfields), func(s marc.Subfield) bool { return !field.InHeading(s.Code) })
	return norm.NFC.String(field.String())
}

func marcText(values ...string) string {
	return norm.NFC.String(strings.Join(strings.Fields(strings.Join(values, " ")), " "))
}

func allText(field marc.Field) string {
	var words []string
	for _, s := range field.Subfields {
		words = append(words, s.Value)
	}
	return marcText(words...)
}

// recordIDs are the ids that a field gives of records in files like r's own.
func recordIDs(field marc.Field, r *authorities.Record) []string {
	var ids []string
	if vocabulary.InList(r.Authority, r.ID) {
		for _, number := range field.All('0') {
			if _, published := marc.ParseControlNumber(number); !published && !strings.Contains(number, "://") {
				ids = append(ids, LocalMARCID(r.Authority, number[strings.IndexByte(number, ')')+1:]))
			}
		}
		return ids
	}
	for _, link := range field.Links() {
		if vocabulary.Of(link.Scheme).Model == vocabulary.Of(r.Authority).Model && link != r.Self() {
			ids = append(ids, link.ID)
		}
	}
	return ids
}

func readSeeAlso(field marc.Field, r *authorities.Record) {
	switch ids := recordIDs(field, r); position(field.Get('w'), 0) {
	case 'g':
		r.Broader = append(r.Broader, ids...)
	case 'h':
		r.Narrower = append(r.Narrower, ids...)
	default:
		r.Related = append(r.Related, ids...)
	}
}

func readMARCNumbers(field marc.Field, r *authorities.Record) {
	switch field.Tag {
	case "010", "016":
		for _, number := range field.All('z') {
			// A number from another file, such as LCSH's in a genre term, may still be in use there.
			if link, ok := marc.ParseControlNumber(number); ok && link.Scheme == r.Self().Scheme && link.ID != r.ID {
				r.Replaces = append(r.Replaces, link.ID)
			}
		}
	case "024":
		r.Links = append(r.Links, field.Links()...)
		link, ok := authorities.ParseURI(strings.TrimSpace(field.Get('a')))
		if !ok {
			link, ok = authorities.ParseIDIn(authorities.Scheme(strings.ToLower(field.Get('2'))), field.Get('a'))
		}
		if ok {
			r.Links = append(r.Links, link)
		}
	case "035":
		if link, ok := authorities.ParseIDIn(authorities.OCLC, field.Get('a')); ok && strings.Contains(field.Get('a'), "oca") {
			r.Links = append(r.Links, link)
		}
	case "072", "073":
		for _, list := range field.All('a') {
			if list = strings.ReplaceAll(list, " ", ""); r.Authority == authorities.LCSH && strings.HasPrefix(list, "H1") {
				r.Collections = append(r.Collections, vocabulary.PatternList+list)
			}
		}
	case "046":
		r.Birth, r.Death = cmp.Or(r.Birth, marcDate(field.Get('f'))), cmp.Or(r.Death, marcDate(field.Get('g')))
		r.ActiveFrom, r.ActiveTo = cmp.Or(r.ActiveFrom, marcDate(field.Get('s'))), cmp.Or(r.ActiveTo, marcDate(field.Get('t')))
	}
}

// marcDate puts the hyphens into 046's older form, 18351130.
func marcDate(date string) string {
	date = marcText(date)
	if _, err := strconv.ParseUint(date, 10, 32); err == nil && len(date) == len("yyyymmdd") {
		return date[:4] + "-" + date[4:6] + "-" + date[6:]
	}
	return date
}

func readMARCFacts(field marc.Field, r *authorities.Record) {
	switch field.Tag {
	case "374":
		for _, occupation := range field.All('a') {
			r.Occupations = append(r.Occupations, marcText(occupation))
		}
	case "372":
		for _, activity := range field.All('a') {
			r.Activities = append(r.Activities, marcText(activity))
		}
	case "672":
		r.Works = append(r.Works, shortCitation(marcText(field.Get('a'))))
	case "378":
		r.FullerForm = cmp.Or(r.FullerForm, marcText(field.Get('q')))
	case "670":
		// The first source is the work for which the heading was made.
		r.Citation = cmp.Or(r.Citation, shortCitation(marcText(field.Get('a'), field.Get('b'))))
		addSource(r, marcText(field.Get('a')))
	case "682":
		r.Note = allText(field)
		if r.Successors = append(r.Successors, recordIDs(field, r)...); vocabulary.Of(r.Authority).Model == vocabulary.MADS {
			r.Successors = append(r.Successors, successorsIn(r.Note)...)
		}
	case "688":
		// FAST counts the uses in LC's catalogue and in WorldCat: "WC (2022) Subject Usage: 111".
		_, count, _ := strings.Cut(field.Get('a'), "Usage:")
		if n, err := strconv.ParseInt(strings.TrimSpace(count), 10, 32); err == nil {
			r.Usage = max(r.Usage, int(n))
		}
	}
}

// readEquivalents reads 7XX, which give a cancelled record's successors and the
// same heading in other files. FAST also lists there the parts that a heading was
// made from, so a link with other words counts only if it is the one of its scheme
// and the record is not a subdivided topic.
func readEquivalents(fields []marc.Field, r *authorities.Record) {
	ids := map[authorities.Scheme]map[string]bool{}
	var worded []authorities.Link
	for _, field := range fields {
		if r.Cancelled {
			r.Successors = append(r.Successors, recordIDs(field, r)...)
		}
		// RM, BM and NM are related, broader and narrower headings.
		if mapping := field.Get('4'); mapping != "" && strings.TrimPrefix(mapping, "=") != "EQ" {
			continue
		}
		for _, link := range field.Links() {
			if ids[link.Scheme] == nil {
				ids[link.Scheme] = map[string]bool{}
			}
			ids[link.Scheme][link.ID] = true
			switch {
			case r.Authority == authorities.FAST && !strings.Contains(r.Heading, "--") && (field.Tag == "780" || field.Tag == "785"):
				r.Links = append(r.Links, link) // the subdivision of LCSH that the heading stands for
			case strings.HasPrefix(field.Tag, "78") || r.Cancelled && r.Authority != authorities.FAST:
			case headings.Key(field.Heading()) == headings.Key(r.Heading):
				r.Links = append(r.Links, link)
			case r.Authority == authorities.FAST && (r.Type != authorities.Topic || !strings.Contains(r.Heading, "--")):
				worded = append(worded, link)
			}
		}
	}
	for _, link := range worded {
		if len(ids[link.Scheme]) == 1 {
			r.Links = append(r.Links, link)
		}
	}
}

func position(text string, at int) byte {
	if at < len(text) {
		return text[at]
	}
	return 0
}

// SubdivisionForm is the record that LC's RDF makes from a place's field 781, or nil.
func SubdivisionForm(m *marc.Record, r *authorities.Record) *authorities.Record {
	field := m.Field("781")
	if r.Authority != authorities.LCNAF && r.Authority != authorities.LCSH || field.Ind2 != '0' || field.Heading() == "" {
		return nil
	}
	field.Tag, field.Ind2 = "181", ' '
	return &authorities.Record{
		Authority: r.Authority, ID: r.ID + "-781", Heading: field.Heading(), Type: authorities.Place, MARC: marcKeyOf(field),
		Related: []string{r.ID}, SubdivisionOnly: true, Cancelled: r.Cancelled,
	}
}

// PublishedID finds LC's or FAST's number. A catalogue that holds a copy of the
// record puts its own number in 001, so that comes last.
func PublishedID(m *marc.Record) (authorities.Link, bool) {
	for _, number := range []string{m.Field("016").Get('a'), m.Field("010").Get('a'), m.Field("001").Value} {
		// An old LCCN may end in a revision date, as in "n  79021164 //r85".
		number, _, _ = strings.Cut(number, "/")
		if link, ok := marc.ParseControlNumber(number); ok && !vocabulary.IsLocal(link.Scheme) && vocabulary.Of(link.Scheme).Model != vocabulary.MeSH {
			return link, true
		}
	}
	return authorities.Link{}, false
}

// Unreadable says why a record cannot be loaded. An unreadable variant or note is only left out.
func Unreadable(m *marc.Record) error {
	if m.Err != nil {
		return m.Err
	}
	if position(m.Leader, leaderType) != 'z' {
		return errNotAuthorityRecord
	}
	for _, field := range m.Fields {
		if field.Err != nil && (strings.HasPrefix(field.Tag, "1") || field.Tag == "001" || field.Tag == "010") {
			return fmt.Errorf("field %s: %w", field.Tag, field.Err)
		}
	}
	return nil
}

var errNotAuthorityRecord = errors.New("it is not an authority record; to clean a file of bibliographic records, use authrecon clean")

// Places in an authority record's leader and its field 008.
const (
	leaderStatus, leaderType                     = 5, 6
	kindOfRecord, subjectUse, differentiatedPos  = 9, 15, 32
	placeMayFollow, seriesUse, kindOfSubdivision = 6, 16, 17
)
