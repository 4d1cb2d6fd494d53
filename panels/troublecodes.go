package panels

import (
	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/panels/internal/widget"
)

// codeList gives the trouble codes, and what each ECU answered when it was asked for them.
type codeList struct{ car vehicle }

// answers puts each of diag.ECU's answers in words.
var answers = map[string]span{
	"codes":   canvas.In(ink.Warn, "holds codes"),
	"none":    plain("no codes"),
	"refused": unknown.marked("refused: its codes are not known"),
	"silent":  unknown.marked("silent: its codes are not known"),
}

// shown reports whether any ECU has been asked.
func (l codeList) shown() bool { return len(l.car.ECUs) > 0 }

func (l codeList) entry(a area) {
	a.Text(0, 0, accent("≡ "), plain("Trouble codes"))
	a.Right(0, muted(count(len(l.car.TroubleCodes), "code")+", "+count(len(l.car.ECUs), "ECU")+" asked"))
	a.From(2, 1).Paragraph(0, muted("What each ECU answered."))
}

func (l codeList) addTo(s *widget.Sheet) {
	const meaningAt, answerAt = 17, 21
	for _, ecu := range l.car.ECUs {
		s.Columns([]int{0, answerAt}, strong(ecu.Name), answers[ecu.Answer])
		for _, c := range l.car.TroubleCodes {
			if c.ECU == ecu.Name {
				s.Columns([]int{2, 9, meaningAt}, strong(c.Code), status(c), meaning(c))
			}
		}
	}
	if l.car.VIN != "" {
		s.Gap()
		s.Line(muted("VIN "), plain(l.car.VIN))
	}
}

func status(c diag.TroubleCode) span {
	return canvas.In(either(c.Status == "active", ink.Bad, ink.Muted), c.Status)
}

func meaning(c diag.TroubleCode) span {
	if c.Meaning == "" {
		return muted("Its meaning is not known. Its bytes are " + c.Raw + ".")
	}
	return plain(c.Meaning)
}
