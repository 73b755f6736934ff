package main

import (
	"archive/tar"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"authrecon/internal/packfile"

	"github.com/klauspost/compress/zstd"
)

func TestPack_InstallsWholeOrNotAtAll(t *testing.T) {
	from, to := newKeeper(t), newKeeper(t)
	from.want(0, "", "load", from.save("names.nt", dumpOf(map[string]lcRecord{"n00000001": {heading: "Doe, Jane, 1950-"}}), 1), from.save("fast.nt", loadTestFiles["fast"], 1))
	pack := filepath.Join(from.files, "authorities.authpack")
	from.want(0, "ODC Attribution", "pack", "-o", pack)
	whole := string(must(os.ReadFile(pack)))
	for _, damaged := range []string{whole[:len(whole)-3], withContentDamaged(whole)} {
		to.want(2, "Nothing was changed", "load", to.save("bad.authpack", damaged, 0))
	}
	for files, phrase := range map[[2]string]string{
		{`{"format":99,"files":{}}`, "0/records"}:                         "newer",
		{`{"format":1,"files":{"../../../out":1}}`, "../../../out"}:       "Nothing was changed",
		{`{"format":1,"files":{"0/../../records":1}}`, "0/../../records"}: "Nothing was changed",
	} {
		to.want(2, phrase, "load", to.save("odd.authpack", packOf("pack.json", files[0], files[1], "x"), 0))
	}
	if left, _ := filepath.Glob(filepath.Join(to.data, "*", "*")); len(left) > 0 {
		t.Error(left)
	}
	to.want(0, "ODC Attribution", "load", pack)
	to.want(0, "MATCH", "match", "Jane Doe, 1950-")

	mirror := httptest.NewServer(http.FileServer(http.Dir(from.files)))
	defer mirror.Close()
	member := newKeeper(t)
	member.want(0, "1 record", "fetch", "--mirror", mirror.URL, "lcnaf")
	member.want(0, "MATCH", "match", "Jane Doe, 1950-")
}

// withContentDamaged flips a bit near the middle that changes what the pack holds. Not every bit does:
// compressed data can spell the same content in several ways, and such a pack is sound.
func withContentDamaged(pack string) string {
	unpacker := must(zstd.NewReader(nil, zstd.IgnoreChecksum(true)))
	defer unpacker.Close()
	content := must(unpacker.DecodeAll([]byte(pack), nil))
	for at := len(pack) / 2; ; at++ {
		flipped := []byte(pack)
		flipped[at] ^= 1
		if other, err := unpacker.DecodeAll(flipped, nil); err == nil && !bytes.Equal(other, content) {
			return string(flipped)
		}
	}
}

func packOf(namesAndTexts ...string) string {
	var b strings.Builder
	packed := must(zstd.NewWriter(&b))
	archive := tar.NewWriter(packed)
	for file := range slices.Chunk(namesAndTexts, 2) {
		must(0, archive.WriteHeader(&tar.Header{Name: file[0], Size: int64(len(file[1]))}))
		must(io.WriteString(archive, file[1]))
	}
	must(0, cmp.Or(archive.Close(), packed.Close()))
	return packfile.Start + b.String()
}

func subjectsOn(k keeper, days int, headings ...string) string {
	records := map[string]lcRecord{}
	for i, heading := range headings {
		records[fmt.Sprintf("sh%08d", i)] = lcRecord{heading: heading}
	}
	return k.save("subjects.nt", datedDumpOf(records, days), days)
}

func TestPack_KeepsTheLocalHistory(t *testing.T) {
	from, to := newKeeper(t), newKeeper(t)
	older, newer := filepath.Join(from.files, "older.authpack"), filepath.Join(from.files, "newer.authpack")
	to.want(0, "", "load", subjectsOn(to, 50, "Cookery", "Kites", "Hoops"))
	to.want(0, "", "pack", "-o", older)
	to.want(0, "", "load", subjectsOn(to, 40, "Cooking", "Kites", "Hoops"))
	from.want(0, "", "load", subjectsOn(from, 30, "Cooking", "Flying toys", "Rings"))
	from.want(0, "", "load", subjectsOn(from, 20, "Cooking", "Paper birds", "Rings"))
	from.want(0, "", "pack", "-o", newer)
	wantAll := func() {
		t.Helper()
		changes := to.want(0, "", "changes")
		for old, now := range map[string]string{"Cookery": "Cooking", "Kites": "Paper birds", "Flying toys": "Paper birds", "Hoops": "Rings"} {
			if to.want(0, now, "match", old); strings.Count(changes, old+" -> "+now) != 1 || strings.Count(changes, "->") != 5 {
				t.Errorf("%s in:\n%s", old, changes)
			}
		}
	}
	for range 2 {
		if _, _, said := to.try(t.Context(), "load", newer); strings.Contains(said, "older") {
			t.Error(said)
		}
		wantAll()
	}
	to.want(0, "is of "+daysAgo(50)+", and so older than what it replaces, which is of "+daysAgo(20), "load", older)
	to.want(0, "", "load", newer)
	wantAll()
}

func TestPack_ReplacesOnlyAPack(t *testing.T) {
	k := newKeeper(t)
	dump := subjectsOn(k, 1, "Kites")
	k.want(0, "", "load", dump)
	if k.want(2, "is not a pack", "pack", "-o", dump); packfile.Is(must(os.ReadFile(dump))) {
		t.Error("the dump was replaced")
	}
	k.want(0, "Wrote", "pack", "--force", "-o", dump)
	k.want(0, "Wrote", "pack", "-o", dump)
}

func TestStatus_NoticesALostHistory(t *testing.T) {
	for _, lose := range []func(string) error{os.Remove, func(path string) error { return os.Truncate(path, 0) }} {
		k := newKeeper(t)
		k.want(0, "", "load", subjectsOn(k, 50, "Cookery"))
		k.want(0, "", "load", subjectsOn(k, 40, "Cooking"))
		must(0, lose(must(filepath.Glob(filepath.Join(k.data, "snapshots", "*", "history")))[0]))
		for _, args := range [][]string{{"status"}, {"changes"}, {"pack", "-o", filepath.Join(k.files, "a.authpack")}} {
			k.want(2, "the history of lcsh cannot be read", args...)
		}
		k.want(0, "a new one starts", "load", subjectsOn(k, 30, "Cooking"))
		k.want(0, "Cooking", "match", "Cookery")
		k.want(0, "was lost", "status")
	}
}
