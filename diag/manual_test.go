package diag_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/internal/testkit/reference"
)

func TestManualHasEveryCodeAndLimit(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(reference.Root(t), "docs", "findings.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, code := range diag.Codes() {
		if !strings.Contains(string(page), "\n| `"+code+"`") {
			t.Errorf("docs/findings.md has no row for %s", code)
		}
	}
	limits := profile.DefaultLimits()
	for name := range limits.All() {
		if !strings.Contains(string(page), "`"+name+"`") {
			t.Errorf("docs/findings.md does not say what %s does", name)
		}
	}
}
