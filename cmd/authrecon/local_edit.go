package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/mattn/go-isatty"
	"github.com/spf13/cobra"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/localfile"
	"authrecon/reconcile"
)

// draftFlags say what a record is to have. One that is not given changes nothing.
type draftFlags struct {
	isGiven func(flag string) bool
	given   localfile.Draft
	// dropped are variants, sources and links to take off.
	dropped []string
}

func addDraftFlags(cmd *cobra.Command) *draftFlags {
	f, flags := &draftFlags{isGiven: cmd.Flags().Changed}, cmd.Flags()
	flags.StringVar((*string)(&f.given.Type), "type", "", "the `type`: person, family, corporate, meeting, place, topic, genre, title, event or period")
	flags.StringArrayVar(&f.given.Variants, "variant", nil, "add another `form` that leads to it; can be repeated")
	flags.StringVar(&f.given.Birth, "birth", "", "the `date` of birth or of the start, such as 1871, 1871-05-17 or 1871~")
	flags.StringVar(&f.given.Death, "death", "", "the `date` of death or of the end")
	flags.StringVar(&f.given.Note, "note", "", "a `text` for colleagues")
	flags.StringArrayVar(&f.given.Sources, "source", nil, "add an `item` that has it, as \"Title, 1926 (as photographer)\"; can be repeated")
	flags.StringArrayVar(&f.given.Links, "link", nil, "add the `id` or URI of the same in another file; can be repeated")
	flags.BoolVar(&f.given.Preferred, "preferred", false, "use this form in place of the linked record's; --preferred=false ends that")
	return f
}

func (f *draftFlags) apply(d *localfile.Draft) {
	texts := map[string][2]*string{
		"type": {(*string)(&d.Type), (*string)(&f.given.Type)}, "birth": {&d.Birth, &f.given.Birth},
		"death": {&d.Death, &f.given.Death}, "note": {&d.Note, &f.given.Note},
	}
	for name, text := range texts {
		if f.isGiven(name) {
			*text[0] = *text[1]
		}
	}
	if f.isGiven("preferred") {
		d.Preferred = f.given.Preferred
	}
	d.Variants = append(slices.DeleteFunc(d.Variants, f.drops), f.given.Variants...)
	d.Sources = append(slices.DeleteFunc(d.Sources, f.drops), f.given.Sources...)
	d.Links = append(slices.DeleteFunc(d.Links, f.drops), f.given.Links...)
}

func (f *draftFlags) drops(held string) bool {
	return slices.ContainsFunc(f.dropped, func(text string) bool { return isSameEntry(text, held) })
}

// isSameEntry takes a link in any spelling.
func isSameEntry(typed, held string) bool {
	link, err := localfile.ParseLink(typed)
	heldLink, _ := localfile.ParseLink(held)
	return typed == held || err == nil && link == heldLink
}

func localAddCommand(a *app) *cobra.Command {
	var list string
	var force bool
	cmd := &cobra.Command{
		Use:   "add [--type TYPE] HEADING",
		Short: "Establish a local heading, and print its id",
		Long:  "Add takes the heading as you type it. It first tells what breaks the conventions, and which records it may duplicate.",
		Args:  takes(1, 1),
	}
	flags := addDraftFlags(cmd)
	cmd.Flags().StringVar(&list, "list", "", "the `name` of an adopted list to add it to")
	cmd.Flags().BoolVar(&force, "force", false, "do not ask, and establish it even if a loaded record has the same form")
	cmd.RunE = a.withLocal(func(ctx context.Context, l localWork, args []string) error {
		d := localfile.Draft{Heading: args[0], List: authorities.Authority(strings.ToLower(list))}
		if flags.apply(&d); d.Type == "" {
			d.Type = localfile.LikelyType(d.Heading, "")
			a.say("Note: the type is taken to be %s; give another with --type.", d.Type)
		}
		similar, err := l.preview(ctx, "", d)
		if err == nil && !force {
			err = l.confirmNew(d, similar)
		}
		if err != nil {
			return err
		}
		ids, err := l.file.Establish(ctx, l.who, d)
		for _, id := range ids {
			_, printErr := fmt.Fprintln(a.stdout, id)
			err = cmp.Or(err, printErr)
		}
		return err
	})
	return cmd
}

// preview tells what is wrong with a draft, and gives the records that it may duplicate.
func (l localWork) preview(ctx context.Context, id string, d localfile.Draft) ([]reconcile.Candidate, error) {
	p, err := l.file.Preview(ctx, l.view, id, d)
	if err != nil {
		return nil, err
	}
	if p.Refusal != "" {
		return nil, errors.New(p.Refusal)
	}
	for _, finding := range p.Findings {
		if better := cmp.Or(finding.Fix, finding.Suggestion); better != "" {
			finding.Message += " Perhaps: " + better
		}
		l.say("Note: %s", printable(finding.Message))
	}
	if p.Unsearched != "" && id == "" {
		l.say("Note: %s Once that is loaded, authrecon local check will tell.", p.Unsearched)
	}
	for _, c := range p.Similar {
		l.say("It may duplicate %s in %s: %s. %s", c.ID, c.Authority.Title(), printable(c.Heading), printable(c.Reason))
	}
	return p.Similar, nil
}

// confirmNew asks a person at a terminal about any likely duplicate. A script is stopped only by one with the same form.
func (l localWork) confirmNew(d localfile.Draft, similar []reconcile.Candidate) error {
	if in, ok := l.stdin.(*os.File); ok && isatty.IsTerminal(in.Fd()) && len(similar) > 0 {
		_, _ = fmt.Fprint(l.stderr, "Establish it all the same? [y/N] ")
		answer, _ := bufio.NewReader(in).ReadString('\n')
		if !strings.HasPrefix(strings.ToLower(strings.TrimSpace(answer)), "y") {
			return errors.New("nothing was established")
		}
		return nil
	}
	for _, c := range similar {
		if slices.ContainsFunc(c.Record.Forms(), func(form string) bool { return headings.NACO(form, true) == headings.NACO(d.Heading, true) }) {
			return fmt.Errorf("%s (%s) already has this form. Use that record, tell the two apart with a date or a qualifier, or add --force", c.ID, c.Heading)
		}
	}
	return nil
}

func localEditCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "edit ID [HEADING]",
		Short: "Change a record; an old heading stays as a variant",
		Args:  takes(1, 2),
	}
	flags := addDraftFlags(cmd)
	cmd.Flags().StringArrayVar(&flags.dropped, "drop", nil, "take off the variant, source or link with this `text`; can be repeated")
	cmd.RunE = a.withLocal(func(ctx context.Context, l localWork, args []string) error {
		old, err := l.file.Get(ctx, args[0])
		if err != nil {
			return err
		}
		d := old.Draft()
		for _, text := range flags.dropped {
			if !slices.ContainsFunc(slices.Concat(d.Variants, d.Sources, d.Links), func(held string) bool { return isSameEntry(text, held) }) {
				return fmt.Errorf("%s has no variant, source or link %q", old.Record, text)
			}
		}
		if flags.apply(&d); len(args) > 1 {
			d.Heading = args[1]
			if _, err := l.preview(ctx, old.ID, d); err != nil {
				return err
			}
		}
		return l.sayResult(ctx, old.ID, l.file.Edit(ctx, l.who, old.ID, old.Revision, func(now *localfile.Draft) { *now = d }))
	})
	return cmd
}

// sayResult tells how a record stands after a change, unless that has failed.
func (l localWork) sayResult(ctx context.Context, id string, failure error) error {
	if failure != nil {
		return failure
	}
	r, err := l.file.Get(ctx, id)
	if err == nil {
		l.say("%s: %s", printable(r.String()), standing(r.Record))
	}
	return err
}

// standing is a record's status, with where it leads.
func standing(r *localfile.Record) string {
	text := string(r.Status())
	switch r.Status() {
	case localfile.Merged:
		return text + " into " + r.Successors[0]
	case localfile.Replaced:
		return text + " by " + r.Successors[0]
	case localfile.InUse, localfile.Withdrawn:
	}
	for _, link := range r.Links {
		text += ", linked to " + link.ID
	}
	if r.Preferred {
		text += ", preferred"
	}
	return text
}

// localChangeCommand is a subcommand that changes the record named by its first argument.
func localChangeCommand(a *app, use, short string, change func(ctx context.Context, l localWork, args []string) error) *cobra.Command {
	count := len(strings.Fields(use)) - 1
	return &cobra.Command{
		Use: use, Short: short, Args: takes(count, count),
		RunE: a.withLocal(func(ctx context.Context, l localWork, args []string) error {
			return l.sayResult(ctx, args[0], change(ctx, l, args))
		}),
	}
}

func localMergeCommand(a *app) *cobra.Command {
	return localChangeCommand(a, "merge ID INTO", "Merge a record into another, to which its id and forms then lead",
		func(ctx context.Context, l localWork, args []string) error {
			return l.file.Merge(ctx, l.who, args[0], args[1])
		})
}

func localWithdrawCommand(a *app) *cobra.Command {
	return localChangeCommand(a, "withdraw ID", "Take a record out of use; its id is never given again",
		func(ctx context.Context, l localWork, args []string) error {
			return l.file.Withdraw(ctx, l.who, args[0])
		})
}

func localRestoreCommand(a *app) *cobra.Command {
	cmd := localChangeCommand(a, "restore ID", "Undo a record's merge, replacement or withdrawal",
		func(ctx context.Context, l localWork, args []string) error {
			return l.file.Restore(ctx, l.who, args[0])
		})
	cmd.SuggestFor = []string{"undo", "unmerge"}
	return cmd
}

func localLinkCommand(a *app) *cobra.Command {
	var preferred bool
	cmd := localChangeCommand(a, "link ID OTHER", "Link a record to a publisher's, whose heading is then used",
		func(ctx context.Context, l localWork, args []string) error {
			return l.file.Link(ctx, l.who, args[0], args[1], preferred)
		})
	cmd.Flags().BoolVar(&preferred, "preferred", false, "go on using the local heading")
	return cmd
}

func localReplaceCommand(a *app) *cobra.Command {
	return localChangeCommand(a, "replace ID OTHER", "Take a record out of use, and lead its id and forms to a publisher's",
		func(ctx context.Context, l localWork, args []string) error {
			return l.file.Replace(ctx, l.who, args[0], args[1])
		})
}

func localDismissCommand(a *app) *cobra.Command {
	return localChangeCommand(a, "dismiss ID OTHER", "Say that two records are not the same, so that check stops proposing it",
		func(ctx context.Context, l localWork, args []string) error {
			return l.file.TellApart(ctx, args[0], args[1], true)
		})
}
