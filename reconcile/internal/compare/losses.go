package compare

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/internal/fold"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
)

// NoteLosses adds what the value has and the record's heading lacks, though the form that was compared may have it.
func (q *Query) NoteLosses(c *Comparison, r *authorities.Record) {
	c.Features.AddIf(fold.Scripts(q.Bare)&^fold.Scripts(r.Heading) != 0, feature.OtherScript)
	if !fold.HasDigit(q.Bare) || c.Person == nil && !c.Features.Has(feature.AuthorTitle) {
		return
	}
	// A record may have corrected a date. But an undated name is poorer whatever its variants say, unless the library chose it.
	kept := r.Heading
	if fold.HasDigit(kept) || vocabulary.InList(r.Authority, r.ID) {
		kept += " " + c.Form
	}
	numbers := strings.FieldsFunc(kept, func(r rune) bool { return r < '0' || r > '9' })
	lost := slices.ContainsFunc(q.Words, func(w reading.Word) bool {
		// The 10 of "1905-10" is 1910. An ordinal is a suffix or a century, and has been compared as one.
		return isNumber(w.Key) && !slices.ContainsFunc(numbers, func(n string) bool { return strings.HasSuffix(n, w.Key) })
	})
	c.Features.AddIf(lost, feature.DatesBeyondHeading)
}

func isNumber(key string) bool { return strings.Trim(key, "0123456789") == "" }
