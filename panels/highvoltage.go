package panels

import (
	"strconv"

	"hvdiag/diag"
	"hvdiag/internal/si"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

// highVoltage is the whole system at a glance.
func (p *page) highVoltage(a area) {
	const tileRows, trendRows = 4, 7
	picture, rest := a.SplitY(between(11, 45, a.H, 19))
	rest = p.card(rest, min(rest.H-tileRows, cardRows(a)), anything, "")
	if rest.H < tileRows+trendRows || (p.Untimed && a.H < 40) { // no room or no use for charts: the picture has it
		picture, rest = a.Sub(0, 0, a.W, picture.H+rest.H).SplitY(picture.H + rest.H - tileRows)
	}
	p.schematic(picture)
	tiles, trends := rest.SplitY(tileRows)
	p.tiles(tiles)
	if trends.H == 0 {
		return
	}
	if trends.W >= 150 {
		var events area
		trends, events = trends.SplitX(trends.W - 50)
		p.latestEvents(events)
	}
	p.trends(trends, either(p.Profile.Monitor, []history{resistances, poles}, []history{voltages})...)
}

// tile sums up one area in two lines, and leads to its tab.
type tile struct {
	title  string
	to     Target
	about  topic
	health health
	// state and detail are each given from the fullest form to the shortest.
	state, detail []string
}

func (p *page) tiles(a area) {
	tiles := []tile{p.isolationTile()}
	if !p.Profile.Monitor {
		tiles = []tile{p.loopTile(), tiles[0], p.prechargeTile(), p.supplyTile()}
	}
	for i, t := range tiles {
		box := a.Column(i, len(tiles))
		inside := t.health.box(box, strong(t.title))
		if t.health == good {
			widget.Box(box, ink.Faint, strong(t.title))
		}
		inside.Text(0, 0, t.health.say(fitting(inside.From(2, 0), t.state...)))
		if note, ok := p.past(inside, t.about); ok && t.health <= good {
			inside.Text(0, 1, note)
		} else {
			inside.Text(0, 1, muted(fitting(inside, t.detail...)))
		}
		p.link(box, t.to)
	}
}

func (p *page) loopTile() tile {
	t := tile{title: "HVIL", to: Target{Tab: HVIL}, about: family("hvil.")}
	t.health, t.state = p.loopState()
	t.detail = []string{count(p.Loop.Dropouts, "dropout")}
	if t.health == unknown && p.Loop.Dropouts == 0 {
		t.detail = []string{""}
		if p.sourceOff() {
			t.detail = []string{"its source is off", "source is off"}
		}
	}
	return t
}

func (p *page) isolationTile() tile {
	r := p.Reading("isolation.resistance")
	if measured := p.Reading("isolation.measured"); r.State != diag.Valid && measured.State == diag.Valid {
		r = measured
	}
	t := tile{title: "Isolation", to: Target{Tab: Isolation}, about: family("isolation."), state: forms(r), detail: []string{""}}
	var level string
	if t.health, level = p.leakState(); r.State != diag.Valid && t.health != unknown {
		t.state, t.detail = []string{level}, []string{"no value in ohms", "no value"}
	} else if limit, ok := p.number("isolation.limit"); ok && r.State != diag.Unreported {
		t.detail = []string{"limit " + si.Format(limit, "ohm")}
	}
	return t
}

func (p *page) prechargeTile() tile {
	t := tile{title: "Precharge", to: Target{Tab: Precharge}, about: family("precharge."),
		state: []string{"none seen"}, detail: []string{""}}
	if n := len(p.Precharges); n > 0 {
		last := &p.Precharges[n-1]
		t.health, t.state = p.outcome(last), []string{words(last.Outcome)}
		took := si.Format(last.Duration.Seconds(), "s")
		t.detail = []string{took + ", at " + p.when(last.Start), took}
	}
	return t
}

func (p *page) supplyTile() tile {
	r := p.Reading("lv.voltage")
	t := tile{title: "Low voltage", to: Locate(p.Snapshot, "lv.low"), about: family("lv."), state: forms(r), detail: []string{""}}
	t.health = max(wordHealth(r), p.present(t.about))
	if r.State == diag.Valid {
		t.detail = []string{"limit " + si.Format(p.Limits.LVMin, "V")}
	}
	return t
}

// count gives a number of things in words.
func count(n int, thing string) string {
	switch n {
	case 0:
		return "no " + thing + "s"
	case 1:
		return "1 " + thing
	}
	return strconv.Itoa(n) + " " + thing + "s"
}
