package format

import (
	"slices"
	"strings"
)

// Supersedes reports whether the address is that of a record of the library's own that has been merged into the outcome's Record, which must be set.
func (o *Outcome) Supersedes(address string) bool {
	base, derived := strings.CutSuffix(o.Record.Address, o.Record.ID)
	id, alike := strings.CutPrefix(strings.TrimSpace(address), base)
	return o.Record.Local && derived && alike && slices.Contains(o.Record.Replaces, id)
}

// IsLocalSource reports whether a source code says that a term is the library's own. Such a term is sought only in its lists, and is Guarded.
func IsLocalSource(code string) bool { return strings.EqualFold(strings.Trim(code, " ."), "local") }
