package facets

import (
	"os"
	"slices"
	"strings"
	"testing"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/authorities/marc"
	"authrecon/internal/testenv"
)

func sharedRows(t *testing.T, name string) (rows [][]string) {
	t.Helper()
	data, err := os.ReadFile(testenv.Shared(t, "data", "subjects", name))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		rows = append(rows, strings.Split(strings.TrimSpace(line), "\t"))
	}
	return rows[1:]
}

// Only the headings of these records are loaded, and nothing of LC's, so the figures differ from those of docs/fast.md.
func TestAccuracy_AgainstOCLC(t *testing.T) {
	var loaded []*authorities.Record
	labels, seen := map[string]string{}, map[string]bool{}
	for _, row := range sharedRows(t, "fast-headings.tsv") {
		if labels[row[0]] = row[2]; !seen[row[1]+row[2]] {
			seen[row[1]+row[2]] = true
			loaded = append(loaded, &authorities.Record{Authority: authorities.FAST, ID: row[0], Type: authorities.Type(row[1]), Heading: row[2]})
		}
	}
	view := viewOf(t, loaded)
	var right, added, wanted int
	for _, row := range sharedRows(t, "lcsh-fast.tsv") {
		got := map[string]bool{}
		for line := range strings.SplitSeq(row[0], " | ") {
			f, _ := marc.ParseField(line)
			found, err := Convert(view, Subject{Parts: headings.SplitSubject(strings.TrimSuffix(f.Heading(), "."))})
			if err != nil {
				t.Fatal(err)
			}
			for _, facet := range slices.DeleteFunc(found, func(f Facet) bool { return f.Record == nil }) {
				got[facet.Text] = true
			}
		}
		added += len(got)
		for id := range strings.FieldsSeq(row[1]) {
			if wanted++; got[labels[id]] {
				right++
			}
		}
	}
	t.Logf("%d of %d added headings are among OCLC's %d", right, added, wanted)
	if right*100 < 94*added || right*100 < 91*wanted {
		t.Error("want a precision of 94% and a recall of 91%")
	}
}
