// Package columns tells what a column holds, from the words of its header and a sample of its cells.
package columns

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/internal/fold"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// Header is what the name of a column says.
type Header struct {
	// Kind is what its words name, and Word the one that says so.
	Kind     profile.Kind
	Strength Strength
	Word     string
	// Type narrows the kind, and Source is the code of a vocabulary that it names.
	Type   authorities.Type
	Source string
	Level  Level
	Aspect Aspect
	// Prose is set for descriptions, notes, rights and the like.
	Prose bool
	// Stem is what it has in common with the other columns about the same thing: "artist 1" of "Artist1_SortName".
	Stem []string

	words []string
	// unknown counts the words that mean nothing to us.
	unknown   int
	elsewhere bool
}

// ReadHeader takes a header as it stands in the file.
func ReadHeader(text string) Header {
	const longest = 200
	if len(text) > longest {
		return Header{Prose: true}
	}
	h := Header{words: wordsOf(text)}
	best := map[profile.Kind]string{}
	loose := false
	for i, word := range h.words {
		_, s, known := senseOf(word)
		code := ""
		if format.IsSourceCode(word) {
			code = word
		}
		if !known && !fold.HasDigit(word) {
			h.unknown++
		}
		if !h.isPredicate(i) {
			h.Aspect = max(h.Aspect, s.aspect)
		}
		if have, ok := best[s.kind]; s.kind != "" && (!ok || outranks(s, senses[have])) {
			best[s.kind] = word
		}
		h.Source, h.Type, h.Level = cmp.Or(h.Source, code), cmp.Or(h.Type, s.ofType), cmp.Or(h.Level, s.level)
		h.Prose, h.elsewhere, loose = h.Prose || s.prose, h.elsewhere || s.elsewhere, loose || s.loose
		describes := s.aspect != 0 || s.level != 0 || s.kind == profile.Date || code != ""
		if !s.noise && !describes && !slices.Contains(stemless, word) {
			h.Stem = append(h.Stem, word)
		}
	}
	if h.unknown > 0 && h.Source == "" {
		// "Library of Congress Subject Headings", "Thesaurus for Graphic Materials"
		if h.Source = format.SourceCode(text); h.Source != "" {
			h.unknown, h.Aspect = 0, h.aspectBesideSource()
		}
	}
	h.chooseKind(best)
	if h.Has("person", "personal", "people", "family", "individual") && h.Has("corporate", "organization", "organisation") {
		h.Type = authorities.Name
	}
	if either.MatchString(text) && !h.Has("mods") {
		h.widen(best)
	}
	// "Other names" are further people, but "other forms of name" are variants, and other subjects are free text.
	if loose && h.Kind == profile.Name && h.Has("form") {
		h.Aspect = OfOther
	} else if loose && h.Kind != profile.Name {
		h.Strength = min(h.Strength, Aside)
	}
	return h
}

// either joins the words of a column for several kinds. The slashes of a flattened path stand beside other marks.
var either = regexp.MustCompile(`^[\pL ()]+(?: or | and |&|/)[\pL ()/]+$`)

// widen makes "Genre/Subject" a subject of any type, and "Author or Organization" any name.
func (h *Header) widen(best map[profile.Kind]string) {
	if word := best[profile.Subject]; senses[word].strength == Plain && len(best) > 1 && h.Strength != 0 {
		h.Kind, h.Strength, h.Word, h.Level = profile.Subject, Plain, word, 0
	}
	h.Type = ""
}

// aspectBesideSource overlooks the "Authority" or "Thesaurus" in a vocabulary's own name.
func (h Header) aspectBesideSource() Aspect {
	if h.Aspect == OfSource && !h.Has("source") {
		return 0
	}
	return h.Aspect
}

// stemless are the words that a column and those about it need not share.
var stemless = []string{"name", "term", "heading", "entity", "form", "personal", "corporate", "primary", "begin", "start", "end"}

// outranks lets the Donor of "Donor Name" count, and the Creator of "Creator Donor".
func outranks(s, other sense) bool {
	rank := func(s sense) int {
		if s.ofType != "" {
			return 1 // "Corporate Author" is an author
		}
		return map[Strength]int{Aside: 2, Plain: 3}[s.strength]
	}
	return rank(s) > rank(other)
}

// isPredicate reports whether a word only leads up to its value, as in "name[@type=personal]" and "subject_authority_lcsh".
func (h Header) isPredicate(at int) bool {
	if at+1 >= len(h.words) {
		return false
	}
	next := h.words[at+1]
	switch h.words[at] {
	case "authority", "source":
		return format.IsSourceCode(next)
	case "type":
		return senses[next].ofType != "" || next == "text" || next == "genre" || next == "date"
	case "first":
		return next == "term" // ArchivesSpace's first_term_type
	}
	return false
}

// Has reports whether the header has any of the words, which are in the singular.
func (h Header) Has(words ...string) bool {
	return slices.ContainsFunc(h.words, func(word string) bool { return slices.Contains(words, word) })
}

// chooseKind weighs the kinds that the words name, of which best has the telling word.
func (h *Header) chooseKind(best map[profile.Kind]string) {
	strength := func(kind profile.Kind) Strength { return senses[best[kind]].strength }
	take := func(kind profile.Kind) { h.Kind, h.Word, h.Strength = kind, best[kind], strength(kind) }
	name, subject, place := strength(profile.Name), strength(profile.Subject), strength(profile.Place)
	agent := name != 0 && best[profile.Name] != "name"
	switch published := vocabulary.ByCode(h.Source); {
	case best[profile.Date] != "" && name != 0:
		h.Aspect = max(h.Aspect, OfLife)
	case best[profile.Date] != "":
		take(profile.Date)
		h.elsewhere = h.elsewhere || subject != 0 || place != 0 || h.Has("record")
	case best[profile.Title] != "":
		take(profile.Title)
		h.elsewhere = h.elsewhere || agent || subject != 0 || h.Has("publication", "other")
	case h.Level != 0:
		h.Kind, h.Strength, h.Word = profile.Place, Plain, h.words[slices.IndexFunc(h.words, func(word string) bool { return senses[word].level != 0 })]
	case place != 0:
		take(profile.Place)
		if agent {
			h.Strength = Aside
		} else if subject == Plain {
			h.Strength = Plain
		}
	case h.Aspect == OfType && !agent && subject == 0 && (h.Has("work", "object") || h.Source != ""):
		h.Kind, h.Strength, h.Word, h.Aspect = profile.Genre, Plain, "type", 0
	case strength(profile.Genre) == Plain:
		take(profile.Genre)
	case subject == Plain && name != 0, name == Vague && h.Has("access"):
		h.Kind, h.Strength, h.Word = profile.Subject, Plain, cmp.Or(best[profile.Subject], "access point")
		h.Type = cmp.Or(h.Type, authorities.Name)
	case subject == Aside && name == Plain: // "Author keywords"
		take(profile.Subject)
	case agent || name != 0 && subject != Aside:
		take(profile.Name)
		if name == Vague && (h.IsFiling() || h.Source != "" || h.Has("mods")) {
			h.Strength = Plain
		}
	case subject != 0:
		take(profile.Subject)
		if subject == Vague && (h.Source != "" || h.Has("controlled", "index")) {
			h.Strength = Plain
		}
	case strength(profile.Genre) != 0:
		if take(profile.Genre); h.Source != "" {
			h.Strength = Plain
		}
	case published != nil && published.Subjects:
		h.Kind, h.Strength, h.Word = profile.Subject, Plain, h.Source
	case published != nil:
		h.Kind, h.Strength, h.Word = profile.Name, Plain, h.Source
	}
	// An imprint is transcribed.
	if h.Kind == profile.Place && h.Has("publication", "published", "publisher", "origin") {
		h.Strength = Aside
	}
}

// IsFiling reports whether the header names the form of a name that is filed on, as against one for display.
func (h Header) IsFiling() bool {
	return h.Has("sort", "sortable", "alpha", "inverted", "authorized", "authorised")
}

// NamesHeadings reports whether the words say that the column holds names, subjects, places or genres.
func (h Header) NamesHeadings() bool { return h.Strength != 0 && h.Aspect == 0 && !h.Prose }

// Describes reports whether the column is about the same thing as the other, whose name it shares.
func (h Header) Describes(other Header) bool {
	return len(h.Stem) > 0 && !slices.ContainsFunc(h.Stem, func(word string) bool { return !slices.Contains(other.Stem, word) }) &&
		slices.ContainsFunc(h.Stem, fold.HasDigit) == slices.ContainsFunc(other.Stem, fold.HasDigit)
}

// IsHeader reports whether a text is surely a column's name, and not a value such as "Women authors" or "Artists".
func IsHeader(text string) bool {
	h := ReadHeader(text)
	if h.Kind == "" || strings.Contains(text, "--") || strings.ContainsAny(text, ",;|\t") {
		return false
	}
	glued := !strings.Contains(text, " ") && len(h.words) > 1
	switch {
	case h.unknown > 0:
		return glued && strings.Contains(text, "_") && !strings.Contains(text, ".")
	case len(h.words) == 1:
		// A subject heading would be in the plural.
		word := strings.ToLower(text)
		return h.Kind == profile.Name && word == h.Word && h.Type == "" && h.Strength != Vague ||
			slices.Contains([]string{"name", "term", "heading", "keyword", "descriptor", "city"}, word)
	}
	return glued || h.Has("name", "term", "heading", "subject", "title", "date") && !strings.HasSuffix(text, "s") || h.Source != ""
}

// IsKnown reports whether every word of the header means something.
func (h Header) IsKnown() bool { return h.unknown == 0 }

// isOneWord reports whether the header has no word of its own but that for its kind: "creator_t", not "Artist Period".
func (h Header) isOneWord() bool {
	return !slices.ContainsFunc(h.Stem, func(word string) bool { return word != h.Word && !fold.HasDigit(word) })
}
