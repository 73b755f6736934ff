package clean

import (
	"slices"
	"strings"

	"authrecon/reconcile/check"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// statusRules find what a value's status says already.
var statusRules = []profile.Rule{profile.EstablishedForm, profile.NearHeading, profile.NotEstablished, profile.Placeholder}

func findingsOf(found []check.Finding) []Finding {
	var findings []Finding
	for _, f := range found {
		if !slices.Contains(statusRules, f.Rule) {
			findings = append(findings, Finding{string(f.Rule), string(f.Severity), f.Message})
		}
	}
	return findings
}

// adopts reports whether the profile lets a sure match's heading replace the text.
func (t *treatment) adopts(text string) bool {
	severity := t.rules.Severity(profile.EstablishedForm)
	return severity != profile.Off && severity != profile.Info && !slices.Contains(t.rules.Values, text)
}

// constrains reports whether the profile asks anything of this cell.
func (s *fieldSet) constrains(f *format.Field, text string) bool {
	rules := s.rules[f]
	if strings.TrimSpace(text) == "" {
		return rules != nil && rules.Required
	}
	return rules != nil && !f.Controlled() && (rules.Single || rules.Syntax != "" || len(rules.DatePatterns)+len(rules.Values)+len(rules.Omit) > 0)
}

func (s *fieldSet) constraintFindings(f *format.Field, text string) []Finding {
	cell := check.Cell(s.rules[f], text)
	findings := findingsOf(cell.Findings)
	for _, v := range cell.Values {
		findings = append(findings, findingsOf(v.Findings)...)
	}
	// Mere advice on a field that is not cleaned would bury the rest.
	return slices.DeleteFunc(findings, func(f Finding) bool { return f.Severity == string(profile.Info) })
}

// checkTogether looks at a cell's values once they are cleaned, when two spellings may have become one.
func (s *fieldSet) checkTogether(f *format.Field, verdicts []*verdict) {
	if len(verdicts) < 2 {
		return
	}
	rules := s.rules[f]
	flag := func(v *verdict, rule profile.Rule, message string) {
		if severity := rules.Severity(rule); severity != profile.Off {
			v.shown.addFinding(Finding{string(rule), string(severity), message})
		}
	}
	if rules.Single {
		flag(verdicts[1], profile.NotRepeatable, "It is a second value in "+f.Name+", which does not repeat.")
	}
	seen := make(map[string]bool, len(verdicts))
	for _, v := range verdicts {
		if seen[v.outcome.Text] {
			flag(v, profile.Duplicate, "It stands twice in one cell.")
		}
		seen[v.outcome.Text] = true
	}
}
