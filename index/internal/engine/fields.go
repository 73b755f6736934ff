package engine

import (
	"cmp"
	"context"
	"maps"
	"math/bits"
	"slices"
	"unicode/utf8"

	"golang.org/x/sync/errgroup"

	"authrecon/index/internal/invert"
	"authrecon/index/internal/keys"
	"authrecon/index/internal/zapfile"
)

// A prefix that many terms share has postings of its own, so no prefix costs more
// than a short walk of the dictionary. It is common if more than CommonForms
// forms have it, or more than commonWords different words.
const (
	CommonForms = 48
	commonWords = 24
)

// Endings of the terms in the fields of prefixes. No text holds these bytes, and
// they sort in the order in which the lists become known.
const (
	// wholeHeading follows a common form, for the records whose heading it is.
	wholeHeading = "\x00"
	// PrefixEnding follows a prefix of a heading or a word, and VariantEnding one of another form.
	PrefixEnding  = "\xfe"
	VariantEnding = "\xff"
)

func (b *Builder) writeFields(ctx context.Context, segment *zapfile.Writer) error {
	// The slowest go first, so that the workers end together.
	slowest := []string{keys.Name, wordField, keys.Form}
	fields := slices.SortedFunc(maps.Keys(b.fields), func(x, y string) int {
		return cmp.Or(slices.Index(slowest, y)-slices.Index(slowest, x), cmp.Compare(x, y))
	})
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(workers())
	for _, field := range fields {
		group.Go(func() error { return b.writeField(ctx, segment, field) })
	}
	return group.Wait()
}

func (b *Builder) writeField(ctx context.Context, segment *zapfile.Writer, field string) error {
	terms, err := segment.NewDictionary(field)
	if err != nil {
		return err
	}
	defer terms.Discard()
	var prefixes *prefixWriter
	if name, ok := map[string]string{keys.Form: formPrefixField, wordField: wordPrefixField}[field]; ok {
		prefixes = &prefixWriter{forms: field == keys.Form}
		if prefixes.out, err = segment.NewDictionary(name); err != nil {
			return err
		}
		defer prefixes.out.Discard()
	}
	var documents []uint32
	var order postingSorter
	err = b.fields[field].Drain(ctx, func(term []byte, postings []uint32) error {
		for i, p := range postings {
			postings[i] = b.documents[p>>1]<<1 | p&variantFlag
		}
		order.sort(postings)
		documents = documentsOf(documents[:0], postings, 0, 0)
		if err := terms.Add(term, documents); err != nil || prefixes == nil {
			return err
		}
		return prefixes.add(term, postings)
	})
	if err == nil && prefixes != nil {
		err = prefixes.finish()
	}
	if err != nil {
		return err
	}
	return terms.Finish()
}

// postingSorter sorts a long list by marking its postings in a bitmap, and so takes no longer for each than a short one.
type postingSorter struct{ marks []uint64 }

// sort may repeat the last posting in the place of those that came twice.
func (s *postingSorter) sort(postings []uint32) {
	const long = 4096
	if len(postings) < long {
		slices.Sort(postings)
		return
	}
	words := int(slices.Max(postings))/64 + 1
	if words > 16*len(postings) {
		slices.Sort(postings)
		return
	}
	s.marks = slices.Grow(s.marks[:0], words)[:words]
	clear(s.marks)
	for _, p := range postings {
		s.marks[p/64] |= 1 << (p % 64)
	}
	sorted := postings[:0]
	for i, word := range s.marks {
		for ; word != 0; word &= word - 1 {
			sorted = append(sorted, uint32(64*i+bits.TrailingZeros64(word)))
		}
	}
	for len(sorted) < len(postings) {
		sorted = append(sorted, sorted[len(sorted)-1])
	}
}

// documentsOf appends, once each, the documents of the sorted postings whose flag, under the mask, is as given.
func documentsOf(documents, postings []uint32, mask, flag uint32) []uint32 {
	for _, p := range postings {
		if p&mask == flag && (len(documents) == 0 || documents[len(documents)-1] != p>>1) {
			documents = append(documents, p>>1)
		}
	}
	return documents
}

// prefixWriter follows a field's terms in order, and writes each common prefix when its last term has passed.
type prefixWriter struct {
	out   *zapfile.Dictionary
	forms bool

	last []byte
	// open says, for each byte of last, where the prefix that ends with it began.
	open      []prefixMark
	terms     int
	postings  []uint32
	documents []uint32
	order     postingSorter
}

type prefixMark struct{ terms, postings int }

func (w *prefixWriter) add(term []byte, postings []uint32) error {
	if err := w.closeTo(invert.SharedPrefix(w.last, term)); err != nil {
		return err
	}
	for len(w.open) < len(term) {
		w.open = append(w.open, prefixMark{w.terms, len(w.postings)})
	}
	w.last, w.terms, w.postings = append(w.last[:0], term...), w.terms+1, append(w.postings, postings...)
	if !w.forms || len(postings) <= CommonForms {
		return nil
	}
	w.documents = documentsOf(w.documents[:0], postings, variantFlag, 0)
	return w.out.Add(slices.Concat(term, []byte(wholeHeading)), w.documents)
}

func (w *prefixWriter) common(since prefixMark) bool {
	if w.forms {
		return len(w.postings)-since.postings > CommonForms
	}
	return w.terms-since.terms > commonWords
}

// closeTo ends the prefixes that are longer than length. Those that cover the same terms share their lists.
func (w *prefixWriter) closeTo(length int) (err error) {
	written := prefixMark{terms: -1}
	var lists [2]zapfile.Postings
	for end := len(w.open); end > length; end-- {
		mark := w.open[end-1]
		if !w.common(mark) || end < len(w.last) && !utf8.RuneStart(w.last[end]) {
			continue
		}
		if mark != written {
			if lists, err = w.write(w.postings[mark.postings:]); err != nil {
				return err
			}
			written = mark
		}
		for flag, ending := range [...]string{PrefixEnding, VariantEnding} {
			if err := w.out.Insert(slices.Concat(w.last[:end], []byte(ending)), lists[flag]); err != nil {
				return err
			}
		}
	}
	if w.open = w.open[:length]; length == 0 {
		w.postings = w.postings[:0]
	}
	return nil
}

// write stores the postings without variantFlag, and those with it.
func (w *prefixWriter) write(postings []uint32) (lists [2]zapfile.Postings, err error) {
	w.order.sort(postings)
	for flag := range lists {
		w.documents = documentsOf(w.documents[:0], postings, variantFlag, uint32(flag))
		if lists[flag], err = w.out.Write(w.documents); err != nil {
			break
		}
	}
	return lists, err
}

func (w *prefixWriter) finish() error {
	if err := w.closeTo(0); err != nil {
		return err
	}
	return w.out.Finish()
}
