// Package exportname says which of a folder's files may be exports. Pictures and the like are never opened.
package exportname

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"
)

var endings = []string{".xml", ".ead", ".mods", ".rdf", ".marcxml", ".mrc", ".marc", ".mrk", ".dat", ".csv", ".tsv", ".tab", ".txt", ".xlsx"}

// FolderComment marks a zip into which the command has gathered a folder. In such a zip
// a file with a comment is one that could not be read, and the comment says why.
const FolderComment = "authrecon folder"

// Fits takes a path with forward slashes. Hidden files, a Mac's side files and Excel's lock files do not fit.
func Fits(name string) bool { return slices.Contains(endings, endingOf(name)) }

func endingOf(name string) string {
	base := path.Base(name)
	if strings.HasPrefix(base, ".") || strings.HasPrefix(base, "~$") {
		return ""
	}
	return strings.ToLower(path.Ext(base))
}

// Advice says what to do with a file that may well hold records, but is not read in a folder. It is "" for any other.
func Advice(name string) string {
	switch endingOf(name) {
	case ".xls", ".xlsb", ".xlsm", ".ods", ".numbers":
		return "this kind of spreadsheet is not read; save it as xlsx or CSV"
	case ".zip", ".gz", ".tgz", ".7z":
		return "it is compressed; unpack it first"
	}
	return ""
}

// IsZip reports whether the name is that of a zip.
func IsZip(name string) bool { return strings.EqualFold(path.Ext(name), ".zip") }

// IsNote reports whether a file is called as those are that go with a delivery.
func IsNote(name string) bool { return noteName.MatchString(path.Base(name)) }

var noteName = regexp.MustCompile(`(?i)read.?me|notes?\b|licen[cs]e|manifest|credits|contents|to.?do`)

// Numbered is the name of a file's nth batch: "export-001.csv".
func Numbered(name string, n int) string {
	ending := path.Ext(name)
	if strings.Contains(ending, `\`) {
		ending = ""
	}
	return fmt.Sprintf("%s-%03d%s", strings.TrimSuffix(name, ending), n, ending)
}
