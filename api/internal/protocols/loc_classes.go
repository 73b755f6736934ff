package protocols

import (
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"authrecon/api/internal/service"
	"authrecon/authorities"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/suggest"
)

// locClass is a MADS/RDF class that rdftype takes. The shape, if set, narrows its types.
type locClass struct {
	name  string
	types []authorities.Type
	shape func(*authorities.Record) bool
}

func isComplex(r *authorities.Record) bool { return strings.Contains(r.Heading, "--") }

var locClasses = []locClass{
	{"PersonalName", []authorities.Type{authorities.Person}, nil},
	{"FamilyName", []authorities.Type{authorities.Family}, nil},
	{"CorporateName", []authorities.Type{authorities.Corporate}, nil},
	{"ConferenceName", []authorities.Type{authorities.Meeting}, nil},
	{"Geographic", []authorities.Type{authorities.Place}, nil},
	{"Topic", []authorities.Type{authorities.Topic, authorities.Event}, nil},
	{"GenreForm", []authorities.Type{authorities.Genre}, nil},
	{"Temporal", []authorities.Type{authorities.Period}, nil},
	{"Title", []authorities.Type{authorities.Title}, nil},
	{"NameTitle", []authorities.Type{authorities.Title}, nil},
	{"Name", []authorities.Type{authorities.Person, authorities.Family, authorities.Corporate, authorities.Meeting}, nil},
	{"HierarchicalGeographic", []authorities.Type{authorities.Place}, isComplex},
	{"ComplexSubject", []authorities.Type{authorities.Topic}, isComplex},
	{"ComplexType", []authorities.Type{authorities.Subject}, isComplex},
	{"SimpleType", []authorities.Type{authorities.Subject}, func(r *authorities.Record) bool { return !isComplex(r) }},
	{"Authority", []authorities.Type{authorities.Subject}, nil},
}

func (c locClass) has(r *authorities.Record) bool {
	return slices.ContainsFunc(c.types, func(t authorities.Type) bool { return t.Admits(r) }) && (c.shape == nil || c.shape(r))
}

func locClassesOf(r *authorities.Record) (classes []string) {
	for _, c := range locClasses {
		if c.has(r) && c.name != "NameTitle" && (r.Type != "" || c.types[0] == authorities.Subject) {
			classes = append(classes, c.name)
		}
	}
	return classes
}

// narrow limits a request to the records of any of the classes that are in all of the collections.
func narrow(request *suggest.Request, classNames, collections []string) error {
	var classes []locClass
	for _, name := range classNames {
		at := slices.IndexFunc(locClasses, func(c locClass) bool { return strings.EqualFold(c.name, name) })
		if at < 0 {
			var known []string
			for _, c := range locClasses {
				known = append(known, c.name)
			}
			return service.StatusError{Status: http.StatusBadRequest, Err: fmt.Errorf("the rdftype %.80q is not served; use one of %s", name, strings.Join(known, ", "))}
		}
		classes, request.Types = append(classes, locClasses[at]), append(request.Types, locClasses[at].types...)
		request.Subdivisions = request.Subdivisions || locClasses[at].name == "HierarchicalGeographic"
	}
	for i, address := range collections {
		_, name, _ := strings.Cut(address, "/collection_")
		if collections[i] = name; !servedCollection.MatchString(name) {
			return service.StatusError{Status: http.StatusBadRequest, Err: fmt.Errorf("the collection %.120q is not kept; leave out memberOf, or use rdftype", address)}
		}
		request.Subdivisions = request.Subdivisions || strings.HasSuffix(name, "Subdivisions") || strings.HasPrefix(name, vocabulary.PatternList)
	}
	if len(classes)+len(collections) > 0 {
		request.Keep = func(r *authorities.Record) bool {
			return (classes == nil || slices.ContainsFunc(classes, func(c locClass) bool { return c.has(r) })) &&
				!slices.ContainsFunc(collections, func(name string) bool { return !slices.Contains(collectionsOf(r), name) })
		}
	}
	return nil
}

var servedCollection = regexp.MustCompile(`^(?:\w*Subdivisions|\w+AuthorizedHeadings|\w+_General|LCNAF|LCSH_Childrens|NamesUndifferentiated|SubdivideGeographically|PatternHeading.+|LCDGT_.+)$`)

// wholeCollections are those that all of a vocabulary's records are in, and then all of its headings.
var wholeCollections = map[authorities.Authority][2]string{
	authorities.LCNAF: {"LCNAF", "NamesAuthorizedHeadings"}, authorities.LCSH: {"LCSH_General", "LCSHAuthorizedHeadings"},
	authorities.LCGFT: {"LCGFT_General"}, "cyac": {"LCSH_Childrens", "LCSHAuthorizedHeadings"}, "lcdgt": {"LCDGT_General"}, "lcmpt": {"LCMPT_General"},
}

var subdivisionCollections = map[authorities.Type]string{
	authorities.Topic: "TopicSubdivisions", authorities.Genre: "GenreFormSubdivisions", authorities.Period: "TemporalSubdivisions", authorities.Place: "GeographicSubdivisions",
}

// collectionsOf adds to the stored collections those that the record's flags stand for.
func collectionsOf(r *authorities.Record) []string {
	whole := wholeCollections[r.Authority]
	names := append([]string{whole[0]}, r.Collections...)
	switch coded := slices.ContainsFunc(r.Collections, func(name string) bool { return strings.HasSuffix(name, "Subdivisions") }); {
	case coded:
		names = append(names, "Subdivisions")
	case r.SubdivisionOnly:
		names = append(names, "Subdivisions", subdivisionCollections[r.Type])
	}
	if !r.SubdivisionOnly && !r.Reference && !r.Cancelled {
		names = append(names, whole[1])
	}
	if r.Undifferentiated {
		names = append(names, "NamesUndifferentiated")
	}
	return nonEmpty(names...)
}

// collectionAddresses are below the vocabulary's own directory, but for subdivisions and children's subjects, which are below LCSH's.
func collectionAddresses(r *authorities.Record) []string {
	names := collectionsOf(r)
	for i, name := range names {
		a := r.Authority
		if a == "cyac" || strings.HasSuffix(name, "Subdivisions") {
			a = authorities.LCSH
		}
		names[i] = vocabulary.Of(a).URI + "collection_" + name
	}
	return names
}
