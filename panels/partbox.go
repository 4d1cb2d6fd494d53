package panels

import (
	"slices"

	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// partBox is the inside of a part's box, on the schematic and on the board.
type partBox struct{ car vehicle }

// headline is the reading that best stands for a part: one in trouble, else the first with the most to say.
func (car vehicle) headline(d *part) diag.Reading {
	ranks := []diag.State{diag.Unreported, diag.Unseen, diag.NotAvailable, diag.Implausible, diag.Stale, diag.Valid}
	rank := func(v vital) int {
		r := car.Reading(v.reading)
		return slices.Index(ranks, r.State) + int(wordHealth(r))
	}
	return car.Reading(slices.MaxFunc(d.vitals, func(a, b vital) int { return rank(a) - rank(b) }).reading)
}

// remark names what is held against a part, if that is worse than what is shown of it, or else says that something was.
func (car vehicle) remark(room area, d *part, shown health) (span, bool) {
	switch h := car.present(d.concerns); {
	case h > shown:
		name := findingName(car.worst(func(f *diag.Finding) bool { return f.Active && d.concerns(f) }))
		return canvas.In(h.ink(), fitting(room, h.marked(name).Text, name)), true // the box has the mark too
	case h > good:
		return span{}, false
	}
	return car.past(room, d.concerns)
}

// fill fills a part's box with as many of its vitals as fit, and returns the row after them.
// A narrow box has them without labels, and a low one only the headline.
func (b partBox) fill(a area, d *part) (y int) {
	headline := b.car.headline(d)
	if note, ok := b.car.remark(a, d, wordHealth(headline)); ok {
		y = a.Paragraph(0, note)
	}
	if a.H-y < 2 || !seen(headline) {
		a.Center(y, value(a, headline))
		return y + 1
	}
	labelled := a.W >= 15
	if !labelled {
		a.Center(y, value(a, headline))
		y++
	}
	for _, v := range d.vitals {
		switch r := b.car.Reading(v.reading); {
		case !seen(r) || vocab.Word(r.Word) == vocab.None || vocab.Word(r.Word) == vocab.Disabled:
			continue
		case labelled:
			pair(a.Row(y), v.label, r)
		case r.State == diag.Valid && r.Name != headline.Name && v.label == "state" && len(r.Word) <= a.W:
			a.Center(y, muted(r.String()))
		default:
			continue
		}
		y++
	}
	return y
}

// findingName is a finding in a word or two.
func findingName(f *diag.Finding) string {
	name := view.Code(f).Name().Plain()
	switch view.Area(f) {
	case vocab.AreaAlert:
		return "alert"
	case vocab.AreaLV:
		return "supply " + name
	case vocab.AreaPrecharge:
		return "precharge " + name
	}
	return name
}
