// Package localfile is the library's own authority file. Its records live in the
// workspace, and each change is published to the index as a list like any other.
//
// A record is never deleted. One that is merged, replaced or withdrawn stays, so every id resolves for ever.
package localfile

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/internal/localexport"
	"authrecon/internal/workspace"
)

// Name is the list in which a heading is established unless another is named.
const Name authorities.Authority = "local"

// File is the local file of one data folder. It is safe for concurrent use, also by several programs.
type File struct {
	workspace *workspace.Workspace
	store     *index.Store
}

// New takes the workspace and the store of one data folder, which must stay open while the File is in use.
func New(w *workspace.Workspace, store *index.Store) *File { return &File{w, store} }

// Record is a local record as it is kept. Successors has at most the one record that it was merged into or replaced by.
type Record struct {
	authorities.Record
	Created time.Time `json:"created"`
	Changed time.Time `json:"changed"`
	// Revision is that of its last change.
	Revision int64 `json:"revision"`
	// gave is what its merge added to the other record, for undoing that.
	gave *authorities.Record
}

// Status is how a record stands.
type Status string

// The statuses. Merged leads to a local record, and Replaced to a publisher's.
const (
	InUse     Status = "in use"
	Merged    Status = "merged"
	Replaced  Status = "replaced"
	Withdrawn Status = "withdrawn"
)

// Status is how the record stands.
func (r *Record) Status() Status {
	switch {
	case !r.Cancelled:
		return InUse
	case r.successor() == "":
		return Withdrawn
	case localexport.ListOf(r.successor()) != "":
		return Merged
	}
	return Replaced
}

func (r *Record) successor() string {
	if len(r.Successors) != 1 {
		return ""
	}
	return r.Successors[0]
}

func (r *Record) String() string { return fmt.Sprintf("%s (%s)", r.ID, r.Heading) }

// Refusal is the error for a change that a person must put otherwise. Nothing was changed.
type Refusal struct{ error }

func (r Refusal) Unwrap() error { return r.error }

func refuse(format string, args ...any) error { return Refusal{fmt.Errorf(format, args...)} }

var (
	// ErrNoRecord is wrapped by the Refusal of an id that was never given.
	ErrNoRecord = errors.New("the local file has no record")
	// ErrStale is wrapped by the Refusal of an edit that would overwrite somebody else's.
	ErrStale = errors.New("has been changed meanwhile; look at it again")
	// ErrUnpublished is wrapped by the error of a change that is saved, but cannot be searched yet.
	ErrUnpublished = errors.New("the change is saved, but cannot be searched until authrecon can write its index")
)

// change makes one change, whole or not at all, and publishes it.
func (f *File) change(ctx context.Context, who string, do func(*tables) error) error {
	if err := f.write(ctx, who, do); err != nil {
		return err
	}
	// What is saved must be published, even if the person has not waited.
	if err := f.publish(context.WithoutCancel(ctx)); err != nil {
		return fmt.Errorf("%w: %w", ErrUnpublished, err)
	}
	return nil
}

func (f *File) write(ctx context.Context, who string, do func(*tables) error) error {
	return f.workspace.Write(ctx, func(tx *sql.Tx) error {
		t := newTables(tx)
		t.who = who
		return do(t)
	})
}

func (f *File) read(ctx context.Context, do func(*tables) error) error {
	return f.workspace.Read(ctx, func(tx *sql.Tx) error { return do(newTables(tx)) })
}

func (f *File) withView(do func(*index.View) error) error {
	view, err := f.store.View()
	if err != nil {
		return err
	}
	defer view.Close()
	return do(view)
}
