package list

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"authrecon/authorities"
	"authrecon/authorities/dump/internal/model"
	"authrecon/authorities/headings"
	"authrecon/internal/cells"
	"authrecon/internal/localexport"
	"authrecon/internal/table"
	"authrecon/internal/vocabulary"
)

// Column names, as columnKey gives them.
var (
	// headingNames are in order of preference, for a table that has several.
	headingNames = []*regexp.Regexp{
		regexp.MustCompile(`^headings?$`),
		regexp.MustCompile(`^(authori[sz]ed|preferred|pref|established)(heading|form|name|term|label|accesspoint)?s?$`),
		regexp.MustCompile(`^(label|name|term|subject)s?$`),
	}
	idName      = regexp.MustCompile(`^(local|record)?(id|identifier)$`)
	typeName    = regexp.MustCompile(`^(heading|name)?(type|kind)$`)
	variantName = regexp.MustCompile(`^(variant|alt|alternate|alternative|other)(form|name|label|term|heading|spelling)s?$|` +
		`^(variants?|alias(es)?|synonyms?|seefrom|use[d]?for|uf|aka)$`)
	linkName = regexp.MustCompile(`^(?:links?|linkedids?|uris?|urls?|sameas|(lc|lccn|naf|oclc|wikidata|isni|orcid|` + vocabulary.Joined("|") + `)` +
		`(?:ids?|uri|url|link|number|no)?)$`)
)

// columnKey keeps only the letters, so that "Variant 2" and "VIAF_ID" are known.
func columnKey(name string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

func isListColumn(name string) bool {
	key := columnKey(name)
	return headingColumn([]string{name}) == 0 || idName.MatchString(key) || typeName.MatchString(key) ||
		variantName.MatchString(key) || linkName.MatchString(key)
}

// headingColumn is -1 if there is none.
func headingColumn(header []string) int {
	for _, pattern := range headingNames {
		if at := slices.IndexFunc(header, func(name string) bool { return pattern.MatchString(columnKey(name)) }); at >= 0 {
			return at
		}
	}
	return -1
}

// listLayout says which column holds what; -1 is none.
type listLayout struct {
	header                []string
	heading, id, typeCell int
	variants              []int
	links                 []linkColumn
}

// linkColumn holds ids of one scheme, or of any if that is "".
type linkColumn struct {
	at     int
	scheme string
}

func (f *Reader) listColumns(header []string) (listLayout, error) {
	if header == nil {
		return listLayout{id: -1, typeCell: -1}, nil
	}
	c := listLayout{header: header, heading: headingColumn(header), id: -1, typeCell: -1}
	if c.heading < 0 {
		return c, fmt.Errorf(`none of its columns (%.200s) is named "heading"; give that name to the one with the headings`, strings.Join(header, ", "))
	}
	for at, name := range header {
		switch key := columnKey(name); {
		case at == c.heading || name == "":
		case key == columnKey(header[c.heading]):
			return c, fmt.Errorf(`two columns are named like %q; name one "heading" and the other, if it holds other forms, "variants"`, name)
		case idName.MatchString(key) && c.id < 0:
			c.id = at
		case typeName.MatchString(key) && c.typeCell < 0:
			c.typeCell = at
		case variantName.MatchString(key):
			c.variants = append(c.variants, at)
		case linkName.MatchString(key):
			c.links = append(c.links, linkColumn{at, linkName.FindStringSubmatch(key)[1]})
		default:
			f.leaveOut("the column %q: it is not heading, id, type, variants or a link", name)
		}
	}
	return c, nil
}

// maxListHeading is several times the longest established heading, in bytes.
const maxListHeading = 2000

// record reads a row. Its heading is "" if the row has none.
func (l *listReading) record(row listRow) (r *authorities.Record, err error) {
	c := l.columns
	cell := func(at int) string {
		if at < 0 || at >= len(row.cells) {
			return ""
		}
		return table.Unguard(row.cells[at])
	}
	switch {
	case row.fault != nil:
		return nil, row.fault
	case c.header == nil && len(row.cells) > 1:
		return nil, errors.New(`it has several columns, and none is named; put a row above them with "heading" over the headings`)
	case len(row.cells) > max(len(c.header), 1):
		return nil, errors.New("it has more cells than the header; name each column, and put quotation marks around text with a comma")
	case slices.ContainsFunc(row.cells, func(text string) bool { return !utf8.ValidString(text) }):
		return nil, errors.New("it is in another encoding than the rest; retype its accented letters, and save the list as CSV UTF-8")
	case l.exported:
		return localexport.FromRow(c.header, row.cells)
	case len(cell(c.heading)) > maxListHeading:
		return nil, fmt.Errorf("the heading is longer than %d bytes; put one heading in each row", maxListHeading)
	}
	r = &authorities.Record{Authority: l.Authority, Heading: listText(cell(c.heading))}
	r.ID = model.ListID(r.Authority, model.Digest(r.Heading))
	if own := wholeNumber(listText(cell(c.id))); own != "" {
		r.ID = model.ListID(r.Authority, own)
		if link, ok := authorities.ParseID(own); ok && !isNumber(own) {
			r.Links = append(r.Links, link)
		}
	}
	for _, at := range c.variants {
		r.Variants = append(r.Variants, splitListCell(cell(at))...)
	}
	for _, column := range c.links {
		for _, text := range splitListCell(cell(column.at)) {
			if err := l.addLink(r, column, text); err != nil {
				return nil, fmt.Errorf("%.80q in the column %q %w", text, c.header[column.at], err)
			}
		}
	}
	r.Type, err = listType(cell(c.typeCell))
	return r, err
}

func listText(text string) string {
	words := strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
	return norm.NFC.String(strings.Join(words, " "))
}

// splitListCell cuts at line breaks and at the cell's separator. It drops "n/a" and the like.
func splitListCell(text string) (values []string) {
	separator := append(cells.Separators(text), "")[0]
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\r' || r == '\n' }) {
		for _, value := range cells.Values(line, separator) {
			if value = listText(value); !isBlankValue(value) {
				values = append(values, value)
			}
		}
	}
	return values
}

func isBlankValue(text string) bool {
	return strings.Trim(text, "-–—?") == "" || headings.IsPlaceholder(text)
}

func isNumber(text string) bool { return strings.Trim(text, "0123456789") == "" }

// wholeNumber takes off the ".0" that a script gives to a column of numbers.
func wholeNumber(text string) string {
	if whole, ok := strings.CutSuffix(text, ".0"); ok && whole != "" && isNumber(whole) && len(whole) <= 15 {
		return whole
	}
	return text
}

// roundedNumber is what a spreadsheet, which keeps 15 digits, makes of a longer one.
var roundedNumber = regexp.MustCompile(`^\d[.,]?\d*[eE]\+\d+$|^\d{15}0{4,}$`)

func (l *listReading) addLink(r *authorities.Record, column linkColumn, text string) error {
	if strings.EqualFold(text, "NaN") || text == "#N/A" {
		return nil // what a look-up that found nothing leaves behind
	}
	text = wholeNumber(text)
	link, ok := authorities.ParseID(text)
	switch column.scheme {
	case "":
		if isNumber(text) {
			return errors.New(`is a bare number; give its address, or name the column after its file, such as "viaf"`)
		}
		if !ok {
			link, ok = authorities.ParseIDIn(authorities.Wikidata, text)
		}
		if !ok && strings.Contains(text, "://") {
			l.foreignLinks++
			return nil
		}
	default:
		if name := column.scheme; name == "lc" || name == "lccn" || name == "naf" || vocabulary.Of(name).Model == vocabulary.MADS {
			ok = ok && vocabulary.Of(link.Scheme).Model == vocabulary.MADS
		} else {
			link, ok = authorities.ParseIDIn(authorities.Scheme(name), text)
		}
	}
	switch {
	case roundedNumber.MatchString(text):
		return errors.New("was rounded by a spreadsheet; format the column as text and enter it again")
	case !ok:
		return errors.New("is not an id of that kind; correct it or empty the cell")
	}
	r.Links = append(r.Links, link)
	return nil
}

// typeWords are the usual names of the types, as columnKey gives them.
var typeWords = map[authorities.Type]*regexp.Regexp{
	authorities.Person:    regexp.MustCompile(`^(persons?|people|personal(name)?|persname)$`),
	authorities.Family:    regexp.MustCompile(`^(family(name)?|families|famname)$`),
	authorities.Corporate: regexp.MustCompile(`^(corporate(body|name)?|corporation|body|organi[sz]ation|corpname)$`),
	authorities.Meeting:   regexp.MustCompile(`^(meeting|conference)(name)?$`),
	authorities.Place:     regexp.MustCompile(`^((place|geographic(al)?)(name)?|geogname)$`),
	authorities.Topic:     regexp.MustCompile(`^(topic(al(term)?)?)$`),
	authorities.Genre:     regexp.MustCompile(`^(genre(or)?(form)?|form)$`),
	authorities.Title:     regexp.MustCompile(`^((uniform)?title|work)$`),
	authorities.Event:     regexp.MustCompile(`^event$`),
	authorities.Period:    regexp.MustCompile(`^(period|chronological|temporal)$`),
	// The groups say too little to be a type.
	"": regexp.MustCompile(`^(name|subject)$`),
}

func listType(text string) (authorities.Type, error) {
	key := columnKey(text)
	for t, words := range typeWords {
		if words.MatchString(key) {
			return t, nil
		}
	}
	if isBlankValue(text) {
		return "", nil
	}
	return "", fmt.Errorf("there is no type %.40q; use person, family, corporate, meeting, place, topic, genre, title, event or period", text)
}
