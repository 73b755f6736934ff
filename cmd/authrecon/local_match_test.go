package main

import (
	"os"
	"strings"
	"testing"
)

func TestLocal_NeverHidesLCByAccident(t *testing.T) {
	f := newLocalFolder(t)
	f.load("", localTestSubject)
	id := f.run(0, "local|add|--type|place|Angola", "not searched in LC/NAF")
	first := func() string {
		_, rest, _ := strings.Cut(f.run(0, "match|--json|Angola"), `"id":"`)
		found, _, _ := strings.Cut(rest, `"`)
		return found
	}
	if first() != id {
		t.Errorf("without LC/NAF, the first is %s", first())
	}
	f.load("local check", `n00000002|151  \\$aAngola`)
	for _, step := range [][2]string{{"show|" + id, "n00000002"}, {"link|" + id + "|n00000002", "n00000002"}, {"edit|" + id + "|--preferred", id}} {
		if f.run(0, "local|"+step[0]); first() != step[1] {
			t.Errorf("after %s the first is %s, want %s", step[0], first(), step[1])
		}
		f.cleaned("Subject", "Angola", "--report|report.csv")
		if report := f.read("report.csv"); !strings.Contains(report, "matched") || strings.Contains(report, "names/n00000002") == (step[1] == id) {
			t.Errorf("after %s the report is\n%s", step[0], report)
		}
	}
}

func TestLocal_TheNextCleanFollowsAnAcceptedProposal(t *testing.T) {
	const own, theirs = "Quillfeather, Ada", "Featherstone, Ada Quillfeather, 1871-1950"
	f := newLocalFolder(t)
	f.load("", localTestName)
	id := f.run(0, "local|add|"+own+"|--variant|Miss Ada|--source|Sponge divers of Tarpon Springs, 1926 (as photographer)")
	f.write("decisions.csv", "value,decision\nThe donor,"+id+"\n")
	want := func(when, heading string) {
		t.Helper()
		for _, value := range []string{"Miss Ada", "The donor"} {
			if got := f.cleaned("Creator", value, "--decisions|decisions.csv"); got != heading {
				t.Errorf("%s, %q was cleaned to %q, want %q", when, value, got, heading)
			}
		}
	}
	f.run(0, "local|check", "0 proposals")
	f.load("local check", localTestName,
		`n00000003|100  1\$aFeatherstone, Ada Quillfeather,$d1871-1950|400  1\$aQuillfeather, Ada,$d1871-1950|670  \\$aSponge divers of Tarpon Springs, 1926:`)
	f.run(0, "local|check|--json", `"otherId":"n00000003"`, `"sure":true`)
	want("before an answer", own)
	f.run(0, "local|replace|"+id+"|n00000003")
	want("replaced", theirs)
	f.run(0, "local|restore|"+id)
	f.run(0, "local|link|"+id+"|n00000003")
	want("linked", theirs)
	f.run(0, "local|check", "0 proposals")
	f.run(0, "local|edit|"+id+"|--preferred")
	want("preferred", own)
	f.run(0, "local|withdraw|"+id)
	if got := f.cleaned("Creator", "The donor", "--decisions|decisions.csv"); got != "The donor" {
		t.Errorf("a decision for a withdrawn record gave %q", got)
	}
}

func (f localFolder) read(name string) string {
	f.t.Helper()
	text, err := os.ReadFile(name)
	if err != nil {
		f.t.Fatal(err)
	}
	return string(text)
}
