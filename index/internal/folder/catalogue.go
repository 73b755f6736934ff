package folder

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"authrecon/authorities"
)

// Slot is what a snapshot holds, and so what a load replaces: an authority's records, or one of its link tables.
type Slot struct {
	Authority authorities.Authority
	Table     string
}

// Name is short, as in "viaf links".
func (s Slot) Name() string { return strings.TrimSpace(string(s.Authority) + " " + s.Table) }

func (s Slot) String() string {
	if s.Table == "" {
		return fmt.Sprintf("the %s snapshot", s.Authority)
	}
	return "the table of " + s.Name()
}

// CompareSlots puts authorities before tables.
func CompareSlots(a, b Slot) int {
	return cmp.Or(cmp.Compare(a.Table, b.Table), CompareAuthorities(a.Authority, b.Authority))
}

// folders names the folder of each authority.
type folders map[authorities.Authority]string

// Catalogue names the live snapshots. Replacing its file is the one atomic step
// of a load, however many authorities the load holds.
type Catalogue struct {
	Format    int                `json:"format"`
	Snapshots folders            `json:"snapshots"`
	Tables    map[string]folders `json:"linkTables,omitempty"`
	// recovered is set if the file is missing, and the folders' names stand in for it.
	recovered bool
}

func (c *Catalogue) names() map[Slot]string {
	names := map[Slot]string{}
	for a, name := range c.Snapshots {
		names[Slot{Authority: a}] = name
	}
	for table, each := range c.Tables {
		for a, name := range each {
			names[Slot{a, table}] = name
		}
	}
	return names
}

// SortedSlots lists what is live.
func (c *Catalogue) SortedSlots() []Slot {
	return slices.SortedFunc(maps.Keys(c.names()), CompareSlots)
}

// DirOf is "" for a slot that is empty.
func (c *Catalogue) DirOf(storeDir string, at Slot) string {
	if name, ok := c.names()[at]; ok {
		return filepath.Join(storeDir, SnapshotsDir, name)
	}
	return ""
}

// Set makes a folder the slot's.
func (c *Catalogue) Set(at Slot, name string) {
	switch {
	case at.Table == "":
		c.Snapshots[at.Authority] = name
	case c.Tables[at.Table] != nil:
		c.Tables[at.Table][at.Authority] = name
	case c.Tables != nil:
		c.Tables[at.Table] = folders{at.Authority: name}
	default:
		c.Tables = map[string]folders{at.Table: {at.Authority: name}}
	}
}

// Remove takes out an authority's records or one of its tables.
func (c *Catalogue) Remove(at Slot) {
	if at.Table == "" {
		delete(c.Snapshots, at.Authority)
	} else if delete(c.Tables[at.Table], at.Authority); len(c.Tables[at.Table]) == 0 {
		delete(c.Tables, at.Table)
	}
}

// retired reports whether a folder was made by a load, and is not live.
func (c *Catalogue) retired(name string) bool {
	return !c.recovered && snapshotNames.MatchString(name) && !slices.Contains(slices.Collect(maps.Values(c.names())), name)
}

var snapshotNames = regexp.MustCompile(`^(.+)-\d{8}T\d{6}-[a-z2-7]{6}$`)

// SnapshotName is a new name for a folder.
func SnapshotName(at Slot) string {
	return fmt.Sprintf("%s-%s-%s", strings.ReplaceAll(at.Name(), " ", "."),
		time.Now().UTC().Format("20060102T150405"), strings.ToLower(rand.Text()[:6]))
}

// ReadCatalogue works one out from the snapshots, if any, where the file is missing.
func ReadCatalogue(dir string) (Catalogue, error) {
	return readCatalogue(filepath.Join(dir, CatalogueFile))
}

func readCatalogue(path string) (Catalogue, error) {
	var c Catalogue
	err := ReadJSON(path, &c)
	if errors.Is(err, fs.ErrNotExist) {
		return recoverCatalogue(filepath.Dir(path)), nil
	}
	if err := CheckFormat(c.Format); err != nil {
		return c, fmt.Errorf("%s: %w", path, err)
	}
	for _, name := range c.names() {
		if name != filepath.Base(name) || !filepath.IsLocal(name) {
			err = fmt.Errorf("%q is not a snapshot's name", name)
		}
	}
	if err == nil && c.Snapshots == nil {
		err = errors.New("it lists no snapshots")
	}
	if err != nil {
		return c, fmt.Errorf("cannot read %s (%w); if it is damaged, delete it, and the newest snapshot of each authority is used", path, err)
	}
	return c, nil
}

// recoverCatalogue lists the newest snapshot of each slot, so that losing one small file loses no data.
func recoverCatalogue(dir string) Catalogue {
	c, written := Catalogue{Format: FormatVersion, Snapshots: folders{}, recovered: true}, map[Slot]time.Time{}
	entries, _ := os.ReadDir(filepath.Join(dir, SnapshotsDir)) // a new store has no such folder
	for _, entry := range entries {
		name := snapshotNames.FindStringSubmatch(entry.Name())
		manifest, err := os.Stat(filepath.Join(dir, SnapshotsDir, entry.Name(), ManifestFile))
		if name == nil || err != nil {
			continue
		}
		a, table, _ := strings.Cut(name[1], ".")
		if at := (Slot{authorities.Authority(a), table}); !manifest.ModTime().Before(written[at]) {
			written[at] = manifest.ModTime()
			c.Set(at, entry.Name())
		}
	}
	return c
}
