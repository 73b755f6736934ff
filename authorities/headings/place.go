package headings

import (
	"slices"
	"strings"

	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/internal/nametoken"
)

// Place is a place name with the larger places that locate it.
type Place struct {
	Name string
	// Within runs from the smallest to the largest, with abbreviations spelled out.
	Within []string
	// Kind is a designation that tells namesakes apart: "Township", "State".
	Kind string
}

// ParsePlace reads "Athens (Ga.)", "Athens, GA", "Athens Georgia" and the
// indirect "Georgia--Athens" alike.
func ParsePlace(text string) Place {
	parts := SplitSubject(text)
	if len(parts) == 0 {
		return Place{}
	}
	u := unitOf(parts[len(parts)-1])
	names := nametoken.Parts(u.Name)
	if len(names) == 0 {
		return Place{}
	}
	if len(names) == 1 && len(parts) == 1 && u.Qualifier == "" {
		names = cutRegion(names[0])
	}
	p := Place{Name: names[0]}
	// "Erie, Lake" is inverted, not located.
	if names = names[1:]; len(names) > 0 && lexicon.Landforms[fold.Squash(names[0])] {
		p.Name, names = names[0]+" "+p.Name, names[1:]
	}
	// In "Mad River, West Branch (N.H.)" only the qualifier locates.
	if len(names) > 0 && len(parts) == 1 && u.Qualifier != "" && !IsRegion(names[len(names)-1]) {
		p.Name, names = p.Name+", "+strings.Join(names, ", "), nil
	}
	where, kind, _ := strings.Cut(u.Qualifier, ":")
	if kind == "" && lexicon.PlaceKinds[fold.Squash(where)] {
		where, kind = "", where
	}
	p.Kind = strings.TrimSpace(kind)
	slices.Reverse(parts)
	for _, name := range slices.Concat(names, nametoken.Parts(where), parts[1:]) {
		larger := unitOf(name).Name
		if full, ok := lexicon.Regions[fold.Squash(larger)]; ok {
			larger = full
		}
		p.Within = append(p.Within, larger)
	}
	return p
}

// cutRegion parts "Athens Georgia" and "Washington D.C.", which lack a comma.
func cutRegion(name string) []string {
	words := strings.Fields(name)
	if _, whole := lexicon.Regions[fold.Squash(name)]; whole {
		return []string{name}
	}
	for at := max(len(words)-3, 1); at < len(words); at++ {
		tail := strings.Join(words[at:], " ")
		// "Me", "In" and "Or" are words unless written as a postal code.
		if _, ok := lexicon.Regions[fold.Squash(tail)]; ok && (len(tail) > 2 || tail == strings.ToUpper(tail)) && !lexicon.MinorWords[fold.Squash(words[at-1])] {
			return []string{strings.Join(words[:at], " "), tail}
		}
	}
	return []string{name}
}

// Indirect is the place as LCSH subdivides by it: "Georgia--Athens".
func (p Place) Indirect() string {
	n := len(p.Within)
	if n == 0 || p.Within[n-1] == "District of Columbia" {
		return ""
	}
	state := p.Within[n-1]
	if kind := lexicon.QualifiedStates[fold.Squash(state)]; kind != "" {
		state += " (" + kind + ")"
	}
	var qualifiers []string
	if n > 1 {
		qualifiers = append(qualifiers, strings.Join(p.Within[:n-1], ", "))
	}
	if p.Kind != "" {
		qualifiers = append(qualifiers, p.Kind)
	}
	if len(qualifiers) == 0 {
		return state + "--" + p.Name
	}
	return state + "--" + p.Name + " (" + strings.Join(qualifiers, " : ") + ")"
}

// expandQualifiers spells out the places that are abbreviated in parentheses.
func expandQualifiers(text string) string {
	if strings.IndexByte(text, '(') < 0 {
		return text
	}
	var b strings.Builder
	depth, start := 0, 0
	for i := range len(text) {
		if strings.IndexByte("(),:-", text[i]) < 0 {
			continue
		}
		piece := text[start:i]
		if depth > 0 {
			if full, ok := lexicon.Regions[fold.Squash(piece)]; ok {
				piece = " " + full
			}
		}
		b.WriteString(piece)
		b.WriteByte(text[i])
		start = i + 1
		switch text[i] {
		case '(':
			depth++
		case ')':
			depth--
		}
	}
	return b.String() + text[start:]
}

// IsRegion reports whether a name, in full or abbreviated, is one of the states,
// provinces and countries that cataloguers abbreviate.
func IsRegion(name string) bool { return lexicon.Regions[fold.Squash(name)] != "" }
