package compare

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/citation"
	"authrecon/internal/lexicon"
	"authrecon/internal/nametoken"
)

// Item is what is known of the thing on which a name stands.
type Item struct {
	// Span is that of the item's collection, and counts only if Year is not known.
	Year, Span headings.Year
	Title      string
	// With are the item's other names, and Role is what the person did.
	With []string
	Role string

	titleWords citation.Title
	company    []headings.NameKey
	suited     []string
	read       bool
}

// maxCompany bounds the other names that are compared, and soughtCompany those that are sought. A paper may have a thousand authors, and a citation names the first.
const maxCompany, soughtCompany = 12, 3

func (it *Item) readItem() {
	if it.read {
		return
	}
	it.read, it.titleWords = true, citation.ReadTitle(it.Title)
	for _, name := range it.With[:min(len(it.With), maxCompany)] {
		if people := headings.ParsePerson(name); len(people) > 0 && people[0].Forenames != "" {
			it.company = append(it.company, people[0].Key())
		}
	}
}

// trades are those that suit the role, whether it was given or typed into the name.
func (q *Query) trades() []string {
	if q.suited == nil {
		roles := q.Role
		for _, role := range nametoken.Roles(q.Text) {
			roles += " " + role.Term
		}
		q.suited = []string{}
		for _, trade := range Trades(roles) {
			q.suited = append(append(q.suited, trade), lexicon.Trades[trade]...)
		}
	}
	return q.suited
}

// Trades are the words of a role, or of a field's name, that say what a person does.
func Trades(role string) (trades []string) {
	if role == "" {
		return nil
	}
	for _, word := range headings.Terms(role) {
		if word = cmp.Or(lexicon.RelatorCodes[word], word); lexicon.Relators[word] && !lexicon.AnyTrade[word] {
			trades = append(trades, word)
		}
	}
	return trades
}

func (it *Item) title() citation.Title {
	it.readItem()
	return it.titleWords
}

// TitleBuckets are where the index files the records that may cite the item's title.
func (it *Item) TitleBuckets() []string {
	if it.title().Distinctive(nil) == 0 {
		return nil
	}
	return it.title().Buckets()
}

// CompanyBuckets are where it files those that cite a work by one of the item's other names.
func (it *Item) CompanyBuckets() (buckets []string) {
	it.readItem()
	for _, name := range it.company[:min(len(it.company), soughtCompany)] {
		buckets = append(buckets, citation.AuthorBucket(name.Surname))
	}
	return buckets
}

// weighItem adds what the item says for or against a person.
func (q *Query) weighItem(e *Evidence, p *person, file File) {
	q.readItem()
	timed := q.Year.Known() || q.Span.Known()
	var works []citation.Work
	// Another spelling of the forename is no match, but a cited title shows whom to look at first.
	possible := !e.Conflicts() || e.count(conflict) == 1 && e.Has(ForenameDiffers) && len(q.titleWords) > 0
	if possible && (timed && !e.Has(ForenameDiffers) || len(q.titleWords)+len(q.company) > 0) {
		works = citation.Works(p.record)
	}
	if timed {
		q.weighTime(e, timeOf(p.dates, p.record, works))
	}
	if e.Conflicts() {
		if possible && e.Has(ForenameDiffers) {
			q.weighTitles(e, works, p.heading.Words(), file)
		}
		return
	}
	if e.Has(MiddleOmitted) && e.Has(YearFits, CitedThen) {
		e.Lean += 2 // bylines drop a middle name more readily than a match may
	}
	if len(q.titleWords) > 0 {
		q.weighTitles(e, works, p.heading.Words(), file)
	}
	e.AddIf(len(q.company) > 0 && slices.ContainsFunc(works, func(w citation.Work) bool { return q.keepsCompany(w.Author, p) }), CompanyCited)
	if q.fitsTrade(p, file) {
		e.Add(TradeFits)
		e.Lean += 6
	}
}

// WeighWork adds the evidence of a name/title record whose name is the person's.
func (q *Query) WeighWork(e *Evidence, person *authorities.Record, titles []string, file File) {
	works := make([]citation.Work, len(titles))
	for i, title := range titles {
		works[i].Title = headings.Unqualified(title)
	}
	if !e.Conflicts() {
		q.weighTitles(e, works, strings.Fields(headings.Key(person.Heading)), file)
	}
}

// titleShares are the least shares of records that cite a title of one, two, or more distinctive words.
var titleShares = [...]float64{1: 1e-4, 2: 1e-5, 3: 1e-7}

func (q *Query) weighTitles(e *Evidence, works []citation.Work, name []string, file File) {
	for _, w := range works {
		whole := citation.ReadTitle(w.Title)
		if !e.Has(KindredTitle, TitleCited) && q.title().IsKindred(whole, name) {
			e.Add(KindredTitle)
			e.Lean += 5
		}
		for _, cited := range whole.Starts() {
			shared := q.title().Shared(cited, isSpellingOf)
			n := min(shared.Distinctive(name), len(titleShares)-1)
			if n == 0 {
				if len(shared) > 0 && !e.Has(PlainTitleCited, TitleCited) {
					e.Add(PlainTitleCited)
					e.AddIf(len(shared) > 2 || slices.Contains(name, shared[0].Text), KindredTitle)
					e.Lean += 4
				}
				continue
			}
			share := titleShares[n]
			if n < len(titleShares)-1 {
				share = max(share, file.ShareCiting(cited.Bucket()))
			}
			if !e.Has(TitleCited) || share < e.TitleShare {
				e.TitleShare = share
			}
			e.Add(TitleCited)
			e.Remove(PlainTitleCited, KindredTitle)
		}
	}
}

func isSpellingOf(a, b string) bool {
	if min(len(a), len(b)) < 4 {
		return false
	}
	_, ok := typo(a, b)
	return ok || a+"s" == b || b+"s" == a
}

// keepsCompany reports whether a cited author is one of the item's other names. One of the person's own surname may be themselves.
func (q *Query) keepsCompany(author string, p *person) bool {
	if author == "" {
		return false
	}
	cited := headings.ParsePersonHeading(author).Key()
	return cited.Surname != p.heading.Name.Surname && len(cited.Forenames) > 0 && slices.ContainsFunc(q.company, func(name headings.NameKey) bool {
		if name.Surname != cited.Surname || len(name.Forenames) == 0 {
			return false
		}
		facts, shared := Forenames(name.Forenames, cited.Forenames)
		// Half the world has written something with a Wang, Y.
		common := lexicon.EastAsianSurnames[name.Surname] || lexicon.CommonestSurnames[name.Surname]
		return !facts.Conflicts() && facts.Guesses() <= 1 && !facts.Has(Doubtful, Misspelt) && (!common || len(shared) > 1 && !isAllInitials(shared))
	})
}

func isAllInitials(words []string) bool {
	return !slices.ContainsFunc(words, func(word string) bool { return !IsInitial(word) })
}

func (q *Query) fitsTrade(p *person, file File) bool {
	r := p.record
	if len(r.Occupations)+len(r.Activities)+len(r.OccupationIDs)+len(r.ActivityIDs)+len(p.heading.Qualifier) == 0 || len(q.trades()) == 0 {
		return false
	}
	said := slices.Concat(r.Occupations, r.Activities, []string{p.heading.Qualifier})
	for _, id := range slices.Concat(r.OccupationIDs, r.ActivityIDs) {
		said = append(said, file.Heading(id))
	}
	return slices.ContainsFunc(headings.Terms(strings.Join(said, " ")), func(word string) bool { return slices.Contains(q.trades(), word) })
}

// lifetime is when a person is known to have lived or worked.
type lifetime struct {
	dates headings.Dates
	// years are those of the cited works and of the period of activity, rising.
	years []int
}

func timeOf(dates headings.Dates, r *authorities.Record, works []citation.Work) lifetime {
	t := lifetime{dates: dates}
	for _, w := range works {
		if w.Year != 0 {
			t.years = append(t.years, w.Year)
		}
	}
	for _, text := range [...]string{r.ActiveFrom, r.ActiveTo} {
		if y := headings.ParseYear(text); text != "" && y.Known() {
			t.years = append(t.years, y.Earliest, y.Latest)
		}
	}
	slices.Sort(t.years)
	return t
}

// FirstCited is the earliest year in which the record shows a person at work, or 0.
func FirstCited(r *authorities.Record) int {
	if years := timeOf(headings.Dates{}, r, citation.Works(r)).years; len(years) > 0 {
		return years[0]
	}
	return 0
}

const (
	// sameTime is how far from a cited work an item may lie and still be of its time.
	sameTime = 15
	// career is longer than all but a few working lives.
	longCareer = 50
)

// weighTime compares the item's year, or failing that its collection's span, with the person's time.
func (q *Query) weighTime(e *Evidence, t lifetime) {
	year, borrowed := q.Year, !q.Year.Known()
	if borrowed {
		year = q.Span
	}
	facts := compareItemYear(year, t.dates)
	if n := len(t.years); n > 0 && !t.dates.Known() {
		switch first, last := t.years[0], t.years[n-1]; {
		case year.Latest < first-longCareer:
			facts.Add(CitedLater)
		case year.Earliest > last+longCareer:
			facts.Add(CitedEarlier)
		case year.Latest >= first-sameTime && year.Earliest <= last+sameTime:
			facts.Add(CitedThen)
		}
	}
	switch {
	case q.AsSubject: // the dead are written about, and so are children
		if facts.Remove(TooYoung, Posthumous, YearFits, CitedEarlier, CitedThen, CitedLater); !borrowed {
			e.Join(facts)
		}
		return
	case borrowed:
		e.AddIf(facts.Has(Unborn, CitedLater), OutsideSpan)
		e.Lean += t.lean(year) / 2
	default:
		e.Join(facts)
		e.Timely = t.lean(year)
		e.Lean += e.Timely
	}
}

// lean is how much likelier, in points, the person is to have made something in that year than somebody of unknown time.
func (t lifetime) lean(year headings.Year) float64 {
	const unknown, reprint, floor = 0.008, 0.002, 0.0003 // chances for a year
	gap := func(from, to int) float64 { return float64(max(from-year.Latest, year.Earliest-to, 0)) }
	cited := 0.0
	for _, y := range t.years {
		cited = max(cited, 0.03*math.Exp(-gap(y, y)/14))
	}
	chance := cited
	switch birth, death := t.dates.Birth, t.dates.Death; {
	case birth.Known():
		to := birth.Latest + 72
		if death.Known() {
			to = min(to+8, death.Latest)
		}
		chance = 0.02 * math.Exp(-gap(min(birth.Earliest+28, to), to)/7)
	case t.dates.Known():
		from, to := life(t.dates)
		chance = 0.015 * math.Exp(-gap(max(from, to-50), to)/7)
	case len(t.years) == 0:
		return 0
	}
	if t.dates.Known() && len(t.years) > 0 {
		chance = (2*chance + cited) / 3
	}
	if t.dates.Death.Known() && year.Earliest > t.dates.Death.Latest {
		chance += reprint * math.Exp(-gap(0, t.dates.Death.Latest)/60)
	}
	return PointsPerE * math.Log((chance+floor)/unknown)
}

// PointsPerE is the score that stands for odds of 2.7 to one, so that Margin is about 30 to one.
const PointsPerE = 3
