package clean

import (
	"io"

	"authrecon/reconcile/clean/internal/format"
)

// memberPass puts the file's name before each place.
type memberPass struct {
	format.Pass
	name string
	// file is its number in the folder.
	file int
	out  io.Writer
	walk func(format.Pass) error
}

// Fits looks only at this file's values, so that a name in another file does not change its encoding.
func (p memberPass) Fits(fits func(string) bool) bool {
	w, writing := p.Pass.(*writer)
	if !writing || fits("\U0010FFFD") {
		return true
	}
	probe := &fitProbe{writer: w, fits: fits}
	return p.walk(probe) == nil && !probe.unfit
}

// fitProbe reads a file through before it is written.
type fitProbe struct {
	idlePass
	writer *writer
	fits   func(string) bool
	unfit  bool
}

func (p *fitProbe) try(key entryKey) {
	e := p.writer.entries[key]
	p.unfit = p.unfit || e != nil && !e.fits(p.fits)
}

func (p *fitProbe) Value(v format.Value) *format.Outcome {
	p.try(p.writer.key(v, "", false))
	return p.idlePass.Value(v)
}

func (p *fitProbe) Cell(cell format.Value, earlier []format.Earlier) format.Cell {
	return visitCell(cell, earlier, func(v cellValue) { p.try(p.writer.key(v.Value, v.earlier, true)) })
}

func (p memberPass) Out() io.Writer                { return p.out }
func (p memberPass) Problem(place, message string) { p.Pass.Problem(p.name+", "+place, message) }

func (p memberPass) Item(item format.Item) {
	item.Unit, item.File = p.name+", "+item.Unit, p.file
	p.Pass.Item(item)
}

// idlePass takes note of nothing.
type idlePass struct{ reader }

func (idlePass) Item(format.Item)                     {}
func (idlePass) Problem(string, string)               {}
func (idlePass) Notice(string)                        {}
func (idlePass) Value(v format.Value) *format.Outcome { return &format.Outcome{Text: v.Text} }

func (idlePass) Cell(cell format.Value, earlier []format.Earlier) format.Cell {
	return visitCell(cell, earlier, func(cellValue) {})
}
