package main

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"authrecon/internal/exportname"
	"authrecon/reconcile/clean"
)

func isFolder(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.IsDir()
}

// walkFiles visits the files below a folder, by paths with forward slashes. fault says why one cannot be read, if so.
func walkFiles(dir string, visit func(name, fault string) error) error {
	return fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil && name == ".":
			return err
		case err != nil:
			return visit(name, "the folder cannot be read: "+causeOf(err))
		case entry.IsDir():
			return nil
		}
		return visit(name, faultOf(filepath.Join(dir, name)))
	})
}

func faultOf(name string) string {
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return "it is no plain file, and may be a link to a folder or to nothing"
	}
	file, err := os.Open(name) //nolint:gosec // the user names the folder
	if err != nil {
		return "it cannot be read: " + causeOf(err)
	}
	_ = file.Close()
	return ""
}

func causeOf(err error) string { return cmp.Or(errors.Unwrap(err), err).Error() }

func copyFile(to io.Writer, name string) error {
	from, err := os.Open(name) //nolint:gosec // the user names the folder
	if err != nil {
		return err
	}
	_, err = io.Copy(to, from)
	return cmp.Or(err, from.Close())
}

// openFolder gathers a folder's exports in a zip, which is how a job takes several files.
func openFolder(dir string) (clean.File, func(), error) {
	spool, err := newPendingFile("-", io.Discard)
	if err != nil {
		return clean.File{}, nil, err
	}
	archive := zip.NewWriter(spool)
	err = walkFiles(dir, func(name, fault string) error {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store, Comment: fault})
		if err != nil || fault != "" || !exportname.Fits(name) {
			return err // the others are only counted
		}
		return copyFile(w, filepath.Join(dir, name))
	})
	err = cmp.Or(err, archive.SetComment(exportname.FolderComment), archive.Close())
	size, failure := spool.temporary.Seek(0, io.SeekCurrent)
	if err = cmp.Or(err, failure); err != nil {
		spool.discard()
		return clean.File{}, nil, err
	}
	return clean.File{Name: filepath.Base(dir), Data: spool.temporary, Size: size}, spool.discard, nil
}

// checkFolders keeps a job from writing into its input.
func (f cleanFlags) checkFolders(input string) error {
	switch info, err := os.Stat(f.output); {
	case f.output == "-" || err == nil && !info.IsDir():
		return fmt.Errorf("%s is a folder, so -o must name a folder too", input)
	case isInside(f.output, input) || isInside(input, f.output):
		return errors.New("one of the two folders lies within the other, and the input is never overwritten; choose a folder beside it")
	case isInside(f.report, input) || isInside(f.records, input):
		return fmt.Errorf("what is written within %s would be cleaned with it next time; choose a place outside it", input)
	}
	return nil
}

// isInside sees through links, and is true of the folder itself.
func isInside(name, dir string) bool {
	outer, missing := os.Stat(dir)
	at, err := filepath.Abs(name)
	for ; name != "" && missing == nil && err == nil; at = filepath.Dir(at) {
		if resolved, err := filepath.EvalSymlinks(at); err == nil {
			at = resolved
		}
		if info, err := os.Stat(at); err == nil && os.SameFile(info, outer) {
			return true
		} else if at == filepath.Dir(at) {
			break
		}
	}
	return false
}
