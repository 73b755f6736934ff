package localfile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/table"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/check"
	"authrecon/reconcile/profile"
)

// Draft is what a person can say of a record, as typed.
type Draft struct {
	// List is where a new record goes: an adopted list, or by default Name.
	List     authorities.Authority `json:"list,omitempty"`
	Heading  string                `json:"heading"`
	Type     authorities.Type      `json:"type"`
	Variants []string              `json:"variants"`
	// Birth and Death are also the start and the end of a body or an event.
	Birth string `json:"birth"`
	Death string `json:"death"`
	Note  string `json:"note"`
	// Sources cite items, as Source.String does.
	Sources []string `json:"sources"`
	// Links are ids or URIs.
	Links     []string `json:"links"`
	Preferred bool     `json:"preferred"`
	// NotSame are the ids of records that the person has seen, and found to be others.
	NotSame []string `json:"notSame,omitempty"`
}

// Draft is the record as it stands, to be edited.
func (r *Record) Draft() Draft {
	d := Draft{
		Heading: r.Heading, Type: r.Type, Variants: append([]string{}, r.Variants...), Birth: r.Birth, Death: r.Death,
		Note: r.Note, Sources: append([]string{}, r.Sources...), Links: []string{}, Preferred: r.Preferred,
	}
	for _, link := range r.Links {
		d.Links = append(d.Links, cmp.Or(link.URI(), "(OCoLC)"+link.ID))
	}
	return d
}

// Key is the same for drafts whose headings conflict.
func (d Draft) Key() string { return conflictKey(plain(d.Heading)) }

// The limits keep a record within what MARC can hold.
const (
	maxForm     = 1000
	maxNote     = 4000
	maxListed   = 200
	maxAllTexts = 40_000
)

// plain is a text on one line, in form NFC.
func plain(text string) string {
	words := strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
	return norm.NFC.String(table.Trim(strings.Join(words, " ")))
}

func plainAll(texts []string) (all []string) {
	for _, text := range texts {
		if text = plain(text); text != "" {
			all = append(all, text)
		}
	}
	return all
}

// apply puts the draft into the record, whose old heading becomes a variant. Only what changes is judged,
// so an adopted record can be edited whatever else it holds.
func (d Draft) apply(r *authorities.Record, view *index.View) error {
	if err := d.checkTexts(); err != nil {
		return err
	}
	old := *r
	r.Heading, r.Birth, r.Death, r.Note, r.Preferred = plain(d.Heading), plain(d.Birth), plain(d.Death), plain(d.Note), d.Preferred
	r.Variants, r.Sources = plainAll(append(slices.Clone(d.Variants), old.Heading)), plainAll(d.Sources)
	isNew := old.Heading == ""
	if isNew || r.Heading != old.Heading {
		if err := checkHeading(r.Heading); err != nil {
			return err
		}
	}
	if isNew || d.Type != old.Type {
		t, err := ParseType(string(d.Type))
		if err != nil {
			return err
		}
		r.Type = t
	}
	if r.Heading != old.Heading || r.Type != old.Type {
		r.MARC = ""
	}
	if r.Birth != old.Birth || r.Death != old.Death {
		if err := checkDates(r.Birth, r.Death); err != nil {
			return err
		}
	}
	if err := d.applyLinks(r, view); err != nil {
		return err
	}
	if r.Preferred && !slices.ContainsFunc(r.Links, isPublished) {
		return refuse("%q can be the preferred form only when it is linked to a publisher's record; add the link, or take off the mark", r.Heading)
	}
	return nil
}

func (d Draft) checkTexts() error {
	forms := slices.Concat([]string{d.Heading}, d.Variants, d.Sources)
	all := strings.Join(forms, " ") + " " + d.Note
	switch {
	case !utf8.ValidString(all):
		return refuse("it has a letter of another encoding than UTF-8; type it again")
	case slices.ContainsFunc(forms, func(text string) bool { return len(text) > maxForm }):
		return refuse("a heading, variant or source may have up to %d bytes; give each by itself", maxForm)
	case len(d.Note) > maxNote:
		return refuse("a note may have up to %d bytes", maxNote)
	case max(len(d.Variants), len(d.Sources), len(d.Links), len(d.NotSame)) > maxListed || len(all) > maxAllTexts:
		return refuse("a record may have up to %d variants, sources and links, and %d bytes of text", maxListed, maxAllTexts)
	}
	return nil
}

func checkHeading(heading string) error {
	if heading == "" {
		return refuse("the heading is empty")
	}
	if check.IsPlaceholder(&profile.Field{}, heading) {
		return refuse("%q only says that the value is not known, and cannot be a heading", heading)
	}
	if _, isID := authorities.ParseURI(heading); isID {
		return refuse("%q is the address of a record; give the name as the heading, and this as a link", heading)
	}
	return nil
}

// ParseType reads a record's type, which cannot be a group.
func ParseType(text string) (authorities.Type, error) {
	t, err := authorities.ParseType(text)
	if err != nil || t == authorities.Name || t == authorities.Subject {
		return "", refuse("%.40q is not a record's type; use person, family, corporate, meeting, place, topic, genre, title, event or period", text)
	}
	return t, nil
}

// edtf is a year, month or day, perhaps doubted (?) or approximate (~).
var edtf = regexp.MustCompile(`^-?\d\d(?:\d\d|\dX|XX)(?:-(?:0[1-9]|1[0-2])(?:-(?:0[1-9]|[12]\d|3[01]))?)?[?~%]?$`)

func checkDates(birth, death string) error {
	for _, date := range []string{birth, death} {
		if date != "" && !edtf.MatchString(date) {
			return refuse("%.40q is not a date; write 1923, 1923-05-17, 1923? (doubted) or 1923~ (about)", date)
		}
	}
	if b, d := headings.ParseYear(birth), headings.ParseYear(death); b.Known() && d.Known() && d.Latest < b.Earliest {
		return refuse("the second date, %s, is before the first, %s", death, birth)
	}
	return nil
}

func isPublished(link authorities.Link) bool { return !vocabulary.IsLocal(link.Scheme) }

func (d Draft) applyLinks(r *authorities.Record, view *index.View) error {
	var kept, added []authorities.Link
	for _, text := range plainAll(d.Links) {
		link, err := ParseLink(text)
		if err != nil {
			return err
		}
		if slices.Contains(r.Links, link) {
			kept = append(kept, link)
		} else if !slices.Contains(added, link) {
			added = append(added, link)
		}
	}
	for _, link := range added {
		if rival, has := linkIn(kept, link.Scheme); has {
			return refuse("%q cannot be both %s and %s; keep one link to %s", r.Heading, rival.ID, link.ID, authorities.Authority(link.Scheme).Title())
		}
		if err := checkTarget(view, link); err != nil {
			return err
		}
		kept = append(kept, link)
	}
	r.Links = kept
	return nil
}

// ParseLink reads the id or URI of a record in another file.
func ParseLink(text string) (authorities.Link, error) {
	link, ok := authorities.ParseID(text)
	if !ok {
		link, ok = authorities.ParseIDIn(authorities.Wikidata, text)
	}
	if !ok {
		return link, refuse("%.80q is no id or URI of a publisher's record, or of Wikidata, ISNI or ORCID; put other addresses in the note", text)
	}
	return link, nil
}

func linkIn(links []authorities.Link, scheme authorities.Scheme) (authorities.Link, bool) {
	if at := slices.IndexFunc(links, func(l authorities.Link) bool { return l.Scheme == scheme }); at >= 0 {
		return links[at], true
	}
	return authorities.Link{}, false
}

// checkTarget catches a mistyped id, where its authority is loaded.
func checkTarget(view *index.View, link authorities.Link) error {
	s := view.Snapshot(authorities.Authority(link.Scheme))
	if s == nil || view.Sample() {
		return nil
	}
	switch r, err := s.Record(link.ID); {
	case err != nil:
		return err
	case r == nil:
		return refuse("the loaded %s has no record %s; check the id or, if the record is new, update %[1]s first", s.Authority().Title(), link.ID)
	case r.Cancelled:
		return refuse("%s (%s) has been cancelled; link to the record that took its place", r.ID, r.Heading)
	}
	return nil
}
