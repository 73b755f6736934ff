package weigh

import (
	"math"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/citation"
	"authrecon/internal/lexicon"
	"authrecon/reconcile/internal/compare"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
)

// Item is what is known of the thing on which a value stands, and of the file that it is in.
type Item struct {
	// Span is the time of the file's dated items, and counts only if Year is not known.
	Year, Span headings.Year
	Title      citation.Title
	// Company are the item's other names.
	Company []headings.NameKey
	// NameTitles has the titles of name/title records, by the key of the person's heading.
	NameTitles map[string][]string
	// Settled are the records that the value means in other items, and Names counts the file's distinct names.
	Settled []authorities.Link
	Names   int
	// OtherDates are those that the file gives elsewhere with this name.
	OtherDates []headings.Dates
}

// WeighItem adds what the item and the rest of its file say for or against each candidate.
func (s *Scale) WeighItem(candidates []*Candidate, item *Item) {
	// Somebody whom the file names with dates is a rival. One who is among the candidates is that already.
	strangerInFile := slices.ContainsFunc(item.OtherDates, func(d headings.Dates) bool {
		return !slices.ContainsFunc(candidates, func(c *Candidate) bool {
			if c.Person == nil || !c.Features.Has(feature.SameName) {
				return false
			}
			found := compare.Dates(d, c.Person.Dates)
			return !found.Vetoed() && !found.Has(feature.RecordUndated)
		})
	})
	for _, c := range candidates {
		f := &c.Features
		switch {
		case c.Person == nil:
			if f.Has(feature.SameWords, feature.SameUnit) && len(item.Title) > 0 && authorities.Name.Admits(c.Record) {
				s.weighTitles(c, item, strings.Fields(headings.Key(c.Record.Heading)))
			}
			continue
		case !f.Has(feature.ForenameDiffers):
			s.weighTime(c, item)
			if f.Has(feature.Posthumous, feature.CitedEarlier) && !f.Has(feature.NotAlive) {
				f.Scale(feature.Reprinted, f.Amount(feature.Fame))
			}
		}
		// Another spelling of the forename is no match, but a cited title shows whom to look at first.
		if len(item.Title) > 0 && !f.Has(feature.DatesDiffer, feature.Unborn) {
			s.weighTitles(c, item, reading.Keys(c.Person.Heading.Spoken()))
		}
		if f.Conflicts() {
			continue
		}
		f.AddIf(len(item.Company) > 0 && slices.ContainsFunc(c.cited(), func(w citation.Work) bool { return item.keepsCompany(w.Author, c) }), feature.CompanyCited)
		f.AddIf(strangerInFile && !f.Dated(), feature.OtherDatesInFile)
	}
	if len(item.Settled) > 0 && !slices.ContainsFunc(candidates, func(c *Candidate) bool { return c.isCited() && !c.Features.Vetoed() }) {
		s.followFile(candidates, item)
	}
}

// Prepare lets the copies of a candidate share what is read from its record.
func (c *Candidate) Prepare() { c.works = new([]citation.Work) }

// cited are the works that the record, and those linked with it, cite.
func (c *Candidate) cited() []citation.Work {
	if c.works == nil {
		c.Prepare()
	}
	if *c.works == nil {
		works := append([]citation.Work{}, citation.Works(c.Record)...)
		for _, r := range c.Linked {
			works = append(works, citation.Works(r)...)
		}
		*c.works = works
	}
	return *c.works
}

var (
	shareShortTitle = feature.Setting("share_short_title")
	mostTitleWords  = feature.Count("most_title_words")
	namesakesInFile = feature.Setting("namesakes_in_file")
)

// weighTitles compares the item's title with those cited. name has the words of the candidate's own name, which distinguish no title.
func (s *Scale) weighTitles(c *Candidate, item *Item, name []string) {
	works := c.cited()
	if len(item.NameTitles) > 0 {
		for _, title := range item.NameTitles[headings.Key(c.Record.Heading)] {
			works = append(slices.Clip(works), citation.Work{Title: title})
		}
	}
	f, most, bucket := &c.Features, 0, ""
	for _, w := range works {
		whole := citation.ReadTitle(w.Title)
		f.AddIf(item.Title.IsKindred(whole, name), feature.KindredTitle)
		for _, cited := range whole.Starts() {
			shared := item.Title.Shared(cited, isSpellingOf)
			f.AddIf(len(shared) > 0, feature.PlainTitleCited)
			if n := min(shared.Distinctive(name), mostTitleWords); n > most {
				most, bucket = n, cited.Bucket()
			}
		}
	}
	if most == 0 {
		return
	}
	f.Remove(feature.PlainTitleCited, feature.KindredTitle)
	f.Add(feature.TitleCited)
	f.Scale(feature.DistinctiveTitle, float64(most-1))
	if file := s.View.Snapshot(c.Authority); most < mostTitleWords && file != nil {
		share := float64(s.Count(file, index.Work, bucket)-1) / float64(max(int(file.Manifest().Records), fewestPeople))
		f.Scale(feature.CommonTitle, math.Log2(max(share/shareShortTitle, 1)))
	}
}

func isSpellingOf(a, b string) bool {
	return reading.KinshipOf(a, b) == reading.Mistyped
}

// keepsCompany reports whether a cited author is one of the item's other names. One of the person's own surname may be themselves.
func (item *Item) keepsCompany(author string, c *Candidate) bool {
	if author == "" {
		return false
	}
	cited := headings.ParsePersonHeading(author).Key()
	return cited.Surname != c.Person.Heading.Parsed.Key().Surname && slices.ContainsFunc(item.Company, func(name headings.NameKey) bool {
		if name.Surname != cited.Surname {
			return false
		}
		shared, ok := compare.CouldBeOne(name.Forenames, cited.Forenames)
		// Half the world has written something with a Wang, Y.
		common := lexicon.EastAsianSurnames[name.Surname] || lexicon.CommonestSurnames[name.Surname]
		spelledOut := len(shared) > 1 && slices.ContainsFunc(shared, func(word string) bool { return !reading.IsInitial(word) })
		return ok && (!common || spelledOut)
	})
}

// followFile marks the one record, of those that other items have shown the value to mean, that suits this item.
func (s *Scale) followFile(candidates []*Candidate, item *Item) {
	suited := only(candidates, func(c *Candidate) bool {
		outOfTime := c.Features.Has(feature.TooYoung, feature.CitedLater, feature.Posthumous, feature.CitedEarlier)
		return c.Person != nil && slices.Contains(item.Settled, c.Record.Self()) && !c.Features.Conflicts() && !outOfTime
	})
	// A surname alone may be a relative's.
	if len(suited) == 1 && float64(item.Names)*s.shareOfName(suited[0]) <= namesakesInFile && !suited[0].Features.Has(feature.SurnameOnly) {
		suited[0].Features.Add(feature.SettledElsewhere)
	}
}
