// Package authorities defines the authority record that every other package
// reads, with its identifiers, links and stored form.
package authorities

import (
	"cmp"
	"slices"

	"authrecon/internal/vocabulary"
)

// Authority names an authority file: a publisher's, or a user's local list.
type Authority string

// The publishers' authority files.
const (
	LCNAF Authority = "lcnaf"
	LCSH  Authority = "lcsh"
	LCGFT Authority = "lcgft"
	TGM   Authority = "tgm"
	FAST  Authority = "fast"
	VIAF  Authority = "viaf"
)

// Published lists the publishers' authority files in order of preference.
func Published() (all []Authority) {
	for _, v := range vocabulary.Published {
		all = append(all, Authority(v.Name))
	}
	return all
}

// Rank orders authorities by preference: local lists (0), then LC, FAST, VIAF and those that are searched on request.
func (a Authority) Rank() int { return slices.Index(vocabulary.Published, vocabulary.Of(a)) + 1 }

// Title is the name that librarians know the authority by.
func (a Authority) Title() string { return cmp.Or(vocabulary.Of(a).Title, string(a)) }

// Attribution is the notice that the authority's licence asks for wherever its data is shown, or "".
func (a Authority) Attribution() string { return vocabulary.Of(a).Attribution }

// DownloadPage is where the publisher offers the authority's dumps, or "" for a local list.
func (a Authority) DownloadPage() string { return vocabulary.Of(a).Download.Page }

// Record is one established heading with what its publisher says about it.
// Text is in Unicode form NFC. Ids are those that every route uses.
type Record struct {
	Authority Authority `json:"authority"`
	ID        string    `json:"id"`
	// Address is the record's own URI, in a SKOS vocabulary that a user has named.
	Address string `json:"address,omitempty"`
	// Heading is the authorised form or, if Cancelled, the form that was withdrawn.
	Heading string `json:"heading"`
	// Type is empty where the dump does not give it, as in LC's SKOS files.
	Type Type `json:"type,omitempty"`

	Variants []string `json:"variants,omitempty"`
	// EarlierForms were once this record's heading. They are not repeated in Variants.
	EarlierForms []string `json:"earlierForms,omitempty"`
	// FullerForm spells out a person's initials where the heading may not.
	FullerForm string `json:"fullerForm,omitempty"`
	// MARC is the heading as tag, indicators and subfields: "1001 $aTwain, Mark,$d1835-1910".
	MARC string `json:"marc,omitempty"`

	// Birth and Death are as published: mostly EDTF, such as "1835-11-30" or "[1935,1936]".
	Birth       string   `json:"birth,omitempty"`
	Death       string   `json:"death,omitempty"`
	Occupations []string `json:"occupations,omitempty"`
	// OccupationIDs are occupations that the dump gives only as LCSH ids.
	OccupationIDs []string `json:"occupationIds,omitempty"`
	// Activities are fields of activity, and ActivityIDs those given only as LCSH ids.
	Activities  []string `json:"activities,omitempty"`
	ActivityIDs []string `json:"activityIds,omitempty"`
	// ActiveFrom and ActiveTo bound the period of activity, in the form of Birth.
	ActiveFrom string `json:"activeFrom,omitempty"`
	ActiveTo   string `json:"activeTo,omitempty"`
	// Citation is one source in which the heading was found, with what it said, cut to a line or two.
	Citation string `json:"citation,omitempty"`
	// Sources cite all the places in which a name was found: "Cynon coal, 2001:". Snapshots of format 1 have none.
	Sources []string `json:"sources,omitempty"`
	// Works are titles that the record lists as the person's or body's own.
	Works []string `json:"works,omitempty"`

	Broader  []string `json:"broader,omitempty"`
	Narrower []string `json:"narrower,omitempty"`
	// Related are see-also records, pseudonyms among them. They are other identities.
	Related []string `json:"related,omitempty"`
	// Links are the same identity in other files, as this record asserts it.
	Links []Link `json:"links,omitempty"`
	// Usage is the publisher's sign of how well known the heading is: for VIAF,
	// the number of contributing libraries.
	Usage int `json:"usage,omitempty"`

	Cancelled bool `json:"cancelled,omitempty"`
	// Successors replace a cancelled record, or one that its publisher has marked as a duplicate. They may be in another authority.
	Successors []string `json:"successors,omitempty"`
	// Replaces are the ids of records that were merged into this one.
	Replaces []string `json:"replaces,omitempty"`
	// Note says why the record was cancelled, or why its use is limited.
	Note string `json:"note,omitempty"`
	// Undifferentiated marks a name that covers several people.
	Undifferentiated bool `json:"undifferentiated,omitempty"`
	// SubdivisionOnly marks a term that may follow a heading but not stand alone.
	SubdivisionOnly bool `json:"subdivisionOnly,omitempty"`
	// Reference marks a record that only points to headings, and is none itself.
	Reference bool `json:"reference,omitempty"`
	// NotSubject bars the heading from use as a subject, and NotSubdivision a place from following a heading.
	NotSubject     bool `json:"notSubject,omitempty"`
	NotSubdivision bool `json:"notSubdivision,omitempty"`
	// NotSeries bars a title from use as a series.
	NotSeries bool `json:"notSeries,omitempty"`
	// SubjectHeading is the heading to use as a subject instead, if the record names one.
	SubjectHeading string `json:"subjectHeading,omitempty"`
	// Collections are LC's for a subject, less "collection_" and those that the flags above imply:
	// "SubdivideGeographically", "PatternHeadingH1095".
	Collections []string `json:"collections,omitempty"`

	// Local marks a record of the library's own authority file, or of an export of it. Its id is permanent.
	Local bool `json:"local,omitempty"`
	// Preferred marks a Local record that is linked to a publisher's, and whose heading the library uses in place of that one's.
	Preferred bool `json:"preferred,omitempty"`
}

// URI is the publisher's address for the record, or "" for a local list.
func (r *Record) URI() string { return cmp.Or(r.Address, r.Self().URI()) }

// Self is the link by which other records point to this one.
func (r *Record) Self() Link { return Link{Scheme: Scheme(r.Authority), ID: r.ID} }

// GivesWay reports whether the record is the library's own, and is to be used only where no publisher has the heading.
func (r *Record) GivesWay() bool { return r.Local && !r.Preferred }

// Forms lists the heading, then the earlier forms, then the variants.
func (r *Record) Forms() []string {
	return slices.Concat([]string{r.Heading}, r.EarlierForms, r.Variants)
}
