package main

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// localFolder is a data folder, and a folder for files that is the working directory.
type localFolder struct {
	t    *testing.T
	data string
}

func newLocalFolder(t *testing.T) localFolder {
	t.Chdir(t.TempDir())
	return localFolder{t, t.TempDir()}
}

// run takes a command whose arguments have a bar between them, and wants each of the texts in what it prints. It gives stdout.
func (f localFolder) run(status int, command string, texts ...string) string {
	f.t.Helper()
	var stdout, stderr strings.Builder
	got := run(f.t.Context(), append([]string{"--data", f.data}, strings.Split(command, "|")...), strings.NewReader(""), &stdout, &stderr)
	all := stdout.String() + stderr.String()
	if got != status {
		f.t.Fatalf("%s ended with %d, want %d:\n%s", command, got, status, all)
	}
	for _, text := range texts {
		if !strings.Contains(all, text) {
			f.t.Errorf("%s did not say %q:\n%s", command, text, all)
		}
	}
	return strings.TrimSpace(stdout.String())
}

func (f localFolder) write(name, text string) {
	f.t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		f.t.Fatal(err)
	}
}

// load takes for each record its id, then its fields, with a bar between them.
func (f localFolder) load(notes string, records ...string) {
	f.t.Helper()
	text := ""
	for _, r := range records {
		text += "=LDR  00000nz  a2200000n  4500\n=001  " + strings.ReplaceAll(r, "|", "\n=") + "\n\n"
	}
	f.write("lc.mrk", text)
	f.run(0, "load|--force|lc.mrk", notes)
}

// cleaned is what becomes of one value in a column.
func (f localFolder) cleaned(column, value string, flags ...string) string {
	f.t.Helper()
	f.write("in.csv", "Title,"+column+"\nSponge divers,\""+value+"\"\n")
	out := f.run(0, strings.Join(append([]string{"clean|-o|-|in.csv"}, flags...), "|"))
	rows, err := csv.NewReader(strings.NewReader(out)).ReadAll()
	if err != nil {
		f.t.Fatal(err)
	}
	return rows[1][1]
}

const (
	localTestSubject = `sh00000001|150  \\$aSponges`
	localTestName    = `n00000001|100  1\$aRoe, Ann,$d1850-1920`
)

func TestLocal_ARecordsLife(t *testing.T) {
	f := newLocalFolder(t)
	id := f.run(0, "local|add|Quillfeather, Ada|--variant|Miss Quillfeather|--note|Donor", "taken to be person", "not searched in LC/NAF")
	f.run(0, "match|Jane Austen", "n79032879") // the starter set stays
	f.run(0, "status", "local (your local file)")
	f.run(2, "local|add|QUILLFEATHER, ADA|--type|person", id, "already has this heading")
	f.run(2, "local|add|Austen, Jane, 1775-1817", "n79032879", "--force")
	f.run(2, "local|add|Quillfeather,|Ada", "quotation marks")
	f.run(2, "local|ad", "unknown command")

	f.run(0, "local|edit|"+id+"|Quillfeather, Ada, 1871-1950|--birth|1871|--drop|Miss Quillfeather")
	f.run(2, "local|edit|"+id+"|--drop|Miss Quillfeather", "has no variant")
	f.run(0, "local|show|"+id, "Variant  Quillfeather, Ada\n", "Note     Donor", "Variant taken off: Miss Quillfeather")
	f.run(0, "changes", "Quillfeather, Ada -> Quillfeather, Ada, 1871-1950")

	other := f.run(0, "local|add|--type|person|Quillfeather, A. B.")
	f.run(0, "local|merge|"+other+"|"+id, "merged into "+id)
	if got := f.cleaned("Creator", "Quillfeather, A. B.", "--authority-records|brief.mrk"); got != "Quillfeather, Ada, 1871-1950" {
		t.Errorf("the merged form was cleaned to %q", got)
	}
	if marc, _ := os.ReadFile("brief.mrk"); !strings.Contains(string(marc), "Provisional record") || strings.Contains(string(marc), "publisher") {
		t.Errorf("its MARC is\n%s", marc)
	}
	f.run(2, "local|edit|"+other+"|X", "was merged into "+id)
	f.run(0, "local|restore|"+other, "in use")
	f.run(0, "local|withdraw|"+other, "withdrawn")
	if got := f.run(0, "local|list|quill"); !strings.HasPrefix(got, id) || strings.Contains(got, other) {
		t.Errorf("the list is %q", got)
	}

	f.run(0, "local|settings|--base|https://library.example/names", "https://library.example/names/")
	f.run(0, "local|export|-o|names.TTL", "Exported 2 records")
	f.run(0, "local|export|-o|-|--since|2999")
	f.run(2, "local|export|-o|names.pdf", ".mrk")
	f.run(2, "load|names.TTL", "part of your local file")
	elsewhere := localFolder{t, t.TempDir()}
	elsewhere.run(0, "load|names.TTL", "local: 2 records")
	elsewhere.run(0, "match|--json|"+id, `"uri":"https://library.example/names/`+id)
}

func TestLocal_ADeletedIndexIsMadeAgain(t *testing.T) {
	f := newLocalFolder(t)
	id := f.run(0, "local|add|--type|corporate|Tarpon Sponge Club")
	if err := os.RemoveAll(filepath.Join(f.data, "local-index")); err != nil {
		t.Fatal(err)
	}
	f.run(0, "match|Tarpon Sponge Club", id)
}

func TestLocal_LoadTellsWhenAListShadowsLC(t *testing.T) {
	f := newLocalFolder(t)
	f.write("list.csv", "heading,lccn\nAngola,\n\"Roe, Ann, 1850-1920\",n00000001\nTarpon Sponge Club,\n")
	f.run(0, "load|--authority|ours|list.csv")
	const note = "shadows 1 established heading to which it has no link:\n  Angola (LC/NAF n00000002)"
	f.load(note, localTestName, `n00000002|151  \\$aAngola`)
	f.run(0, "load|--authority|ours|list.csv", note)
	f.run(0, "local|adopt|ours", "Adopted 3 records")
	f.run(0, "local|check", "Angola\tis\tn00000002", "1 proposal")
}
