package feature

import (
	"iter"
	"math"
	"math/bits"
)

// Set holds features, with the amounts of those that are scaled. The zero Set is empty.
type Set struct {
	bits [3]uint64
	// amounts are in hundredths, so that what is printed adds up.
	amounts [12]int16
}

// Of makes a set.
func Of(ids ...ID) (s Set) {
	s.Add(ids...)
	return s
}

// Add puts features in the set. It passes over the zero ID.
func (s *Set) Add(ids ...ID) {
	for _, id := range ids {
		s.bits[id/64] |= 1 << (id % 64)
	}
	s.bits[0] &^= 1
}

// AddIf puts a feature in the set if it holds.
func (s *Set) AddIf(holds bool, id ID) {
	if holds {
		s.Add(id)
	}
}

// Scale gives a scaled feature its amount. An amount of nought or less takes it out.
func (s *Set) Scale(id ID, amount float64) {
	hundredths := int16(math.Round(100 * max(amount, 0)))
	s.amounts[id.Row().slot] = hundredths
	s.Remove(id)
	s.AddIf(hundredths > 0, id)
}

// Remove takes features out of the set.
func (s *Set) Remove(ids ...ID) {
	for _, id := range ids {
		s.bits[id/64] &^= 1 << (id % 64)
	}
}

// Join adds all of another set.
func (s *Set) Join(other Set) {
	for i := range s.bits {
		s.bits[i] |= other.bits[i]
	}
	for i := range s.amounts {
		s.amounts[i] = max(s.amounts[i], other.amounts[i])
	}
}

// Has reports whether any of the features is in the set.
func (s Set) Has(ids ...ID) bool {
	for _, id := range ids {
		if s.bits[id/64]&(1<<(id%64)) != 0 {
			return true
		}
	}
	return false
}

// Len is the number of features.
func (s Set) Len() (n int) {
	for _, word := range s.bits {
		n += bits.OnesCount64(word)
	}
	return n
}

// All yields the features in the order of the table.
func (s Set) All() iter.Seq[ID] {
	return func(yield func(ID) bool) {
		for i, word := range s.bits {
			for ; word != 0; word &= word - 1 {
				if !yield(ID(64*i + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// Amount is that of a scaled feature of the set, and 1 for any other.
func (s Set) Amount(id ID) float64 {
	if row := id.Row(); row.Scaled {
		return float64(s.amounts[row.slot]) / 100
	}
	return 1
}

// Weight is what a feature of the set adds to its sum, to a hundredth of a bit.
func (s Set) Weight(id ID) float64 {
	row := id.Row()
	if !row.Scaled {
		return row.Weight
	}
	return math.Round(row.Weight*float64(s.amounts[row.slot])) / 100
}

// Sum adds up the weights.
func (s Set) Sum() (sum float64) {
	for id := range s.All() {
		sum += s.Weight(id)
	}
	return sum
}

// where gathers the features of one kind.
func where(is func(*Row) bool) (s Set) {
	for _, id := range All() {
		s.AddIf(is(id.Row()), id)
	}
	return s
}

var (
	vetoes    = where(func(r *Row) bool { return r.Veto })
	conflicts = where(func(r *Row) bool { return r.Conflict })
)

func (s Set) meets(other Set) bool {
	return s.bits[0]&other.bits[0]|s.bits[1]&other.bits[1]|s.bits[2]&other.bits[2] != 0
}

// Vetoed reports whether any feature forbids a match.
func (s Set) Vetoed() bool { return s.meets(vetoes) }

// Conflicts reports whether the record is shown to be somebody or something else.
func (s Set) Conflicts() bool { return s.meets(conflicts) }

// Dated reports whether a date of the person agrees exactly.
func (s Set) Dated() bool { return s.Has(BirthAgrees, DeathAgrees, ActiveAgrees) }

// Loses is the first thing that a rewrite would lose, or "".
func (s Set) Loses() string {
	for id := range s.All() {
		if lost := id.Row().Loses; lost != "" {
			return lost
		}
	}
	return ""
}
