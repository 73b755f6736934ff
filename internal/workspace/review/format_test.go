package review

import (
	"bytes"
	"compress/gzip"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/internal/localfile"
	"authrecon/internal/workspace"
)

var writeFormat = flag.Bool("write-format", false, "keep a sample of the present format of the workspace in testdata")

// mergedIn has the id of each sample's merged local record, which writeSample logs.
var mergedIn = map[string]string{sampleName(2): "local_87mrb6n3"}

func sampleName(format int) string { return fmt.Sprintf("testdata/workspace-%d.db.gz", format) }

func writeSample(t *testing.T) {
	dir := t.TempDir()
	p := newDesk(t, dir, testRecords()).startJob(t.Context(), t, "letters", smiths)
	items := must(p.Items(p.ctx, viewOf(t, p.Desk), p.job, p.status.Mark.Matching, p.row("Smith, John"), 0))(t).Items
	p.decide("Smith, John", "n00000001", Request{Note: "per the deed"})
	p.decide("Smith, John", "n00000002", Request{Items: []string{items[1].Key}})
	p.decide("Voss, Ida", "heading: Undone", Request{})
	must(p.Undo(p.ctx, p.job, p.person, p.status.Undo.ID))(t)
	check(t, p.Flag(p.ctx, p.job, p.person, Flagging{Seen: p.status.Mark, Rows: []int{p.row("Voss, Ida")}, Raised: true, For: "Ben"}))
	p.download(fileStream)
	store := must(index.Open(p.ctx, dir, index.OpenOptions{}))(t)
	defer store.Close()
	local := localfile.New(p.Workspace, store)
	ids := must(local.Establish(p.ctx, "Ana", localfile.Draft{Heading: "Sponge Club", Type: authorities.Corporate}, localfile.Draft{Heading: "Spongers' Union", Type: authorities.Corporate}))(t)
	check(t, local.Merge(p.ctx, "Ana", ids[1], ids[0]))
	t.Log("the merged record is", ids[1])
	check(t, p.Workspace.Backup(p.ctx, dir, func(path string) error {
		var packed bytes.Buffer
		out := gzip.NewWriter(&packed)
		must(out.Write(must(os.ReadFile(path))(t)))(t)
		check(t, out.Close())
		return os.WriteFile(sampleName(workspace.Format()), packed.Bytes(), 0o644)
	}))
}

func TestEveryFormatStillOpens(t *testing.T) {
	if *writeFormat {
		writeSample(t)
	}
	if _, err := os.Stat(sampleName(workspace.Format())); err != nil {
		t.Errorf("keep a sample of the new format with -write-format: %v", err)
	}
	for _, name := range must(filepath.Glob("testdata/workspace-*.db.gz"))(t) {
		name = filepath.ToSlash(name)
		dir := t.TempDir()
		must(workspace.Restore(t.Context(), dir, must(gzip.NewReader(bytes.NewReader(must(os.ReadFile(name))(t))))(t)))(t)
		desk := newDesk(t, dir, testRecords())
		desk.Version = "a later one"
		p := &page{t: t, Desk: desk, ctx: t.Context(), job: 1, person: "Ana"}
		var texts []string
		for _, row := range p.download(fileStream) {
			texts = append(texts, row[1])
		}
		if got := strings.Join(texts, " | "); got != "Smith, John, 1820-1890 | Smith, John, 1825-1899 | Voss, Ida | Smith, John, 1820-1890 | Voss, Ida" {
			t.Errorf("%s gives %s", name, got)
		}
		if flag, shares := p.state("Voss, Ida").Flag, p.state("Smith, John").Decided; flag == nil || flag.For != "Ben" || shares[1].Note != "per the deed" || shares[1].By != "Ana" {
			t.Errorf("%s has the flag %+v and the decisions %+v", name, flag, shares)
		}
		if merged := must(localfile.New(p.Workspace, nil).Get(p.ctx, mergedIn[name]))(t); merged.Status != localfile.Merged {
			t.Errorf("%s has the local record %+v", name, merged)
		}
	}
}
