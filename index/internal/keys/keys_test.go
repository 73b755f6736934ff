package keys

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"authrecon/authorities"
	"authrecon/fixtures"
	"authrecon/internal/testenv"
)

// goldens has what each version's keys and lexicon hash to. Never change a row: stores
// that were indexed under it would give other answers. Raise Version, and add one.
var goldens = map[int]string{
	5: "6d23551b3d8e4925",
	6: "d2b27e70832bcb03",
}

// unkeyed are the lexicon's files that only queries and checks use.
var unkeyed = []string{"bodies.txt", "forenames.txt", "subjects.txt", "surnames.txt"}

var sampleForms = []string{
	"Alder, J. R. (John Robert), Jr., 1850?-1921", "La Fontaine, Anne de, approximately 1620-", "Müller-Øst, Jürgen, Graf von", "Leo X, Pope",
	"Sŏng, Chŏng-u, active 16th century", "Wm. Birch, sculptor", "田中正造", "Thomas, à Kempis, b. 90 B.C.", "O'Neil, Mrs. (Spirit)",
	"United States. Dept. of the Interior. Library", "Koran. Selections", "First Natl. Bank & Trust Co. (St. Louis, Mo.)", "Erie, Lake",
	"Women's churches--Georgia--Athens--History--19th century", "Athens (Ga. : Township)", "C++ (Computer program language)", "ʻAbd al-Ḥamīd",
	"Pip (Fictitious character)", "Franco-Prussian War, 1870-1871",
}

func TestVersion_CoversTheKeysAndTheLexicon(t *testing.T) {
	records, err := authorities.DecodeJSONLines(strings.NewReader(fixtures.Starter))
	if err != nil {
		t.Fatal(err)
	}
	sum := sha256.New()
	for _, r := range records {
		sampleForms = append(sampleForms, r.Forms()...)
	}
	for _, form := range sampleForms {
		for _, a := range []authorities.Authority{authorities.LCNAF, authorities.LCSH, authorities.FAST, authorities.VIAF, "local"} {
			for _, kind := range append(authorities.Types(), "") {
				fmt.Fprintln(sum, Of(&authorities.Record{Authority: a, Type: kind, Heading: form, Birth: "1900", Replaces: []string{"n1"},
					Sources: []string{"Wren, A. Harbour lights, c1990:", "His " + form + " ... 1900", "OCLC, May 1, 2000"}}))
			}
		}
	}
	files, _ := filepath.Glob(filepath.Join(testenv.Root(t), "internal", "lexicon", "*.txt"))
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Contains(unkeyed, filepath.Base(file)) {
			fmt.Fprintln(sum, strings.Fields(regexp.MustCompile("#.*").ReplaceAllString(string(text), "")))
		}
	}
	if got := fmt.Sprintf("%.8x", sum.Sum(nil)); got != goldens[Version] {
		t.Errorf("the keys or the lexicon have changed: raise Version to %d, and add its hash %q to goldens", Version+1, got)
	}
}
