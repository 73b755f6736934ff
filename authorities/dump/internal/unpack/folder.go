package unpack

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// walkFolder visits the files in and below a folder in order of name. It follows
// symbolic links to files, but not to folders, which could lead in a circle.
func walkFolder(dir string, visit func(path string, info fs.FileInfo) error) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if isSideFile(entry.Name()) {
			continue
		}
		path := filepath.Join(dir, entry.Name())
		info, err := os.Stat(path)
		switch {
		case err != nil:
		case entry.IsDir():
			err = walkFolder(path, visit)
		case info.Mode().IsRegular():
			err = visit(path, info)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (f *Input) readFolder(ctx context.Context, dir string, count *tally) error {
	return walkFolder(dir, func(path string, info fs.FileInfo) error {
		*f.Member = path
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		return errors.Join(f.readFile(ctx, file, info, count), file.Close())
	})
}

// isSideFile knows what travels beside the data: FAST's licence, notes and
// checksums, and what macOS and Windows add to a folder.
func isSideFile(name string) bool {
	base := strings.ToLower(path.Base(name))
	for _, prefix := range [...]string{"licen", "readme", "copying", "notice", ".", "~$", "__macosx", "thumbs.db", "desktop.ini"} {
		if strings.HasPrefix(base, prefix) {
			return true
		}
	}
	return slices.Contains([]string{".md", ".pdf", ".md5", ".sha1", ".sha256"}, path.Ext(base))
}

// Size is the number of bytes that a file or folder has, or 0 for a stream.
func Size(r io.Reader) (size int64) {
	file, info := onDisk(r)
	switch {
	case file == nil:
	case info.IsDir():
		// Whatever goes wrong here is reported by Read.
		_ = walkFolder(file.Name(), func(_ string, info fs.FileInfo) error {
			size += info.Size()
			return nil
		})
	default:
		size = info.Size()
	}
	return size
}
