package nametoken

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
)

// IsRole is true of one or more relator terms: "sculptor", "joint ed.", "writer of introduction".
func IsRole(part string) bool {
	key := string(fold.AppendKey(make([]byte, 0, 32), part))
	if first, rest, _ := strings.Cut(key, " "); rest == "of" || strings.HasPrefix(rest, "of ") {
		return !fold.StartsUpper(part) && lexicon.Relators[first]
	}
	terms := 0
	for word := range strings.SplitSeq(key, " ") {
		if lexicon.Relators[word] {
			terms++
		} else if !lexicon.RoleModifiers[word] {
			return len(word) < len(key) && lexicon.Relators[fold.Squash(part)]
		}
	}
	return terms > 0
}

var byline = regexp.MustCompile(`(?i)^\[?(?:(?:[a-z]+(?:ed|en)|drawn|sung|told|ed\.|comp\.|tr\.|trans\.|illus\.|text|words|music|photos?|` +
	`photographs?|illustrations?|introduction|foreword|and|with|an?),? )*by[\]:]* +`)

// Byline is the lead of a statement of responsibility with the space after it, or "": "edited by ".
func Byline(text string) string {
	for at := 1; at+1 < len(text); at++ {
		// The pattern is slow, and few texts have a "by".
		if text[at]|0x20 == 'y' && text[at-1]|0x20 == 'b' && strings.IndexByte(" :]", text[at+1]) >= 0 {
			return byline.FindString(text)
		}
	}
	return ""
}

// IsPlainByline reports whether the text has a byline, and one that casts no doubt: "edited by", but not "inspired by".
func IsPlainByline(text string) bool {
	lead := Byline(text)
	return lead != "" && !slices.ContainsFunc(bylineRoles(lead), func(role Role) bool { return strings.HasSuffix(role.Term, " by") })
}

// Role is a role that was typed into a name.
type Role struct {
	// Typed is as it stands in the text, and Term as a relator: "edited by" and "editor".
	Typed, Term string
	// Leads is set if it stands before the name.
	Leads bool
}

var roleJoint = regexp.MustCompile(`[,;:()\[\]]| [-–—] |\d-? `)

// Roles finds the roles in a name, however they are set off. A plain "by" is none, and nor is the "Ed" of "Koch, Ed".
func Roles(text string) (roles []Role) {
	if lead := Byline(text); lead != "" {
		text, roles = text[len(lead):], bylineRoles(lead)
	}
	pieces := roleJoint.Split(text, -1)
	for i, piece := range pieces {
		piece = strings.TrimSpace(piece)
		forename := i == 1 && fold.StartsUpper(piece) && len(piece) < 4 && !strings.Contains(text, "("+piece)
		label := i == 0 && strings.HasPrefix(text, piece+":")
		last := piece[strings.LastIndexByte(piece, ' ')+1:]
		switch {
		case (i > 0 || label) && !forename && IsRole(piece):
			roles = append(roles, Role{piece, termOf(piece), label})
		case last != piece && fold.StartsUpper(piece) && fold.StartsLower(last) && IsRole(last) && (i > 0 || len(strings.Fields(piece)) > 2):
			roles = append(roles, Role{Typed: last, Term: termOf(last)})
		}
	}
	return roles
}

func termOf(typed string) string {
	if len(typed) > len("illus.") {
		typed = strings.TrimSuffix(typed, ".")
	}
	return strings.ToLower(typed)
}

func bylineRoles(lead string) (roles []Role) {
	for word := range strings.FieldsSeq(fold.Key(lead)) {
		if word != "by" && word != "and" && word != "with" && word != "a" && word != "an" {
			roles = append(roles, Role{strings.TrimSpace(lead), cmp.Or(lexicon.BylineRoles[word], word+" by"), true})
		}
	}
	return roles
}

// Trades are the words of a role, or of a field's name, that say what a person does.
func Trades(role string) (trades []string) {
	for word := range strings.FieldsSeq(fold.Key(role)) {
		if !lexicon.Relators[word] {
			word = lexicon.Singular(word)
		}
		word = cmp.Or(lexicon.RelatorCodes[word], word)
		if lexicon.Relators[word] && (!lexicon.AnyTrade[lexicon.Singular(word)] || lexicon.LivingRoles[word]) {
			trades = append(trades, lexicon.Singular(word))
		}
	}
	return trades
}
