package report

import (
	"fmt"
	"io"
	"strings"

	"hvdiag/diag"
	"hvdiag/diag/report/internal/compare"
	"hvdiag/internal/plain"
)

// One printed page has room for this many findings, and for this many lines of findings and readings.
const pageChanges, pageLines = 8, 20

// Text writes the comparison for a technician.
func (c Comparison) Text(w io.Writer, style Style) error {
	p, before, after := &sheet{Style: style}, c.of.Before, c.of.After
	p.table(0, 2, []cell{p.mark(c.level(), strings.ToUpper(string(c.level()))), {c.headline(), bold}})
	if c.of.Doubt != "" {
		p.table(2, 1, []cell{p.mark(diag.Warn), {c.of.Doubt, bold}})
	}
	for i, r := range []*compare.Report{before, after} {
		p.WriteString("\n")
		which := []string{"Before", "After"}[i]
		p.table(0, 2, []cell{{which, bold}, p.mark(r.Verdict, string(r.Verdict)), {text: nameOf(r)}})
		if s := powerUpOf(r); r.PowerUp == nil {
			p.line(2, "This report is older than the power-up's steps.")
		} else {
			p.line(2, "Power-up: "+s.PowerUpInBrief())
			p.stages(s.Stages())
		}
	}
	for _, g := range c.groups() {
		p.heading(g.Title)
		for _, change := range g.Changes {
			p.table(2, 1, []cell{p.mark(g.LevelOf(change)), {text: g.Says(change) + " (" + string(change.Code) + ")"}})
		}
	}
	if moves := c.moves(); len(moves) > 0 {
		p.heading("Readings that moved")
		row := func(m shownMove) []cell { return []cell{{m.Label, faint}, {text: m.Before}, {text: m.After}} }
		rows := each(moves, row)
		p.table(2, 2, append([][]cell{{{}, {"before", faint}, {"after", faint}}}, rows...)...)
	}
	p.WriteString("\n")
	p.line(0, meterCaveat)
	return p.writeTo(w)
}

// HTML writes one printable page for the customer.
func (c Comparison) HTML(w io.Writer) error {
	type shownGroup struct {
		group
		More int
	}
	type side struct {
		*compare.Report
		Title, Name string
		Steps       pagePowerUp
	}
	before, after := c.of.Before, c.of.After
	moves, groups, room := c.moves(), c.groups(), pageLines
	shown := each(groups, func(g group) shownGroup {
		more := max(len(g.Changes)-pageChanges/len(groups), 0)
		g.Changes = g.Changes[:len(g.Changes)-more]
		room -= 2*len(g.Changes) + 2 // a finding may take two lines, and so does its group's heading
		return shownGroup{g, more}
	})
	return writePage(w, "compare.html", struct {
		Level                   diag.Verdict
		Headline, Doubt, Caveat string
		VIN                     string
		Simulated               bool
		Sides                   []side
		Groups                  []shownGroup
		Moves                   []shownMove
	}{
		c.level(), c.headline(), c.of.Doubt, meterCaveat, after.VIN, before.Source.Simulated || after.Source.Simulated,
		[]side{
			{before, "Before", nameOf(before), newPagePowerUp(powerUpOf(before))},
			{after, "After", nameOf(after), newPagePowerUp(powerUpOf(after))},
		},
		shown, moves[:min(len(moves), max(room, 0))],
	})
}

// JUnit writes a test for each finding. One that is there fails as in a report, and an untested one is skipped.
func (c Comparison) JUnit(w io.Writer, failOn diag.Severity) error {
	after := c.of.After
	suite := junitSuite{
		junitCounts: junitCounts{Name: plain.Text(after.Source.Name)}, Time: "0", Notes: plain.Text(c.of.Doubt),
		Properties: []junitProperty{
			{"verdict", string(after.Verdict)}, {"before", plain.Text(c.of.Before.Source.Name)},
		},
	}
	for _, g := range c.groups() {
		for _, change := range g.Changes {
			test := junitCase{Name: plain.Text(string(change.Code))}
			said := plain.Text(fmt.Sprintf("%s: %s", g.Title, change.Summary))
			switch {
			case g.Open && (change.Severity == diag.Fault || change.Severity == failOn):
				test.Failure = &junitResult{Message: said, Type: test.Name}
			case change.Why != "":
				test.Skipped = &junitResult{Message: plain.Text(change.Why)}
			default:
				test.Output = said
			}
			suite.add(test)
		}
	}
	source := junitCase{Name: "source"}
	if after.Verdict == diag.Inconclusive {
		source.Error = &junitResult{
			Message: "The source does not show enough to judge.", Type: string(diag.Inconclusive),
		}
	}
	suite.add(source)
	return writeSuites(w, suite)
}
