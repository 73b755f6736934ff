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

// walkFiles visits the files below a folder, by paths with forward slashes.
func walkFiles(dir string, visit func(name string) error) error {
	return fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		if info, err := os.Stat(filepath.Join(dir, name)); err != nil || !info.Mode().IsRegular() {
			return fmt.Errorf("%s is no plain file, and may be a link to a folder or to nothing; move it away first", filepath.Join(dir, name))
		}
		return visit(name)
	})
}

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
	err = walkFiles(dir, func(name string) error {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store})
		if err != nil || !exportname.Fits(name) {
			return err // the others are only counted
		}
		return copyFile(w, filepath.Join(dir, name))
	})
	err = cmp.Or(err, archive.Close())
	size, failure := spool.temporary.Seek(0, io.SeekCurrent)
	if err = cmp.Or(err, failure); err != nil {
		spool.discard()
		return clean.File{}, nil, err
	}
	return clean.File{Name: filepath.Base(dir), Data: spool.temporary, Size: size}, spool.discard, nil
}

// writeFolder unpacks what became of openFolder's zip, and copies the other files from the input. Each appears whole.
func writeFolder(cleaned *os.File, input, output string) error {
	size, err := cleaned.Seek(0, io.SeekCurrent)
	if err != nil {
		return err
	}
	archive, err := zip.NewReader(cleaned, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // the names are those of the input's own files
		return err
	}
	for _, f := range archive.File {
		if err := writeMember(f, input, filepath.Join(output, f.Name)); err != nil { //nolint:gosec // as above
			return err
		}
	}
	return nil
}

func writeMember(f *zip.File, input, name string) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
		return err
	}
	original := filepath.Join(input, f.Name) //nolint:gosec // the name of one of the input's own files
	if sameFile(name, original) {
		return fmt.Errorf("%s is a link to the input, which is never overwritten; choose another folder", name)
	}
	out, err := newPendingFile(name, nil)
	if err != nil {
		return err
	}
	defer out.discard()
	var content io.Reader
	if !exportname.Fits(f.Name) {
		err = copyFile(out, original)
	} else if content, err = f.OpenRaw(); err == nil {
		_, err = io.Copy(out, content)
	}
	if err != nil {
		return err
	}
	return out.commit()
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
