package dump

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"

	"authrecon/authorities"
	"authrecon/authorities/dump/internal/unpack"
	"authrecon/internal/vocabulary"
)

// skippingOdd passes over a member of an archive in which read finds no record, so that it cannot fail the load of the others.
// Damage to the archive, and a fault in a member that does hold records, still do.
func (f *fileReading) skippingOdd(read reader) reader {
	return func(text *bufio.Reader) error {
		f.memberReading = memberReading{}
		err := read(text)
		_, diskFault := errors.AsType[*fs.PathError](err)
		maybeCut := errors.Is(err, io.ErrUnexpectedEOF) && !f.checked
		if err == nil || !f.packed.Archived || f.hasRecords || diskFault || maybeCut || unpack.IsCorrupt(err) {
			return err
		}
		if _, err := io.Copy(io.Discard, text); err != nil {
			return err
		}
		f.report.Skipped -= f.skipped // it counts once, as a member
		f.skipMember(err)
		return nil
	}
}

func (f *fileReading) skipMember(reason error) {
	if f.report.SkippedMembers++; f.firstOdd == nil {
		f.firstOdd = fmt.Errorf("%s: %w", f.member, reason)
	}
	f.notify(Skip{File: f.member, Reason: "this file was skipped, because " + reason.Error(), Notice: true})
}

// stray stands for the records of an authority in a member that is another's dump.
type stray struct {
	authority authorities.Authority
	member    uint32
}

func (c *Collector) isKept(a authorities.Authority, member uint32) bool {
	return len(c.strays) == 0 || !c.strays[stray{a, member}]
}

func (f *fileReading) isUnwanted(a authorities.Authority) bool {
	want := f.collector.options.Authority
	return want != "" && a != want
}

func (f *fileReading) errUnwanted(a authorities.Authority) error {
	return fmt.Errorf("it holds %s records, not %s; leave out --authority, which is detected from the content", a, f.collector.options.Authority)
}

func (f *fileReading) checkMostlyUnwanted() error {
	for _, a := range slices.Sorted(maps.Keys(f.held)) {
		if f.isUnwanted(a) && f.held[a] > f.held[f.collector.options.Authority] {
			return f.errUnwanted(a)
		}
	}
	return nil
}

// isStray reports whether the member's records of an authority got into another's dump, as a children's heading has among LC's subjects.
// Loading them would put them in the place of their whole vocabulary.
func (f *fileReading) isStray(a authorities.Authority) bool {
	outnumbered := int64(100)
	if vocabulary.Of(a).OnRequest {
		outnumbered = 1
	}
	return f.isUnwanted(a) || f.framed && f.held[a]*outnumbered < slices.Max(slices.Collect(maps.Values(f.held)))
}

// dropStrays counts and reports them. Earlier members have declared this many of the report's authorities.
func (f *fileReading) dropStrays(declared int) error {
	if err := f.checkMostlyUnwanted(); err != nil {
		return err
	}
	for _, a := range slices.Sorted(maps.Keys(f.held)) {
		if !f.isStray(a) {
			continue
		}
		f.collector.strays[stray{a, f.collector.members}] = true
		if at := slices.Index(f.report.Authorities, a); at >= declared {
			f.report.Authorities = slices.Delete(f.report.Authorities, at, at+1)
		}
		f.report.Skipped += f.held[a]
		f.notify(Skip{File: f.member, Reason: fmt.Sprintf("records of %s (%d), which do not belong among the others", a.Title(), f.held[a])})
		delete(f.held, a)
	}
	return nil
}
