package follow

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/authorities/fetch"
	"authrecon/index"
	"authrecon/internal/vocabulary"
)

// fetch lets the record say what has happened. Only the feed and the server together can take one away.
func (r *run) fetch(ctx context.Context, change fetch.Change) error {
	link := authorities.Link{Scheme: authorities.Scheme(r.batch.Authority), ID: change.ID}
	var record *authorities.Record
	err := r.Client.Record(ctx, link, func(triples []byte) (err error) {
		record, err = readRecord(ctx, link, triples, r.Dir)
		return err
	})
	if errors.Is(err, fetch.ErrGone) && change.Withdrawn {
		record, err = &authorities.Record{Authority: r.batch.Authority, ID: change.ID, Cancelled: true}, nil
	}
	if err != nil {
		return err
	}
	r.batch.Records, r.batch.Dates[change.ID], r.moved = append(r.batch.Records, record), change.Date, true
	if change.Version != "" {
		r.batch.Bookmark.Seen[change.ID] = r.versionOf(change)
	}
	if r.Own != nil {
		r.successors = append(r.successors, record.Successors...)
	}
	delete(r.batch.Bookmark.Missed, change.ID)
	r.Fetched++
	return nil
}

// readRecord frames the triples as a dump does, so that the other records which they label are passed over.
func readRecord(ctx context.Context, link authorities.Link, triples []byte, scratch string) (found *authorities.Record, err error) {
	if !bytes.HasSuffix(bytes.TrimSpace(triples), []byte(".")) && !bytes.Contains(triples, []byte("# END")) {
		return nil, errors.New("the server sent something else than the whole record")
	}
	if frame := vocabulary.Of(link.Scheme).LCPath() + "/" + link.ID; !bytes.HasPrefix(triples, []byte("# BEGIN")) {
		triples = fmt.Appendf(nil, "# BEGIN %s\n%s\n# END %[1]s\n", frame, triples)
	}
	collector := dump.NewCollector(dump.Options{Scratch: scratch})
	if _, err = collector.Read(ctx, dump.Input{Name: link.ID, Reader: bytes.NewReader(triples)}); err == nil {
		err = collector.Drain(ctx, func(r *authorities.Record) error {
			if r.Self() == link {
				found = r
			}
			return nil
		})
	}
	if found == nil || err != nil {
		return nil, errors.New("the server sent something else than the record")
	}
	return found, nil
}

// joinMerged gives a cancelled name its successor, as a dump's load does: only the successor names the other.
func (r *run) joinMerged(s *index.Snapshot) error {
	byID := map[string]*authorities.Record{}
	for _, record := range r.batch.Records {
		byID[record.ID] = record
	}
	succeed := func(old *authorities.Record, id string) {
		old.Successors = slices.Compact(slices.Sorted(slices.Values(append(old.Successors, id))))
	}
	for _, record := range r.batch.Records {
		if record.Cancelled {
			heirs, err := s.Records(2, index.Key{Field: index.Link, Term: index.LinkTerm(record.Self())})
			if err != nil {
				return err
			}
			for _, heir := range heirs {
				if slices.Contains(heir.Replaces, record.ID) {
					succeed(record, heir.ID)
				}
			}
		}
		for _, id := range record.Replaces {
			if byID[id] == nil {
				old, err := s.Record(id)
				if err != nil {
					return err
				}
				if old == nil || !old.Cancelled || slices.Contains(old.Successors, record.ID) {
					continue
				}
				byID[id] = &authorities.Record{Authority: old.Authority, ID: id, Cancelled: true, Successors: old.Successors}
				r.batch.Records = append(r.batch.Records, byID[id])
			}
			if byID[id].Cancelled {
				succeed(byID[id], record.ID)
			}
		}
	}
	return nil
}
