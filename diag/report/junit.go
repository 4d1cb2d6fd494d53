package report

import (
	"cmp"
	"encoding/xml"
	"io"
	"slices"
	"strconv"
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/plain"
)

// The elements that Jenkins, GitLab and Maven's Surefire schema agree on.
type junitFile struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suites []junitSuite `xml:"testsuite"`
}

type junitCounts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
}

type junitSuite struct {
	junitCounts
	Skipped    int             `xml:"skipped,attr"`
	Time       string          `xml:"time,attr"`
	Properties []junitProperty `xml:"properties>property"`
	Cases      []junitCase     `xml:"testcase"`
	Notes      string          `xml:"system-err,omitempty"`
}

type junitProperty struct {
	Name  string `xml:"name,attr"`
	Value string `xml:"value,attr"`
}

type junitCase struct {
	Name    string       `xml:"name,attr"`
	Class   string       `xml:"classname,attr"`
	Time    int          `xml:"time,attr"`
	Failure *junitResult `xml:"failure"`
	Error   *junitResult `xml:"error"`
	Skipped *junitResult `xml:"skipped"`
	Output  string       `xml:"system-out,omitempty"`
}

type junitResult struct {
	Message string `xml:"message,attr"`
	Type    string `xml:"type,attr,omitempty"`
	Text    string `xml:",chardata"`
}

// JUnit writes a suite for each report, with a test for each check. A test fails on a fault, or
// on a warning if that is failOn. An unknown check is an error if it is required and else skipped,
// so a CI system never shows as green what was not judged.
func JUnit(w io.Writer, failOn diag.Severity, reports ...Report) error {
	return writeSuites(w, each(reports, func(r Report) junitSuite { return r.suite(failOn) })...)
}

func writeSuites(w io.Writer, suites ...junitSuite) error {
	file := junitFile{junitCounts: junitCounts{Name: "hvdiag"}, Suites: suites}
	for _, suite := range suites {
		file.Tests += suite.Tests
		file.Failures += suite.Failures
		file.Errors += suite.Errors
	}
	text, err := xml.MarshalIndent(file, "", "  ")
	if err == nil {
		_, err = io.WriteString(w, xml.Header+string(text)+"\n")
	}
	return err
}

func (r Report) suite(failOn diag.Severity) junitSuite {
	suite := junitSuite{
		junitCounts: junitCounts{Name: plain.Text(r.Source.Name)}, Time: "0",
		Properties: []junitProperty{
			{"verdict", string(r.verdict())}, {"simulated", strconv.FormatBool(r.Source.Simulated)},
		},
		Notes: strings.Join(each(r.Source.Notes, plain.Text), "\n"),
	}
	if r.Err != nil {
		cause := &junitResult{Message: plain.Text(r.Err.Error()), Type: string(unreadable)}
		suite.add(junitCase{Name: "source", Error: cause})
		return suite
	}
	s := r.Snapshot
	suite.Time = strconv.FormatFloat(r.duration().Seconds(), 'f', 3, 64)
	if s.Profile != nil {
		suite.Properties = append(suite.Properties, junitProperty{"profile", plain.Text(s.Profile.Name)})
	}
	for _, c := range s.Checks {
		suite.add(checkCase(s, c, failOn))
	}
	if slices.ContainsFunc(s.Findings, func(f diag.Finding) bool { return f.Check == "" && f.Severity != diag.Info }) {
		suite.add(checkCase(s, diag.Check{}, failOn))
	}
	if s.Verdict == diag.Inconclusive && suite.Errors == 0 {
		suite.add(junitCase{Name: "source", Error: &junitResult{Message: headline(s), Type: string(diag.Inconclusive)}})
	}
	return suite
}

func (suite *junitSuite) add(c junitCase) {
	c.Class = suite.Name
	suite.Cases = append(suite.Cases, c)
	switch suite.Tests++; {
	case c.Failure != nil:
		suite.Failures++
	case c.Error != nil:
		suite.Errors++
	case c.Skipped != nil:
		suite.Skipped++
	}
}

// checkCase is a check's test. The check with no name has the findings that belong to none.
func checkCase(s *diag.Snapshot, c diag.Check, failOn diag.Severity) junitCase {
	test := junitCase{Name: cmp.Or(c.Name, "other")}
	story := &sheet{}
	for _, f := range s.Findings {
		if f.Check != c.Name || f.Severity == diag.Info {
			continue
		}
		story.finding(0, s, f)
		story.grounds(2, f)
		if test.Failure == nil && (f.Severity == diag.Fault || f.Severity == failOn) {
			test.Failure = &junitResult{Message: plain.Text(f.Summary), Type: plain.Text(f.Code)}
		}
	}
	switch {
	case test.Failure != nil:
		test.Failure.Text = story.String()
	case c.Result == diag.Unknown && c.Required:
		test.Error = &junitResult{Message: plain.Text(c.Why), Type: string(diag.Inconclusive)}
	case c.Result == diag.Unknown:
		test.Skipped = &junitResult{Message: plain.Text(c.Why)}
	default:
		test.Output = story.String()
	}
	return test
}
