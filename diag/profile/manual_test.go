package profile_test

import (
	"os"
	"strings"
	"testing"

	"hvdiag/diag/internal/reading"
	"hvdiag/diag/profile"
)

func TestTheManualNamesEveryReadingAndProfile(t *testing.T) {
	var readings []string
	for _, spec := range reading.All() {
		readings = append(readings, spec.Name)
	}
	if len(readings) > reading.Count {
		t.Fatalf("%d readings, and room for %d", len(readings), reading.Count)
	}
	for page, names := range map[string][]string{"profiles.md": readings, "vehicles.md": profile.Names()} {
		text, err := os.ReadFile("../../docs/" + page)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range names {
			if !strings.Contains(string(text), "`"+name+"`") {
				t.Errorf("%s does not name %s", page, name)
			}
		}
	}
}
