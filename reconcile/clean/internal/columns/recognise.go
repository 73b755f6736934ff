package columns

import (
	"authrecon/authorities"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// Adopt gives a column the field that a guess calls for or, if it is unsure or the profile has none, an offer.
func Adopt(c *format.Column, h Header, g Guess, fields format.Fields) {
	if g.Kind == "" {
		return
	}
	c.Reason = g.Reason
	if g.Sure {
		said, like := format.Evidence{}, []string(nil)
		if !g.ByContent {
			said, like = h.said(g.Kind), h.fieldNames(g.Kind)
		}
		if f := fields.Recognised(c.Name, g.Kind, said, like...); f != nil {
			if c.Field, c.Recognised = f, format.ByWords; g.ByContent {
				c.Recognised = format.ByContent
			}
			return
		}
		c.Reason += " The profile does not list it."
	}
	c.Field, c.Offer = nil, g.Kind
}

// said is what the header says of every value.
func (h Header) said(kind profile.Kind) format.Evidence {
	if kind == profile.Title || kind == profile.Date {
		return format.Evidence{}
	}
	// A name for display is meant to read as it does.
	e := format.Evidence{Source: h.Source, Fixed: h.Has("display") && !h.Has("mods") && kind == profile.Name}
	if kind == profile.Name && h.Type != authorities.Name || kind == profile.Subject {
		e.Type = h.Type
	}
	return e
}

// fieldNames are those by which a profile may know the column, the closest first.
func (h Header) fieldNames(kind profile.Kind) []string {
	names := []string{h.Word}
	switch {
	case kind == profile.Subject && h.Type != "" && h.Type != authorities.Topic:
		names = []string{"subject.name", h.Word}
	case kind == profile.Place && h.Level == 0:
		names = append(names, "spatial")
	}
	if h.Source != "" {
		names = append([]string{h.Word + "." + h.Source}, names...)
	}
	return names
}

// Recognise settles a column that has no others about it, and may have a field from the profile.
func Recognise(c *format.Column, h Header, s *Sample, besideTitle bool, fields format.Fields) {
	const trials = 20
	switch f := c.Field; {
	case f == nil:
		// The "name" of "subject.name" may be the name of a topic.
		if h.Kind == profile.Subject && h.Type == authorities.Name && !s.fits(h) {
			h.Type = ""
		}
		Adopt(c, h, Judge(h, s, besideTitle), fields)
		if c.Field == nil && c.Offer == "" && h.Aspect == 0 && !h.Prose && h.Kind != profile.Title && s.mayBeTerms() {
			c.Trials = s.values[:min(len(s.values), trials)]
		}
	case f.Prescribed:
	case f.Controlled() && s.belies(f.Kind):
		c.Field, c.Offer, c.Reason = nil, f.Kind, "Its cells read as sentences or titles, whatever its header says."
	case f.Kind == profile.Other && !h.Prose && s.proves(profile.Name):
		c.Offer, c.Reason = profile.Name, "Its cells read as names."
	}
}
