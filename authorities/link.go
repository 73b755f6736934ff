package authorities

import (
	"cmp"
	"net/url"
	"regexp"
	"strings"

	"authrecon/internal/fold"
	"authrecon/internal/vocabulary"
)

// Scheme names a space of identifiers: an Authority, or one of the constants below.
type Scheme string

// Identifier schemes that records link to but that are not loaded.
const (
	Wikidata Scheme = "wikidata"
	ISNI     Scheme = "isni"
	ORCID    Scheme = "orcid"
	// OCLC is the number of an LC record in OCLC's authority file.
	OCLC Scheme = "oclc"
)

// Link identifies a record, in one spelling whatever the source's.
type Link struct {
	Scheme Scheme `json:"scheme"`
	ID     string `json:"id"`
}

// URI is the canonical address, or "" for a scheme that has none.
func (l Link) URI() string {
	base := cmp.Or(vocabulary.Holding(l.Scheme, l.ID).URI, linkedURIs[l.Scheme])
	switch {
	case base == "":
		return ""
	case l.Scheme == Scheme(FAST):
		return base + strings.TrimLeft(strings.TrimPrefix(l.ID, "fst"), "0")
	}
	return base + l.ID
}

var linkedURIs = map[Scheme]string{Wikidata: "http://www.wikidata.org/entity/", ISNI: "https://isni.org/isni/", ORCID: "https://orcid.org/"}

type uriSpelling struct {
	prefix string
	scheme Scheme
}

// uriSpellings are the addresses met in dumps and catalogues, less "http://www.". idShapes are the forms of ids.
var uriSpellings, idShapes = func() (spellings []uriSpelling, shapes map[Scheme]*regexp.Regexp) {
	shapes = map[Scheme]*regexp.Regexp{}
	for _, v := range vocabulary.Published {
		for _, prefix := range append([]string{strings.TrimPrefix(v.URI, "http://")}, v.OtherURIs...) {
			spellings = append(spellings, uriSpelling{prefix, Scheme(v.Name)})
		}
		if v.IDShape != "" {
			shapes[Scheme(v.Name)] = regexp.MustCompile("^" + v.IDShape + "$")
		}
	}
	return append(spellings, []uriSpelling{
		{"wikidata.org/entity/", Wikidata}, {"wikidata.org/wiki/", Wikidata}, {"isni.org/isni/", ISNI}, {"isni.org/", ISNI}, {"orcid.org/", ORCID},
	}...), shapes
}()

// ParseURI reads the address of a record. It refuses addresses that identify
// nothing: a missing number, a GeoNames number under LC's prefix, or VIAF's
// look-up address for an LCCN.
func ParseURI(uri string) (Link, bool) {
	rest := strings.TrimPrefix(strings.TrimPrefix(uri, "http://"), "https://")
	rest = strings.TrimPrefix(rest, "www.")
	for _, s := range uriSpellings {
		if id, ok := strings.CutPrefix(rest, s.prefix); ok {
			if i := strings.IndexAny(id, "#?"); i >= 0 {
				id = id[:i]
			}
			return newLink(s.scheme, strings.TrimSuffix(strings.TrimSuffix(id, "/"), ".html"))
		}
	}
	return Link{}, false
}

var (
	sourcePrefix = regexp.MustCompile(`^(?:\((dlc|ocolc|viaf|isni|orcid|uri|dnlm)\)|(lccn|viaf|fast|isni|orcid|wikidata)(?: id)?[: ])\s*`)
	hyphenedLCCN = regexp.MustCompile(`^([a-z]{1,3}(?:\d\d|\d{4}))-(\d{1,6})$`)
	bareORCID    = regexp.MustCompile(`^(?:\d{4}-){3}\d{3}[\dx]$`)
)

// ParseID reads an identifier as people write it: a URI, "n 79021164",
// "(OCoLC)fst01204289", "VIAF 50566653". Digits alone are a VIAF number.
func ParseID(text string) (Link, bool) {
	text = strings.Trim(text, " \t\r\n<>")
	if link, ok := ParseURI(text); ok {
		return link, true
	}
	if !fold.HasDigit(text) {
		return Link{}, false
	}
	text = strings.ToLower(text)
	if m := sourcePrefix.FindStringSubmatch(text); m != nil {
		text = text[len(m[0]):]
		switch source := m[1] + m[2]; source {
		case "ocolc":
			if !strings.HasPrefix(text, "fst") {
				return ParseIDIn(OCLC, text)
			}
		case "dnlm":
			return newLink("mesh", text)
		case "uri":
			return ParseURI(text)
		case "dlc", "lccn":
			return parseLCCN(text)
		default:
			return ParseIDIn(Scheme(source), text)
		}
	}
	switch {
	case strings.HasPrefix(text, "fst"):
		return newLink(Scheme(FAST), text)
	case bareORCID.MatchString(text):
		return newLink(ORCID, text)
	case digits(text):
		return newLink(Scheme(VIAF), text)
	}
	return parseLCCN(text)
}

// ParseIDIn reads an identifier, bare or as a URI, that must belong to scheme.
func ParseIDIn(scheme Scheme, text string) (Link, bool) {
	text = strings.TrimSpace(text)
	link, ok := newLink(scheme, strings.ReplaceAll(text, " ", ""))
	if !ok && strings.ContainsAny(text, "/(:- ") && scheme != OCLC {
		link, ok = ParseID(text)
	}
	if !ok || link.Scheme != scheme {
		return Link{}, false
	}
	return link, true
}

func parseLCCN(text string) (Link, bool) {
	if strings.Contains(text, ",") { // a name with dates is spared the patterns
		return Link{}, false
	}
	text = strings.ReplaceAll(text, " ", "")
	if m := hyphenedLCCN.FindStringSubmatch(text); m != nil {
		text = m[1] + padZeros(m[2], 6)
	}
	for scheme, shape := range idShapes {
		if vocabulary.Of(scheme).Model == vocabulary.MADS && shape.MatchString(text) {
			return Link{scheme, text}, true
		}
	}
	return Link{}, false
}

// newLink checks an id's shape and puts it in its one spelling.
func newLink(scheme Scheme, id string) (Link, bool) {
	var ok bool
	switch vocabulary.Of(scheme).Model {
	case vocabulary.MeSH, vocabulary.Getty:
		id = strings.ToUpper(id[len(meshYear.FindString(id)):])
		ok = idShapes[scheme].MatchString(id)
	case vocabulary.MADS:
		id = strings.ToLower(id)
		number := strings.TrimLeftFunc(id, func(r rune) bool { return 'a' <= r && r <= 'z' })
		letters := len(id) - len(number)
		ok = letters >= 1 && letters <= 3 && digits(strings.TrimSuffix(number, "-781"))
		if scheme == Scheme(LCSH) && strings.HasPrefix(id, "sj") {
			scheme = "cyac" // catalogues put children's numbers under LCSH's address
		}
	case vocabulary.FAST, vocabulary.VIAF:
	}
	switch scheme {
	case Scheme(FAST):
		number := strings.TrimLeft(strings.TrimPrefix(id, "fst"), "0")
		ok = digits(strings.TrimPrefix(id, "fst"))
		id = "fst" + padZeros(number, 8)
	case Scheme(VIAF):
		ok = digits(id)
	case OCLC:
		id = strings.TrimLeft(strings.TrimPrefix(strings.TrimPrefix(id, "(OCoLC)"), "oca"), "0")
		ok = digits(id)
	case Wikidata:
		id = strings.ToUpper(id)
		ok = strings.HasPrefix(id, "Q") && digits(id[1:])
	case ISNI, ORCID:
		id = strings.ToUpper(withoutGaps.Replace(id))
		ok = len(id) == 16 && digits(strings.TrimSuffix(id, "X"))
		if ok && scheme == ORCID {
			id = id[:4] + "-" + id[4:8] + "-" + id[8:12] + "-" + id[12:]
		}
	}
	if !ok {
		return Link{}, false
	}
	return Link{scheme, id}, true
}

// withoutGaps joins the groups of an ISNI or ORCID.
var withoutGaps = strings.NewReplacer("-", "", "%20", "", "+", "")

// meshYear is in the addresses of a yearly file.
var meshYear = regexp.MustCompile(`^\d{4}/`)

// maxDigits is the length of the longest VIAF numbers.
const maxDigits = 22

func digits(s string) bool {
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return false
		}
	}
	return s != "" && len(s) <= maxDigits
}

func padZeros(number string, width int) string {
	return strings.Repeat("0", max(width-len(number), 0)) + number
}

// VIAFLookup is the address at which VIAF finds the cluster of an LC/NAF
// record, in the form that LC's dumps use. It stands in where no cluster
// number is known, and is not an identifier.
func VIAFLookup(lccn string) string {
	number := strings.TrimLeft(lccn, "abcdefghijklmnopqrstuvwxyz")
	// An LCCN is twelve characters: with a two-digit year, the last is blank.
	width := 2
	if len(number) == 8 {
		width = 3
	}
	prefix := lccn[:len(lccn)-len(number)]
	padded := prefix + strings.Repeat(" ", max(width-len(prefix), 0)) + number
	return "http://viaf.org/en/viaf/" + url.PathEscape("LC|"+padded)
}
