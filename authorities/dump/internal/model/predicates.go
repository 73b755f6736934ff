package model

// The namespaces.
const (
	RDFSpace    = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
	RDFSSpace   = "http://www.w3.org/2000/01/rdf-schema#"
	MADSSpace   = "http://www.loc.gov/mads/rdf/v1#"
	SKOSSpace   = "http://www.w3.org/2004/02/skos/core#"
	SKOSXLSpace = "http://www.w3.org/2008/05/skos-xl#"
	SchemaSpace = "http://schema.org/"
	GettySpace  = "http://vocab.getty.edu/ontology#"
	MeSHSpace   = "http://id.nlm.nih.gov/mesh/vocab#"
)

// Predicate is what a statement means to us; several IRIs can mean the same.
type Predicate byte

// The predicates that are read.
const (
	IsA Predicate = iota + 1
	InScheme
	inCollection
	PreferredLabel
	VariantLabel
	AlternativeLabel
	LiteralForm
	PlainLabel
	SchemaName
	HasVariant
	hasEarlierForm
	hasFullerName
	marcKey
	localID
	HasBroader
	HasNarrower
	hasRelated
	seeAlso
	SameAs
	MergedInto
	identifies
	Focus
	birthDate
	deathDate
	occupation
	hasSource
	citationSource
	citationNote
	citationStatus
	useInstead
	useFor
	deletionNote
	changeNote
	deprecated
	editorialNote
	generalNote
	fieldOfActivity
	activeFrom
	activeTo
	// ChangeDate dates the file, and is kept with no record.
	ChangeDate
	// These are read only in a thesaurus. The three that end in Term lead to a node that has the text.
	hiddenLabel
	headingTerm
	preferredTerm
	otherTerm
	active
)

// predicates lists all that is read. Every other statement is dropped unparsed.
var predicates = map[string]Predicate{
	RDFSpace + "type":     IsA,
	RDFSSpace + "label":   PlainLabel,
	RDFSSpace + "seeAlso": seeAlso,

	MADSSpace + "isMemberOfMADSScheme":      InScheme,
	MADSSpace + "isMemberOfMADSCollection":  inCollection,
	MADSSpace + "authoritativeLabel":        PreferredLabel,
	MADSSpace + "variantLabel":              VariantLabel,
	MADSSpace + "deprecatedLabel":           VariantLabel,
	MADSSpace + "hasVariant":                HasVariant,
	MADSSpace + "hasEarlierEstablishedForm": hasEarlierForm,
	MADSSpace + "hasLaterEstablishedForm":   hasRelated, // another body, not a replacement
	MADSSpace + "fullerName":                hasFullerName,
	MADSSpace + "hasBroaderAuthority":       HasBroader,
	MADSSpace + "hasNarrowerAuthority":      HasNarrower,
	MADSSpace + "hasReciprocalAuthority":    hasRelated,
	MADSSpace + "hasRelatedAuthority":       hasRelated,
	MADSSpace + "hasExactExternalAuthority": SameAs,
	MADSSpace + "hasCloseExternalAuthority": SameAs,
	MADSSpace + "identifiesRWO":             identifies,
	MADSSpace + "birthDate":                 birthDate,
	MADSSpace + "deathDate":                 deathDate,
	MADSSpace + "occupation":                occupation,
	MADSSpace + "hasSource":                 hasSource,
	MADSSpace + "citationSource":            citationSource,
	MADSSpace + "citationNote":              citationNote,
	MADSSpace + "citationStatus":            citationStatus,
	MADSSpace + "citation-source":           citationSource,
	MADSSpace + "citation-note":             citationNote,
	MADSSpace + "citation-status":           citationStatus,
	MADSSpace + "useInstead":                useInstead,
	MADSSpace + "useFor":                    useFor,
	MADSSpace + "deletionNote":              deletionNote,

	MADSSpace + "editorialNote":     editorialNote,
	MADSSpace + "note":              generalNote,
	MADSSpace + "fieldOfActivity":   fieldOfActivity,
	MADSSpace + "activityStartDate": activeFrom,
	MADSSpace + "activityEndDate":   activeTo,

	SKOSSpace + "editorialNote": editorialNote,
	SKOSSpace + "editorial":     editorialNote,
	SKOSSpace + "note":          generalNote,
	SKOSSpace + "inScheme":      InScheme,
	SKOSSpace + "prefLabel":     PreferredLabel,
	SKOSSpace + "altLabel":      AlternativeLabel,
	SKOSSpace + "broader":       HasBroader,
	SKOSSpace + "narrower":      HasNarrower,
	SKOSSpace + "related":       hasRelated,
	SKOSSpace + "exactMatch":    SameAs,
	SKOSSpace + "closeMatch":    SameAs,
	SKOSSpace + "changeNote":    changeNote,
	SKOSXLSpace + "literalForm": LiteralForm,

	SKOSSpace + "topConceptOf":  InScheme,
	SKOSSpace + "hiddenLabel":   hiddenLabel,
	SKOSXLSpace + "prefLabel":   preferredTerm,
	SKOSXLSpace + "altLabel":    otherTerm,
	SKOSXLSpace + "hiddenLabel": otherTerm,

	GettySpace + "prefLabelGVP":     headingTerm,
	GettySpace + "broaderPreferred": HasBroader,

	MeSHSpace + "preferredConcept":  otherTerm,
	MeSHSpace + "concept":           otherTerm,
	MeSHSpace + "preferredTerm":     otherTerm,
	MeSHSpace + "term":              otherTerm,
	MeSHSpace + "prefLabel":         LiteralForm,
	MeSHSpace + "altLabel":          LiteralForm,
	MeSHSpace + "broaderDescriptor": HasBroader,
	MeSHSpace + "active":            active,

	SchemaSpace + "name":          SchemaName,
	SchemaSpace + "alternateName": AlternativeLabel,
	SchemaSpace + "sameAs":        SameAs,
	SchemaSpace + "birthDate":     birthDate,
	SchemaSpace + "deathDate":     deathDate,

	"http://id.loc.gov/ontologies/RecordInfo#recordChangeDate": ChangeDate,
	"http://purl.org/vocab/changeset/schema#createdDate":       ChangeDate,
	"http://purl.org/dc/terms/modified":                        ChangeDate,

	"http://id.loc.gov/ontologies/bflc/marcKey":      marcKey,
	"http://id.loc.gov/vocabulary/identifiers/local": localID,
	"http://purl.org/dc/terms/isReplacedBy":          useInstead,
	"http://www.w3.org/2002/07/owl#deprecated":       deprecated,
	"http://www.w3.org/2002/07/owl#sameAs":           MergedInto,
	"http://xmlns.com/foaf/0.1/focus":                Focus,
}

// byLength sorts the predicates by the length of their IRIs. Nearly every line of a
// dump is looked up, and comparing a few ends is quicker than hashing the whole.
var byLength = func() (table [64][]namedPredicate) {
	for iri, p := range predicates {
		table[len(iri)] = append(table[len(iri)], namedPredicate{iri, p})
	}
	return table
}()

type namedPredicate struct {
	iri string
	is  Predicate
}

// PredicateOf is 0 for a predicate that is not read.
func PredicateOf(iri []byte) Predicate {
	n := len(iri)
	if n >= len(byLength) {
		return 0
	}
	for _, known := range byLength[n] {
		if known.iri[n-1] == iri[n-1] && known.iri == string(iri) {
			return known.is
		}
	}
	return 0
}

// OwnsNode reports whether the predicate attaches a blank node that we read.
func (p Predicate) OwnsNode() bool {
	switch p {
	case HasVariant, hasEarlierForm, hasFullerName, birthDate, deathDate, occupation, hasSource, fieldOfActivity, activeFrom, activeTo:
		return true
	}
	return false
}

// LeadsToTerm reports whether a thesaurus has the predicate's text on a node of its own.
func (p Predicate) LeadsToTerm() bool {
	return p == headingTerm || p == preferredTerm || p == otherTerm
}

// OfThesauri reports whether the predicate is of no use in LC's, FAST's and VIAF's models.
func (p Predicate) OfThesauri() bool { return p >= hiddenLabel }

// DescribesNode reports whether the predicate is read on a blank node.
func (p Predicate) DescribesNode() bool {
	switch p {
	case VariantLabel, PreferredLabel, PlainLabel, marcKey, occupation, fieldOfActivity, citationSource, citationNote, citationStatus:
		return true
	}
	return false
}
