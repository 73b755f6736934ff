package workspace

import (
	"cmp"
	"os/user"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// TidyName makes one short line of the name of a person or a collection.
func TidyName(name string) string {
	const longest = 100
	words := strings.FieldsFunc(norm.NFC.String(strings.ToValidUTF8(name, "")), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
	letters := []rune(strings.Join(words, " "))
	return strings.TrimSpace(string(letters[:min(len(letters), longest)]))
}

// LocalPerson is the name of this computer's user, for work that nobody has signed.
var LocalPerson = sync.OnceValue(func() string {
	u, err := user.Current()
	if err != nil {
		return "unknown"
	}
	return TidyName(cmp.Or(u.Name, u.Username))
})
