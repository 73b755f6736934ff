// Package keys derives the keys under which a record is indexed.
package keys

import (
	"slices"
	"strconv"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/citation"
	"authrecon/internal/lifetime"
	"authrecon/internal/vocabulary"
)

// Version names the index's folder. Raise it whenever this file, the parsers
// or the lexicon give other keys: stored snapshots then rebuild their index
// from their records.
const Version = 6

// The fields. Package index describes those that it exports. Lead is the word that stands alone
// at the start of an LCSH heading, before any comma, qualifier or subdivision, unless it names a character.
// Work is the bucket of each title and author cited.
const (
	Form        = "form"
	Name        = "name"
	Surname     = "surname"
	Forename    = "forename"
	Word        = "word"
	Bag         = "bag"
	Stems       = "stems"
	Length      = "length"
	Subdivision = "subdivision"
	Lead        = "lead"
	Work        = "work"
	Link        = "link"
)

// Key is one entry of the index.
type Key struct{ Field, Term string }

// NameTerm is a term of the field Name.
func NameTerm(surname string, forenames ...string) string {
	return surname + "|" + strings.Join(forenames, " ")
}

// LinkTerm is a term of the field Link.
func LinkTerm(l authorities.Link) string { return string(l.Scheme) + ":" + l.ID }

// maxTerm keeps a freak label from swelling the dictionary. Look-ups are cut alike.
const maxTerm = 240

// Clip cuts a term to the length that is stored.
func Clip(term string) string { return term[:min(len(term), maxTerm)] }

type keySet []Key

func (s *keySet) add(field string, terms ...string) {
	for _, term := range terms {
		if term != "" {
			*s = append(*s, Key{field, Clip(term)})
		}
	}
}

// Of lists the record's keys, some more than once.
func Of(r *authorities.Record) []Key {
	keys := make(keySet, 0, 16)
	person := r.Type == authorities.Person || r.Type == "" && vocabulary.Holding(r.Authority, r.ID).Names
	for _, form := range r.Forms() {
		keys.add(Form, headings.Key(form))
		if person {
			keys.addPerson(form, r)
			if plain := headings.Transcribe(form); plain != "" {
				keys.addPerson(plain, r)
			}
		}
		if r.Type != authorities.Person {
			keys.addTerms(form, r)
		}
		if r.Authority == authorities.FAST && strings.Contains(form, "-") {
			keys.add(Form, headings.Key(strings.ReplaceAll(form, "-", ""))) // as its clients send it
		}
	}
	if slices.Contains(r.Collections, vocabulary.TakesPlaces) {
		keys.add(Subdivision, vocabulary.TakesPlaces)
	}
	if person {
		if dates := lifetime.Dates(r); lifetime.IsExact(dates.Birth) || lifetime.IsExact(dates.Death) {
			keys.addYears(dates.Birth, dates.Death)
		}
	}
	if vocabulary.Holding(r.Authority, r.ID).Names && !r.Cancelled {
		keys.addWorks(r)
	}
	if r.Authority == authorities.LCSH && !r.Cancelled && strings.Contains(r.Heading, "--") {
		for i, part := range headings.SplitSubject(r.Heading) {
			if i > 0 {
				keys.add(Subdivision, headings.Key(part))
			}
		}
	}
	keys.add(Link, r.Address)
	for _, link := range r.Links {
		keys.add(Link, LinkTerm(link))
	}
	for _, id := range r.Replaces {
		keys.add(Link, LinkTerm(authorities.Link{Scheme: authorities.Scheme(r.Authority), ID: id}))
	}
	return keys
}

func (s *keySet) addPerson(form string, r *authorities.Record) {
	p := headings.ParsePersonHeading(form)
	s.addYears(p.Dates.Birth, p.Dates.Death)
	s.add(Word, headings.NameTerms(p.Numeral+" "+p.Epithet)...)
	if p.Order == headings.Undivided {
		s.add(Word, headings.NameTerms(p.Surname)...)
		// Outside LC's files, a name without a comma is mostly in direct order.
		if !vocabulary.Holding(r.Authority, r.ID).Inverted {
			if readings := headings.ParsePerson(form); len(readings) > 1 {
				s.addName(readings[0].Key())
			}
		}
	}
	if p.Fuller == "" && form == r.Heading {
		p.Fuller = r.FullerForm
	}
	s.addName(p.Key())
}

func (s *keySet) addName(k headings.NameKey) {
	s.add(Surname, k.Parts...)
	s.add(Word, k.Unspaced())
	for _, surname := range k.Surnames() {
		s.add(Surname, surname)
		for _, forenames := range [...][]string{k.Forenames, k.Fuller} {
			if len(forenames) > 0 {
				s.add(Name, NameTerm(surname, forenames...))
			}
		}
	}
	for _, forename := range slices.Concat(k.Forenames, k.Fuller) {
		if len(forename) > 1 {
			s.add(Forename, forename)
		}
	}
}

// addWorks files a person under the titles and authors that the record cites, and a name/title record under its titles.
func (s *keySet) addWorks(r *authorities.Record) {
	if r.Type == authorities.Title || r.Type == "" {
		for _, form := range r.Forms() {
			if name, title := citation.CutNameTitle(form); name != "" {
				s.add(Work, citation.ReadTitle(title).Bucket())
			}
		}
	}
	if r.Type != authorities.Person && r.Type != "" {
		return
	}
	own, _, _ := strings.Cut(r.Heading, ",")
	for _, w := range citation.Works(r) {
		for _, title := range citation.ReadTitle(w.Title).Starts() {
			s.add(Work, title.Bucket())
		}
		if surname, _, _ := strings.Cut(w.Author, ","); surname != "" && surname != own {
			s.add(Work, citation.AuthorBucket(headings.ParsePersonHeading(w.Author).Key().Surname))
		}
	}
}

func (s *keySet) addYears(years ...headings.Year) {
	for _, y := range years {
		if y.Known() {
			s.add(Word, strconv.Itoa(y.Earliest), strconv.Itoa(y.Latest))
		}
	}
}

func (s *keySet) addTerms(form string, r *authorities.Record) {
	terms := headings.Terms(form)
	s.add(Word, terms...)
	if form == r.Heading {
		s.add(Length, strconv.Itoa(len(terms)))
		if end := strings.IndexAny(form+",", ",("); r.Type != authorities.Place && !r.SubdivisionOnly && r.Authority == authorities.LCSH {
			lead, _, _ := strings.Cut(form[:end], "--")
			if key := headings.Key(lead); !strings.Contains(key, " ") && !strings.Contains(form[end:], " character") {
				s.add(Lead, key)
			}
		}
	}
	if vocabulary.Holding(r.Authority, r.ID).Subjects {
		s.add(Stems, headings.Stems(terms))
	}
	slices.Sort(terms)
	s.add(Bag, strings.Join(terms, " "))
	qualified := strings.Contains(form, "(")
	if qualified {
		s.add(Bag, headings.Bag(headings.Unqualified(form)))
	}
	switch r.Type {
	case authorities.Corporate, authorities.Meeting, "":
		if units := headings.ParseBody(form, false); len(units) > 1 && !strings.Contains(form, "--") {
			s.add(Bag, headings.Bag(units[len(units)-1].Name))
		}
	case authorities.Place:
		s.add(Bag, headings.Bag(headings.ParsePlace(form).Name))
	}
}

// OfRow lets a row be found by whatever it points to.
func OfRow(row *authorities.Record) []Key {
	var keys keySet
	for _, link := range row.Links {
		keys.add(Link, LinkTerm(link))
	}
	for _, id := range row.Successors {
		keys.add(Link, LinkTerm(authorities.Link{Scheme: row.Self().Scheme, ID: id}))
	}
	return keys
}
