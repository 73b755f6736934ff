package feature

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestTable_HasNothingThatTheCodeDoesNotUse(t *testing.T) {
	var code strings.Builder
	err := filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		text, err := os.ReadFile(path)
		code.Write(text)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	variables := map[string]string{}
	for _, m := range regexp.MustCompile(`(\w+) += byName\("(\w+)"\)`).FindAllStringSubmatch(code.String(), -1) {
		variables[m[2]] = m[1]
	}
	used := regexp.MustCompile(`\bfeature\.\w+`).FindAllString(code.String(), -1)
	for _, id := range All() {
		if !slices.Contains(used, "feature."+variables[id.String()]) {
			t.Errorf("nothing raises the feature %s", id)
		}
	}
	for name := range settings {
		if !strings.Contains(code.String(), `("`+name+`")`) {
			t.Errorf("nothing reads the setting %s", name)
		}
	}
}

func TestTable_TellsEveryVeto(t *testing.T) {
	for _, id := range All() {
		switch row := id.Row(); {
		case row.Veto && (row.Wording == "" || row.Doubt == ""):
			t.Errorf("%s would hold a match back without saying why", id)
		case row.Veto && row.Harmless, row.Conflict && !row.Veto:
			t.Errorf("the marks of %s contradict each other", id)
		}
	}
}

func TestSet_AddsUp(t *testing.T) {
	s := Of(Prior, SameName, 0)
	s.Scale(RareName, 2.345)
	s.Scale(Fame, -1)
	if got := slices.Collect(s.All()); !slices.Equal(got, []ID{Prior, SameName, RareName}) {
		t.Errorf("the set holds %v", got)
	}
	if want := Prior.Row().Weight + SameName.Row().Weight + 2.35*RareName.Row().Weight; s.Sum() != want || s.Vetoed() {
		t.Errorf("the sum is %v, and should be %v with no veto", s.Sum(), want)
	}
	if s.Join(Of(DatesDiffer, DateDoubted)); !s.Vetoed() || !s.Conflicts() || s.Loses() != "a mark of doubt" {
		t.Errorf("vetoed %v, conflicts %v, loses %q", s.Vetoed(), s.Conflicts(), s.Loses())
	}
}
