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

// query is a string in one of the forms, with the id of the record that it was made from, or a real one with the year and title of its item.
type query struct{ form, text, id, year, title string }

func readQueries(path string) ([]query, error) {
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
		queries = append(queries, query{form: fields[0], text: fields[1], id: fields[2]})
	}
	return queries, nil
}

// queriesFrom opens the store, and so gives it this release's index. To measure another release, give the queries in a file.
func queriesFrom(ctx context.Context, data string) ([]query, error) {
	store, err := index.Open(ctx, data, index.OpenOptions{})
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
	return makeQueries(snapshots[0])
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
		queries = append(queries, query{form: forms[form], id: r.ID, text: []string{
			r.Heading, p.Forenames + " " + p.Surname, p.Surname + ", " + string(forename[0]) + ".",
			string(surname) + ", " + p.Forenames, p.Forenames + " " + string(surname[:3]) + "qzez",
		}[form]})
	}
	if len(queries) == 0 {
		return nil, errors.New("the first snapshot has no personal names; give -queries")
	}
	return queries, nil
}
