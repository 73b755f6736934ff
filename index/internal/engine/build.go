package engine

import (
	"cmp"
	"context"
	"io"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index/internal/invert"
	"authrecon/index/internal/keys"
	"authrecon/index/internal/records"
	"authrecon/index/internal/zapfile"
)

// LayoutVersion names the index's folder, with keys.Version. Raise it whenever the
// fields below, the ranking or the segment's form change: stored snapshots then
// rebuild their index from their records.
const LayoutVersion = 2

// The fields that the index has beside those of Of.
const (
	// wordField has every word of every keys.Form term, and wordPrefixField its common prefixes.
	wordField       = "#word"
	wordPrefixField = "#word start"
	// formPrefixField has the common prefixes of Form terms.
	formPrefixField = "#form start"
	// kindField has each record's KindOf, and the traits below.
	kindField = "#kind"
	// prominenceField has a term for each level: one byte, MaxProminence less the level.
	prominenceField = "#prominence"
)

const (
	untypedKind = "untyped"
	// SubdivisionKind is that of a record that cannot stand alone.
	SubdivisionKind = "subdivision"
	// SubdividedTrait marks a record with "--" in a form.
	SubdividedTrait = "+subdivided"
	// SubdividingTrait marks one whose heading follows "--" in other headings.
	SubdividingTrait = "+subdividing"
)

// KindOf is the record's key in Index.Kinds.
func KindOf(r *authorities.Record) string {
	if r.SubdivisionOnly {
		return SubdivisionKind
	}
	return cmp.Or(string(r.Type), untypedKind)
}

// A posting is a record's number, shifted to make room for variantFlag: that the
// term comes from another form than the heading. Only Form terms have it.
const variantFlag = 1

// maxWorkers bounds memory: each holds a buffer for every field.
const maxWorkers = 4

// Builder derives a segment from a records file. Documents are numbered by
// falling prominence and then alphabetically, so every list of postings comes
// best first, and records with a common prefix lie in runs that take little room.
type Builder struct {
	Records *records.File
	// Scratch is a folder, or "" to work in memory.
	Scratch string
	// Progress counts the records indexed. A total of 0 marks the merging that follows.
	Progress func(done, total int)
	// Floors are the least prominences of some records, by id.
	Floors map[string]uint8

	references *references
	mu         sync.Mutex
	fields     map[string]*invert.Sorter
	// documents gives the document of each ordinal.
	documents []uint32
}

// Build writes the segment.
func (b *Builder) Build(ctx context.Context, out io.Writer) (err error) {
	b.fields = map[string]*invert.Sorter{}
	defer func() {
		for _, s := range b.fields {
			s.Close()
		}
	}()
	b.Progress(0, b.Records.Count)
	if b.references, err = countReferences(ctx, b.Records); err != nil {
		return err
	}
	if err := b.gatherKeys(ctx); err != nil {
		return err
	}
	b.references = nil
	b.Progress(0, 0)
	segment, err := b.number(ctx, out)
	if err != nil {
		return err
	}
	if err := b.writeFields(ctx, segment); err != nil {
		return err
	}
	return segment.Close()
}

func (b *Builder) sorter(field string) *invert.Sorter {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.fields[field] == nil {
		b.fields[field] = invert.New(b.Scratch)
	}
	return b.fields[field]
}

func workers() int { return min(runtime.GOMAXPROCS(0), maxWorkers) }

func (b *Builder) gatherKeys(ctx context.Context) error {
	const stride = 256 // blocks
	var taken atomic.Int64
	done := 0
	group, ctx := errgroup.WithContext(ctx)
	for range workers() {
		group.Go(func() error {
			g := &gatherer{Builder: b}
			for {
				to := int(taken.Add(stride))
				if to-stride >= b.Records.Blocks() {
					return g.flush()
				}
				if err := b.Records.ScanBlocks(ctx, to-stride, to, g.addRecord); err != nil {
					return err
				}
				b.mu.Lock()
				done = min(done+stride*b.Records.PerBlock, b.Records.Count)
				b.Progress(done, b.Records.Count)
				b.mu.Unlock()
			}
		})
	}
	return group.Wait()
}

// gatherer is one goroutine's share of the keys.
type gatherer struct {
	*Builder
	// buffers has one for each field that has been met. They are too few for a map to be quicker.
	buffers []fieldBuffer
	// added holds the present record's keys.
	added []keys.Key
	err   error
}

type fieldBuffer struct {
	field string
	*invert.Buffer
}

func (g *gatherer) addRecord(ordinal uint32, r *authorities.Record) error {
	g.added = g.added[:0]
	posting, heading := ordinal<<1, keys.Clip(headings.Key(r.Heading))
	derive := keys.Of
	if r.Heading == "" {
		derive = keys.OfRow
	}
	for _, key := range derive(r) {
		if key.Field != keys.Form {
			g.add(key, posting)
			continue
		}
		if key.Term == heading {
			g.add(key, posting)
		} else {
			g.add(key, posting|variantFlag)
		}
		for word := range strings.FieldsSeq(key.Term) {
			g.add(keys.Key{Field: wordField, Term: word}, posting)
		}
	}
	g.add(keys.Key{Field: kindField, Term: KindOf(r)}, posting)
	if subdivided(r.Heading) || slices.ContainsFunc(r.Variants, subdivided) || slices.ContainsFunc(r.EarlierForms, subdivided) {
		g.add(keys.Key{Field: kindField, Term: SubdividedTrait}, posting)
	}
	if g.references.subdivides(r) {
		g.add(keys.Key{Field: kindField, Term: SubdividingTrait}, posting)
	}
	level := g.references.prominence(r)
	if !r.Cancelled {
		level = max(level, g.Floors[r.ID])
	}
	// Until the documents are numbered, this field also holds the heading, to break ties.
	g.add(keys.Key{Field: prominenceField, Term: string([]byte{MaxProminence - level}) + heading}, posting)
	return g.err
}

func subdivided(form string) bool { return strings.Contains(form, "--") }

func (g *gatherer) add(key keys.Key, posting uint32) {
	// Repeats are harmless, so only the recent keys are searched for one.
	if slices.Contains(g.added[max(len(g.added)-32, 0):], key) {
		return
	}
	g.added = append(g.added, key)
	at := slices.IndexFunc(g.buffers, func(b fieldBuffer) bool { return b.field == key.Field })
	if at < 0 {
		at, g.buffers = len(g.buffers), append(g.buffers, fieldBuffer{key.Field, g.sorter(key.Field).NewBuffer()})
	}
	if err := g.buffers[at].Add(key.Term, posting); err != nil {
		g.err = err
	}
}

func (g *gatherer) flush() error {
	for _, buffer := range g.buffers {
		if err := buffer.Flush(); err != nil {
			return err
		}
	}
	return nil
}

// number ranks the records, and starts the segment with their ordinals and prominences.
func (b *Builder) number(ctx context.Context, out io.Writer) (*zapfile.Writer, error) {
	ordinals := make([]uint32, 0, b.Records.Count)
	b.documents = make([]uint32, b.Records.Count)
	var counts [MaxProminence + 1]uint32
	err := b.sorter(prominenceField).Drain(ctx, func(term []byte, postings []uint32) error {
		slices.Sort(postings)
		for _, p := range postings {
			b.documents[p>>1], ordinals = uint32(len(ordinals)), append(ordinals, p>>1)
		}
		counts[term[0]] += uint32(len(postings))
		return nil
	})
	if err != nil {
		return nil, err
	}
	delete(b.fields, prominenceField)
	segment := zapfile.NewWriter(out, b.Scratch, ordinals)
	levels, err := segment.NewDictionary(prominenceField)
	if err != nil {
		return nil, err
	}
	defer levels.Discard()
	next := uint32(0)
	for term, count := range counts {
		documents := ordinals[:count] // its content is written, so its room is free
		for i := range documents {
			documents[i], next = next, next+1
		}
		if err := levels.Add([]byte{byte(term)}, documents); err != nil {
			return nil, err
		}
	}
	return segment, levels.Finish()
}
