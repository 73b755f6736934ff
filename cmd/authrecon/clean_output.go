package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/rogpeppe/go-internal/robustio"

	"authrecon/internal/partial"
)

// pendingFile is output that appears whole, on commit, or not at all.
type pendingFile struct {
	name string
	// temporary is nil if the output is not wanted.
	temporary *os.File
	// stream takes the output in place of a file.
	stream  io.Writer
	release func()
}

// newPendingFile takes a file's name, "-" for stdout, or "" for no output.
func newPendingFile(name string, stdout io.Writer) (*pendingFile, error) {
	p := &pendingFile{name: name}
	info, err := os.Stat(name)
	switch exists := err == nil; {
	case name == "" || name == os.DevNull:
		return p, nil
	case name == "-" || name == "/dev/stdout":
		p.stream = stdout
		p.temporary, p.release, err = partial.Create("", 0o600)
		return p, err
	case exists && !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s is a folder or a device; name a file, or - for standard output", name)
	case exists:
		if p.name, err = filepath.EvalSymlinks(name); err != nil {
			return nil, err
		}
	}
	mode := fs.FileMode(0o666)
	if info != nil {
		mode = info.Mode().Perm()
	}
	p.temporary, p.release, err = partial.Create(filepath.Dir(p.name), mode)
	if fault, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("%s cannot be written: %w", name, fault.Err)
	}
	return p, err
}

func (p *pendingFile) Write(data []byte) (int, error) {
	if p.temporary == nil {
		return len(data), nil
	}
	return p.temporary.Write(data)
}

func (p *pendingFile) commit() error {
	if p.temporary == nil {
		return nil
	}
	if p.stream != nil {
		_, err := p.temporary.Seek(0, io.SeekStart)
		if err == nil {
			_, err = io.Copy(p.stream, p.temporary)
		}
		return err
	}
	if err := cmp.Or(p.temporary.Sync(), p.temporary.Close()); err != nil {
		return err
	}
	return notReplaced(p.name, robustio.Rename(p.temporary.Name(), p.name))
}

func notReplaced(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s cannot be replaced; close it if it is open in a spreadsheet: %w", name, cmp.Or(errors.Unwrap(err), err))
}

// discard removes whatever has not been committed.
func (p *pendingFile) discard() {
	if p.temporary != nil {
		_ = p.temporary.Close()
		_ = os.Remove(p.temporary.Name())
		p.release()
	}
}
