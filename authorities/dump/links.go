package dump

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/dump/internal/model"
	"authrecon/authorities/internal/lines"
	"authrecon/authorities/internal/rdf"
	"authrecon/internal/vocabulary"
)

// DrainLinks visits what link-only files say, one row for each id and in the order
// of Drain. A row has no heading: only Links or, for a merged cluster, Successors.
func (c *Collector) DrainLinks(ctx context.Context, visit func(*authorities.Record) error) error {
	return drainMerged(ctx, c.rows, func(_ authorities.Authority, member uint32) bool { return c.keptRows[member] }, func(r *authorities.Record) error {
		if r.Usage == unconfirmed {
			r.Links = nil
		}
		if r.Usage = 0; len(r.Links)+len(r.Successors) == 0 {
			return nil
		}
		return visit(r)
	})
}

// unconfirmed, as a row's Usage, marks lines of links.txt that name none of the
// wanted sources. Other lines of the cluster may, and merge then lifts the mark.
const unconfirmed = -1

// addRow files a link or redirect. It is kept only if the member turns out to
// hold no records: a single record saved from id.loc.gov has links too.
func (f *fileReading) addRow(row *authorities.Record) error {
	if f.hasRecords {
		return nil
	}
	list := &f.links
	if len(row.Successors) > 0 {
		list = &f.redirects
	}
	if !slices.Contains(*list, row.Authority) {
		*list = append(*list, row.Authority)
	}
	return f.collector.put(f.collector.rows, row, f.collector.members)
}

func (f *fileReading) keepRows() (err error) {
	f.collector.keptRows[f.collector.members] = true
	for _, a := range f.links {
		err = errors.Join(err, f.declare(&f.report.Links, a))
	}
	for _, a := range f.redirects {
		err = errors.Join(err, f.declare(&f.report.Redirects, a))
	}
	return err
}

// rowOf reads a triple as one of LC's external links or VIAF's redirects, or gives nil.
func (f *fileReading) rowOf(subject authorities.Link, p model.Predicate, t *rdf.Triple) *authorities.Record {
	a := authorities.Authority(subject.Scheme)
	external := p == model.SameAs && vocabulary.Of(a).Model == vocabulary.MADS && bytes.HasPrefix(t.Predicate, []byte(model.MADSSpace))
	if !external && (p != model.MergedInto || a != authorities.VIAF) {
		return nil
	}
	target, ok := authorities.ParseURI(string(t.Object.Value))
	switch {
	case external && ok && target.Scheme != subject.Scheme:
		return &authorities.Record{Authority: a, ID: subject.ID, Links: []authorities.Link{target}}
	case external:
		f.linkedElsewhere = true
	case ok && target.Scheme == subject.Scheme && target != subject:
		return &authorities.Record{Authority: a, ID: subject.ID, Successors: []string{target.ID}}
	}
	return nil
}

var errNotLink = errors.New("not a link: expected a VIAF address, a tab, and CODE|id")

// readVIAFLinks reads links.txt, whose lines of one cluster are mostly adjacent.
func (f *fileReading) readVIAFLinks(text *bufio.Reader) error {
	source := lines.NewReader(text, rdf.MaxLine)
	var held model.Cluster
	for {
		line, bad := source.Next()
		if errors.Is(bad, io.EOF) {
			return f.addLinkRow(&held)
		}
		if bad != nil && !errors.Is(bad, lines.ErrTooLong) {
			return bad
		}
		if line = bytes.TrimSpace(line); bad == nil && len(line) == 0 {
			continue
		}
		f.statements++
		var err error
		switch id, library, sourceID, ok := splitLink(string(line)); {
		case !ok && source.Unterminated:
			err = source.CutShort()
		case !ok:
			err = f.Skip(source.Number, errNotLink)
		default:
			if id != held.Record.ID || len(held.Record.Links)+len(held.Libraries) > 1000 {
				err, held = f.addLinkRow(&held), model.Cluster{}
			}
			held.Record.ID = id
			held.AddSource(library, sourceID)
		}
		if err != nil {
			return err
		}
	}
}

// splitLink reads "cluster TAB CODE|id", or "CODE@value" for a second spelling.
func splitLink(line string) (id, library, sourceID string, ok bool) {
	gap := max(strings.IndexAny(line, "\t "), 0)
	link, ok := authorities.ParseURI(strings.Trim(line[:gap], `"`))
	source, _, _ := strings.Cut(strings.TrimSpace(line[gap:]), "\t")
	source = strings.Trim(source, `"`)
	mark := strings.IndexAny(source, "|@")
	if !ok || link.Scheme != authorities.Scheme(authorities.VIAF) || mark < 1 {
		return "", "", "", false
	}
	return link.ID, source[:mark], source[mark+1:], true
}

func (f *fileReading) addLinkRow(c *model.Cluster) error {
	row := &authorities.Record{Authority: authorities.VIAF, ID: c.Record.ID, Links: c.Record.Links}
	if row.ID == "" {
		return nil
	}
	if !f.collector.filter.admits(c) {
		row.Usage = unconfirmed
	}
	if len(row.Links) == 0 && (row.Usage == unconfirmed || len(f.collector.filter.wanted) == 0) {
		return nil
	}
	model.Tidy(row)
	return f.addRow(row)
}
