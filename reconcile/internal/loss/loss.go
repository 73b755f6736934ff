// Package loss is the one gate for rewrites. It compares a value with what a match
// or a fix would make of it, and names what would no longer be in the file.
package loss

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/internal/nametoken"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/internal/compare"
)

// Kind is what would be lost, in words that follow "would lose".
type Kind string

// The kinds.
const (
	Person     Kind = "a second person"
	Doubt      Kind = "a mark of doubt"
	Dates      Kind = "dates"
	FullerForm Kind = "a fuller form"
	Words      Kind = "words"
	Prefix     Kind = "a platform's prefix"
	Script     Kind = "a script"
	URI        Kind = "an identifier"
)

// Rewrite is a change that is about to be made.
type Rewrite struct {
	Old, New string
	// Name is set if the value is a person's name, of which every word must be accounted for.
	Name bool
	// Record is the one whose heading is New, if any. What its other forms say is kept there, and no loss.
	Record *authorities.Record
}

// Loss is the first thing that a rewrite would lose, or "". Roles are apart, because a format may have a place for them.
func (r Rewrite) Loss() Kind {
	if r.Old == r.New {
		return ""
	}
	old := nametoken.WithoutCodes(headings.Repair(r.Old))
	switch _, isID := authorities.ParseID(old); {
	case isID && !strings.Contains(r.New, old) && r.Record != nil && headings.Key(old) != headings.Key(r.New) || strings.Count(old, "://") > strings.Count(r.New, "://"):
		return URI
	case prefixed.MatchString(old) && !prefixed.MatchString(r.New):
		return Prefix
	case r.Name && isSeveral(old) && !isSeveral(r.New) && !r.isForm(old):
		return Person
	case doubts(old) > doubts(r.New) && !r.isForm(old):
		return Doubt
	case headings.Key(old) == headings.Key(r.New):
		return ""
	case r.losesNumber(old):
		return Dates
	case scripts(old)&^scripts(r.New) != 0:
		return Script
	case r.Name:
		return r.lostWord(old)
	}
	return ""
}

// Roles are those that were typed into the old value and are not in the new.
func (r Rewrite) Roles() []nametoken.Role {
	kept := " " + headings.Key(r.New) + " "
	return slices.DeleteFunc(nametoken.Roles(nametoken.WithoutCodes(headings.Repair(r.Old))), func(role nametoken.Role) bool {
		return strings.Contains(kept, " "+headings.Key(role.Typed)+" ")
	})
}

var (
	prefixed    = regexp.MustCompile(`^[a-z_]+:\S|::|%%`)
	conjunction = regexp.MustCompile(`(?i) (?:and|&|with|und) |\bet\.? al\b|[;|/]`)
	digitRun    = regexp.MustCompile(`\d+`)
	// supplied is what stands in square brackets.
	supplied = regexp.MustCompile(`\[([^\]]*)`)
)

func isSeveral(name string) bool {
	name = headings.Unqualified(name[len(nametoken.Byline(name)):])
	return nametoken.AreTwoPeople(name) || slices.ContainsFunc(nametoken.Parts(name), func(part string) bool {
		return conjunction.MatchString(part) && !nametoken.IsRole(part)
	})
}

// isForm reports whether the record has the very text as a variant.
func (r Rewrite) isForm(text string) bool {
	return r.Record != nil && slices.Contains(r.Record.Forms(), strings.TrimSuffix(text, "."))
}

// doubts counts question marks, words such as "attributed", and brackets around more than a role.
func doubts(text string) int {
	text = text[len(nametoken.Byline(text)):]
	n := strings.Count(text, "?")
	for _, m := range supplied.FindAllStringSubmatch(text, -1) {
		if !nametoken.IsRole(m[1]) {
			n++
		}
	}
	for word := range strings.FieldsSeq(headings.Key(text)) {
		if lexicon.DoubtWords[word] {
			n++
		}
	}
	return n
}

func (r Rewrite) losesNumber(old string) bool {
	kept := r.New + " " + strings.Join(headings.Terms(r.New), " ")
	// A record may have corrected a date, but an undated name is poorer whatever its variants say, unless the library chose it.
	if r.Record != nil && (!r.Name || fold.HasDigit(r.New) || vocabulary.InList(r.Record.Authority, r.Record.ID)) {
		kept += " " + strings.Join(r.Record.Forms(), " ")
	}
	numbers := digitRun.FindAllString(kept, -1)
	for word := range strings.FieldsSeq(headings.Key(old)) {
		if r.Name && lexicon.Suffixes[word] != "" {
			continue
		}
		for _, number := range digitRun.FindAllString(word, -1) {
			// The 10 of "1905-10" is 1910.
			if !slices.ContainsFunc(numbers, func(n string) bool {
				return n == number || len(number) < 3 && len(n) == 4 && strings.HasSuffix(n, number)
			}) {
				return true
			}
		}
	}
	return false
}

var namedScripts = [...]*unicode.RangeTable{unicode.Latin, unicode.Cyrillic, unicode.Greek, unicode.Arabic, unicode.Hebrew, unicode.Han, unicode.Hangul}

// scripts has a bit for each script of the text, and one for all the others.
func scripts(text string) (set uint) {
	for _, r := range text {
		if unicode.IsLetter(r) && !unicode.Is(unicode.Lm, r) && !unicode.Is(unicode.Common, r) {
			set |= 1 << (1 + slices.IndexFunc(namedScripts[:], func(s *unicode.RangeTable) bool { return unicode.Is(s, r) }))
		}
	}
	return set
}

// lostWord finds a word of a name that the new form, the record and the rules for titles and roles do not account for.
func (r Rewrite) lostWord(old string) Kind {
	kept := r.New + " " + headings.Transcribe(r.New)
	if r.Record != nil {
		kept = strings.Join(append(r.Record.Forms(), kept, r.Record.FullerForm), " ")
	}
	old = old[len(nametoken.Byline(old)):]
	for _, role := range r.Roles() {
		old = strings.Replace(old, role.Typed, "", 1)
	}
	before, _, after := headings.CutDates(old)
	typed, words := strings.Fields(headings.Key(before+" "+after)), strings.Fields(headings.Key(kept))
	plain := strings.Fields(headings.Key(headings.Transcribe(before + " " + after)))
	people := headings.ParsePerson(old)
	for i, word := range typed {
		if isCovered(word, words) || len(plain) == len(typed) && isCovered(plain[i], words) || isDropped(word, old, people) {
			continue
		}
		if len(people) > 0 && strings.Contains(" "+headings.Key(people[0].Forenames+" "+people[0].Fuller)+" ", " "+word+" ") {
			return FullerForm
		}
		return Words
	}
	return ""
}

func isCovered(word string, kept []string) bool {
	if len(word) > 1 && strings.Contains(strings.Join(kept, ""), word) { // DeJong, JRR
		return true
	}
	return slices.ContainsFunc(kept, func(other string) bool {
		return strings.HasPrefix(other, word) || compare.IsFormOf(word, other) || lexicon.Expansions[word] == other ||
			lexicon.Suffixes[word] != "" && lexicon.Suffixes[word] == lexicon.Suffixes[other]
	})
}

// isDropped is true of what a heading leaves out by rule: Dr., Ph.D., the M. of Monsieur, a particle.
func isDropped(word, old string, people []headings.Person) bool {
	if lexicon.Particles[word] && len(word) > 1 || lexicon.EpithetWords[word] && word != "a" || lexicon.AddressTitles[word] || word == "m" && strings.HasPrefix(old, "M. ") {
		return true
	}
	if word == "present" || word == "living" { // an open date says as much
		return fold.HasDigit(old)
	}
	return slices.ContainsFunc(people, func(p headings.Person) bool {
		return slices.Contains(strings.Fields(headings.Key(strings.Join(p.Titles, " "))), word)
	})
}
