package reconcile

import (
	"hash/maphash"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/memo"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/weigh"
)

// referral says which record one part of a subject string leads to, and how.
type referral struct {
	authority authorities.Authority
	id        string
	// form is the record's that the part was compared with.
	form                              string
	match, person, usedInstead, split bool
}

// meaning is a referral with its record.
type meaning struct {
	referral
	record *authorities.Record
}

// keptParts is how many parts a Matcher remembers. The strings of one file share their places and main headings.
const keptParts = 4096

// standsFor matches one part of a string on its own, with records of one type or, given "", of any. It gives the match or, failing
// that, the records that the publisher leads these very words to: the heading to use instead, or each of those that it was split into.
func (s *Search) standsFor(text string, only authorities.Type, scope ...*index.Snapshot) (found []meaning) {
	scope = slices.DeleteFunc(slices.Clone(scope), func(file *index.Snapshot) bool { return file == nil })
	var key maphash.Hash
	key.SetSeed(memo.Seed)
	for _, file := range scope {
		maphash.WriteComparable(&key, file)
	}
	maphash.WriteComparable(&key, [2]string{text, string(only)})
	maphash.WriteComparable(&key, s.query.AsSubject)
	referrals, known := s.matcher.parts.Get(key.Sum64())
	if !known {
		for _, c := range s.matchPart(text, only, scope) {
			f := c.Features
			l := referral{c.Authority, strings.Clone(c.ID), strings.Clone(c.Form), c.Match, c.Person != nil, f.Has(feature.UsedInstead), f.Has(feature.Split)}
			referrals, found = append(referrals, l), append(found, meaning{l, c.Record})
		}
		if s.index.Err() == nil {
			s.matcher.parts.Put(key.Sum64(), referrals)
		}
		return found
	}
	// The records are read again, because callers may change those that they get.
	for _, l := range referrals {
		if r, err := s.index.View.Snapshot(l.authority).Record(l.id); s.index.OK(err) && r != nil {
			found = append(found, meaning{l, r})
		}
	}
	return found
}

func (s *Search) matchPart(text string, only authorities.Type, scope []*index.Snapshot) []*weigh.Candidate {
	q := Query{Text: text, AsSubject: s.query.AsSubject}
	if only != "" {
		q.Types = []authorities.Type{only}
	}
	ranked, _ := s.matcher.newSearch(s.index, scope, q, true).decide(Item{})
	if len(ranked) > 0 && ranked[0].Match {
		return ranked[:1]
	}
	led := slices.DeleteFunc(ranked, func(c *weigh.Candidate) bool {
		f := c.Features
		f.Remove(feature.UsedInstead, feature.Split)
		wasHeading := c.Features.Has(feature.UsedInstead, feature.Split) || f.Has(feature.Variant, feature.Tie) && c.Record.Type == authorities.Topic
		return f.Vetoed() || !wasHeading || headings.Key(c.Form) != headings.Key(text)
	})
	for _, c := range led {
		c.Features.AddIf(len(led) > 1, feature.Split)
	}
	return led
}
