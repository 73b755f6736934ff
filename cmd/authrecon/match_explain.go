package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"authrecon/internal/wire"
)

// explanationOf is a candidate's account, and its sum from the prior to the total.
func explanationOf(c wire.Candidate) (lines []string) {
	for _, s := range c.Account {
		switch {
		case s.Difference == "" && strings.TrimSpace(s.Value) != "":
			lines = append(lines, fmt.Sprintf("  %-22s %q", "the same", s.Value))
		case s.Difference != "" && strings.Trim(s.Value+s.Form, " ") != "":
			lines = append(lines, fmt.Sprintf("  %-22s %q against %q", s.Difference, s.Value, s.Form))
		}
	}
	if lines != nil {
		lines = append([]string{"differences:"}, lines...)
	}
	lines = append(lines, "weights, in bits:")
	sum := 0.0
	for _, f := range c.Features {
		if f.Weight == 0 && !f.Veto {
			continue
		}
		sum += f.Weight
		line := fmt.Sprintf("  %+7.2f  %7.2f  %s", f.Weight, sum, f.ID)
		if f.Veto {
			line += " (forbids a match)"
		}
		lines = append(lines, line)
	}
	odds := fmt.Sprintf("%s to 1", rounded(math.Exp2(sum)))
	if sum < 0 {
		odds = fmt.Sprintf("1 to %s", rounded(math.Exp2(-sum)))
	}
	return append(lines, fmt.Sprintf("total %.2f, or %s against no record; with the other candidates, a probability of %.1f%%", sum, odds, 100*c.Probability))
}

// rounded keeps a decimal only where it tells something.
func rounded(odds float64) string {
	if odds < 10 {
		return strconv.FormatFloat(odds, 'f', 1, 64)
	}
	return strconv.FormatFloat(odds, 'f', 0, 64)
}
