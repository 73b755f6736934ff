package index

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/index/internal/engine"
	"authrecon/index/internal/keys"
)

// Fit is a way in which what is being typed can fit a record.
type Fit int

// The fits. A variant here is any form but the heading.
const (
	WholeHeading Fit = iota
	WholeForm
	HeadingStart
	VariantStart
	// Words is each word in any order. The last, and any single letter, may be unfinished.
	Words
	// WordStarts is Words with every word perhaps unfinished.
	WordStarts
	// SlippedWords is Words with a typo in one word of at least MinSlipLetters.
	SlippedWords
)

// MinSlipLetters is the length of the shortest word in which a typo is looked for.
const MinSlipLetters = engine.MinTypoLetters

// Trait narrows browsing to some records. Only Subdivisions admits those that cannot stand alone.
type Trait int

// The traits.
const (
	AnyHeading Trait = iota
	// Subdivided records have "--" in a form.
	Subdivided
	// Subdividing records have a heading that other headings use as a subdivision.
	Subdividing
	// Subdivisions are the records that may only follow a heading.
	Subdivisions
)

// Browsing asks for the records that fit a text.
type Browsing struct {
	Fit Fit
	// Key is headings.Key of the text. For a start it may be empty, or end in a space.
	Key string
	// Types admit the records; none means any.
	Types []authorities.Type
	Trait Trait
}

// Browse lists the records that may fit, the best known first and alphabetically
// among equals. Its cost hardly depends on how many there are. The caller must
// check each record: the words may be spread over several forms, and for a rare
// text headings and variants are not told apart.
func (s *Snapshot) Browse(b Browsing) (c *Cursor, err error) {
	defer s.guard(&err, trapFaults())
	c = &Cursor{snapshot: s}
	for _, p := range s.stored.parts {
		required, excluded := p.filter(b)
		if slices.ContainsFunc(required, func(set engine.AnyOf) bool { return len(set) == 0 }) {
			continue
		}
		alternatives := p.fitting(b.Fit, keys.Clip(b.Key))
		for i := range alternatives {
			alternatives[i] = slices.Concat(alternatives[i], required)
		}
		c.add(p, alternatives, excluded)
	}
	return c, nil
}

// Cursor gives the records of a Browse. It is for one goroutine, while the view is open.
type Cursor struct {
	snapshot *Snapshot
	parts    []partCursor
}

type partCursor struct {
	*part
	engine.Selection
}

func (c *Cursor) add(p *part, alternatives []engine.AllOf, excluded engine.AnyOf) {
	c.parts = append(c.parts, partCursor{p, engine.NewSelection(alternatives, excluded.With(p.hidden))})
}

// Next returns a record and its prominence, which never rises. At the end, ok is false.
func (c *Cursor) Next() (ref Ref, prominence int, ok bool, err error) {
	defer c.snapshot.guard(&err, trapFaults())
	return c.next()
}

func (c *Cursor) next() (ref Ref, prominence int, ok bool, err error) {
	var best *partCursor
	for i := range c.parts {
		p := &c.parts[i]
		if document, ok := p.Peek(); ok {
			if level := p.keys.Prominence(document); best == nil || level > prominence {
				best, prominence = p, level
			}
		}
	}
	if best == nil {
		return 0, 0, false, nil
	}
	ordinal, err := best.keys.Ordinal(best.Take())
	return best.first + Ref(ordinal), prominence, err == nil, err
}

// filter names either the kinds that are wanted or the others, whichever have fewer records.
func (p *part) filter(b Browsing) (required engine.AllOf, excluded engine.AnyOf) {
	kinds := p.keys.Kinds
	switch b.Trait {
	case Subdivisions:
		return engine.AllOf{engine.AnyOf{}.With(kinds[engine.SubdivisionKind])}, nil
	case Subdivided:
		required = engine.AllOf{engine.AnyOf{}.With(kinds[engine.SubdividedTrait])}
	case Subdividing:
		required = engine.AllOf{engine.AnyOf{}.With(kinds[engine.SubdividingTrait])}
	case AnyHeading:
	}
	var admitted engine.AnyOf
	excluded = excluded.With(kinds[engine.SubdivisionKind])
	sample := authorities.Record{Authority: p.records.Authority}
	for _, sample.Type = range append(authorities.Types(), "") {
		if len(b.Types) == 0 || slices.ContainsFunc(b.Types, func(t authorities.Type) bool { return t.Admits(&sample) }) {
			admitted = admitted.With(kinds[engine.KindOf(&sample)])
		} else {
			excluded = excluded.With(kinds[engine.KindOf(&sample)])
		}
	}
	if admitted.Size() < excluded.Size() {
		return append(required, admitted), nil
	}
	return required, excluded
}

// fitting gives the documents that may fit the key.
func (p *part) fitting(fit Fit, key string) []engine.AllOf {
	var set engine.AnyOf
	switch fit {
	case WholeHeading:
		set = p.keys.WholeHeadings(key)
	case WholeForm:
		set = p.keys.Term(Key{Form, key}.stored())
	case HeadingStart:
		set = p.keys.FormPrefixes(key, engine.PrefixEnding, engine.VariantEnding)
	case VariantStart:
		set = p.keys.FormPrefixes(key, engine.VariantEnding, engine.PrefixEnding)
	case Words, WordStarts:
		return []engine.AllOf{p.keys.Words(strings.Fields(key), fit == WordStarts)}
	case SlippedWords:
		return p.keys.WordsWithTypo(strings.Fields(key))
	}
	return []engine.AllOf{{set}}
}

// MaxProminence is the top of the scale on which records are ranked, from
// obscure (0) to well known. Twice the evidence adds about ten.
const MaxProminence = engine.MaxProminence
