package check

import (
	"fmt"
	"mime"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/hbollon/go-edlib"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/reconcile/profile"
)

// constraints applies what the profile says of this field alone.
func (in *inspection) constraints() {
	f := in.field
	if len(f.Values) > 0 {
		in.list()
	}
	if len(f.DatePatterns) > 0 {
		in.date()
	}
	switch f.Syntax {
	case profile.Language:
		in.language()
	case profile.LanguageNames:
		in.languageNames()
	case profile.DCMIType:
		in.dcmiType()
	case profile.MediaType:
		in.mediaType()
	case profile.ISBN:
		in.isbn()
	case profile.ISSN:
		in.issn()
	case profile.OCLCNumber:
		in.oclcNumber()
	case profile.VIAFLink:
		in.viafLink()
	case profile.URI:
		if u, err := url.Parse(in.text); err != nil || u.Scheme == "" || u.Host+u.Opaque == "" || strings.Contains(in.text, " ") {
			in.fault(profile.LinkForm, "This is not a full URI, such as https://example.org/item/1.")
		}
	}
	if slices.ContainsFunc(f.Omit, func(v string) bool { return sameWords(v, in.text) }) {
		in.fault(profile.Omitted, "This value goes without saying; leave the field empty.")
	}
}

// nearest finds the text in a list: surely if only capitals, accents and punctuation differ.
func nearest(text string, list []string) (value string, sure bool) {
	key := fold.Squash(text)
	var same []string
	for _, v := range list {
		other := fold.Squash(v)
		if other == key && key != "" {
			same = append(same, v)
		} else if value == "" && len(key) > 3 && len(key) < 100 && (fold.Squash(headings.Unqualified(v)) == key ||
			max(len(key)-len(other), len(other)-len(key)) < 2 && edlib.OSADamerauLevenshteinDistance(key, other) == 1) {
			value = v
		}
	}
	if len(same) > 0 {
		return same[0], len(same) == 1
	}
	return value, false
}

func (in *inspection) list() {
	f := in.field
	const shown = 25
	switch value, sure := nearest(in.text, f.Values); {
	case slices.Contains(f.Values, in.text):
	case sure:
		in.fix(profile.NotInList, value, "The list spells this “"+value+"”.")
	case f.Open || len(f.Authorities) > 0:
		if value != "" {
			in.doubt(profile.NotInList, value, "This is close to “"+value+"” in the field's list.")
		}
	case len(f.Values) > shown:
		in.faultWith(profile.NotInList, value, fmt.Sprintf("This is not among the %d values that %s allows.", len(f.Values), f.Name))
	default:
		in.faultWith(profile.NotInList, value, "Use one of: "+strings.Join(f.Values, ", ")+".")
	}
}

// dcmiTypes are the labels of the DCMI Type Vocabulary. A term's name is its label without the space.
var dcmiTypes = []string{
	"Collection", "Dataset", "Event", "Image", "Interactive Resource", "Moving Image", "Physical Object",
	"Service", "Software", "Sound", "Still Image", "Text",
}

func (in *inspection) dcmiType() {
	text := strings.TrimPrefix(in.text, "http://purl.org/dc/dcmitype/")
	value, sure := nearest(text, dcmiTypes)
	switch {
	case value != "" && (text == value || text == strings.ReplaceAll(value, " ", "")):
	case sure:
		in.fix(profile.TypeTerm, value, "DCMI spells this type “"+value+"”.")
	default:
		usual := map[string]string{"video": "Moving Image", "film": "Moving Image", "audio": "Sound", "photograph": "Still Image", "photo": "Still Image"}
		if value == "" {
			value = usual[fold.Squash(text)]
		}
		in.faultWith(profile.TypeTerm, value, "This is no DCMI type; use one of: "+strings.Join(dcmiTypes, ", ")+".")
	}
}

var (
	topMediaTypes = strings.Fields("application audio font haptics image message model multipart text video")
	// usualMediaTypes are by file extension.
	usualMediaTypes = map[string]string{
		"jpg": "image/jpeg", "jpeg": "image/jpeg", "tif": "image/tiff", "tiff": "image/tiff", "png": "image/png", "gif": "image/gif",
		"jp2": "image/jp2", "jpeg2000": "image/jp2", "pdf": "application/pdf", "mp3": "audio/mpeg", "mp4": "video/mp4",
		"txt": "text/plain", "html": "text/html", "csv": "text/csv", "xml": "application/xml", "zip": "application/zip",
	}
	mistakenMediaTypes = strings.Fields("image/jpg image/tif image/jpeg2000 image/pdf text/pdf audio/mp3 text/txt")
)

// mediaType checks the form and the common typos, not the whole registry.
func (in *inspection) mediaType() {
	const message = "This is not a media type, such as image/jpeg or application/pdf."
	typed := strings.NewReplacer(" /", "/", "/ ", "/").Replace(in.text)
	parsed, parameters, err := mime.ParseMediaType(typed)
	top, sub, _ := strings.Cut(parsed, "/")
	switch {
	case err != nil || sub == "" || !slices.Contains(topMediaTypes, top):
		in.faultWith(profile.MediaTypeForm, usualMediaTypes[fold.Squash(in.text)], message)
	case len(parameters) > 0:
	case slices.Contains(mistakenMediaTypes, parsed):
		in.fix(profile.MediaTypeForm, usualMediaTypes[sub], "The registered name of this media type is "+usualMediaTypes[sub]+".")
	case typed != in.text || top+"/" != typed[:min(len(typed), len(top)+1)] || usualMediaTypes[sub] != "":
		in.fix(profile.MediaTypeForm, parsed, "A media type is written in lower case, without spaces.")
	}
}

var (
	standardNumber = regexp.MustCompile(`^(?i:e?-?IS[BS]N(?:-1[03])?:? ?)?([\d][\d ‐–-]*[\dXx])$`)
	oclcNumber     = regexp.MustCompile(`^(?i:\(OCoLC\) ?|OCLC(?: no\.?| number)?[ :#]*|https?://(?:www\.|search\.)?worldcat\.org/(?:oclc|title)/)?(?i:ocm|ocn|on)? ?0*([1-9]\d{0,11})$`)
)

func standardDigits(text string) string {
	if m := standardNumber.FindStringSubmatch(text); m != nil {
		return strings.ToUpper(withoutDashes(m[1]))
	}
	return ""
}

// checksOut applies the check digit of ISBN-10 and ISSN (modulus 11), or of ISBN-13.
func checksOut(digits string) bool {
	sum := 0
	for i, r := range digits {
		value := int(r - '0')
		if r == 'X' {
			value = 10
		}
		if len(digits) == 13 {
			sum += value * (1 + 2*(i%2))
		} else {
			sum += value * (len(digits) - i)
		}
	}
	if len(digits) == 13 {
		return sum%10 == 0 && !strings.HasSuffix(digits, "X")
	}
	return sum%11 == 0
}

const wrongDigit = "The check digit does not fit; a digit is mistyped."

func (in *inspection) isbn() {
	switch digits := standardDigits(in.text); {
	case len(digits) != 10 && (len(digits) != 13 || digits[:3] != "978" && digits[:3] != "979"):
		in.fault(profile.ISBNForm, "An ISBN has 10 digits, or 13 that start with 978 or 979, and nothing else.")
	case !checksOut(digits):
		in.fault(profile.ISBNForm, wrongDigit)
	default:
		in.fix(profile.ISBNForm, digits, "An ISBN is written without dashes, spaces or a label.")
	}
}

func (in *inspection) issn() {
	switch digits := standardDigits(in.text); {
	case len(digits) != 8:
		in.fault(profile.ISSNForm, "An ISSN has eight digits, with a dash after the fourth.")
	case !checksOut(digits):
		in.fault(profile.ISSNForm, wrongDigit)
	default:
		in.fix(profile.ISSNForm, digits[:4]+"-"+digits[4:], "An ISSN is written with its dash, and without a label.")
	}
}

func (in *inspection) oclcNumber() {
	const message = "An OCLC number is digits alone, without a prefix."
	if m := oclcNumber.FindStringSubmatch(in.text); m == nil {
		in.fault(profile.OCLCForm, message)
	} else if strings.Trim(in.text, "0123456789") != "" {
		in.fix(profile.OCLCForm, m[1], message)
	}
}

func (in *inspection) viafLink() {
	const message = "A VIAF link is http://viaf.org/viaf/ and the cluster's number."
	viaf := authorities.Scheme(authorities.VIAF)
	if link, ok := authorities.ParseURI(in.text); ok && link.Scheme == viaf && strings.HasPrefix(in.text, "http") {
		return
	}
	if link, ok := authorities.ParseIDIn(viaf, in.text); ok && link.Scheme == viaf {
		in.fix(profile.LinkForm, link.URI(), message)
	} else {
		in.fault(profile.LinkForm, message)
	}
}
