package profile_test

import (
	"os"
	"strings"
	"testing"

	"hvdiag/diag/profile"
	"hvdiag/internal/vocab"
)

func TestTheManualNamesEveryReadingAndProfile(t *testing.T) {
	var readings []string
	for _, spec := range vocab.Readings() {
		readings = append(readings, spec.Name)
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
