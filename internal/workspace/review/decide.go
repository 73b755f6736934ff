package review

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"authrecon/index"
	"authrecon/internal/workspace"
	"authrecon/reconcile/clean"
)

// Request is one stroke of a person: decisions on any number of rows.
type Request struct {
	// Seen is what the person's page had seen.
	Seen    Mark      `json:"seen"`
	Summary string    `json:"summary"`
	Answers []Answers `json:"answers"`
	// Items are the keys of the items that it is for. Without any it is for all of a row's or, if Remaining is set, for those without a decision.
	Items      []string `json:"items"`
	Remaining  bool     `json:"remaining"`
	Note       string   `json:"note"`
	Everywhere bool     `json:"everywhere"`
	// AcceptLoss is needed where an answer drops part of a value. Preview only says where it would.
	AcceptLoss bool `json:"acceptLoss"`
	Preview    bool `json:"preview"`
}

// Answers gives one answer to some rows. An empty one clears their decisions.
type Answers struct {
	Rows   []int  `json:"rows"`
	Answer string `json:"answer"`
}

// Loss is the part of a row's value that an answer would drop.
type Loss struct {
	Row     int    `json:"row"`
	Heading string `json:"heading"`
	// Pieces are the value, divided into what stays and what is lost.
	Pieces []Piece `json:"pieces"`
	// Whole is the heading with the subdivisions that it would drop, if that keeps all of the value.
	Whole string `json:"whole,omitempty"`
}

const longestNote = 2000

// Decide records the request as one act, which is on disk when it returns. If it gives losses, or is a preview, it records nothing.
func (d *Desk) Decide(ctx context.Context, id int64, person string, r Request) ([]Loss, error) {
	job, m, err := d.current(ctx, id, r.Seen.Matching)
	if err != nil {
		return nil, err
	}
	var keys []string
	for _, a := range r.Answers {
		if err := m.checkRows(a.Rows...); err != nil {
			return nil, err
		}
		for _, row := range a.Rows {
			keys = append(keys, clean.ValueKey(m.Rows[row].Value))
		}
	}
	switch {
	case len(keys) == 0:
		return nil, inputError("there is nothing to decide")
	case len(r.Note) > longestNote:
		return nil, inputError(fmt.Sprintf("a note may have up to %d letters", longestNote))
	case r.Everywhere && len(r.Items) > 0:
		return nil, inputError("a decision for some items cannot hold in all collections")
	}
	view, err := d.Store.View()
	if err != nil {
		return nil, err
	}
	defer view.Close()
	s := &stroke{Request: r, pieces: d.piecesOf(ctx, m), person: person}
	if losses, err := s.understand(ctx, view); err != nil || r.Preview || len(losses) > 0 && !r.AcceptLoss {
		return losses, err
	}
	// A decision that has arrived is kept, even if its page has gone.
	err = d.Workspace.WriteLedger(context.WithoutCancel(ctx), func(l workspace.Ledger) (err error) {
		if s.overlay, err = overlayOf(l, job.Collection, keys); err != nil {
			return err
		}
		if err := s.plan(); err != nil || len(s.made) == 0 {
			return err
		}
		return l.Append(actIn(job, person, r.Summary), s.made, s.lowered)
	})
	if err == nil && r.Answers[0].Answer == "" {
		d.reviseEffects(ctx, job)
	}
	return nil, err
}

// reviseEffects has the job written again after a decision is taken back, if some value was settled by another's decision.
// That value may have to be asked about again. What fails here is made up for before the next download.
func (d *Desk) reviseEffects(ctx context.Context, job workspace.Job) {
	effects, _ := workspace.Get[[]Effect](ctx, d.Workspace, job.Writing, effectsPiece, 0)
	if slices.ContainsFunc(effects, func(e Effect) bool { return e.Indirect }) {
		d.enqueue(job.ID, true)
	}
}

func actIn(job workspace.Job, person, summary string) workspace.Act {
	const longest = 300
	return workspace.Act{Collection: job.Collection, Job: job.ID, By: person, Summary: strings.ToValidUTF8(summary[:min(len(summary), longest)], "")}
}

// stroke works out what a Request adds to the ledger.
type stroke struct {
	Request
	*pieces
	*overlay
	person string
	// meanings has one for each of the Answers.
	meanings []clean.Meaning
	made     []workspace.Decision
	lowered  []workspace.Flag
}

// understand looks up each answer, as a decisions file's would be.
func (s *stroke) understand(ctx context.Context, view *index.View) (losses []Loss, err error) {
	s.meanings = make([]clean.Meaning, len(s.Answers))
	for i, a := range s.Answers {
		if a.Answer == "" || len(a.Rows) == 0 {
			continue
		}
		// A name takes fewer records than any other kind does.
		strictest := a.Rows[max(slices.IndexFunc(a.Rows, func(row int) bool { return s.Rows[row].Kind == "name" }), 0)]
		if s.meanings[i], err = meaningOf(ctx, view, s.Rows[strictest].Value, s.Rows[strictest].Kind, a.Answer); err != nil {
			return nil, err
		}
		if fault := s.meanings[i].Fault; fault != nil {
			return nil, fault
		}
		for _, row := range a.Rows {
			if s.meanings[i].Heading == "" {
				break
			}
			v, err := s.value(row)
			if err != nil {
				return nil, err
			}
			if loss := lossOf(v, s.meanings[i]); loss != nil {
				loss.Row = row
				losses = append(losses, *loss)
			}
		}
	}
	return losses, nil
}

func meaningOf(ctx context.Context, view *index.View, value, kind, answer string) (clean.Meaning, error) {
	meanings, err := clean.NewDecisions([]clean.Decision{{Value: value, Kind: kind, Answer: answer}}).Meanings(ctx, view)
	if err != nil {
		return clean.Meaning{}, err
	}
	return meanings[0], nil
}

func (s *stroke) plan() error {
	for i, a := range s.Answers {
		for _, row := range a.Rows {
			if err := s.planRow(row, s.meanings[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *stroke) planRow(at int, meaning clean.Meaning) error {
	row := &s.Rows[at]
	key, c := clean.ValueKey(row.Value), s.chooserFor(row)
	counts, err := c.counts(s.pieces, at)
	if err != nil {
		return err
	}
	decision := workspace.DecisionOf(meaning)
	decision.Decision = clean.Decision{
		Value: row.Value, Answer: meaning.Answer, Kind: row.Kind, Fields: row.Fields, Identifier: row.Identifier, By: s.person, At: time.Now(), Note: strings.TrimSpace(s.Note),
	}
	for i, held := range c.decisions {
		unseen := counts[i] > 0 && held.Act > s.Seen.Act && (len(s.Items) == 0 || held.Item == "" || slices.Contains(s.Items, held.Item))
		if unseen && !held.Agrees(decision) {
			return OutdatedError(fmt.Sprintf("%s has just decided %q otherwise, so yours was not saved; look at it, and decide again if you disagree", held.By, row.Value))
		}
	}
	if len(s.Items) > 0 {
		return s.planItems(at, c, decision)
	}
	decision.Years, decision.Items, decision.Everywhere = row.Years, row.Items, s.Everywhere
	if s.Everywhere && row.Years+row.Items != "" {
		return inputError("the items of this value point to different records, so a decision on it cannot hold in all collections")
	}
	// What is narrower would win over the new decision, and has to go. So has all of it, if the row is cleared.
	for i, held := range c.decisions {
		narrower := held.Item != "" || held.Years != "" && held.Years != row.Years || held.Items != "" && !strings.EqualFold(held.Items, row.Items)
		hidden := counts[i] == 0 && held.Answer != "" && held.Scope() == decision.Scope()
		if held.Collection == s.collection && (counts[i] > 0 || hidden) && !s.Remaining && (narrower || meaning.Answer == "") {
			s.made = append(s.made, held.Cleared(s.person))
		}
	}
	if meaning.Answer != "" {
		s.add(c, decision)
		if slices.ContainsFunc(s.flags[key], func(f workspace.Flag) bool { return f.Kind == row.Kind }) {
			s.lowered = append(s.lowered, workspace.Flag{Key: key, Kind: row.Kind})
		}
	}
	return nil
}

// planItems makes a decision for each of the asked items in which the row stands.
func (s *stroke) planItems(row int, c *chooser, decision workspace.Decision) error {
	occurrences, err := s.occurrencesOf(row)
	wanted := make(map[string]bool, len(s.Items))
	for _, key := range s.Items {
		wanted[key] = true
	}
	for _, o := range occurrences {
		if wanted[o.Key] {
			decision.Item, wanted[o.Key] = o.Key, false
			s.add(c, decision)
		}
	}
	return err
}

// add keeps the user's own columns of the decision that it replaces.
func (s *stroke) add(c *chooser, decision workspace.Decision) {
	for _, held := range c.decisions {
		if len(held.Columns) > 0 && held.Collection == s.collection && held.Scope() == decision.Scope() {
			decision.Columns = held.Columns
		}
	}
	s.made = append(s.made, decision)
}
