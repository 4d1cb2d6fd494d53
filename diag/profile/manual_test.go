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
	pages := map[string][]string{"developers/profiles.md": readings, "vehicles.md": profile.Names()}
	for page, names := range pages {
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
