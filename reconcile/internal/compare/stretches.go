package compare

import (
	"cmp"
	"strings"

	"authrecon/reconcile/internal/feature"
)

// Stretch is a piece of the value and the piece of the form that it answers to. Either may be empty.
type Stretch struct {
	Value, Form string
	// FormAt is the place of Form in the form, in bytes.
	FormAt int
	// Difference is zero if the two are the same.
	Difference feature.ID
}

// Stretches hold every character of the value and of the form once, in the order of the value.
// There are none if no form was compared.
func (c *Comparison) Stretches() []Stretch {
	if c.ledger == nil {
		return nil
	}
	w := stretchWriter{ledger: c.ledger, stretches: make([]Stretch, 0, len(c.ledger.claims)+2)}
	w.formOnly(0)
	for word := 0; word < len(w.value.Words); {
		held := w.claims[w.value.slots[word].claim-1]
		if held.form.empty() {
			w.gaps(word, -1)
			w.add(Stretch{Value: w.value.text(held.value), Difference: held.difference})
		} else {
			w.gaps(word, held.form.first)
			w.words(held)
			w.formOnly(held.form.last + 1)
		}
		word = held.value.last + 1
	}
	w.gaps(len(w.value.Words), len(w.form.Words))
	return w.stretches
}

// Unexplained quotes the words of the value and of the form that nothing accounts for.
func (c *Comparison) Unexplained() (value, form string) {
	if c.ledger == nil {
		return "", ""
	}
	var words [2][]string
	for _, held := range c.ledger.claims {
		if held.difference == feature.Unexplained && held.form.empty() {
			words[0] = append(words[0], c.ledger.value.text(held.value))
		} else if held.difference == feature.Unexplained {
			words[1] = append(words[1], c.ledger.form.text(held.form))
		}
	}
	return strings.Join(words[0], " "), strings.Join(words[1], " ")
}

type stretchWriter struct {
	*ledger
	stretches []Stretch
}

// formOnly writes the form's words from this one on, as far as the value has nothing for them.
func (w *stretchWriter) formOnly(word int) {
	for word < len(w.form.Words) {
		held := w.claims[w.form.slots[word].claim-1]
		if !held.value.empty() {
			return
		}
		w.gaps(-1, word)
		w.words(held)
		word = held.form.last + 1
	}
}

func (w *stretchWriter) words(held claim) {
	s := Stretch{w.value.text(held.value), w.form.text(held.form), w.form.Words[held.form.first].Start, held.difference}
	for gap := held.value.first + 1; gap <= held.value.last; gap++ {
		s.Difference = cmp.Or(w.value.slots[gap].difference, s.Difference)
	}
	w.add(s)
}

// gaps writes a gap of the value and one of the form. Either may be -1.
func (w *stretchWriter) gaps(value, form int) {
	var s Stretch
	if value >= 0 {
		s.Value, s.Difference = w.value.Gap(value), w.value.slots[value].difference
	}
	if form >= 0 {
		s.Form, s.Difference = w.form.Gap(form), cmp.Or(s.Difference, w.form.slots[form].difference)
		s.FormAt, _ = w.form.Span(form)
	}
	s.Difference = cmp.Or(s.Difference, feature.Punctuation)
	w.add(s)
}

func (w *stretchWriter) add(s Stretch) {
	if s.Value == s.Form {
		s.Difference = 0
	}
	if s.Value == "" && s.Form == "" {
		return
	}
	if n := len(w.stretches); n > 0 && s.Difference == 0 {
		if last := &w.stretches[n-1]; last.Difference == 0 && last.FormAt+len(last.Form) == s.FormAt {
			last.Value, last.Form = last.Value+s.Value, last.Form+s.Form
			return
		}
	}
	w.stretches = append(w.stretches, s)
}
