package panels

// highVoltageTab is the High Voltage tab.
type highVoltageTab struct {
	car  vehicle
	page *page
}

// draw is the whole system at a glance.
func (t highVoltageTab) draw(a area) {
	const trendRows = 7
	a = newStepRow(t.car, t.page).draw(a)
	picture, rest := a.SplitY(between(11, 45, a.H, 19))
	rest = card(t).draw(rest, min(rest.H-leastTileRows, cardRows(a)), anything, "")
	tileRows := min(rest.H, fullTileRows)                           // what to do next matters more than their frames
	if rest.H < tileRows+trendRows || (t.car.Untimed && a.H < 40) { // no room or no use for charts: the picture has it
		picture, rest = a.Sub(0, 0, a.W, picture.H+rest.H).SplitY(picture.H + rest.H - tileRows)
	}
	schematic(t).draw(picture)
	tiles, trends := rest.SplitY(tileRows)
	tileRow(t).draw(tiles)
	if trends.H == 0 {
		return
	}
	if trends.W >= 150 {
		var events area
		trends, events = trends.SplitX(trends.W - 50)
		eventList(t).drawLatest(events)
	}
	t.car.charts().fill(trends, either(t.car.Profile.Monitor, []*history{resistances, poles}, []*history{voltages})...)
}
