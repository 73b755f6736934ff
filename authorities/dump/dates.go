package dump

import (
	"bytes"
	"cmp"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/internal/rdf"
)

// dating is what the largest member of an authority says of its own age. A few records that were saved later do not make a dump newer.
type dating struct {
	records         int64
	changed, packed time.Time
}

// Dates tells how old the authority's records are, which the date of a file that was saved or copied does not.
// changed is the day of the newest change that they state, and packed the date of their file within a zip or a tar. Either may be zero.
func (c *Collector) Dates(a authorities.Authority) (changed, packed time.Time) {
	return c.dates[a].changed, c.dates[a].packed
}

// marcDay is how field 005 starts.
const marcDay = "20060102"

// noteChange ignores a day after the file's own, which is a slip or a change announced ahead.
func (f *fileReading) noteChange(layout string, text []byte) {
	if len(text) < len(layout) || string(text[:len(layout)]) <= f.changedText {
		return
	}
	day, err := time.Parse(layout, string(text[:len(layout)]))
	if err == nil && !day.After(cmp.Or(f.packed.Modified, time.Now())) && !day.After(time.Now()) {
		f.changed, f.changedText = day, day.Format(layout)
	}
}

func (f *fileReading) noteTripleDate(t *rdf.Triple) {
	// Of Dublin Core's dates only FAST's are those of records. Others date a document, or a whole vocabulary.
	if !bytes.HasSuffix(t.Predicate, []byte("/modified")) || isFASTRecord(t.Subject.Value) {
		f.noteChange(time.DateOnly, t.Object.Value)
	}
}

func isFASTRecord(iri []byte) bool {
	const prefix = "id.worldcat.org/fast/"
	_, number, _ := bytes.Cut(iri, []byte(prefix))
	return len(number) > 0 && len(bytes.Trim(number, "0123456789/")) == 0
}

// zipEpoch is later than the dates that programs give a member which has none.
var zipEpoch = time.Date(1990, time.January, 1, 0, 0, 0, 0, time.UTC)

func (f *fileReading) dateAuthorities() {
	var packed time.Time
	if f.packed.Packed.After(zipEpoch) {
		packed = f.packed.Packed.UTC()
	}
	for a, records := range f.held {
		if known := f.collector.dates[a]; records > known.records || records == known.records && f.changed.Before(known.changed) {
			f.collector.dates[a] = dating{records, f.changed, packed}
		}
	}
}
