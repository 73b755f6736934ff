package index

import (
	"authrecon/authorities"
	"authrecon/index/internal/keys"
)

// Field is a kind of key.
type Field string

// The fields. Every form of a record (heading, earlier form, variant) gives keys.
const (
	// Form is headings.Key of a whole form.
	Form Field = keys.Form
	// Name is NameTerm of a person's surname and forenames.
	Name Field = keys.Name
	// Surname is each spelling and each part of a surname.
	Surname Field = keys.Surname
	// Forename is each forename that is not an initial.
	Forename Field = keys.Forename
	// Word is headings.Terms of a form; for a person, headings.NameTerms of all
	// but surname and forenames, and the years of birth and death.
	Word Field = keys.Word
	// Bag is headings.Bag of a form that is no person's: whole, without
	// qualifiers, and of a body's last unit or a place's own name.
	Bag Field = keys.Bag
	// Stems is headings.Stems of a subject's form.
	Stems Field = keys.Stems
	// Length is the number of Terms in a heading that is no person's.
	Length Field = keys.Length
	// Subdivision is headings.Key of each subdivision in an established LCSH string.
	Subdivision Field = keys.Subdivision
	// Lead is the one word before the comma, qualifier or subdivision of an LCSH heading, as headings.Key.
	Lead Field = keys.Lead
	// Work is a short hash of each title and author that a name record cites.
	Work Field = keys.Work
	// Link is LinkTerm of each link, and of each id that the record replaces.
	Link Field = keys.Link
)

// Key is one entry of the index.
type Key struct {
	Field Field
	Term  string
}

// NameTerm joins a folded surname and forenames: "twain|mark".
func NameTerm(surname string, forenames ...string) string {
	return keys.NameTerm(surname, forenames...)
}

// LinkTerm spells a link as a key.
func LinkTerm(l authorities.Link) string { return keys.LinkTerm(l) }

func (k Key) stored() keys.Key { return keys.Key{Field: string(k.Field), Term: keys.Clip(k.Term)} }
