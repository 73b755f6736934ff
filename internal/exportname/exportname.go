// Package exportname says which of a folder's files may be exports. Pictures and the like are never opened.
package exportname

import (
	"path"
	"slices"
	"strings"
)

var endings = []string{".xml", ".ead", ".mods", ".rdf", ".marcxml", ".mrc", ".marc", ".mrk", ".dat", ".csv", ".tsv", ".tab", ".txt", ".xlsx"}

// Fits takes a path with forward slashes. Hidden files, a Mac's side files and Excel's lock files do not fit.
func Fits(name string) bool {
	base := path.Base(name)
	return slices.Contains(endings, strings.ToLower(path.Ext(base))) && !strings.HasPrefix(base, ".") && !strings.HasPrefix(base, "~$")
}
