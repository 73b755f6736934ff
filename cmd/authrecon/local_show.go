package main

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"authrecon/authorities"
	"authrecon/internal/localfile"
)

// print writes a result as JSON, or else as text.
func (l localWork) print(asJSON bool, result any, text func(io.Writer)) error {
	if asJSON {
		return json.NewEncoder(l.stdout).Encode(result)
	}
	out := bufio.NewWriter(l.stdout)
	text(out)
	return out.Flush()
}

// printRow leaves write errors to the Flush that follows.
func printRow(w io.Writer, cells ...string) {
	for i, cell := range cells {
		cells[i] = printable(cell)
	}
	_, _ = fmt.Fprintln(w, strings.Join(cells, "\t"))
}

func localListCommand(a *app) *cobra.Command {
	var asJSON bool
	search := localfile.Search{Limit: -1}
	cmd := &cobra.Command{
		Use: "list [WORDS]", Short: "List the records, or those that have some words", Args: takes(0, math.MaxInt),
		RunE: a.withLocal(func(ctx context.Context, l localWork, words []string) error {
			search.Text = strings.Join(words, " ")
			records, total, err := l.file.Search(ctx, search)
			if err != nil {
				return err
			}
			if total == 0 {
				a.say("The local file has no such record.")
			}
			return l.print(asJSON, append([]*localfile.Record{}, records...), func(w io.Writer) {
				for _, r := range records {
					printRow(w, r.ID, r.Heading, string(r.Type), standing(r))
				}
			})
		}),
	}
	cmd.Flags().BoolVar(&search.OutOfUse, "out-of-use", false, "list the merged, replaced and withdrawn records instead")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func localShowCommand(a *app) *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use: "show ID", Short: "Show a record, with its history", Args: takes(1, 1),
		RunE: a.withLocal(func(ctx context.Context, l localWork, args []string) error {
			r, err := l.file.Get(ctx, args[0])
			if err != nil {
				return err
			}
			return l.print(asJSON, r, func(w io.Writer) { printLocalRecord(w, r) })
		}),
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func printLocalRecord(w io.Writer, r localfile.Whole) {
	lines := func(label string, texts ...string) {
		for _, text := range texts {
			if text != "" {
				_, _ = fmt.Fprintf(w, "%-8s %s\n", label, printable(text))
			}
		}
	}
	lines("Heading", r.Heading)
	lines("Id", r.ID)
	lines("URI", r.URI)
	lines("Type", string(r.Type))
	lines("Status", standing(r.Record))
	lines("From", r.Birth)
	lines("To", r.Death)
	lines("Variant", r.Forms()[1:]...)
	lines("Source", r.Sources...)
	lines("Link", r.Draft().Links...)
	lines("Note", r.Note)
	for _, merged := range r.Absorbed {
		lines("Merged", merged.String())
	}
	for _, c := range r.History {
		lines("History", strings.TrimSuffix(fmt.Sprintf("%s %s, by %s. %s",
			c.At.Local().Format(time.DateTime), c.Action, cmp.Or(c.Who, "somebody"), strings.Join(c.Details, " | ")), ". "))
	}
}

// localProposal is an entry of what check --json prints.
type localProposal struct {
	ID           string                `json:"id"`
	Heading      string                `json:"heading"`
	OtherID      string                `json:"otherId"`
	OtherHeading string                `json:"otherHeading"`
	Authority    authorities.Authority `json:"authority"`
	Sure         bool                  `json:"sure"`
	Probability  float64               `json:"probability"`
	Reason       string                `json:"reason"`
}

type localFindings struct {
	Checked    int             `json:"checked"`
	Proposals  []localProposal `json:"proposals"`
	Duplicates []localProposal `json:"duplicates"`
}

func localCheckCommand(a *app) *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "check",
		Short: "List the records that a publisher may since have established, and likely duplicates",
		Long: "Check searches the loaded authorities with each local record, and with its sources as evidence.\n" +
			"It changes nothing. Answer a proposal with link, replace, merge or dismiss.",
		Args: takes(0, 0),
		RunE: a.withLocal(func(ctx context.Context, l localWork, _ []string) error {
			found, err := l.check(ctx)
			if err != nil {
				return err
			}
			err = l.print(asJSON, found, func(w io.Writer) {
				for _, p := range append(found.Proposals, found.Duplicates...) {
					printRow(w, p.ID, p.Heading, map[bool]string{true: "is", false: "may be"}[p.Sure], p.OtherID, p.OtherHeading, p.Reason)
				}
			})
			l.sayFindings(found)
			return err
		}),
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func (l localWork) check(ctx context.Context) (found localFindings, err error) {
	if l.view.Sample() {
		l.say("%s", sampleNotice)
	}
	progress := l.newProgress()
	defer progress.close()
	found.Checked, err = l.file.Check(ctx, localfile.CheckOptions{All: true, OnProgress: func(done, total int) {
		progress.show(step{label: "checking", done: int64(done), total: int64(total), unit: "records"})
	}})
	if err != nil {
		return found, err
	}
	for duplicates, into := range map[bool]*[]localProposal{false: &found.Proposals, true: &found.Duplicates} {
		proposals, _, err := l.file.Proposals(ctx, l.view, duplicates, 0, -1)
		if err != nil {
			return found, err
		}
		*into = []localProposal{}
		for _, p := range proposals {
			*into = append(*into, localProposal{p.Record.ID, p.Record.Heading, p.Other.ID, p.Other.Heading, p.Other.Authority, p.Sure, p.Probability, p.Reason})
		}
	}
	return found, nil
}

func (l localWork) sayFindings(found localFindings) {
	l.say("Checked %s against %s: %s, %s. Nothing was changed.", counted(int64(found.Checked), "record"), cmp.Or(localfile.Searched(l.view), "no publisher's file"),
		counted(int64(len(found.Proposals)), "proposal"), counted(int64(len(found.Duplicates)), "likely duplicate"))
	if len(found.Proposals) > 0 {
		l.say("To accept a proposal: authrecon local link ID OTHER, or authrecon local replace ID OTHER.")
	}
	if len(found.Duplicates) > 0 {
		l.say("To join duplicates: authrecon local merge ID INTO.")
	}
	if len(found.Proposals)+len(found.Duplicates) > 0 {
		l.say("If the two are not the same: authrecon local dismiss ID OTHER.")
	}
}
