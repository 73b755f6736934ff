// Package lifetime reads the dates that a record gives in fields of their own.
//
// They are stored as published, and read when they are used, so a store that was loaded by any release is read aright.
package lifetime

import (
	"strconv"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
)

// Dates are the record's birth and death.
func Dates(r *authorities.Record) headings.Dates {
	return headings.Dates{Birth: Year(r.Birth), Death: Year(r.Death)}
}

// Year reads one such field. Two digits are a century, as in ISO 8601: "20" is 2000 to 2099. In EDTF, "19XX" and "196X" leave digits open.
func Year(text string) headings.Year {
	if text = strings.TrimSpace(text); text == "" {
		return headings.Year{}
	}
	bare := strings.TrimRight(text, "?~%")
	digits := strings.TrimRight(strings.TrimPrefix(bare, "-"), "Xxu")
	open := len(strings.TrimPrefix(bare, "-")) - len(digits)
	n, err := strconv.ParseUint(digits, 10, 16)
	span := 0
	switch {
	case err != nil:
	case len(digits) == 2 && (open == 0 || open == 2):
		span = 100
	case len(digits) == 3 && open == 1:
		span = 10
	}
	if span == 0 {
		return headings.ParseYear(text)
	}
	y := headings.Year{Earliest: max(int(n)*span, 1), Latest: (int(n)+1)*span - 1, Approximate: bare != text}
	if strings.HasPrefix(text, "-") {
		y.Earliest, y.Latest = -y.Latest, -y.Earliest
	}
	return y
}

// IsExact reports whether a year is narrower than a decade, and so can tell namesakes apart.
func IsExact(y headings.Year) bool { return y.Known() && y.Latest-y.Earliest < 9 }
