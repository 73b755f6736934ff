package localfile

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/nametoken"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/check"
	"authrecon/reconcile/clean"
	"authrecon/reconcile/profile"
)

// Wanted is a value of a review, or a group of them, for which a person wants a local heading.
type Wanted struct {
	// Values are the spellings, the most frequent first.
	Values []string     `json:"values"`
	Kind   profile.Kind `json:"kind"`
	// Status is the value's in the report, and Proposed the report's form for it.
	Status   string `json:"status"`
	Proposed string `json:"proposed"`
	// Authorities are those of its column, loaded or not. None means the usual ones for its kind.
	Authorities []authorities.Authority `json:"authorities"`
	// Item is the first in which it stands.
	Item Source `json:"item"`
}

// Draft proposes a record for the value. Without a type, it goes by the likeliest.
func (w Wanted) Draft(t authorities.Type) Draft {
	values := plainAll(w.Values)
	text := cmp.Or(plain(w.Proposed), append(values, "")[0])
	if w.Kind == profile.Name {
		var role string
		text, role = cutRole(text)
		_, typedRole := cutRole(append(values, "")[0])
		w.Item.Role = cmp.Or(role, typedRole, roleIn(w.Item.Role))
	} else if t == "" || t == authorities.Person {
		text = joinDates(text)
	}
	if t == "" {
		t = LikelyType(check.Value(new(profile.Profile).OfKind(w.Kind), text, nil).Corrected, w.Kind)
	}
	result := check.Value(rulesFor(t), text, nil)
	d := Draft{Heading: result.Corrected, Type: t, Sources: []string{}, Links: []string{}}
	for _, finding := range result.Findings {
		if (finding.Rule == profile.NameOrder || finding.Rule == profile.AllCaps) && finding.Suggestion != "" {
			d.Heading = check.Value(rulesFor(t), finding.Suggestion, nil).Corrected
		}
	}
	if t == authorities.Person {
		d.Heading = bareInitial.ReplaceAllString(d.Heading, "$1.$2")
	}
	d.Variants = []string{}
	for _, value := range values {
		if value = withoutEndMark(value); strings.TrimSuffix(value, ".") != strings.TrimSuffix(d.Heading, ".") && !slices.Contains(d.Variants, value) {
			d.Variants = append(d.Variants, value)
		}
	}
	if _, dates, _ := headings.CutDates(d.Heading); t == authorities.Person {
		d.Birth, d.Death = exactYear(dates.Birth), exactYear(dates.Death)
	}
	if w.Kind != profile.Name {
		w.Item.Role = subjectRole
	}
	d.Sources = append(d.Sources, plainAll([]string{w.Item.String()})...)
	return d
}

// What follows goes further than cleaning does, which it may because a person sees the result.
var (
	lastAside   = regexp.MustCompile(`^(.*\S) ?\( ?([^()]+?) ?\)$`)
	bareInitial = regexp.MustCompile(`(, (?:[^,]+ )?\p{Lu})(,|$)`)
	// dashedDates is a person whose MARC subfields were all joined by dashes: "Toll, Roger W.--(Roger Wolcott),--1883-1936".
	dashedDates = regexp.MustCompile(`^([^,]+, .+?)(?: ?-- ?(\([^()]+\)))?(?:,? ?-- ?|, )((?:[bd]\. )?\d{4}(?:-(?:\d{4})?)?)\.?$`)
)

// cutRole takes off "(Contributor)".
func cutRole(text string) (name, role string) {
	if m := lastAside.FindStringSubmatch(text); m != nil && nametoken.IsRole(m[2]) {
		return m[1], strings.ToLower(m[2])
	}
	return text, ""
}

// roleIn reads what a file gives as the role, which may be only a column's name: "dc:creator", "Photographer", "Names".
func roleIn(text string) string {
	text = strings.ToLower(strings.TrimRight(text, ". "))
	if text = text[strings.LastIndexAny(text, ":.")+1:]; text == "" || !nametoken.IsRole(text) {
		return ""
	}
	return text
}

func joinDates(text string) string {
	m := dashedDates.FindStringSubmatch(text)
	if m == nil || strings.Contains(m[1], "--") || LikelyType(m[1], profile.Subject) != authorities.Person {
		return text
	}
	return strings.TrimSpace(m[1]+" "+m[2]) + ", " + m[3]
}

func exactYear(y headings.Year) string {
	if y.Earliest < 1000 || y.Earliest != y.Latest || y.Approximate {
		return ""
	}
	return strconv.Itoa(y.Earliest)
}

// rulesFor is a field that holds only headings of one type.
func rulesFor(t authorities.Type) *profile.Field {
	f := &profile.Field{Name: "heading", Kind: profile.Subject}
	switch {
	case authorities.Name.Admits(&authorities.Record{Type: t}):
		f.Kind, f.Types = profile.Name, []authorities.Type{t}
	case t == authorities.Place:
		f.Kind = profile.Place
	case t == authorities.Genre:
		f.Kind = profile.Genre
	}
	return f
}

// CheckSearched refuses a value of which "not found" says too little: it may well be in an authority that is not loaded.
func (w Wanted) CheckSearched(view *index.View) error {
	if view.Sample() {
		return refuse("only the starter set was searched, which has hardly any heading; get the real authority files first")
	}
	if missing := unsearched(view, w.Kind, w.Authorities); len(missing) > 0 {
		return refuse("it was not searched in %s, which may have it; get that data first", titlesOf(missing))
	}
	if w.Status == string(clean.NotSearched) {
		return refuse("it was not searched in any authority; choose one for its column first")
	}
	return nil
}

// unsearched are the authorities that a value of this kind needs, and that are not loaded. A column that goes by any
// of LC's usual files needs them all, or for a genre one. Any other needs one of its own publishers, if it has any.
func unsearched(view *index.View, kind profile.Kind, ofColumn []authorities.Authority) []authorities.Authority {
	isLCs := func(a authorities.Authority) bool { return vocabulary.Of(a).Model == vocabulary.MADS }
	needed := slices.DeleteFunc(slices.Clone(new(profile.Profile).OfKind(kind).Authorities), func(a authorities.Authority) bool { return !isLCs(a) })
	oneIsEnough := kind == profile.Genre
	if len(ofColumn) > 0 && !slices.ContainsFunc(ofColumn, func(a authorities.Authority) bool { return slices.Contains(needed, a) }) {
		needed, oneIsEnough = slices.DeleteFunc(slices.Clone(ofColumn), vocabulary.IsLocal), true
	}
	missing := slices.DeleteFunc(slices.Clone(needed), func(a authorities.Authority) bool { return view.Snapshot(a) != nil && !view.Sample() })
	if oneIsEnough && len(missing) < len(needed) {
		return nil
	}
	return missing
}

func titlesOf(list []authorities.Authority) string {
	titles := make([]string, len(list))
	for i, a := range list {
		titles[i] = a.Title()
	}
	return strings.Join(titles, " or ")
}
