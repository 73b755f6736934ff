package cells

import (
	"regexp"
	"strings"
)

// The components of a DCMI Point or Box: "name=Perth; east=115.85; north=-31.95".
var (
	coordinate = regexp.MustCompile(`^\s*(?i:east|north|elevation|z?units|projection|(?:north|east|south|west|up|down)limit) ?=`)
	placeName  = regexp.MustCompile(`^\s*(?i:name) ?=\s*`)
)

// continuesCoordinates reports whether what follows a semicolon belongs to the place before it.
func continuesCoordinates(before, after string) bool {
	const reach = 20
	if !strings.Contains(after[:min(len(after), reach)], "=") {
		return false
	}
	const longestPoint = 1000
	unnamed := len(before) < longestPoint && coordinate.MatchString(before) && !strings.Contains(strings.ToLower(before), "name")
	return coordinate.MatchString(after) || unnamed && placeName.MatchString(after)
}

// PlaceIn finds the name in a place with coordinates. It is not ok for any other value.
// The span is empty if there are only coordinates.
func PlaceIn(value string) (name Span, ok bool) {
	if !strings.Contains(value, "=") {
		return name, false
	}
	at := 0
	for part := range strings.SplitSeq(value, ";") {
		if label := placeName.FindString(part); coordinate.MatchString(part) {
			ok = true
		} else if text := strings.TrimSpace(part[len(label):]); text != "" && name.End == 0 {
			name.Start = at + len(label) + strings.Index(part[len(label):], text)
			name.End = name.Start + len(text)
		}
		at += len(part) + 1
	}
	return name, ok
}

// CutCoordinates parts a place from its coordinates. A value without any comes back whole.
func CutCoordinates(value string) (place, coordinates string) {
	name, ok := PlaceIn(value)
	if !ok {
		return value, ""
	}
	return value[name.Start:name.End], value[:name.Start] + value[name.End:]
}
