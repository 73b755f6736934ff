package service

import (
	"cmp"
	"path"
	"strconv"
	"strings"
	"unicode"

	"github.com/gin-gonic/gin"
)

// ListParameter takes a list as repeated parameters, or separated by commas or spaces.
func ListParameter(c *gin.Context, name string) []string {
	return strings.Fields(strings.ReplaceAll(strings.Join(c.QueryArray(name), " "), ",", " "))
}

// ProtocolNumber is 0 for a parameter that is missing or makes no sense.
func ProtocolNumber(text string) int {
	n, _ := strconv.Atoi(text)
	return max(n, 0)
}

// FileName is a client's name for a file, without its folders, and short and plain enough for a header.
func FileName(given string) string {
	const longest = 200
	name := path.Base(strings.ReplaceAll(cmp.Or(given, "export"), `\`, "/"))
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return '_'
		}
		return r
	}, name[max(0, len(name)-longest):])
}
