package suggest

import (
	"authrecon/authorities"
	"authrecon/index"
)

// Bonuses are on the scale of prominence, where ten is twice the evidence that a
// record is well known. A tier is more than any prominence can make up.
const (
	tier = index.MaxProminence + 1
	// perAuthority is lost for each authority that is preferred.
	perAuthority = 6
)

// streams repeats each pattern for every snapshot, where the request admits it.
func (t *task) streams(patterns ...stream) []*stream {
	var all []*stream
	for _, pattern := range patterns {
		if pattern.browsing.Types == nil {
			pattern.browsing.Types = t.Types
		}
		if t.HeadingsOnly && pattern.forms == variantsOnly {
			continue
		}
		if t.HeadingsOnly {
			pattern.forms = headingOnly
		}
		for position, snapshot := range t.scope {
			s := pattern
			s.snapshot, s.bonus = snapshot, s.bonus-perAuthority*position
			if all = append(all, &s); t.Subdivisions && s.browsing.Trait == index.AnyHeading {
				following := s
				following.browsing.Trait = index.Subdivisions
				all = append(all, &following)
			}
		}
	}
	return all
}

func (t *task) browsing(fit index.Fit) index.Browsing {
	return index.Browsing{Fit: fit, Key: t.text.key}
}

// byText gives the exact heading, and then weighs how well known a record is
// against how closely it fits. The fewer the letters, the less a variant or a word
// inside a heading means: a famous author has a variant under every letter.
func (t *task) byText() error {
	if err := t.byHeading(); err != nil || t.full() {
		return err
	}
	text := t.text
	doubt := max(300/text.letters(), 15)
	patterns := []stream{
		{browsing: t.browsing(index.WholeForm), forms: variantsOnly, fits: text.equals, bonus: 45 - doubt/3},
		{browsing: t.browsing(index.HeadingStart), forms: headingOnly, fits: text.isPrefixOf},
		{browsing: t.browsing(index.VariantStart), forms: variantsOnly, fits: text.isPrefixOf, bonus: -doubt},
	}
	if text.finished || len(text.words[len(text.words)-1]) > 3 {
		whole := stream{browsing: index.Browsing{Fit: index.HeadingStart, Key: text.key + " "}, forms: headingOnly, fits: text.isWordPrefixOf, bonus: 15}
		if text.finished {
			whole.bonus = 60
		}
		patterns = append(patterns, whole)
	}
	if t.Mode != LeftAnchored {
		patterns = append(patterns, t.wordPatterns(doubt)...)
	}
	return t.show(t.streams(patterns...))
}

// byHeading gives the records whose heading is the text, authority by authority.
func (t *task) byHeading() error {
	streams := t.streams(stream{browsing: t.browsing(index.WholeHeading), forms: headingOnly, fits: t.text.equals})
	for position, s := range streams {
		s.bonus = -tier * position
	}
	var cancelled []hit
	err := t.merge(streams, func(h hit) (bool, error) {
		if h.record.Cancelled {
			cancelled = append(cancelled, h)
			return true, nil
		}
		err := t.addLive(h.record, h.form)
		return !t.full(), err
	})
	for i := 0; err == nil && i < len(cancelled); i++ {
		err = t.add(cancelled[i].record, cancelled[i].form, true)
	}
	return err
}

func (t *task) wordPatterns(doubt int) []stream {
	words := stream{browsing: t.browsing(index.Words), fits: t.text.wordsIn, bonus: -15 - doubt}
	if len(t.text.words) == 1 {
		words.bonus -= 60
		return []stream{words}
	}
	if !t.admits(&authorities.Record{Type: authorities.Person}) {
		return []stream{words}
	}
	// People type a name in direct order as readily as inverted.
	direct := stream{browsing: words.browsing, forms: headingOnly, fits: t.text.forenameFirst, bonus: 15, spare: true}
	direct.browsing.Types = []authorities.Type{authorities.Person}
	if last := t.text.words[len(t.text.words)-1]; len(last) < 3 {
		direct.bonus = -15
	}
	return []stream{direct, words}
}

// byGuess allows for a typo, or for words cut short: "univ of geo".
func (t *task) byGuess() error {
	mistyped := t.browsing(index.SlippedWords)
	patterns := []stream{
		{browsing: mistyped, fits: t.text.equalsWithTypo, bonus: 70, spare: true},
		{browsing: mistyped, forms: headingOnly, fits: t.text.isPrefixWithTypo, bonus: 40, spare: true},
		{browsing: mistyped, fits: t.text.wordsInWithTypo},
	}
	if short := t.browsing(index.WordStarts); len(t.text.words) > 1 {
		patterns = append(patterns,
			stream{browsing: short, forms: headingOnly, fits: t.text.wordsArePrefixes, bonus: 50, spare: true},
			stream{browsing: short, fits: t.text.prefixesIn, bonus: 10})
	}
	return t.show(t.streams(patterns...))
}
