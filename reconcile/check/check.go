// Package check finds breaches of cataloguing conventions and of a profile's
// constraints. It needs no index, and uses one where it is given.
//
// A value is rewritten only where it has one reading. Whatever is ambiguous is at
// most a warning with a suggestion. Checking a corrected value corrects nothing more.
package check

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/reconcile"
	"authrecon/reconcile/profile"
)

// Finding is one breach of a rule.
type Finding struct {
	Rule     profile.Rule     `json:"rule"`
	Severity profile.Severity `json:"severity"`
	Message  string           `json:"message"`
	// Value is the value, or for a cell's own findings the cell, as it was given.
	Value string `json:"value"`
	// Fix is set if the breach can be mended safely. It is Value with every safe fix made.
	Fix string `json:"fix,omitempty"`
	// Suggestion is a likely form that a person must confirm.
	Suggestion string `json:"suggestion,omitempty"`
}

// Result is the verdict on one value.
type Result struct {
	Text string
	// Corrected is a sure match's heading, or else Text with the safe fixes.
	Corrected string
	// Suggestion is the best of the findings' suggestions, or "".
	Suggestion  string
	Placeholder bool
	// Established is set if Corrected is a heading, or in the field's own list.
	Established bool
	Findings    []Finding
	// matched is set if it has a record.
	matched bool
}

// IsPlaceholder reports whether the text only says that there is no value. Such a text is never matched.
func IsPlaceholder(f *profile.Field, text string) bool {
	if text = strings.TrimSpace(text); text == "" || slices.Contains(f.Values, text) || isLanguageCode(f, text) {
		return false
	}
	return headings.IsPlaceholder(text) || strings.Trim(text, "-–—?._*[]() ") == "" ||
		slices.ContainsFunc(f.Placeholders, func(p string) bool { return sameWords(p, text) })
}

func sameWords(a, b string) bool {
	key := headings.Key(a)
	return key == headings.Key(b) && (key != "" || a == b)
}

// Value checks one value of any kind of field. The candidates are the matcher's
// for this text, or nil without an index. An established heading among them is
// never faulted, and a sure match gives the corrected form.
func Value(f *profile.Field, text string, candidates []reconcile.Candidate) Result {
	in := inspection{field: f, text: text}
	r := Result{Text: text}
	switch {
	case strings.TrimSpace(text) == "":
		if f.Required {
			in.fault(profile.Required, "The field "+f.Name+" is required.")
		}
	case !constrained(f) && !f.Required:
	case len(text) > reconcile.MaxQueryBytes:
		if constrained(f) {
			in.fault(profile.TooLong, fmt.Sprintf("The value has more than %d bytes, which no heading or code has.", reconcile.MaxQueryBytes))
		}
	case IsPlaceholder(f, text):
		r.Placeholder = true
	case constrained(f):
		in.text = norm.NFC.String(text)
		r.Established = in.inspect(candidates)
		// "Unknown, photographer" shows what it is only without its role.
		if r.Placeholder = IsPlaceholder(f, in.text); r.Placeholder {
			in.findings, r.Established = nil, false
		}
	}
	if r.Placeholder {
		in.fault(profile.Placeholder, "This only says that the value is not known. It is never matched.")
	}
	r.Corrected, r.Findings = text, in.findings
	for i := range r.Findings {
		finding := &r.Findings[i]
		finding.Value = text
		if finding.Fix != "" {
			finding.Fix, r.Corrected = in.text, in.text
		}
		r.Suggestion = cmp.Or(finding.Suggestion, r.Suggestion)
	}
	return r
}

// constrained reports whether the field asks anything of a value but that it is there.
func constrained(f *profile.Field) bool {
	return f.Controlled() || f.Syntax != "" || len(f.Values)+len(f.DatePatterns)+len(f.Omit) > 0
}

// inspection is the work on one value. Each rule sees the text as the earlier ones left it.
type inspection struct {
	field    *profile.Field
	text     string
	findings []Finding
}

// fix reports a certain breach, and mends it. It reports whether the text changed.
func (in *inspection) fix(rule profile.Rule, text, message string) bool {
	switch severity := in.field.Severity(rule); {
	case text == in.text || text == "" || severity == profile.Off:
		return false
	case severity == profile.Info:
		in.add(Finding{Rule: rule, Severity: severity, Message: message, Suggestion: text})
		return false
	default:
		in.add(Finding{Rule: rule, Severity: severity, Message: message, Fix: text})
		in.text = text
		return true
	}
}

// fault reports a certain breach that only a person can mend.
func (in *inspection) fault(rule profile.Rule, message string) { in.faultWith(rule, "", message) }

func (in *inspection) faultWith(rule profile.Rule, suggestion, message string) {
	in.add(Finding{Rule: rule, Severity: in.field.Severity(rule), Message: message, Suggestion: suggestion})
}

// doubt reports what may be a breach. The suggestion may be empty.
func (in *inspection) doubt(rule profile.Rule, suggestion, message string) {
	severity := in.field.Severity(rule)
	if severity == profile.Error {
		severity = profile.Warning
	}
	if suggestion != in.text {
		in.add(Finding{Rule: rule, Severity: severity, Message: message, Suggestion: suggestion})
	}
}

func (in *inspection) fixIf(sure bool, rule profile.Rule, text, message string) bool {
	if sure {
		return in.fix(rule, text, message)
	}
	in.doubt(rule, text, message)
	return false
}

func (in *inspection) add(f Finding) {
	if f.Severity != profile.Off && !slices.ContainsFunc(in.findings, func(g Finding) bool { return g.Rule == f.Rule && g.Message == f.Message }) {
		in.findings = append(in.findings, f)
	}
}

// maxRounds is more than the fixes that any real value needs.
const maxRounds = 12

// applyRules repeats the rules until they change nothing, which makes the fixes
// idempotent. It keeps every round's fixes, and the last round's other findings.
// A text that never settles is left as it was.
func (in *inspection) applyRules() {
	original := in.text
	for range maxRounds {
		before := in.text
		in.findings = slices.DeleteFunc(in.findings, func(f Finding) bool { return f.Fix == "" })
		in.round()
		if in.text = norm.NFC.String(in.text); in.text == before && (before != original || !slices.ContainsFunc(in.findings, isFixed)) {
			return
		}
		if len(in.text) > reconcile.MaxQueryBytes {
			break
		}
	}
	in.text = original
	for i := range in.findings {
		in.findings[i].Fix, in.findings[i].Suggestion = "", ""
	}
}

func isFixed(f Finding) bool { return f.Fix != "" }

func (in *inspection) round() {
	f := in.field
	if slices.Contains(f.Values, in.text) {
		return
	}
	if !f.Controlled() {
		in.fix(profile.Spacing, strings.TrimSpace(in.text), "There is white space before or after the value.")
		in.constraints()
		return
	}
	in.characters()
	if f.Kind == profile.Place && coordinates.MatchString(in.text) || looksLikeLink(in.text) {
		return
	}
	in.punctuation()
	switch {
	case f.Kind == profile.Name:
		in.name()
	case f.Kind == profile.Term:
		in.term()
	case holdsOnlyNames(f) && len(headings.SplitSubject(in.text)) == 1:
		in.name()
	default:
		in.subject()
	}
	in.constraints()
}

func looksLikeLink(text string) bool {
	return strings.Contains(text, "://") || strings.Contains(text, "@") && !strings.Contains(text, " ")
}

func holdsOnlyNames(f *profile.Field) bool {
	names := []authorities.Type{authorities.Name, authorities.Person, authorities.Family, authorities.Corporate, authorities.Meeting}
	return len(f.Types) > 0 && !slices.ContainsFunc(f.Types, func(t authorities.Type) bool { return !slices.Contains(names, t) })
}

func admits(f *profile.Field, t authorities.Type) bool {
	return len(f.Types) == 0 || slices.ContainsFunc(f.Types, func(want authorities.Type) bool { return want.Admits(&authorities.Record{Type: t}) })
}
