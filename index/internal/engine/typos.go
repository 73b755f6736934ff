package engine

import (
	"strings"
	"unicode/utf8"
)

// typoAutomaton is an automaton for the texts that are at most one typo from a
// word. Unlike a Levenshtein automaton it costs nothing to build. It relies on
// the dictionary being walked depth first: a state is one more than the length
// of the path that leads to it, and 0 is dead.
type typoAutomaton struct {
	typed string
	// unfinished collects in starts the shortest paths that are a typo from typed, and matches nothing.
	unfinished bool
	prefixes   []string

	path []byte
	// whole says, for each length of the path, whether it is within a typo of all of typed.
	whole []bool
}

func (*typoAutomaton) Start() int               { return 1 }
func (*typoAutomaton) CanMatch(state int) bool  { return state > 0 }
func (*typoAutomaton) WillAlwaysMatch(int) bool { return false }
func (s *typoAutomaton) IsMatch(state int) bool { return state > 1 && s.whole[state-2] }

func (s *typoAutomaton) Accept(state int, b byte) int {
	if state == 0 {
		return 0
	}
	// Once the typo is spent only the typed letters can follow, which settles most branches.
	spent := state-1 > len(s.typed) || s.typed[:state-1] != string(s.path[:state-1])
	if spent && utf8.RuneStart(b) && strings.IndexByte(s.typed, b) < 0 {
		return 0
	}
	s.path = append(s.path[:state-1], b)
	viable, whole := compareTypo(string(s.path), s.typed)
	if whole && s.unfinished {
		s.prefixes = append(s.prefixes, string(s.path))
		return 0
	}
	if !viable {
		return 0
	}
	s.whole = append(s.whole[:state-1], whole)
	return state + 1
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
