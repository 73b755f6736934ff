package fold

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	_ "authrecon/internal/testenv/seeded"
)

func checkShortCut(t interface{ Fatalf(string, ...any) }, text string) {
	want := anyKey(text)
	if key, squashed := Key(text), Squash(text); key != want || squashed != strings.ReplaceAll(want, " ", "") {
		t.Fatalf("%q has the key %q, squashed %q; want %q", text, key, squashed, want)
	}
	if appended := string(AppendKey([]byte("x"), text)); appended != "x"+want {
		t.Fatalf("the key of %q is appended as %q", text, appended)
	}
}

func TestKey_ShortCutAgreesOnEveryCharacter(t *testing.T) {
	for r := range rune(len(plainKeys) + 1) {
		for _, around := range [][2]string{{"", ""}, {"a", "b"}, {"a ", " b"}, {"", "b"}, {"a", ""}, {"a", "+"}, {"á", "\u0483"}} {
			checkShortCut(t, around[0]+string(r)+around[1])
		}
	}
}

func TestKey_ShortCutAgreesOnAnyText(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		checkShortCut(t, rapid.OneOf(rapid.StringMatching(`[A-Za-z0-9 ,.()À-ɏ-]{0,120}`), rapid.StringMatching(`[ -~À-ԯḀ-ỿ‐-‧]*`), rapid.String()).Draw(t, "text"))
	})
}

func FuzzKey(f *testing.F) {
	f.Add("Dvořák, Antonín, 1841-1904")
	f.Add("\xffC++ & Ŀ")
	f.Fuzz(func(t *testing.T, text string) { checkShortCut(t, text) })
}
