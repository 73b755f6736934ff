// Package suggest completes what a cataloguer is typing into authorised headings.
// Every autocomplete route calls it.
package suggest

import (
	"slices"

	"authrecon/authorities"
	"authrecon/reconcile"
)

// Mode says how the text must fit a form.
type Mode int

// The modes.
const (
	// Any tries everything: an id, the start of a form, words in any order,
	// subdivisions after "--" and, when nothing else fits, a typo or words cut short.
	Any Mode = iota
	// LeftAnchored gives only records with that id or a form that starts with the text.
	LeftAnchored
	// Keyword gives records with a form that has the text's words in any order,
	// the last perhaps unfinished.
	Keyword
)

// Limits of a request.
const (
	// DefaultLimit items are returned unless the request asks for another number, up to MaxLimit.
	DefaultLimit = 10
	MaxLimit     = 100
	// MaxDepth is the number of items that paging can reach.
	MaxDepth = 1000
)

// Request is one keystroke's question. Only Text is required.
type Request struct {
	Text string
	// Authorities are searched in this order of preference; none means all that are loaded.
	Authorities []authorities.Authority
	// Types admit the records; none means any.
	Types []authorities.Type
	// Limit and Offset choose a page. Values out of range are brought into it.
	Limit, Offset int
	Mode          Mode
	// HeadingsOnly leaves out what fits only through a variant or a cancelled form.
	HeadingsOnly bool
	// Subdivisions also offers the records that can only follow a heading.
	Subdivisions bool
	// Keep, if set, admits the records further.
	Keep func(*authorities.Record) bool
}

// Item is one suggestion. Its Record is nil for a subject string composed of
// parts, which only the mode Any gives.
type Item struct {
	reconcile.Entity
	// Variant is the form that fits the text, or "" if the heading does. It is a
	// variant, an earlier form, or the heading of a cancelled record that this one replaces.
	Variant string
}

// Results is a page of suggestions, best first.
type Results struct {
	Items []Item
	// More reports that a later page has items.
	More bool
}

func (r Request) page() (offset, limit int) {
	offset, limit = min(max(r.Offset, 0), MaxDepth), min(r.Limit, MaxLimit)
	if limit <= 0 {
		limit = DefaultLimit
	}
	return offset, min(limit, MaxDepth-offset)
}

func (r Request) admits(record *authorities.Record) bool {
	return len(r.Types) == 0 || slices.ContainsFunc(r.Types, func(t authorities.Type) bool { return t.Admits(record) })
}

func itemOf(r *authorities.Record, form string) Item {
	item := Item{Entity: reconcile.Entity{ID: r.ID, Heading: r.Heading, Authority: r.Authority, Type: r.Type, Record: r}}
	if form != r.Heading {
		item.Variant = form
	}
	return item
}
