package reading_test

import (
	"slices"
	"testing"

	"authrecon/reconcile/internal/reading"
)

func TestValue_LabelsTheWordsOfAName(t *testing.T) {
	for text, want := range map[string][]reading.Label{
		"Dr. Mark Twain":                     {reading.Title, reading.Forename, reading.Surname},
		"Beethoven, Ludwig van, 1770-1827":   {reading.Surname, reading.Forename, reading.Particle, reading.Date},
		"Tolkien, JRR, editor":               {reading.Surname, reading.Forename, reading.Forename, reading.Forename, reading.Role},
		"Vonnegut, Kurt, Jr.--Bibliography":  {reading.Surname, reading.Forename, reading.Suffix, reading.Rest},
		"Sousa, John,--b. 1913":              {reading.Surname, reading.Forename, reading.Date},
		"Fitzgerald, F. (Francis) ( lcnaf )": {reading.Surname, reading.Forename, reading.Fuller},
	} {
		var got []reading.Label
		for _, part := range reading.NewValue(text).People()[0].Parts {
			got = append(got, part.Label)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q is labelled %v, and should be %v", text, got, want)
		}
	}
}

func TestTypoBetween(t *testing.T) {
	for _, c := range []struct {
		a, b string
		want reading.Typo
	}{
		{"philosphy", "philosophy", reading.OneLetter},
		{"hpilosophy", "philosophy", reading.Exchanged},
		{"filosophi", "philosophy", reading.NoTypo},
		{"толстой", "толстый", reading.OneLetter},
		{"1914", "1941", reading.NoTypo},
		{"cat", "car", reading.NoTypo},
		{"毛泽东", "毛东泽", reading.NoTypo},
	} {
		if got := reading.TypoBetween(c.a, c.b); got != c.want || reading.TypoBetween(c.b, c.a) != got {
			t.Errorf("%s and %s: got %v, want %v either way", c.a, c.b, got, c.want)
		}
	}
}
