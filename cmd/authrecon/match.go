package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"authrecon/authorities"
	"authrecon/internal/wire"
	"authrecon/reconcile"
)

type matchFlags struct {
	authorities, types []string
	properties         map[string]*[]string
	limit              int
	json, explain      bool
	policy             *policyFlag
}

func matchCommand(a *app) *cobra.Command {
	f := matchFlags{properties: map[string]*[]string{}}
	cmd := &cobra.Command{
		Use:   "match STRING...",
		Short: "Show the candidates for names, subjects or identifiers, with reasons",
		Example: "  authrecon match \"Dr. Mark Twain\"\n  authrecon match --authority lcsh \"Buddhism and philosphy\"\n" +
			"  authrecon match --title \"Roughing it\" --year 1872 \"Twain, M.\"",
		RunE: func(cmd *cobra.Command, texts []string) error {
			if len(texts) == 0 {
				return errors.New(`give a name or subject in quotation marks: authrecon match "Mark Twain"`)
			}
			return a.match(cmd.Context(), texts, f)
		},
	}
	cmd.Flags().StringSliceVar(&f.authorities, "authority", nil, "search only these `names`, in order of preference: lcnaf, lcsh, fast, viaf, ...")
	cmd.Flags().StringSliceVar(&f.types, "type", nil, "only candidates of these `types`: name, subject, person, corporate, place, topic, ...")
	cmd.Flags().IntVar(&f.limit, "limit", reconcile.DefaultLimit, "the most candidates to show")
	cmd.Flags().BoolVar(&f.json, "json", false, "print JSON, one line for each string")
	cmd.Flags().BoolVar(&f.explain, "explain", false, "show each candidate's differences, and add up its weights")
	for _, p := range reconcile.Properties() {
		f.properties[p.ID] = cmd.Flags().StringArray(p.ID, nil, p.Name+": `text` to use as evidence")
	}
	f.policy = addPolicyFlag(cmd)
	return cmd
}

func (f matchFlags) query() (reconcile.Query, error) {
	q := reconcile.Query{Limit: f.limit}
	for _, name := range f.authorities {
		q.Authorities = append(q.Authorities, authorities.Authority(strings.ToLower(strings.TrimSpace(name))))
	}
	for _, name := range f.types {
		t, err := authorities.ParseType(name)
		if err != nil {
			return q, err
		}
		q.Types = append(q.Types, t)
	}
	for _, p := range reconcile.Properties() {
		for _, value := range *f.properties[p.ID] {
			if value != "" && !q.SetProperty(p.ID, value) {
				return q, fmt.Errorf("--%s: %q cannot be read as %s", p.ID, value, p.Name)
			}
		}
	}
	return q, nil
}

func (a *app) match(ctx context.Context, texts []string, f matchFlags) error {
	q, err := f.query()
	if err != nil {
		return err
	}
	view, err := a.openView(ctx)
	if err != nil {
		return err
	}
	defer view.Close()
	matcher := reconcile.New(view, f.policy.policy)
	out := bufio.NewWriter(a.stdout)
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	for _, q.Text = range texts {
		candidates, err := matcher.Match(ctx, q)
		if err != nil {
			return fmt.Errorf("%w%s", err, flagHint(err))
		}
		answer, err := wire.AnswerOf(view, q.Text, candidates)
		if err != nil {
			return err
		}
		if f.json {
			err = encoder.Encode(answer)
		} else {
			printAnswer(out, answer, f.explain)
		}
		if err := errors.Join(err, out.Flush()); err != nil {
			return err
		}
	}
	return nil
}

// printAnswer leaves write errors to the Flush that follows.
func printAnswer(w io.Writer, m wire.Answer, explain bool) {
	line := linePrinter(w)
	line("%s", m.Query)
	for _, note := range m.Notes {
		line("  %s", note)
	}
	if len(m.Candidates) == 0 {
		line("  no candidates")
	}
	for _, c := range m.Candidates {
		verdict := ""
		if c.Match {
			verdict = "MATCH"
		}
		if len(c.Parts) > 0 {
			c.ID = ""
		}
		line("  %-5s %3.0f  %s  [%s]", verdict, c.Score, c.Label, strings.TrimSpace(c.Authority.Title()+" "+c.ID))
		details := detailsOf(c)
		if explain {
			details = append(details, explanationOf(c)...)
		}
		for _, detail := range details {
			line("%13s%s", "", detail)
		}
	}
}

func detailsOf(c wire.Candidate) []string {
	details := []string{c.Reason}
	var features []string
	for _, f := range c.Features {
		if f.ID == "prior" || f.ID == "punctuation" {
			continue // every candidate has the one, and nearly every one the other
		}
		if f.Value == 1 {
			features = append(features, f.ID)
		} else {
			features = append(features, fmt.Sprintf("%s=%g", f.ID, f.Value))
		}
	}
	if len(features) > 0 {
		details = append(details, "features: "+strings.Join(features, ", "))
	}
	if len(c.Works) > 0 {
		details = append(details, "works: "+strings.Join(c.Works, "; "))
	}
	for _, p := range c.Parts {
		switch {
		case !p.Valid:
			p.ID = "not confirmed"
		case p.ID == "":
			p.ID = "needs no record"
		}
		details = append(details, fmt.Sprintf("%s: %s [%s]", p.Role, p.Label, p.ID))
	}
	if !c.Match {
		return details
	}
	for _, link := range []struct {
		name   string
		values []string
	}{
		{"URI", []string{c.URI}}, {"VIAF", c.Links.VIAF}, {"VIAF look-up", []string{c.Links.VIAFLookup}}, {"FAST", c.Links.FAST},
		{"OCLC", c.Links.OCLC}, {"Wikidata", c.Links.Wikidata}, {"ISNI", c.Links.ISNI}, {"ORCID", c.Links.ORCID},
	} {
		if value := strings.Join(link.values, " "); value != "" && (link.name == "URI" || value != c.URI) {
			details = append(details, link.name+": "+value)
		}
	}
	return details
}
