package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
)

var forms = []string{"exact", "direct", "initials", "typo", "absent"}

// query is a string in one of the forms, with the heading that it was made from, or a real one with the year and title of its item.
type query struct{ form, text, heading, year, title string }

// prepareQueries reads or makes the queries, and reports the size of the store.
func prepareQueries(ctx context.Context, o options) ([]query, error) {
	store, err := index.Open(ctx, o.data, index.OpenOptions{})
	if err != nil {
		return nil, err
	}
	defer store.Close()
	view, err := store.View()
	if err != nil {
		return nil, err
	}
	defer view.Close()
	snapshots, err := view.Scope("")
	if err != nil {
		return nil, err
	}
	for _, s := range snapshots {
		report("snapshot "+string(s.Authority()), "%d records, %d MB", s.Manifest().Records, s.DiskBytes()/1e6)
	}
	if o.queries == "" {
		return makeQueries(snapshots[0])
	}
	return readQueries(o.queries, view)
}

func readQueries(path string, view *index.View) ([]query, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var queries []query
	for line := range strings.Lines(string(text)) {
		fields := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		if len(fields) != 3 {
			return nil, fmt.Errorf("%s, line %d: expected form, query and id", path, len(queries)+1)
		}
		q := query{form: fields[0], text: fields[1]}
		r, err := view.Record(fields[2])
		if err != nil {
			return nil, err
		}
		if r != nil {
			q.heading = r.Heading
		}
		queries = append(queries, q)
	}
	return queries, nil
}

// makeQueries puts evenly spaced personal names of the snapshot in each form by turns.
func makeQueries(s *index.Snapshot) ([]query, error) {
	const wanted = 20_000
	var queries []query
	total := s.Manifest().Records
	for at := int64(0); at < total; at += max(total/wanted, 1) {
		r, err := s.Read(index.Ref(at))
		if err != nil {
			return nil, err
		}
		p := headings.ParsePersonHeading(r.Heading)
		surname, forename := []rune(p.Surname), []rune(p.Forenames)
		if r.Type != authorities.Person || r.Cancelled || len(surname) < 4 || len(forename) == 0 {
			continue
		}
		surname[1], surname[2] = surname[2], surname[1]
		form := len(queries) % len(forms)
		queries = append(queries, query{form: forms[form], heading: r.Heading, text: []string{
			r.Heading, p.Forenames + " " + p.Surname, p.Surname + ", " + string(forename[0]) + ".",
			string(surname) + ", " + p.Forenames, p.Forenames + " " + string(surname[:3]) + "qzez",
		}[form]})
	}
	if len(queries) == 0 {
		return nil, errors.New("the first snapshot has no personal names; give -queries")
	}
	return queries, nil
}
