// Package dump reads the publishers' dumps into records.
//
// Give a Collector every file of a load with Read, call Group, then take the
// records from Drain and the rows of link-only files from DrainLinks. Memory stays
// bounded whatever the files' size or order, because the work is done in a scratch folder.
package dump

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/dump/internal/model"
	"authrecon/authorities/internal/extsort"
)

// Options configure a Collector. Only Scratch is required.
type Options struct {
	// Scratch is an existing folder, which the caller removes afterwards.
	Scratch string
	// Authority, if set, is what the files must hold. A name that is no
	// publisher's makes them a local authority; see ParseAuthority.
	Authority authorities.Authority
	// VIAFSources, if set, keeps only the VIAF clusters to which one of these
	// libraries contributes, by VIAF's codes: LC, DNB, BNF.
	VIAFSources []string
	// LinksOnly keeps of VIAF's clusters only their links, as rows for DrainLinks.
	LinksOnly bool
	// Language is the tag of the labels that become a thesaurus's headings; "" means English.
	Language string
	// SortBytes is what each of four sorts may hold in memory; 0 means 64 MB.
	SortBytes int
	// OnSkip is told of each line that cannot be read.
	OnSkip func(Skip)
	// OnRead is told how many bytes of the input have been read, as they lie on
	// disk. It may be called from another goroutine.
	OnRead func(bytes int64)
}

func (o *Options) language() string {
	return cmp.Or(strings.ToLower(strings.TrimSpace(o.Language)), "en")
}

var languageTag = regexp.MustCompile(`^[a-z]{2,3}(?:-[a-z0-9]+)*$`)

func (o *Options) check() error {
	if !languageTag.MatchString(o.language()) {
		return fmt.Errorf("%q is not a language tag; give one such as en, es or pt-BR", o.Language)
	}
	if o.Authority == "" {
		return nil
	}
	a, err := ParseAuthority(string(o.Authority))
	o.Authority = cmp.Or(a, o.Authority)
	return err
}

func (o *Options) divertsToLinks(a authorities.Authority) bool {
	return o.LinksOnly && a == authorities.VIAF
}

// Skip is a line or record that could not be read.
type Skip struct {
	File string
	// Line numbers a Unit, "line" or "record". It is 0 where the Reason says which it is.
	Line   int64
	Unit   string
	Reason string
	// Notice marks something that the user should know, where nothing was skipped.
	Notice bool
}

// String says where and why.
func (s Skip) String() string { return s.File + ", " + s.detail() }

func (s Skip) detail() string {
	if s.Line == 0 {
		return s.Reason
	}
	return fmt.Sprintf("%s %d: %s", s.Unit, s.Line, s.Reason)
}

// Collector gathers the records of one load. It is not safe for concurrent use.
type Collector struct {
	options Options
	grouper *grouper
	// records holds whole records and fragments without a heading, and rows what
	// link-only files say. Both are sorted by authority, id and member.
	records, rows *extsort.Sorter
	encoded       []byte
	count         int64
	// members numbers the texts read, so that a later one's record wins.
	members uint32
	// grouped has the last member that gave the grouper an authority's own records.
	grouped map[authorities.Authority]uint32
	// thesauri has the same for concepts, and ofLC the names under which one of LC's vocabularies was read.
	thesauri map[authorities.Authority]uint32
	ofLC     map[authorities.Authority]bool
	// keptRows has the members that proved to be link-only.
	keptRows map[uint32]bool
	headless map[authorities.Authority]int64
	filter   sourceFilter
	// strays are left out when the records are drained.
	strays map[stray]bool
	dates  map[authorities.Authority]dating
}

// NewCollector returns an empty Collector.
func NewCollector(options Options) *Collector {
	budget := cmp.Or(options.SortBytes, 64<<20)
	return &Collector{
		options:  options,
		grouper:  newGrouper(options.Scratch, budget),
		records:  extsort.New(options.Scratch, budget),
		rows:     extsort.New(options.Scratch, budget),
		grouped:  map[authorities.Authority]uint32{},
		thesauri: map[authorities.Authority]uint32{},
		ofLC:     map[authorities.Authority]bool{},
		keptRows: map[uint32]bool{},
		headless: map[authorities.Authority]int64{},
		strays:   map[stray]bool{},
		dates:    map[authorities.Authority]dating{},
		filter:   sourceFilter{wanted: options.VIAFSources},
	}
}

// add files a record or a fragment of one.
func (c *Collector) add(r *authorities.Record, member uint32) error {
	if c.options.divertsToLinks(r.Authority) {
		return c.put(c.rows, &authorities.Record{Authority: r.Authority, ID: r.ID, Links: r.Links}, member)
	}
	// A cancelled name does not name its successor, but the successor names it.
	for _, id := range r.Replaces {
		former := &authorities.Record{Authority: r.Authority, ID: id, Successors: []string{r.ID}}
		if r.Authority == authorities.LCNAF && strings.HasPrefix(id, "sh") {
			// Many names were once subject headings.
			former.Authority = authorities.LCSH
		}
		if err := c.put(c.records, former, member); err != nil {
			return err
		}
	}
	if r.Heading != "" {
		c.count++
	}
	return c.put(c.records, r, member)
}

// memberSuffix is the length of what follows the record in a key: a NUL and the member.
const memberSuffix = 5

func (c *Collector) put(into *extsort.Sorter, r *authorities.Record, member uint32) error {
	suffix := binary.BigEndian.AppendUint32(make([]byte, 1, memberSuffix), member)
	c.encoded, _ = r.AppendBinary(c.encoded[:0])
	return into.Add(recordKey(r.Self())+string(suffix), c.encoded)
}

// Group finishes the records of files that were not grouped by record, and
// returns about how many records Drain will visit. Call it once, after the last Read.
func (c *Collector) Group(ctx context.Context) (int64, error) {
	err := c.grouper.drain(ctx, func(id authorities.Link, g *model.Graph) error {
		if name, ok := strings.CutPrefix(string(id.Scheme), conceptPrefix); ok {
			return c.addConcepts(authorities.Link{Scheme: authorities.Scheme(name), ID: id.ID}, g)
		}
		a := authorities.Authority(id.Scheme)
		member, declared := c.grouped[a]
		if !declared {
			return nil // only linked to, by another publisher's file
		}
		if a == authorities.VIAF {
			return c.addCluster(model.ReadVIAF(g, id.ID), member)
		}
		r := g.Record(id, false)
		if r.Heading == "" && r.Type != "" {
			c.headless[a]++
		}
		return c.add(r, member)
	})
	if err == nil && c.filter.dropped > 0 && c.filter.kept == 0 {
		err = fmt.Errorf("none of the VIAF clusters has a record from %s; give VIAF's codes for the libraries, such as LC, DNB or BNF",
			strings.Join(c.filter.wanted, " or "))
	}
	return c.count, err
}

// Drain visits each record once, ordered by authority and then bytewise by id.
// Only a cancellation can lack a heading.
func (c *Collector) Drain(ctx context.Context, visit func(*authorities.Record) error) error {
	return drainMerged(ctx, c.records, c.isKept, func(r *authorities.Record) error {
		if r.Heading == "" && !r.Cancelled {
			return nil
		}
		return visit(r)
	})
}

// drainMerged joins what the chosen members say of each id.
func drainMerged(ctx context.Context, from *extsort.Sorter, chosen func(a authorities.Authority, member uint32) bool, visit func(*authorities.Record) error) error {
	var key []byte
	var held *authorities.Record
	err := from.Drain(func(k, value []byte) (err error) {
		k, suffix := k[:len(k)-memberSuffix], k[len(k)-memberSuffix:]
		r := new(authorities.Record)
		if err := r.UnmarshalBinary(value); err != nil {
			return err
		}
		if !chosen(r.Authority, binary.BigEndian.Uint32(suffix[1:])) {
			return nil
		}
		if bytes.Equal(k, key) {
			held = model.Merge(held, r)
			return nil
		}
		if held != nil {
			err = visit(held)
		}
		key, held = append(key[:0], k...), r
		return cmp.Or(err, context.Cause(ctx))
	})
	if err != nil || held == nil {
		return err
	}
	return visit(held)
}

// Headless is the number of the authority's records that were left out because
// no heading could be read for them.
func (c *Collector) Headless(a authorities.Authority) int64 { return c.headless[a] }

// sourceFilter keeps the clusters of some libraries, or all if none is wanted.
type sourceFilter struct {
	wanted        []string
	kept, dropped int64
}

func (f *sourceFilter) admits(c *model.Cluster) bool {
	admitted := len(f.wanted) == 0 || slices.ContainsFunc(c.Libraries, func(library string) bool {
		return slices.ContainsFunc(f.wanted, func(code string) bool { return strings.EqualFold(strings.TrimSpace(code), library) })
	})
	if admitted {
		f.kept++
	} else {
		f.dropped++
	}
	return admitted
}

func (c *Collector) addCluster(found *model.Cluster, member uint32) error {
	if !c.filter.admits(found) {
		return nil
	}
	r := found.Finish()
	if r.Heading == "" && !c.options.LinksOnly {
		c.headless[r.Authority]++
	}
	return c.add(r, member)
}
