package report

import (
	"fmt"
	"strings"

	"hvdiag/diag"
)

// textCodes is how many trouble codes the text lists. Those of the high-voltage system come first.
const textCodes = 12

type jsonTroubleCode struct {
	Code   string `json:"code"`
	ECU    string `json:"ecu"`
	Status string `json:"status"`
	Raw    string `json:"raw"`
}

type jsonECU struct {
	Name   string `json:"name"`
	Answer string `json:"answer"`
}

// addReplies adds what a tester was told. Where none asked for codes, there is no list of them, not even an empty one.
func (out *jsonReport) addReplies(s *diag.Snapshot) {
	if out.VIN = s.VIN; len(s.ECUs) == 0 {
		return
	}
	out.ECUs = each(s.ECUs, func(e diag.ECU) jsonECU { return jsonECU(e) })
	out.TroubleCodes = each(s.TroubleCodes, func(c diag.TroubleCode) jsonTroubleCode {
		return jsonTroubleCode{c.Code, c.ECU, c.Status, c.Raw}
	})
}

// answers says in sentences what the ECUs answered.
func answers(s *diag.Snapshot) (sentences []string) {
	for _, kind := range [...]struct{ answer, lead string }{
		{"codes", "Holding codes"}, {"none", "No codes"},
		{"refused", "Refused to answer, so codes are unknown"}, {"silent", "Silent, so codes are unknown"},
	} {
		var names []string
		for _, e := range s.ECUs {
			if e.Answer == kind.answer {
				names = append(names, e.Name)
			}
		}
		if len(names) > 0 {
			sentences = append(sentences, kind.lead+": "+strings.Join(names, ", ")+".")
		}
	}
	return sentences
}

func (p *sheet) troubleCodes(s *diag.Snapshot) {
	if len(s.ECUs) == 0 {
		return
	}
	p.heading("Trouble codes")
	p.table(2, 2, each(s.TroubleCodes[:min(len(s.TroubleCodes), textCodes)], func(c diag.TroubleCode) []cell {
		return []cell{{c.Code, bold}, {text: c.Status}, {text: c.ECU}, {c.Raw, faint}, {text: c.Meaning}}
	})...)
	if more := len(s.TroubleCodes) - textCodes; more > 0 {
		p.line(2, fmt.Sprintf("and %d more, which --format json or html lists", more))
	}
	for _, sentence := range answers(s) {
		p.line(2, sentence)
	}
}
