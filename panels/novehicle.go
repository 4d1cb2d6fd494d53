package panels

import (
	"strconv"

	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/prose"
	"hvdiag/panels/internal/widget"
)

// noVehicle takes the place of a tab while no vehicle is recognised.
type noVehicle struct {
	car  vehicle
	page *page
}

// draw says what to try.
func (n noVehicle) draw(a area) {
	const width, height = 104, 19 // the largest car
	if a.H >= height+6 && len(n.car.Messages) > 0 {
		var rest area
		a, rest = a.SplitY(max(height, a.H/2))
		n.heard(rest)
	}
	body := outline(a.Inset(max(a.W-width, 0)/2, max(a.H-height, 0)/2))
	inside := body.Inset(between(4, 12, body.W-60, 16), 1)
	s := widget.NewSheet(inside)
	steps := []string{
		"At the OBD socket a car must be asked: scan it, with the key d. Anywhere else, check that the adapter is " +
			"on the powertrain bus.",
		"Check the bit rate (--bitrate), and wake the car.",
	}
	if n.car.Frames == 0 {
		s.Line(unknown.badge("No frame has come yet"))
	} else {
		s.Line(unknown.badge("No vehicle recognised"))
		heard := prose.Capital(count(n.car.Frames, "frame")) + " came, in " + count(len(n.car.Messages), "message")
		s.Paragraph(plain("Nothing is judged. " + heard + ": the Bus tab shows them."))
		steps = []string{steps[0],
			"For a short or filtered log, name the car with --profile. " +
				"\"hvdiag profile list\" shows those that are known.",
			"For another make, write a profile: \"hvdiag profile show\" prints one to copy."}
	}
	s.Heading("What to try")
	for i, step := range steps {
		s.Item(3, accent(strconv.Itoa(i+1)+"."), plain(step))
	}
	s.Draw(inside.From(0, max(inside.H-s.Len(), 0)/2), 0)
	n.page.link(body, Target{Tab: Bus})
}

// heard lists the ids that have come with their rates, as many as fit.
func (n noVehicle) heard(box area) {
	const width = 17 // cells to the longest id and its rate
	a := widget.Box(box, ink.Faint, accent("Heard"))
	columns := max(a.W/width, 1)
	for i := range min(len(n.car.Messages), columns*a.H) {
		m := &n.car.Messages[i]
		a.Column(i%columns, columns).Text(0, i/columns, strong(id(m)), muted(" "+n.car.traffic().rate(m)))
	}
	if left := len(n.car.Messages) - columns*a.H; left > 0 {
		widget.Note(box, len("Heard"), muted(strconv.Itoa(left)+" more on the Bus tab"))
	}
	n.page.link(box, Target{Tab: Bus})
}
