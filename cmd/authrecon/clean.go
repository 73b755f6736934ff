package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"authrecon/index"
	"authrecon/internal/exportname"
	"authrecon/internal/table"
	"authrecon/internal/wire"
	"authrecon/reconcile/clean"
	"authrecon/reconcile/profile"
)

type cleanFlags struct {
	output, report, records, decisions, profile string
	// input is the file or folder to clean, and folder the same if it is one.
	input, folder string
	dryRun        bool
	options       clean.Options
	review        reviewFlags
}

func cleanCommand(a *app) *cobra.Command {
	var f cleanFlags
	cmd := &cobra.Command{
		Use:   "clean -o OUT IN",
		Short: "Write an export back with authorised headings and links, and report what needs a person",
		Long: "Clean reads CSV, tab-delimited text, xlsx, a plain list, Dublin Core, MODS, EAD or MARC, and writes the same format.\n" +
			"A folder or a zip of such files is one job, with one report.\n" +
			"Only sure matches, safe fixes and your decisions change a value. The input is never overwritten.",
		Example: "  authrecon clean --report review.csv -o clean.csv export.csv\n" +
			"  authrecon clean --decisions review.csv -o clean.csv export.csv\n" +
			"  authrecon clean --dry-run --column \"Sponsor=name\" export.txt",
	}
	policy := addPolicyFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, files []string) error {
		if files = expand(files); len(files) != 1 {
			return errors.New("give one file or folder to clean: authrecon clean -o clean.csv export.csv")
		}
		f.options.Policy = policy.policy
		return a.clean(cmd.Context(), files[0], f)
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "the `file` or folder to write, or - for standard output")
	flags.StringVar(&f.report, "report", "", "write each distinct value, with a column for your decision, to this CSV `file`")
	flags.StringVar(&f.records, "authority-records", "", "write a brief MARC authority record for each matched heading to this `file`: .mrc, .xml or .mrk")
	flags.StringVar(&f.decisions, "decisions", "", "a report `file` in which you have filled in decisions")
	flags.StringVar(&f.profile, "profile", "", "a built-in profile's `name` or a profile file; see authrecon profiles")
	flags.BoolVar(&f.dryRun, "dry-run", false, "show the changes, and write no cleaned file")
	flags.BoolVar(&f.options.AnyLanguage, "any-language", false, "match terms that the file tags as another language than English, too")
	flags.BoolVar(&f.options.NoLinks, "no-links", false, "add no link or status columns, attributes or subfields, as for re-import")
	flags.BoolVar(&f.options.AddFAST, "add-fast", false, "add the FAST headings of each subject, with their links")
	flags.BoolVar(&f.options.ChangedOnly, "changed-only", false, "write only the records or rows that changed; from a folder, only the files that changed")
	flags.IntVar(&f.options.BatchSize, "batch-size", 0, "divide MARC and tables into numbered files of at most this `number` of records or rows")
	f.review.add(cmd)
	addReadingFlags(cmd, &f.options)
	return cmd
}

// addReadingFlags adds the flags that say how an export is read.
func addReadingFlags(cmd *cobra.Command, options *clean.Options) {
	flags := cmd.Flags()
	flags.StringArrayVar(&options.Columns, "column", nil,
		"map a column, as `COLUMN=KIND`; KIND is name, subject, place, genre, title, date, ignore or a profile's field (repeats)")
	flags.StringArrayVar(&options.Authorities, "authority", nil, "search only these `names`, such as lcsh,lcnaf, or for one column COLUMN=lcsh (repeats)")
	flags.StringVar(&options.Separator, "separator", "", "the `text` between values in a cell, or none (default: found out)")
	flags.StringVar(&options.Delimiter, "delimiter", "", "the `character` between cells, or tab, or none (default: found out)")
	flags.StringVar(&options.Encoding, "encoding", "", "the file's encoding, by a `name` such as windows-1250 (default: found out)")
	flags.StringVar(&options.Sheet, "sheet", "", "the `name` of the workbook's sheet (default: the first with names or subjects)")
}

func (a *app) clean(ctx context.Context, input string, f cleanFlags) (err error) {
	if f.dryRun {
		f.output = ""
	}
	if f.input = input; isFolder(input) {
		f.folder = input
	}
	if err := f.checkPaths(input); err != nil {
		return err
	}
	if f.profile != "" {
		if f.options.Profile, err = profile.Load(f.profile); err != nil {
			return err
		}
	}
	if f.decisions != "" {
		if f.options.Decisions, err = readDecisions(f.decisions); err != nil {
			return err
		}
		if f.options.Decisions.Len() == 0 {
			a.say("%s has no decisions: its decision column is empty.", f.decisions)
		}
	}
	file, closeInput, err := a.openExport(input)
	if err != nil {
		return err
	}
	defer closeInput()
	if err := a.useCollection(ctx, &f); err != nil {
		return err
	}
	changes := bufio.NewWriter(a.stdout)
	if f.dryRun {
		f.options.OnChange = func(c clean.Change) {
			_, _ = fmt.Fprintln(changes, printable(fmt.Sprintf("%s, %s: %s -> %s", c.Place, c.Field, c.Before, c.After))) // Flush has the error
		}
	}
	result, err := a.runClean(ctx, file, f)
	if err = cmp.Or(err, changes.Flush()); err != nil {
		return err
	}
	a.sayCleanSummary(result.Summary, f)
	return nil
}

// runClean puts the files in place only when both are whole.
func (a *app) runClean(ctx context.Context, file clean.File, f cleanFlags) (*clean.Result, error) {
	name := f.output
	if f.writesSeveral() {
		name = "-" // a zip, which is never committed, but unpacked
	}
	out, err := newPendingFile(name, a.stdout)
	if err != nil {
		return nil, err
	}
	defer out.discard()
	records, err := newPendingFile(f.records, a.stdout)
	if err != nil {
		return nil, err
	}
	defer records.discard()
	report, err := newPendingFile(f.report, a.stdout)
	if err != nil {
		return nil, err
	}
	defer report.discard()
	view, err := a.openView(ctx)
	if err != nil {
		return nil, err
	}
	defer view.Close()

	progress := a.newProgress()
	defer progress.close()
	f.options.OnProgress = progress.showCleaning
	job, err := clean.Open(ctx, file, f.options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w%s", file.Name, err, flagHint(err))
	}
	plan := job.PlanFor(view)
	if plan.Format == "zip" && f.folder == "" && f.writesSeveral() {
		return nil, errors.New("the batches of a zip are written as a zip; give -o a name that ends in .zip")
	}
	progress.say("%s", describePlan(file.Name, plan))
	result, err := job.Run(ctx, view, out)
	if err != nil {
		return nil, fmt.Errorf("%w%s", err, flagHint(err))
	}
	if f.review.sort(result); f.report != "" {
		err = result.WriteReport(report)
	}
	if f.records != "" && err == nil {
		err = wire.WriteBriefRecords(records, view, result.Values, wire.SyntaxFor(f.records))
	}
	if err = cmp.Or(err, context.Cause(ctx)); err != nil {
		return nil, err
	}
	commit := out.commit
	if f.writesSeveral() {
		files, err := f.unpack(ctx, out.temporary)
		if err != nil {
			return nil, err
		}
		defer files.discard()
		commit = func() error { return files.commit(progress.say) }
	}
	if err := cmp.Or(report.commit(), records.commit()); err != nil {
		return nil, err
	}
	return result, commit()
}

func (p *progress) showCleaning(at clean.Progress) {
	p.show(step{label: at.Stage, done: int64(at.Done), total: int64(at.Total), unit: cleanUnits[at.Stage]})
}

var cleanUnits = map[string]string{"reading": "items", "matching": "values", "comparing": "items", "writing": "items"}

// flagHint names the flag or command for what a message, which the service shows too, asks for.
func flagHint(err error) string {
	if _, unknown := errors.AsType[table.UnknownEncodingError](err); unknown {
		return " (see --encoding in authrecon clean --help)"
	} else if errors.Is(err, clean.ErrNoColumns) {
		return ` (add --column "COLUMN=name" or --column "COLUMN=subject")`
	} else if errors.Is(err, index.ErrNotLoaded) {
		return " (see authrecon fetch --help, or authrecon load --help)"
	}
	return ""
}

func (f cleanFlags) checkPaths(input string) error {
	switch {
	case f.output == "" && !f.dryRun:
		return errors.New("name the cleaned file with -o, or see the changes first with --dry-run")
	case f.options.BatchSize > 0 && f.output == "-":
		return errors.New("batches are files of their own; name the first part of their names with -o, such as -o clean.mrc")
	case sameFile(f.output, input) || sameFile(f.report, input):
		return fmt.Errorf("%s is the input, which is never overwritten; choose another name", input)
	case sameFile(f.output, f.report) || f.report == "-" && (f.output == "-" || f.dryRun):
		return errors.New("the report and the cleaned file would be written to the same place; choose another name")
	case sameFile(f.output, f.decisions) || sameFile(f.output, f.profile) || sameFile(f.report, f.profile):
		return errors.New("the output would overwrite the decisions or the profile; choose another name")
	case f.records == "-" || slices.ContainsFunc([]string{input, f.output, f.report, f.decisions, f.profile}, func(name string) bool { return sameFile(f.records, name) }):
		return errors.New("the authority records need a file of their own; choose another name")
	case isWorkbookName(f.report):
		return errors.New("the report is CSV, which any spreadsheet opens; give it a name that ends in .csv")
	case f.folder != "":
		return cmp.Or(f.checkFolders(input), f.checkEarlierReport())
	case f.options.BatchSize > 0 && exportname.IsZip(f.output):
	case isWorkbookName(f.output) != isWorkbookName(input) && filepath.Ext(f.output) != "" && filepath.Ext(input) != "":
		return fmt.Errorf("the cleaned file has the format of the input; give it a name that ends in %s", filepath.Ext(input))
	}
	return f.checkEarlierReport()
}

// checkEarlierReport keeps a new report from replacing somebody's work.
func (f cleanFlags) checkEarlierReport() error {
	if info, _ := os.Stat(f.report); info == nil || !info.Mode().IsRegular() || info.Size() == 0 || sameFile(f.report, f.decisions) {
		return nil
	}
	earlier, err := readDecisions(f.report)
	if err != nil {
		return fmt.Errorf("%s exists, and is not a report that can be replaced without loss; choose another name, or delete it", f.report)
	}
	if given, _ := readDecisions(f.decisions); f.review.collection == "" && !given.Includes(earlier) { // a collection is asked later
		return fmt.Errorf("%s holds notes or decisions that would be lost; pass it as --decisions too, or choose another name for the report", f.report)
	}
	return nil
}

func isWorkbookName(name string) bool {
	return strings.HasPrefix(strings.ToLower(filepath.Ext(name)), ".xls")
}

// sameFile sees through links and, for files that exist, letter case.
func sameFile(a, b string) bool {
	if a == "" || b == "" || a == "-" || b == "-" {
		return false
	}
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return os.SameFile(infoA, infoB) && infoA.Mode().IsRegular()
	}
	absA, errA := filepath.Abs(a)
	absB, errB := filepath.Abs(b)
	return errA == nil && errB == nil && absA == absB
}

func readDecisions(name string) (*clean.Decisions, error) {
	file, err := os.Open(name) //nolint:gosec // the user names the file
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return clean.ReadDecisions(file)
}

// openExport keeps a copy of standard input or a pipe, because a file is read more than once.
func (a *app) openExport(name string) (clean.File, func(), error) {
	in, shown := a.stdin, "standard input"
	if name != "-" {
		file, err := os.Open(name) //nolint:gosec // the user names the file
		if err != nil {
			return clean.File{}, nil, err
		}
		closeFile := func() { _ = file.Close() }
		info, err := file.Stat()
		if err == nil && info.Mode().IsRegular() {
			return clean.File{Name: filepath.Base(name), Data: file, Size: info.Size()}, closeFile, nil
		}
		defer closeFile()
		if err != nil {
			return clean.File{}, nil, err
		} else if info.IsDir() {
			return openFolder(name)
		}
		in, shown = file, filepath.Base(name)
	}
	spool, err := newPendingFile("-", io.Discard)
	if err != nil {
		return clean.File{}, nil, err
	}
	size, err := io.Copy(spool, in)
	if err != nil {
		spool.discard()
		return clean.File{}, nil, err
	}
	return clean.File{Name: shown, Data: spool.temporary, Size: size}, spool.discard, nil
}
