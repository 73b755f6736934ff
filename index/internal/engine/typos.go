package engine

import (
	"strings"
	"unicode/utf8"
)

// typoGuide leads a walk to the texts that are at most one typo from a word. Unlike a Levenshtein automaton it costs nothing to build.
type typoGuide struct {
	typed string
	// unfinished collects in prefixes the shortest paths that are a typo from typed, and wants no term.
	unfinished bool
	prefixes   []string
}

func (g *typoGuide) Step(path []byte) (follow, wanted bool) {
	// Once the typo is spent only the typed letters can follow, which settles most branches.
	before, b := path[:len(path)-1], path[len(path)-1]
	spent := len(before) > len(g.typed) || g.typed[:len(before)] != string(before)
	if spent && utf8.RuneStart(b) && strings.IndexByte(g.typed, b) < 0 {
		return false, false
	}
	viable, whole := compareTypo(string(path), g.typed)
	if whole && g.unfinished {
		g.prefixes = append(g.prefixes, string(path))
		return false, false
	}
	return viable, whole
}

// compareTypo reports whether path starts a text that is at most one typo from
// typed, and whether it is such a text. Path may end inside a letter.
func compareTypo(path, typed string) (viable, whole bool) {
	for path != "" && typed != "" {
		n := letterSize(typed)
		if !strings.HasPrefix(path, typed[:n]) {
			break
		}
		path, typed = path[n:], typed[n:]
	}
	typedRest := typed[letterSize(typed):]
	if path == "" {
		return true, typedRest == ""
	}
	if !utf8.FullRuneInString(path) {
		return true, false
	}
	pathRest := path[letterSize(path):]
	consider := func(rest, wanted string) {
		viable, whole = viable || strings.HasPrefix(wanted, rest), whole || rest == wanted
	}
	consider(pathRest, typedRest) // changed
	consider(pathRest, typed)     // dropped in typing
	consider(path, typedRest)     // added in typing
	if second := typedRest[:letterSize(typedRest)]; second != "" && strings.HasPrefix(path, second) {
		consider(pathRest, typed[:len(typed)-len(typedRest)]+typedRest[len(second):]) // exchanged
	}
	return viable, whole
}

func letterSize(text string) int {
	_, n := utf8.DecodeRuneInString(text)
	return n
}
