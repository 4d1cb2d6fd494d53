package panels

import (
	"fmt"
	"math"
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/si"
)

// seen reports whether a reading has ever come.
func seen(r diag.Reading) bool { return r.State != diag.Unseen && r.State != diag.Unreported }

// whyNoValue says in ever fewer letters why a reading has no value.
var whyNoValue = map[diag.State][]string{
	diag.Stale:        {"stale"},
	diag.NotAvailable: {"no value", "n/a"},
	diag.Implausible:  {"invalid", "bad"},
	diag.Unseen:       {"unseen", "?"},
	diag.Unreported:   {"not reported", "no signal", "n/a"},
}

// forms gives a reading from its fullest form to its shortest.
func forms(r diag.Reading) []string { return append([]string{r.String()}, whyNoValue[r.State]...) }

// value gives a reading in the fullest form that fits the area. What is not current is grey, and says why.
func value(a area, r diag.Reading) span {
	if r.State != diag.Valid {
		return muted(fitting(a, forms(r)...))
	}
	if h := wordHealth(r); h > good {
		marked := h.marked(r.String())
		noRoomForMark := a.Width(marked) > a.W && len(r.Word) <= a.W
		return either(noRoomForMark, canvas.In(h.ink(), strings.ToUpper(r.String())), marked)
	}
	if text := r.String(); r.Error <= 0 || r.Number <= 0 || r.AtLeast || r.AtMost || a.Width(plain(text)) <= a.W {
		return strong(text)
	}
	return strong(fmt.Sprintf("%s ± %.0f %%", si.Format(r.Number, r.Unit), math.Ceil(100*r.Error/r.Number)))
}

// pair writes a label at the left of a row and a reading at its right.
func pair(row area, label string, r diag.Reading) {
	rest := row.From(row.Text(0, 0, muted(label))+1, 0)
	rest.Right(0, value(rest, r))
}
