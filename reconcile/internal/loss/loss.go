// Package loss guards the fixes of the convention checks. It compares a value with what a fix would make
// of it, and names what would no longer be in the file. What a match would lose is in its account.
package loss

import (
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/internal/nametoken"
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
}

// Loss is the first thing that a rewrite would lose, or "". Roles are apart, because a format may have a place for them.
func (r Rewrite) Loss() Kind {
	if r.Old == r.New {
		return ""
	}
	old := nametoken.WithoutCodes(headings.Repair(r.Old))
	switch {
	case strings.Count(old, "://") > strings.Count(r.New, "://"):
		return URI
	case prefixed.MatchString(old) && !prefixed.MatchString(r.New):
		return Prefix
	case r.Name && isSeveral(old) && !isSeveral(r.New):
		return Person
	case doubts(old) > doubts(r.New):
		return Doubt
	case headings.Key(old) == headings.Key(r.New):
		return ""
	case r.losesNumber(old):
		return Dates
	case fold.Scripts(old)&^fold.Scripts(r.New) != 0:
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

// lostWord finds a word of a name that the new form and the rules for titles and roles do not account for.
func (r Rewrite) lostWord(old string) Kind {
	kept := r.New + " " + headings.Transcribe(r.New)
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
		return strings.HasPrefix(other, word) || lexicon.ForenameAbbreviations[word] == other || lexicon.Expansions[word] == other ||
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
