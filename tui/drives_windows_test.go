package tui

import (
	"os"
	"path/filepath"
	"testing"

	tea "charm.land/bubbletea/v2"
)

func TestTheTopOfADriveLeadsToTheOthers(t *testing.T) {
	log := filepath.Join(t.TempDir(), "a b.asc")
	if err := os.WriteFile(log, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	drive := filepath.VolumeName(log)
	r, b := atBench(t)
	r.keys("c enter / " + drive + " enter left")
	r.want("Drives", drive+`\`)
	r.keys(drive + " enter")
	r.want("Open a log", drive+`\`)
	r.keys("/")
	r.send(tea.PasteMsg{Content: filepath.Dir(log)})
	r.keys("enter enter")
	r.connected(b, log)
}
