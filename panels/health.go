package panels

import (
	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/widget"
)

// health is how a part is doing. The greater outranks the lesser.
type health int

const (
	unknown health = iota
	noted
	good
	warned
	failed
)

// Each health has a mark as well as a colour, so that colour is never all that tells it.
var styles = [...]struct {
	mark, word string
	ink, badge ink.Ink
	ground     ink.Ground
}{
	unknown: {"?", "UNKNOWN", ink.Muted, ink.MutedBadge, ink.Bare},
	noted:   {"•", "INFO", ink.Accent, ink.AccentBadge, ink.Bare},
	good:    {"✓", "PASS", ink.Good, ink.GoodBadge, ink.Bare},
	warned:  {"▲", "WARNING", ink.Warn, ink.WarnBadge, ink.Doubtful},
	failed:  {"✗", "FAULT", ink.Bad, ink.BadBadge, ink.Wrong},
}

func (h health) ink() ink.Ink { return styles[h].ink }
func (h health) mark() span   { return canvas.In(h.ink(), styles[h].mark) }

// marked gives text after the mark.
func (h health) marked(text string) span { return canvas.In(h.ink(), styles[h].mark+" "+text) }

// badge gives text as a badge.
func (h health) badge(text string) span {
	return canvas.In(styles[h].badge, " "+styles[h].mark+" "+text+" ")
}

// box frames a part in the colour of its health, and tints it where it hurts.
func (h health) box(a area, title ...span) area {
	a.Inset(1, 1).Tint(styles[h].ground)
	if h == unknown {
		return widget.Box(a, ink.Faint, title...)
	}
	return widget.Box(a, h.ink(), title...)
}

var (
	severities = map[diag.Severity]health{diag.Info: noted, diag.Warning: warned, diag.Fault: failed}
	verdicts   = map[diag.Verdict]health{diag.Pass: good, diag.Warn: warned, diag.Fail: failed}
	// troubleWords are the words that mean trouble, whatever reading has them.
	troubleWords = map[vocab.Word]health{
		vocab.Fault:          failed,
		vocab.Welded:         failed,
		vocab.Blocked:        failed,
		vocab.Blown:          failed,
		vocab.Missing:        failed,
		stuckOpen:            failed,
		vocab.Low:            failed,
		vocab.Degraded:       warned,
		vocab.HighResistance: warned,
		vocab.UnknownCode:    warned,
	}
)

// wordHealth judges a reading by itself.
func wordHealth(r diag.Reading) health {
	switch {
	case r.State != diag.Valid, view.Is(r, vocab.Unknown, vocab.Disabled):
		return unknown
	case r.Name == vocab.HVILChargePort.String() && view.Is(r, vocab.Open):
		return warned
	case troubleWords[view.Word(r)] > good:
		return troubleWords[view.Word(r)]
	case vocab.Code(r.Name).Area() == vocab.AreaHVIL && r.Word != "" && !view.Is(r, vocab.OK, vocab.Closed):
		return failed
	}
	return good
}
