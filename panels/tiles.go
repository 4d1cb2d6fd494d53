package panels

import (
	"hvdiag/diag"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/prose"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/widget"
)

// A tile has a frame, a state and a detail. Short of room it has only a rule and its state.
const fullTileRows, leastTileRows = 4, 2

// tileRow is the row of tiles under the schematic.
type tileRow struct {
	car  vehicle
	page *page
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

func (row tileRow) draw(a area) {
	tiles := []tile{row.isolationTile()}
	if !row.car.Profile.Monitor {
		tiles = []tile{row.loopTile(), tiles[0], row.prechargeTile(), row.supplyTile()}
	}
	for i, t := range tiles {
		if found := row.car.present(t.about); found > good && t.health <= good { // such as a code that no reading shows
			t.health, t.state = found, []string{"see Findings"}
		}
		box := a.Column(i, len(tiles))
		inside := t.frame(box)
		inside.Text(0, 0, t.health.marked(fitting(inside.From(2, 0), t.state...)))
		if note, ok := row.car.past(inside, t.about); ok && t.health <= good {
			inside.Text(0, 1, note)
		} else {
			inside.Text(0, 1, muted(fitting(inside, t.detail...)))
		}
		row.page.link(box, t.to)
	}
}

// frame draws a tile's edges, in colour only where it hurts, and returns its inside.
func (t tile) frame(box area) area {
	switch {
	case box.H < fullTileRows:
		return widget.Rule(box, either(t.health > good, t.health.ink(), ink.Faint), strong(t.title))
	case t.health == good:
		return widget.Box(box, ink.Faint, strong(t.title))
	}
	return t.health.box(box, strong(t.title))
}

func (row tileRow) loopTile() tile {
	t := tile{title: "HVIL", to: Target{Tab: HVIL}, about: inArea(vocab.AreaHVIL)}
	t.health, t.state = row.car.loop().state()
	t.detail = []string{count(row.car.Loop.Dropouts, "dropout")}
	if t.health == unknown && row.car.Loop.Dropouts == 0 {
		t.detail = []string{""}
		if row.car.loop().sourceOff() {
			t.detail = []string{"its source is off", "source is off"}
		}
	}
	return t
}

func (row tileRow) isolationTile() tile {
	r := row.car.Reading(vocab.IsolationResistance)
	if measured := row.car.Reading(vocab.IsolationMeasured); r.State != diag.Valid && measured.State == diag.Valid {
		r = measured
	}
	t := tile{title: "Isolation", to: Target{Tab: Isolation}, about: inArea(vocab.AreaIsolation),
		state: forms(r), detail: []string{""}}
	var level string
	if t.health, level = row.car.isolation().state(); r.State != diag.Valid && t.health != unknown {
		t.state, t.detail = []string{level}, []string{"no value in ohms", "no value"}
	} else if limit, ok := row.car.Number(vocab.IsolationLimit); ok && r.State != diag.Unreported {
		t.detail = []string{"limit " + si.Format(limit, "ohm")}
	}
	return t
}

func (row tileRow) prechargeTile() tile {
	t := tile{title: "Precharge", to: Target{Tab: Precharge}, about: inArea(vocab.AreaPrecharge),
		state: []string{"none seen"}, detail: []string{""}}
	if n := len(row.car.Precharges); n > 0 {
		last := &row.car.Precharges[n-1]
		t.health, t.state = outcomeHealth(last), []string{prose.Spaced(last.Outcome)}
		took := si.Format(last.Duration.Seconds(), "s")
		t.detail = []string{took + ", at " + row.car.when(last.Start), took}
	}
	return t
}

func (row tileRow) supplyTile() tile {
	r := row.car.Reading(vocab.LVVoltage)
	t := tile{title: "Low voltage", to: Locate(row.car.Snapshot.Snapshot, string(vocab.LVLow)),
		about: inArea(vocab.AreaLV), state: forms(r), detail: []string{""}}
	t.health = max(wordHealth(r), row.car.present(t.about))
	if r.State == diag.Valid {
		t.detail = []string{"limit " + si.Format(row.car.Limits.LVMin, "V")}
	}
	return t
}
