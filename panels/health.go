package panels

import (
	"strings"

	"hvdiag/diag"
	"hvdiag/panels/internal/canvas"
	"hvdiag/panels/internal/ink"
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
var looks = [...]struct {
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

func (h health) ink() ink.Ink { return looks[h].ink }
func (h health) mark() span   { return canvas.In(h.ink(), looks[h].mark) }

// say gives text after the mark.
func (h health) say(text string) span { return canvas.In(h.ink(), looks[h].mark+" "+text) }

// shout gives text as a badge.
func (h health) shout(text string) span {
	return canvas.In(looks[h].badge, " "+looks[h].mark+" "+text+" ")
}

// box frames a part in the colour of its health, and tints it where it hurts.
func (h health) box(a area, title ...span) area {
	a.Inset(1, 1).Tint(looks[h].ground)
	if h == unknown {
		return widget.Box(a, ink.Faint, title...)
	}
	return widget.Box(a, h.ink(), title...)
}

var (
	severities = map[diag.Severity]health{diag.Info: noted, diag.Warning: warned, diag.Fault: failed}
	verdicts   = map[diag.Verdict]health{diag.Pass: good, diag.Warn: warned, diag.Fail: failed}
	// troubles are the words that mean trouble, whatever reading has them.
	troubles = map[string]health{"fault": failed, "welded": failed, "blocked": failed, "blown": failed, "missing": failed,
		"stuck open": failed, "low": failed, "degraded": warned, "high_resistance": warned, "unknown_code": warned}
)

// wordHealth judges a reading by itself.
func wordHealth(r diag.Reading) health {
	switch {
	case r.State != diag.Valid, r.Is("unknown", "disabled"):
		return unknown
	case r.Name == "hvil.charge_port" && r.Is("open"):
		return warned
	case troubles[r.Word] > good:
		return troubles[r.Word]
	case strings.HasPrefix(r.Name, "hvil.") && r.Word != "" && !r.Is("ok", "closed"):
		return failed
	}
	return good
}

// topic chooses findings.
type topic func(*diag.Finding) bool

func anything(*diag.Finding) bool { return true }

// family is the topic of the codes that begin so.
func family(prefix string) topic {
	return func(f *diag.Finding) bool { return strings.HasPrefix(f.Code, prefix) }
}

// check is the topic of a check's findings.
func check(name string) topic {
	return func(f *diag.Finding) bool { return f.Check == name || strings.HasPrefix(f.Code, name+".") }
}

// chief returns the finding of a topic that matters most, or nil: a present fault, a past one, a
// present warning and so on. Among equals it is the first, and so a cause before its consequences.
func (p *page) chief(about topic) (chief *diag.Finding) {
	for i := range p.Findings {
		f := &p.Findings[i]
		if about(f) && (chief == nil || weight(f) > weight(chief)) {
			chief = f
		}
	}
	return chief
}

func weight(f *diag.Finding) int {
	if f.Active {
		return 2*int(severities[f.Severity]) + 1
	}
	return 2 * int(severities[f.Severity])
}

// present returns the worst of a topic's faults and warnings that last, or unknown if there is none.
func (p *page) present(about topic) health {
	f := p.chief(func(f *diag.Finding) bool { return f.Active && f.Severity != diag.Info && about(f) })
	if f == nil {
		return unknown
	}
	return severities[f.Severity]
}

// past says that a topic had a fault or a warning which has gone, if so.
func (p *page) past(room area, about topic) (span, bool) {
	f := p.chief(func(f *diag.Finding) bool { return !f.Active && f.Severity != diag.Info && about(f) })
	if f == nil {
		return span{}, false
	}
	mark := looks[warned].mark
	return canvas.In(ink.Warn, fitting(room, mark+" "+string(f.Severity)+" earlier", mark+" earlier", mark+"earlier")), true
}

// lasting returns the finding with that code while it lasts, else nil.
func (p *page) lasting(code string) *diag.Finding {
	if f := p.Finding(code); f != nil && f.Active {
		return f
	}
	return nil
}
