package diag_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/internal/testkit/reference"
)

var update = flag.Bool("update", false, "write the manual's table of codes again")

func manualPage(t *testing.T, name string) (path, text string) {
	path = filepath.Join(reference.Root(t), "docs", name)
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return path, strings.ReplaceAll(string(page), "\r", "")
}

func TestManualHasEveryCodeAndLimit(t *testing.T) {
	path, page := manualPage(t, "developers/rules.md")
	for _, code := range diag.Codes() {
		if !strings.Contains(page, "\n| `"+code+"`") {
			t.Errorf("%s has no row for %s", path, code)
		}
	}
	limits := profile.DefaultLimits()
	for name := range limits.All() {
		if !strings.Contains(page, "`"+name+"`") {
			t.Errorf("%s does not say what %s does", path, name)
		}
	}
}

func TestTheManualsTableOfCodesIsWhatExplainSays(t *testing.T) {
	const mark = "-update -->\n"
	var table strings.Builder
	table.WriteString("\n| Code | Rank | Means |\n|---|---|---|\n")
	for _, code := range slices.Sorted(slices.Values(diag.Codes())) {
		found, _ := diag.Explain(code)
		if len(found) != 1 {
			t.Fatalf("%s has %d meanings", code, len(found))
		}
		fmt.Fprintf(&table, "| `%s` | %s | %s |\n", code, found[0].Severity, found[0].Meaning)
	}
	path, page := manualPage(t, "findings.md")
	switch above, got, _ := strings.Cut(page, mark); {
	case *update:
		if err := os.WriteFile(path, []byte(above+mark+table.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	case got != table.String():
		t.Errorf("%s is out of date: run go test ./diag -run ManualsTable -update", path)
	}
}
