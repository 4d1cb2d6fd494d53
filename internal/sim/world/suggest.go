package world

import (
	"strings"

	"hvdiag/internal/typo"
)

// Suggest asks after the name that was cut short or mistyped, or else gives the other advice.
func Suggest(typed string, names []string, otherwise string) string {
	for _, name := range names {
		if strings.HasPrefix(name, typed+"_") || strings.HasSuffix(name, "."+typed) {
			return "did you mean " + name + "?"
		}
	}
	if nearest := typo.Nearest(typed, names...); nearest != "" {
		return "did you mean " + nearest + "?"
	}
	return otherwise
}
