package engine

import (
	"context"
	"hash/maphash"
	"iter"
	"math"
	"strings"

	"authrecon/authorities"
	"authrecon/index/internal/records"
)

// MaxProminence is the top of the scale of ranks.
const MaxProminence = 255

// references knows how a file's records refer to one another. It keeps hashes,
// because the headings themselves would not fit in memory.
type references struct {
	seed maphash.Seed
	// extended counts the headings that continue a heading: titles, units, subdivisions.
	extended map[uint64]int32
	// cited counts references to an id, and uses of a subdivision.
	cited map[uint64]int32
	// standing is the prominence of each heading that others continue.
	standing map[uint64]uint8
}

func countReferences(ctx context.Context, records *records.File) (*references, error) {
	c := &references{seed: maphash.MakeSeed(), extended: map[uint64]int32{}, cited: map[uint64]int32{}, standing: map[uint64]uint8{}}
	err := records.Scan(ctx, func(_ uint32, r *authorities.Record) error {
		c.count(r)
		return nil
	})
	if err != nil || len(c.extended) == 0 {
		return c, err
	}
	return c, records.Scan(ctx, func(_ uint32, r *authorities.Record) error {
		if h := c.hash(r.Heading); c.extended[h] > 0 && !r.Cancelled && !r.SubdivisionOnly {
			c.standing[h] = max(c.standing[h], c.evidence(r))
		}
		return nil
	})
}

// hash ignores a final stop or hyphen, which a continued heading may lose or gain.
func (c *references) hash(text string) uint64 {
	return maphash.String(c.seed, strings.TrimRight(text, ".-"))
}

func (c *references) count(r *authorities.Record) {
	if r.Cancelled || r.SubdivisionOnly {
		return
	}
	for parent := range parents(r) {
		c.extended[c.hash(parent)]++
	}
	for _, ids := range [...][]string{r.Broader, r.Related} {
		for _, id := range ids {
			c.cited[c.hash(id)]++
		}
	}
	if _, subdivisions, ok := strings.Cut(r.Heading, "--"); ok {
		for subdivision := range strings.SplitSeq(subdivisions, "--") {
			c.cited[c.hash(subdivision)]++
		}
	}
}

// subdivides reports whether enough headings use r's as a subdivision to show that it floats freely.
func (c *references) subdivides(r *authorities.Record) bool {
	return !r.Cancelled && c.cited[c.hash(r.Heading)] >= 3
}

// parents yields the starts of a heading that may be headings themselves: the
// author of "Twain, Mark, 1835-1910. Letters", the "Dogs" of "Dogs--Training".
func parents(r *authorities.Record) iter.Seq[string] {
	return func(yield func(string) bool) {
		h := r.Heading
		for i := 1; i < len(h)-2; i++ {
			Subdivided := h[i] == '-' && h[i+1] == '-' && h[i-1] != '-'
			continued := (h[i] == '.' || h[i] == '-') && h[i+1] == ' ' && h[i+2] != '(' && endsHeading(h[:i], r.Type)
			if (Subdivided || continued) && !yield(h[:i]) {
				return
			}
		}
	}
}

// endsHeading tells a stop that ends a heading from one that ends an initial or an abbreviation.
func endsHeading(before string, t authorities.Type) bool {
	lastWord := before[strings.LastIndexAny(before, " .")+1:]
	switch t {
	case authorities.Title:
		return len(lastWord) > 2 || strings.Contains(before, ",")
	case authorities.Corporate, authorities.Meeting:
		return len(lastWord) > 2 || lastWord == ""
	case "":
		return strings.ContainsAny(before[len(before)-1:], "0123456789)")
	}
	return false
}

// evidence weighs the signs that a record is well known. Each counts by its
// logarithm, so that several kinds outweigh a heap of one.
func (c *references) evidence(r *authorities.Record) uint8 {
	if r.Cancelled {
		return 0
	}
	links := 0
	for _, l := range r.Links {
		if l.Scheme != authorities.OCLC { // every record has one, or none has
			links++
		}
	}
	referrers := int(c.extended[c.hash(r.Heading)]) + max(int(c.cited[c.hash(r.ID)]), len(r.Narrower))
	if r.SubdivisionOnly {
		referrers = int(c.cited[c.hash(r.Heading)])
	}
	points := 20 + weigh(9, len(r.Variants)+len(r.EarlierForms)) + weigh(5, links) + weigh(8, r.Usage) + weigh(11, referrers) +
		weigh(5, len(r.Sources)-1)
	switch {
	case r.Undifferentiated:
		points -= 5
	case r.Type == authorities.Person:
		points += 5
	case r.Type == authorities.Title:
		points *= 0.7
	}
	return uint8(min(points, MaxProminence))
}

func weigh(weight float64, count int) float64 {
	if count <= 0 {
		return 0
	}
	return weight * math.Log2(float64(1+count))
}

// prominence is the record's evidence, held below that of any heading it continues.
func (c *references) prominence(r *authorities.Record) uint8 {
	p := c.evidence(r)
	if r.SubdivisionOnly {
		return p
	}
	for parent := range parents(r) {
		if standing, ok := c.standing[c.hash(parent)]; ok {
			p = min(p, standing-standing/4)
		}
	}
	return p
}
