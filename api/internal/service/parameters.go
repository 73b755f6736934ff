package service

import (
	"strconv"
	"strings"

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
