package dump

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/dump/internal/model"
	"authrecon/authorities/dump/internal/unpack"
	"authrecon/internal/vocabulary"
)

// Input is a dump to read: any stream, or an *os.File, which may be a folder.
type Input struct {
	// Name is for messages and the report.
	Name   string
	Reader io.Reader
}

// Report describes an input that was read to its end.
type Report struct {
	Name string `json:"name"`
	// Bytes and SHA256 are of the input as given, before unpacking. For a folder
	// they are of its files, joined in order of name.
	Bytes  int64  `json:"bytes"`
	SHA256 string `json:"sha256"`
	// Modified is the date of the file or of a folder's newest, or zero for a stream.
	Modified time.Time `json:"modified,omitzero"`
	// Skipped counts the lines that could not be read, and the records that were left out as another authority's.
	Skipped int64 `json:"skippedLines"`
	// SkippedMembers counts the files in an archive that held nothing to load.
	SkippedMembers int64 `json:"skippedMembers,omitempty"`
	// Authorities are those whose records the input holds.
	Authorities []authorities.Authority `json:"authorities"`
	// Links and Redirects are those for which it holds these apart from any heading.
	Links     []authorities.Authority `json:"links,omitempty"`
	Redirects []authorities.Authority `json:"redirects,omitempty"`
}

// fileReading is the state of one input, which may hold several members.
type fileReading struct {
	collector *Collector
	report    Report
	// member names the input, or the file within it that is being read.
	member string
	// checked is set while that lies in packing with a checksum.
	checked bool
	packed  *unpack.Input
	// firstOdd is why the first member was skipped.
	firstOdd error
	memberReading
}

// memberReading is the state of one unpacked text.
type memberReading struct {
	// statements counts all that was read, and skipped the bad, in units of unit.
	statements, skipped int64
	unit                string
	firstSkip           Skip
	// hasRecords is set once the text has shown records, or that it rightly has none.
	hasRecords bool
	// foreign is a record that belongs to no authority we know, and leftOut counts them.
	foreign string
	leftOut int64
	// concepts is set by a SKOS concept for which there is no authority.
	concepts bool
	// linkedElsewhere is set by one of LC's links to a file that we do not know.
	linkedElsewhere bool
	// links and redirects are the authorities for which it gave rows.
	links, redirects []authorities.Authority
	// held counts its records by authority, and framed is set if they came in LC's frames.
	held   map[authorities.Authority]int64
	framed bool
	// changed is the day of the newest change to any of them, and changedText the same as the member writes it.
	changed     time.Time
	changedText string
}

// Read takes in one input, whose packing, syntax and authority are detected
// from its content. After an error the Collector must be abandoned: an input
// that is cut short, mostly unreadable or without records is never half loaded.
func (c *Collector) Read(ctx context.Context, in Input) (Report, error) {
	if err := c.options.check(); err != nil {
		return Report{}, err
	}
	f := &fileReading{collector: c, report: Report{Name: in.Name}, member: in.Name}
	packed := &unpack.Input{Scratch: c.options.Scratch, OnRead: c.options.OnRead, Member: &f.member, Checked: &f.checked, Text: f.skippingOdd(f.readText), Workbook: f.skippingOdd(f.readWorkbook)}
	f.packed = packed
	err := packed.Read(ctx, in.Reader)
	f.report.Bytes, f.report.SHA256, f.report.Modified = packed.Bytes, packed.SHA256, packed.Modified
	switch {
	case ctx.Err() != nil:
		return Report{}, context.Cause(ctx)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return Report{}, fmt.Errorf("%s is cut short (%w); download it again", f.member, err)
	case unpack.IsCorrupt(err):
		return Report{}, fmt.Errorf("%s is damaged (%w); download it again", f.member, err)
	case err != nil:
		return Report{}, fmt.Errorf("%s: %w", f.member, err)
	case len(f.report.Authorities)+len(f.report.Links)+len(f.report.Redirects) == 0:
		return Report{}, cmp.Or(f.firstOdd, fmt.Errorf("%s: %w", in.Name, errNoRecords))
	}
	return f.report, nil
}

var errNoRecords = errors.New("it holds no authority records; check that it is a dump from LC, FAST or VIAF")

// readText reads one unpacked member in the syntax that its start shows.
func (f *fileReading) readText(text *bufio.Reader) error {
	if gettyHistory.MatchString(f.member) {
		return f.saw("aat")
	}
	if gettyTest.MatchString(f.member) {
		f.skipMember(errGettyTest)
		return nil
	}
	head, err := text.Peek(unpack.SniffSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	read, err := f.readerFor(head)
	if err != nil {
		return err
	}
	if gettyPart.Match(head) {
		return f.readMember(func(text *bufio.Reader) error {
			if err := cmp.Or(read(text), f.checkMostlyBad()); err != nil {
				return err
			}
			return f.saw("aat")
		}, text)
	}
	return f.readMember(read, text)
}

func (f *fileReading) readMember(read reader, text *bufio.Reader) error {
	f.memberReading = memberReading{unit: "line"}
	f.collector.members++
	declared := len(f.report.Authorities)
	if err := read(text); err != nil {
		return err
	}
	if err := cmp.Or(f.checkMostlyBad(), f.dropStrays(declared)); err != nil {
		return err
	}
	f.dateAuthorities()
	switch {
	case f.hasRecords && f.leftOut > 0:
		f.report.Skipped += f.leftOut
		f.notify(Skip{File: f.member, Reason: fmt.Sprintf("records of no authority that is known (%d, such as %q); "+
			"with --authority NAME the file loads as an authority of its own", f.leftOut, f.foreign)})
		return nil
	case f.hasRecords:
		return nil
	case len(f.links)+len(f.redirects) > 0:
		return f.keepRows()
	case f.foreign != "":
		return fmt.Errorf("it has records such as %q, which are not of a known authority (%s); "+
			"to load them as an authority of their own, name it with --authority NAME", f.foreign, vocabulary.Joined(", "))
	case f.concepts && f.local() == "":
		return errors.New("it is a SKOS vocabulary; give it a name, such as its MARC source code, with --authority NAME")
	case f.linkedElsewhere:
		return errors.New("it holds LC's external links, but none that equates a record with one in FAST, VIAF, Wikidata, ISNI or ORCID")
	}
	return errNoRecords
}

// earlyVerdict is the number of bad lines after which a mostly bad file is
// given up, without reading the gigabytes that follow.
const earlyVerdict = 10_000

// Skip counts and reports a bad line.
func (f *fileReading) Skip(line int64, reason error) error {
	skip := Skip{File: f.member, Unit: f.unit, Line: line, Reason: reason.Error()}
	if f.skipped == 0 {
		f.firstSkip = skip
	}
	f.skipped++
	f.report.Skipped++
	f.notify(skip)
	if f.skipped < earlyVerdict {
		return nil
	}
	return f.checkMostlyBad()
}

func (f *fileReading) notify(skip Skip) {
	if onSkip := f.collector.options.OnSkip; onSkip != nil {
		onSkip(skip)
	}
}

// leaveOut counts a sound record that belongs to no authority we know.
func (f *fileReading) leaveOut(id string) {
	f.foreign, f.leftOut = cmp.Or(f.foreign, id), f.leftOut+1
}

func (f *fileReading) checkMostlyBad() error {
	if 2*f.skipped <= f.statements {
		return nil
	}
	return fmt.Errorf("most of it cannot be read (%d of %d %ss; %s); check that it is the file as published",
		f.skipped, f.statements, f.unit, f.firstSkip.detail())
}

// saw notes that the input holds records of the authority.
func (f *fileReading) saw(a authorities.Authority) error {
	if f.held == nil {
		f.held = map[authorities.Authority]int64{}
	}
	if f.held[a]++; f.isUnwanted(a) {
		if f.held[a] < earlyVerdict {
			return nil
		}
		return f.checkMostlyUnwanted()
	}
	if f.hasRecords = true; !f.collector.options.divertsToLinks(a) {
		return f.declare(&f.report.Authorities, a)
	}
	f.collector.keptRows[f.collector.members] = true
	return f.declare(&f.report.Links, a)
}

// declare enters the authority in one of the report's lists.
func (f *fileReading) declare(list *[]authorities.Authority, a authorities.Authority) error {
	if slices.Contains(*list, a) {
		return nil
	}
	if f.isUnwanted(a) {
		return f.errUnwanted(a)
	}
	*list = append(*list, a)
	return nil
}

// add takes a whole record from a reader.
func (f *fileReading) add(r *authorities.Record) error {
	model.Tidy(r)
	return f.addTidy(r)
}

func (f *fileReading) addTidy(r *authorities.Record) error {
	if err := f.saw(r.Authority); err != nil {
		return err
	}
	return f.collector.add(r, f.collector.members)
}

// Size is the number of bytes that OnRead will count to, or 0 for a stream.
func (in Input) Size() int64 { return unpack.Size(in.Reader) }
