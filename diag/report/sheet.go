package report

import (
	"cmp"
	"io"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"hvdiag/diag"
	"hvdiag/internal/plain"
)

// Style is how text is to look. The zero value suits a file.
type Style struct {
	// Width is where lines wrap; 0 is 100 columns.
	Width int
	// Color adds a terminal's colours, which repeat what the words and marks say.
	Color bool
	ASCII bool
}

const (
	usualWidth = 100
	leastWidth = 20 // columns for wrapped text, however deep its indent
)

// look is how a verdict, a check's result or a severity is shown.
type look struct{ mark, ascii, color string }

const bold, faint = "1", "2"

var looks = map[diag.Verdict]look{
	diag.Pass:               {"✓", "+", "1;32"},
	diag.Warn:               {"!", "!", "1;33"},
	diag.Fail:               {"✗", "X", "1;31"},
	diag.Unknown:            {"?", "?", faint},
	diag.Inconclusive:       {"?", "?", bold},
	diag.Verdict(diag.Info): {"·", "-", faint},
	unreadable:              {"-", "-", bold},
}

var toASCII = strings.NewReplacer("Ω", "ohm", "µ", "u", "°", "deg", "±", "+/-", "·", "-",
	"τ", "tau", "−", "-", "–", "-", "×", "x", "≈", "~")

// sheet lays out lines of text. Whatever goes through its methods is made plain.
type sheet struct {
	Style
	strings.Builder
}

// cell is text in a colour, or none.
type cell struct{ text, color string }

func (p *sheet) clean(text string) string {
	if text = plain.Text(text); !p.ASCII {
		return text
	}
	return strings.Map(func(r rune) rune {
		if r > '~' {
			return '?'
		}
		return r
	}, toASCII.Replace(text))
}

func (p *sheet) paint(text, color string) string {
	if !p.Color || color == "" || text == "" {
		return text
	}
	return "\x1b[" + color + "m" + text + "\x1b[m"
}

// mark is a verdict's sign, with any words after it, in its colour.
func (p *sheet) mark(v diag.Verdict, words ...string) cell {
	sign := looks[v].mark
	if p.ASCII {
		sign = looks[v].ascii
	}
	return cell{strings.Join(append([]string{sign}, words...), " "), looks[v].color}
}

func (p *sheet) heading(text string) {
	p.WriteString("\n" + p.paint(p.clean(text), bold) + "\n")
}

func (p *sheet) line(indent int, text string) { p.table(indent, 1, []cell{{text: text}}) }

// table aligns rows of cells, gap columns apart. The last cell of each wraps under itself.
func (p *sheet) table(indent, gap int, rows ...[]cell) {
	widths := map[int]int{}
	for _, row := range rows {
		for i, c := range row {
			widths[i] = max(widths[i], ansi.StringWidth(p.clean(c.text)))
		}
	}
	for _, row := range rows {
		lead, last := strings.Repeat(" ", indent), row[len(row)-1]
		for i, c := range row[:len(row)-1] {
			if text := p.clean(c.text); widths[i] > 0 {
				lead += p.paint(text, c.color) + strings.Repeat(" ", widths[i]-ansi.StringWidth(text)+gap)
			}
		}
		hang := ansi.StringWidth(lead)
		for _, text := range wrap(p.clean(last.text), max(cmp.Or(p.Width, usualWidth)-hang, leastWidth)) {
			p.WriteString(strings.TrimRight(lead+p.paint(text, last.color), " ") + "\n")
			lead = strings.Repeat(" ", hang)
		}
	}
}

// wrap breaks only at spaces, so that a path, a code or a routine's name can be copied whole.
func wrap(text string, width int) []string {
	words := strings.Split(text, " ")
	lines := words[:1:1]
	for _, word := range words[1:] {
		if last := &lines[len(lines)-1]; ansi.StringWidth(*last)+1+ansi.StringWidth(word) <= width {
			*last += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

func (p *sheet) writeTo(w io.Writer) error {
	_, err := io.WriteString(w, p.String())
	return err
}
