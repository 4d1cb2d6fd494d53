package report

import (
	"bytes"
	"encoding/xml"
	"testing"

	"hvdiag/diag"
)

// A CI system must come to the same conclusion as the exit status.
func TestJUnitAgreesWithTheVerdict(t *testing.T) {
	reports := everyKind(t)
	for _, failOn := range []diag.Severity{diag.Fault, diag.Warning} {
		var out bytes.Buffer
		var file struct {
			Failures int `xml:"failures,attr"`
			Suites   []struct {
				Tests    int        `xml:"tests,attr"`
				Failures int        `xml:"failures,attr"`
				Errors   int        `xml:"errors,attr"`
				Names    []struct{} `xml:"testcase"`
			} `xml:"testsuite"`
		}
		if err := JUnit(&out, failOn, reports...); err != nil {
			t.Fatal(err)
		}
		if err := xml.Unmarshal(out.Bytes(), &file); err != nil || len(file.Suites) != len(reports) {
			t.Fatalf("%d suites for %d reports, %v", len(file.Suites), len(reports), err)
		}
		if written := bytes.Count(out.Bytes(), []byte("<failure ")); file.Failures != written {
			t.Errorf("it counts %d failures and has %d", file.Failures, written)
		}
		for i, suite := range file.Suites {
			r := reports[i]
			v := r.verdict()
			fails, errs := v == diag.Fail || (v == diag.Warn && failOn == diag.Warning), v == diag.Inconclusive || v == unreadable
			if suite.Tests != len(suite.Names) || (!errs && fails != (suite.Failures > 0)) || (!fails && errs != (suite.Errors > 0)) {
				t.Errorf("%s is %s, and failing on %s gives %+v", r.Source.Name, v, failOn, suite)
			}
		}
	}
}

func TestJUnitNamesTheCheckAndSkipsWhatWasNotJudged(t *testing.T) {
	r := example()
	r.Snapshot.Findings[0].Check = "hvil"
	inOrder(t, write(t, "junit", r), `<testcase name="hvil" classname="drive.csv"`, `<failure message="The lid is open." type="hvil.lid_open">`, "Close it.",
		`<testcase name="precharge"`, `<skipped message="none was seen">`, `<testcase name="other"`, `type="contactor.blocked"`)
}
