package check

import (
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/internal/nametoken"
	"authrecon/reconcile/profile"
)

// personName is a personal name cut at its commas, with nothing lost.
type personName struct {
	parts []string
	// tail is the rest as it was typed, from the first parenthesis or date on, with what stands before that.
	tail string
}

func cutName(text string) personName {
	end := len(text)
	if before, dates, _ := headings.CutDates(text); dates.Known() {
		end = len(before)
	}
	if open := strings.IndexByte(text[:end], '('); open >= 0 {
		end = open
	}
	head := strings.TrimRight(text[:end], ", ")
	return personName{parts: strings.Split(head, ", "), tail: text[len(head):]}
}

func (n personName) with(parts ...string) string {
	return strings.Join(withoutBlanks(parts), ", ") + n.tail
}

func (in *inspection) person() {
	if in.lifeDates() {
		return
	}
	n := cutName(in.text)
	// A title before one of two names is that one's alone.
	if slices.Contains(n.parts, "") || conjunction.MatchString(n.parts[0]) || in.suffix(n) || in.titles(n) {
		return
	}
	in.order(n)
}

var lateSuffix = regexp.MustCompile(`^(.*?)(, [^,]*\d[^,]*), ([JS]r\.?|II|III|IV)$`)

// usualSuffix gives Jr. and Sr. their capital and stop, and keeps other spellings: they are the person's own.
func usualSuffix(word string) string {
	if key := headings.Key(word); key == "jr" || key == "sr" {
		return capitalised(key) + "."
	}
	return word
}

func cutSuffix(text string) (rest, suffix string) {
	if at := strings.LastIndexByte(text, ' '); at > 0 && nametoken.IsSuffix(text[at+1:]) {
		return text[:at], text[at+1:]
	}
	return text, ""
}

// suffix puts Jr. and III after the forenames of an inverted name. It reports whether it found a breach.
func (in *inspection) suffix(n personName) bool {
	const message = "Jr., Sr. and numerals follow the forenames, after a comma, and stand before the dates."
	if len(n.parts) < 2 {
		return false
	}
	first, second, rest := n.parts[0], n.parts[1], n.parts[2:]
	place := func(sure bool, surname, given, suffix string, rest []string) bool {
		in.fixIf(sure, profile.NameSuffix, n.with(append([]string{surname, given, usualSuffix(suffix)}, rest...)...), message)
		return true
	}
	if nametoken.IsSuffix(first) && strings.Contains(second, " ") {
		// A program took the suffix for the surname: "Jr., John Smith".
		in.fixIf(looksPersonal(second), profile.NameSuffix, n.with(append([]string{second, usualSuffix(first)}, rest...)...), message)
		return true
	}
	if surname, suffix := cutSuffix(first); suffix != "" && isGivenName(firstWord(second)) && !headings.IsTitle(headings.Key(firstWord(second))) {
		return place(!lexicon.Forenames[headings.Key(surname)] || strings.Contains(suffix, "r"), surname, second, suffix, rest)
	}
	if nametoken.IsSuffix(second) && len(rest) > 0 && isGivenName(firstWord(rest[0])) && addition(rest[0]).Epithet != "" &&
		!headings.IsTitle(headings.Key(firstWord(rest[0]))) {
		return place(true, first, rest[0], second, rest[1:])
	}
	if given, suffix := cutSuffix(second); suffix != "" && fold.StartsUpper(given) && suffix != "JR" && suffix != "SR" {
		return place(isGivenName(firstWord(given)) || strings.Contains(suffix, "r"), first, given, suffix, rest)
	}
	if len(rest) > 0 && nametoken.IsSuffix(rest[0]) && usualSuffix(rest[0]) != rest[0] {
		in.fix(profile.NameSuffix, n.with(append([]string{first, second, usualSuffix(rest[0])}, rest[1:]...)...), "Jr. and Sr. have a capital and a full stop.")
		return true
	}
	if m := lateSuffix.FindStringSubmatch(in.text); m != nil {
		in.fix(profile.NameSuffix, m[1]+", "+usualSuffix(m[3])+m[2], message)
		return true
	}
	return false
}

// cutTitles takes titles off the front of a name, and leaves at least one word.
func cutTitles(text string) (titles []string, rest string) {
	words := strings.Fields(text)
	n := 0
	for n < len(words)-1 && !isInitials(words[n]) {
		key := headings.Key(words[n])
		article := key == "the" && n == 0 && lexicon.AddressTitles[headings.Key(words[1])]
		if !lexicon.AddressTitles[key] && !lexicon.KeptTitles[key] && !article {
			break
		}
		n++
	}
	return words[:n], strings.Join(words[n:], " ")
}

// titles drops Dr. and the like, and moves Sir and Mrs., which belong to a
// heading, behind the name. It reports whether it found a breach.
func (in *inspection) titles(n personName) bool {
	for i, part := range n.parts[:min(len(n.parts), 2)] {
		titles, rest := cutTitles(part)
		// What follows must start a name, which "and Mrs. Ormsby" and "of the Guard" do not.
		if len(titles) == 0 || strings.HasPrefix(rest, "&") || lexicon.SmallWords[firstWord(rest)] {
			continue
		}
		parts := slices.Clone(n.parts)
		parts[i] = rest
		inverted := len(parts) > 1 && addition(parts[1]).Epithet != ""
		abbreviated := strings.HasSuffix(titles[0], ".") || headings.Key(titles[0]) == "dr"
		named := looksPersonal(strings.Join(parts, ", "))
		switch {
		case !named && (!abbreviated || fold.StartsLower(rest)) || i == 0 && inverted && !abbreviated || lexicon.AddressTitles[headings.Key(rest)]:
			continue // "General Electric", "Lady Gaga", "Major Smith, Ann", "Smith, Rev. Dr."
		case !inverted && !strings.Contains(rest, " "):
			in.doubt(profile.NameTitle, n.with(append([]string{rest, strings.Join(titles, " ")}, parts[1:]...)...),
				"With a surname alone, the title follows it.")
		default:
			in.moveTitles(n, parts, titles, named || headings.Key(titles[0]) == "dr" || headings.Key(titles[0]) == "prof")
		}
		return true
	}
	return in.trailingTitles(n)
}

func (in *inspection) moveTitles(n personName, parts, titles []string, sure bool) {
	kept := slices.DeleteFunc(slices.Clone(titles), func(t string) bool { return !saysWho(t, parts) })
	// "Major" and "Dean" without a stop are forenames too, and "General" starts a firm's name.
	sure = sure && !slices.ContainsFunc(titles, func(t string) bool { return lexicon.DoubtfulTitles[headings.Key(t)] && len(titles) == 1 })
	sure = sure && !slices.ContainsFunc(kept, func(t string) bool { return !lexicon.Dignities[headings.Key(t)] })
	text := n.with(append(parts, kept...)...)
	message := "“" + strings.Join(titles, " ") + "” is no part of the name."
	if len(kept) > 0 {
		message = "“" + strings.Join(kept, " ") + "” follows the forenames, after a comma."
	}
	if !sure {
		text = in.orderedLater(text)
	}
	in.fixIf(sure, profile.NameTitle, text, message)
}

// orderedLater is the text as the rule on order would leave or suggest it.
func (in *inspection) orderedLater(text string) string {
	if ordered, _ := reorder(cutName(text)); ordered != "" && in.field.Severity(profile.NameOrder) != profile.Off {
		return ordered
	}
	return text
}

// trailingTitles only warns of "Smith, John, Dr.", a form by which LC tells
// namesakes apart, unless the profile itself makes titles an error. It reports whether the text changed.
func (in *inspection) trailingTitles(n personName) bool {
	if len(n.parts) < 3 && !looksPersonal(n.parts[0]) {
		return false
	}
	start := 2
	if p := headings.ParsePerson(strings.Join(n.parts, ", ")); len(p) > 0 && p[0].Order == headings.Direct {
		start = 1
	} else if len(p) == 0 || len(n.parts) < 3 || p[0].Order != headings.Inverted || addition(n.parts[1]).Epithet == "" && !isInitials(n.parts[1]) {
		return false
	}
	parts, dropped := slices.Clone(n.parts[:start]), []string(nil)
	for _, part := range n.parts[start:] {
		key := fold.Squash(part)
		if lexicon.AddressTitles[key] && !saysWho(part, n.parts[:start]) || lexicon.Degrees[key] {
			dropped = append(dropped, part)
		} else {
			parts = append(parts, part)
		}
	}
	sure := in.field.Rules[profile.NameTitle] == profile.Error || start == 1 && looksPersonal(n.parts[0])
	return len(dropped) > 0 &&
		in.fixIf(sure, profile.NameTitle, n.with(parts...), "“"+strings.Join(dropped, ", ")+"” is no part of the name, unless it tells namesakes apart.")
}
