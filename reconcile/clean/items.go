package clean

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"io"
	"strconv"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// Item is a row, record or component of the file, with what became of its values.
type Item struct {
	// Number counts the items from 1. Key stays the same in a later export, as long as the item's identifier does or,
	// if it has none, its title, date and names.
	Number int
	Key    string
	// Place is for people: "row 12".
	Place, Title, Date string
	Year               headings.Year
	// Cells are the whole item, as labelled texts.
	Cells  []Cell
	Values []Occurrence
}

// Cell is a cell, field or element of an item.
type Cell struct{ Label, Text string }

// Occurrence is a value in one item.
type Occurrence struct {
	Field, Role string
	// Row is the value's in Result.Values. Its count is not complete until the job has run.
	Row *Value
	// Items is the id of the record that the row's items point to, or "other", even where the row has no need to say so.
	Items string
}

// keptItem is what a job remembers of an item.
type keptItem struct {
	clues
	// hash is that of the item's identity, and twin counts the earlier items that have the same.
	hash uint64
	twin uint32
}

// clues are what an item says of its names.
type clues struct {
	file uint32
	year headings.Year
	// title is cut to titleBytes. with has a line for each of its names.
	title, with string
}

const (
	titleBytes = 300
	// mostNames of an item are kept. A paper may have a thousand authors, and a citation names the first.
	mostNames = 13
)

// key starts with a letter, so that no spreadsheet takes it for a number.
func (k *keptItem) key() string {
	key := "i" + strconv.FormatUint(k.hash, 36)
	if k.twin > 0 {
		return fmt.Sprintf("%s.%d", key, k.twin+1)
	}
	return key
}

// identityOf hashes what tells an item from the others, whatever their order. Many items may have one title, or none.
func identityOf(item format.Item) uint64 {
	h := fnv.New64a()
	add := func(text string) { _, _ = io.WriteString(h, strings.TrimSpace(text)+"\n") } // a hash takes everything
	if add(item.Label); item.Label != "" {
		return h.Sum64()
	}
	add(item.Title)
	add(yearLabel(item.Year))
	if item.Title == "" && item.Cells != nil {
		for _, cell := range item.Cells() {
			add(cell.Text)
		}
	} else if item.Names != nil {
		for _, name := range item.Names() {
			add(name.Text)
		}
	}
	return h.Sum64()
}

func (c clues) names() []string {
	return strings.FieldsFunc(c.with, func(r rune) bool { return r == '\n' })
}

// keep remembers the start of an item. Its title and names are kept only once it turns out to have a name.
func (t *tally) keep(item format.Item) {
	hash := identityOf(item)
	t.kept = append(t.kept, keptItem{clues: clues{file: uint32(item.File), year: item.Year}, hash: hash, twin: t.twins[hash]})
	t.twins[hash]++
}

func cluesOf(item format.Item) clues {
	var with []string
	if item.Names != nil {
		for _, name := range item.Names() {
			name.Field = cmp.Or(name.Field, &format.Field{})
			for _, v := range valuesOf(name, nil) {
				with = append(with, v.Text)
			}
		}
	}
	known := clues{file: uint32(item.File), year: item.Year, title: strings.Clone(strings.ToValidUTF8(item.Title[:min(len(item.Title), titleBytes)], ""))}
	if len(with) > 1 {
		known.with = strings.Join(with[:min(len(with), mostNames)], "\n")
	}
	return known
}

func (e *entry) isName() bool { return e.treatment.kind == profile.Name }

// cluesIn is as much of an item as is evidence for the value: all of it for who made the item, and its year for whom it may be about.
func (e *entry) cluesIn(item *keptItem) clues {
	switch e.treatment.kind {
	case profile.Name:
		return item.clues
	case profile.Subject:
		return clues{year: item.year}
	}
	return clues{}
}

// startItem hands the item before to Options.OnItem, and starts on the writer's current one.
func (w *writer) startItem() {
	if w.endItem(); w.options.OnItem == nil || w.items >= len(w.kept) {
		return
	}
	w.shown = &Item{Number: w.items, Key: w.kept[w.items].key(), Place: w.place(), Year: w.item.Year, Title: strings.Clone(strings.TrimSpace(w.item.Title))}
	if w.item.Year.Known() {
		w.shown.Date = yearLabel(w.item.Year)
	}
	if w.item.Cells != nil {
		for _, cell := range w.item.Cells() {
			w.shown.Cells = append(w.shown.Cells, Cell{strings.Clone(cell.Label), strings.Clone(cell.Text)})
		}
	}
}

func (w *writer) endItem() {
	if w.shown != nil {
		for i, o := range w.shown.Values {
			w.shown.Values[i].Items = cmp.Or(w.scopes[o.Row], otherItems)
		}
		w.options.OnItem(*w.shown)
	}
	w.shown = nil
}
