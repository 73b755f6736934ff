package main

import (
	"archive/zip"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/rogpeppe/go-internal/robustio"

	"authrecon/internal/exportname"
	"authrecon/internal/partial"
)

// writesSeveral reports whether the output is a folder or batches. Those stay in one zip if the output is called so.
func (f cleanFlags) writesSeveral() bool {
	if f.output == "" || f.output == os.DevNull {
		return false
	}
	return f.folder != "" || f.options.BatchSize > 0 && !exportname.IsZip(f.output)
}

// pendingFiles are outputs that appear all together, on commit, or not at all.
type pendingFiles struct {
	// dir is where they go, which may not exist yet. Until then they are in staging's folder "new".
	dir, staging string
	release      func()
	// names are relative to dir. stale are those of an earlier run's files that this run has no use for.
	names, stale []string
}

// unpack takes the files out of the zip that a job has written.
func (f cleanFlags) unpack(ctx context.Context, cleaned *os.File) (*pendingFiles, error) {
	size, err := cleaned.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(cleaned, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // the names are those of the input's own files
		return nil, err
	}
	p := &pendingFiles{dir: filepath.Clean(f.output)}
	if f.folder == "" {
		p.dir = filepath.Dir(f.output)
	}
	// It is staged on the same disk, as near as exists.
	near := p.dir
	for !isFolder(near) && near != filepath.Dir(near) {
		near = filepath.Dir(near)
	}
	if p.staging, p.release, err = partial.Mkdir(near, 0o700); err != nil {
		return nil, fmt.Errorf("%s cannot be written: %s", f.output, causeOf(err))
	}
	if err := f.stageAll(ctx, p, archive); err != nil {
		p.discard()
		return nil, err
	}
	return p, nil
}

func (f cleanFlags) stageAll(ctx context.Context, p *pendingFiles, archive *zip.Reader) error {
	if err := os.Mkdir(p.staged(""), 0o777); err != nil { //nolint:gosec // the user's umask decides
		return err
	}
	for i, member := range archive.File {
		name, original := filepath.FromSlash(member.Name), ""
		if f.folder == "" {
			name = exportname.Numbered(filepath.Base(f.output), i+1)
		} else if !exportname.Fits(member.Name) {
			original = filepath.Join(f.folder, name) // pictures and the like were never in the zip
		}
		if err := cmp.Or(context.Cause(ctx), f.checkTarget(p.dir, name)); err != nil {
			return err
		}
		if err := p.stage(name, member, original); err != nil {
			return fmt.Errorf("%s cannot be written: %s", filepath.Join(p.dir, name), causeOf(err))
		}
	}
	return f.findStale(p)
}

// checkTarget keeps one of the files from replacing what the job reads, or what else it writes.
func (f cleanFlags) checkTarget(dir, name string) error {
	target := filepath.Join(dir, name)
	switch {
	case sameFile(target, f.input) || f.folder != "" && (sameFile(target, filepath.Join(f.folder, name)) || isInside(filepath.Dir(target), f.folder)):
		return fmt.Errorf("%s is the input or a link to it, which is never overwritten; choose another name", target)
	case slices.ContainsFunc([]string{f.report, f.records, f.decisions, f.profile}, func(other string) bool { return sameFile(target, other) }):
		return fmt.Errorf("%s would overwrite the report, the decisions or the profile; choose another name", target)
	case isFolder(target):
		return fmt.Errorf("%s is a folder, where a file must go; move it away, or choose another name", target)
	}
	return nil
}

// findStale finds what an earlier run into the same place has left, and would be loaded with this run's files by mistake.
// The cleaned copy of a file that now has none is replaced like any other. A further batch may be anybody's file, and is refused.
func (f cleanFlags) findStale(p *pendingFiles) error {
	written := map[string]bool{}
	for _, name := range p.names {
		written[name] = true
	}
	isLeft := func(name string) bool {
		info, err := os.Lstat(filepath.Join(p.dir, name))
		return !written[name] && err == nil && info.Mode().IsRegular() && f.checkTarget(p.dir, name) == nil
	}
	checkBatches := func(name string) error {
		n := 1
		for written[exportname.Numbered(name, n)] {
			n++
		}
		if next := exportname.Numbered(name, n); f.options.BatchSize > 0 && isLeft(next) {
			return fmt.Errorf("%s is not among this run's batches, and would be taken for one; delete the earlier batches, or choose another name",
				filepath.Join(p.dir, next))
		}
		return nil
	}
	if f.folder == "" {
		return checkBatches(filepath.Base(f.output))
	}
	return walkFiles(f.folder, func(name, fault string) error {
		if name = filepath.FromSlash(name); fault != "" || !exportname.Fits(name) {
			return nil
		} else if isLeft(name) {
			p.stale = append(p.stale, name)
		}
		return checkBatches(name)
	})
}

func (p *pendingFiles) staged(name string) string { return filepath.Join(p.staging, "new", name) }

// stage writes a member of the zip or, if it has a name, the original in its place.
func (p *pendingFiles) stage(name string, member *zip.File, original string) error {
	if err := os.MkdirAll(filepath.Dir(p.staged(name)), 0o777); err != nil { //nolint:gosec // the user's umask decides
		return err
	}
	mode := fs.FileMode(0o666)
	if info, err := os.Stat(filepath.Join(p.dir, name)); err == nil {
		mode = info.Mode().Perm()
	}
	out, err := os.OpenFile(p.staged(name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	var content io.ReadCloser
	if original != "" {
		err = copyFile(out, original)
	} else if content, err = member.Open(); err == nil {
		_, err = io.Copy(out, content) //nolint:gosec // the job has just written it
	}
	p.names = append(p.names, name)
	return cmp.Or(err, out.Sync(), out.Close())
}

// commit makes a new folder by one rename. In one that exists it replaces file after file, and puts them all back if any cannot be.
func (p *pendingFiles) commit(say func(string, ...any)) (err error) {
	if _, err := os.Stat(p.dir); errors.Is(err, fs.ErrNotExist) {
		if err := os.MkdirAll(filepath.Dir(p.dir), 0o777); err != nil { //nolint:gosec // the user's umask decides
			return err
		}
		return notReplaced(p.dir, robustio.Rename(p.staged(""), p.dir))
	}
	var done [][2]string
	defer func() {
		for i := len(done) - 1; i >= 0 && err != nil; i-- {
			err = errors.Join(err, robustio.Rename(done[i][1], done[i][0]))
		}
	}()
	move := func(from, to string) error {
		err := robustio.Rename(from, to)
		if err == nil {
			done = append(done, [2]string{from, to})
		}
		return err
	}
	for i, name := range slices.Concat(p.names, p.stale) {
		target := filepath.Join(p.dir, name)
		if _, missing := os.Lstat(target); missing == nil {
			err = move(target, filepath.Join(p.staging, "old-"+strconv.Itoa(i)))
		}
		if err == nil && i < len(p.names) {
			if err = os.MkdirAll(filepath.Dir(target), 0o777); err == nil { //nolint:gosec // the user's umask decides
				err = move(p.staged(name), target)
			}
		}
		if err != nil {
			return notReplaced(target, err)
		}
	}
	if len(p.stale) > 0 {
		say("Removed %s of an earlier run, such as %s, so that nothing is loaded twice.", counted(int64(len(p.stale)), "file"), printable(filepath.Join(p.dir, p.stale[0])))
	}
	return nil
}

// discard removes whatever has not been committed, and the files that were replaced.
func (p *pendingFiles) discard() {
	_ = os.RemoveAll(p.staging)
	p.release()
}
