package format

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"authrecon/authorities/headings"
)

// timestamp is a machine's date: that of a scan or an upload, whatever its field is called.
var timestamp = regexp.MustCompile(`\d[T ]\d\d?:\d\d`)

// ItemYear reads the year of an item from the texts of its Date fields. Of
// several dates it takes the earliest, as a scan is later than what it shows.
func ItemYear(dates ...string) headings.Year {
	var earliest headings.Year
	for _, text := range dates {
		if timestamp.MatchString(text) && !strings.Contains(text, "00:00") || IsSerial(text) {
			continue
		}
		if y := headings.ParseYear(text); y.Known() && (!earliest.Known() || y.Earliest < earliest.Earliest) {
			earliest = headings.Year{Earliest: y.Earliest, Latest: y.Latest, Approximate: y.Approximate}
		}
	}
	return earliest
}

var plainNumber = regexp.MustCompile(`^\s*(\d{1,5})(?:[.,]\d+)?\s*$`)

// IsSerial reports whether a date is a number that is no likely year, but may be a spreadsheet's count of days since 1900.
func IsSerial(date string) bool {
	m := plainNumber.FindStringSubmatch(date)
	if m == nil {
		return false
	}
	n, _ := strconv.Atoi(m[1])
	return n > 0 && n < 1000 || n > time.Now().Year()+1 && n != 9999
}
