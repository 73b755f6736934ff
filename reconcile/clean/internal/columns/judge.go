package columns

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/internal/fold"
	"authrecon/reconcile/profile"
)

// Guess is what a column that the profile does not list seems to hold. The zero value is nothing of use.
type Guess struct {
	Kind profile.Kind
	// Sure is set if it can be cleaned or read unasked. Any other guess is only offered.
	Sure bool
	// ByContent is set if the header had no part in it.
	ByContent bool
	Reason    string
}

var plurals = map[profile.Kind]string{
	profile.Name: "names", profile.Subject: "subjects", profile.Place: "places", profile.Genre: "genres", profile.Title: "titles", profile.Date: "dates",
}

// Judge puts the header and the cells together. besideTitle says that another column is known to have the titles.
func Judge(h Header, s *Sample, besideTitle bool) Guess {
	byWords := func(sure bool, reason string) Guess {
		return Guess{Kind: h.Kind, Sure: sure, Reason: fmt.Sprintf(reason, h.Word, plurals[h.Kind])}
	}
	const agreed = "Its header has %q, and its cells read as %s."
	switch {
	case len(s.values) == 0 || h.Prose:
		return Guess{}
	case h.Kind == profile.Title || h.Kind == profile.Date:
		if h.Aspect != 0 || h.elsewhere || !s.fits(h) {
			return Guess{}
		}
		return byWords(true, agreed)
	case h.Aspect != 0 && h.Aspect != OfSource:
		return Guess{}
	case h.Strength < Plain && s.isConstant():
		return Guess{}
	case !h.NamesHeadings():
		return s.byContent(besideTitle && h.Aspect == 0 && !h.elsewhere)
	case s.share(code, date) > 0.6 || s.share(prose) > 0.5:
		return Guess{}
	}
	// The "Name" of a collection or a building is its title.
	const mostUnknown = 2
	worded := h.unknown <= mostUnknown && !h.elsewhere
	switch {
	case worded && (h.Strength == Plain && s.fits(h) || h.Strength == Vague && h.unknown == 0 && s.proves(h.Kind)):
		return byWords(true, agreed)
	case h.Strength == Plain:
		return byWords(false, "Its header has %q, but it is not clear that its cells are %s.")
	case h.Strength == Aside && s.fits(h):
		return byWords(false, "Its header has %q. Such %s are not always meant to be controlled.")
	case h.Strength == Vague && (s.fits(h) && h.unknown == 0 && !h.elsewhere || s.proves(h.Kind)):
		return byWords(false, "Its header has %q, which may or may not mean %s.")
	}
	return s.byContent(false)
}

// fits reports whether nothing in the cells speaks against what the header says.
func (s *Sample) fits(h Header) bool {
	titleLike := s.share(prose, phrase, list)
	switch {
	case h.Kind == profile.Title:
		return s.share(code, date) < 0.8
	case h.Kind == profile.Date:
		return s.share(date) >= 0.6 && !(s.Share(recentDay.MatchString) >= 0.8 && !h.Has("issued", "published", "publication", "original", "event"))
	case h.Kind == profile.Name || h.Kind == profile.Subject && h.Type != "":
		named := s.share(inverted, direct, commaPair, body)
		alike := named + s.share(proper)
		if h.isOneWord() && !s.oneToAnItem() {
			alike += s.Share(isSurname)
		}
		oneStray := titleLike*float64(len(s.values)) < 1.5 && named >= 0.6
		return (titleLike <= 0.15 || oneStray) && (named >= 0.4 || alike >= 0.9 || h.IsFiling() && s.share(code, date) < 0.2)
	case h.Level != 0:
		// Codes of two letters are terms, and so are most names of countries.
		return titleLike <= 0.1 && s.share(code, date, inverted) <= 0.2 && s.Share(fold.StartsLower) <= 0.2 && s.Share(isShort) >= 0.85
	case h.Kind == profile.Place:
		return titleLike <= 0.15 && s.share(code, date, inverted) <= 0.2 &&
			(s.share(place, subdivided, commaPair) >= 0.3 || s.Share(isShort) >= 0.85 && s.Share(fold.StartsLower) <= 0.2 && !s.oneToAnItem())
	case h.Kind == profile.Genre && s.Share(isMediaType) >= 0.5:
		return false
	}
	if s.share(subdivided) >= 0.3 {
		return titleLike <= 0.3
	}
	return titleLike <= 0.15 && s.share(code, date) <= 0.2 && (!s.oneToAnItem() || h.Source != "" && titleLike <= 0.05)
}

// recentDay is more likely the day on which a record was made than the date of its item.
var recentDay = regexp.MustCompile(`^(?:199[5-9]|20\d\d)[-/.]\d\d?[-/.]\d|^\d\d?[-/.]\d\d?[-/.](?:199[5-9]|20\d\d|\d\d)\b`)

func isSurname(value string) bool {
	return fold.StartsUpper(value) && !strings.ContainsAny(value, " 0123456789") && TypeIn(value) == ""
}

func isShort(value string) bool { return len(strings.Fields(value)) <= 3 }

func isMediaType(value string) bool {
	return slices.Contains([]string{"text", "image", "stillimage", "movingimage", "sound", "audio", "video", "physicalobject", "collection", "dataset", "item", "file"},
		fold.Squash(value))
}

// proves reports whether the cells could hardly be anything but headings of the kind.
func (s *Sample) proves(kind profile.Kind) bool {
	if s.share(prose, phrase) > 0.1 {
		return false
	}
	switch kind {
	case profile.Name:
		return s.share(inverted, direct) >= 0.5 && s.share(inverted, direct, commaPair, body, proper) >= 0.8
	case profile.Place:
		return s.share(place) >= 0.7
	}
	return kind == profile.Subject && s.share(subdivided) >= 0.4
}

// byContent goes by the cells alone. A title can look like any heading, so it is sure only if that is ruled out.
func (s *Sample) byContent(mayBeSure bool) Guess {
	const enough = 10
	for _, kind := range []profile.Kind{profile.Subject, profile.Place, profile.Name} {
		if !s.proves(kind) {
			continue
		}
		// Only a cataloguer writes subdivisions, or an inverted name with its dates.
		catalogued := s.share(subdivided) >= 0.6 || s.share(inverted) >= 0.8 && s.Share(lifeDates.MatchString) >= 0.4
		sure := mayBeSure && catalogued && len(s.values) >= enough && !s.oneToAnItem()
		return Guess{Kind: kind, Sure: sure, ByContent: true, Reason: "Its cells read as " + plurals[kind] + "."}
	}
	return Guess{}
}

var lifeDates = regexp.MustCompile(`, \d{4}-`)

// belies reports whether the cells are plainly no headings, whatever their column is called.
func (s *Sample) belies(kind profile.Kind) bool {
	const enough = 5
	if s.cells < enough {
		return false
	}
	return s.share(prose) >= 0.6 || len(s.values) >= enough && s.share(prose, phrase) >= 0.6 && (kind != profile.Name || s.share(inverted, direct, body) < 0.2)
}

// mayBeTerms reports whether the cells are worth trying against the authorities.
func (s *Sample) mayBeTerms() bool {
	const enough = 5
	return len(s.values) >= enough && s.share(code, date, prose, phrase, list) <= 0.2
}

// ReadsAsHeadings reports whether the lines of a plain list are headings, and not those of a note.
func (s *Sample) ReadsAsHeadings() bool {
	return s.share(inverted, direct, commaPair, subdivided, place) >= 0.6 && s.share(prose, code) <= 0.1
}

// entityTypes are the words by which exports say what a heading names.
var entityTypes = func() map[string]authorities.Type {
	types := map[string]authorities.Type{}
	for t, words := range map[authorities.Type]string{
		authorities.Person:    "person personal people individual personalname persname",
		authorities.Family:    "family families familyname famname",
		authorities.Corporate: "corporate corporatebody corporateentity corporateentities corporatename corpname corporation organization organisation institution company",
		authorities.Meeting:   "meeting conference meetingname",
		authorities.Place:     "place geographic geographicname geogname",
		authorities.Topic:     "topic topical topicalterm occupation function culturalcontext styleperiod technique",
		authorities.Genre:     "genre genreform",
		authorities.Title:     "uniformtitle",
		authorities.Subject:   "subject temporal",
	} {
		for word := range strings.FieldsSeq(words) {
			types[word] = t
		}
	}
	return types
}()

// recordAddress is that of an agent or a subject in ArchivesSpace.
var recordAddress = regexp.MustCompile(`(?:^|/)(?:agents/(people|families|corporate_entities)|(subject)s)/\d+$`)

// IsRecordAddress reports whether the text is ArchivesSpace's address of an agent or a subject.
func IsRecordAddress(text string) bool { return recordAddress.MatchString(text) }

// TypeIn reads a type: "Corporate body", "agent_person", "/agents/people/12". It is "" for any other text.
func TypeIn(text string) authorities.Type {
	if len(text) > valueBytes {
		return ""
	}
	if m := recordAddress.FindStringSubmatch(text); m != nil {
		text = m[1] + m[2]
	}
	return entityTypes[strings.TrimPrefix(fold.Squash(text), "agent")]
}
