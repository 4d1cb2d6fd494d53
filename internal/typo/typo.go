// Package typo finds what a mistyped name was meant to be.
package typo

import "strings"

// Nearest returns the name that is within a slip or two of the typed one, or "".
func Nearest(typed string, names ...string) string {
	nearest, least := "", min(len(typed)/3, 2)+1
	for _, name := range names {
		if d := distance(strings.ToLower(typed), strings.ToLower(name)); d < least {
			nearest, least = name, d
		}
	}
	return nearest
}

// Advice says what to use in place of a name that is none of the names.
func Advice(typed string, names ...string) string {
	if meant := Nearest(typed, names...); meant != "" {
		return "did you mean " + meant + "?"
	}
	return "use one of " + strings.Join(names, ", ")
}

// distance counts the letters added, dropped, changed or swapped between a and b.
func distance(a, b string) int {
	var before, last, row []int
	for i := range len(a) + 1 {
		before, last, row = last, row, make([]int, len(b)+1)
		for j := range row {
			switch {
			case i == 0 || j == 0:
				row[j] = i + j
			case a[i-1] == b[j-1]:
				row[j] = last[j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				row[j] = 1 + min(before[j-2], last[j], row[j-1])
			default:
				row[j] = 1 + min(last[j-1], last[j], row[j-1])
			}
		}
	}
	return row[len(b)]
}
