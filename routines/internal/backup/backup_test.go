package backup

import (
	"bytes"
	"hvdiag/internal/testkit/reference"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"
)

var sample = &Backup{Made: time.Date(2026, 3, 1, 9, 30, 0, 0, time.UTC), Profile: "tesla-3y", Items: []Item{
	{Name: "vehicle", ECU: "gateway", Identifier: 0xF190, Data: []byte("SIMULATED00000001")},
	{Name: "HVC memory", ECU: "hvc", Identifier: 0xFD10, Data: []byte{0xCA, 0xFE, 0x00}},
}}

func fixture(t testing.TB) []byte {
	t.Helper()
	text, err := os.ReadFile(reference.Fixture(t, "backup-1.json"))
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestVersion1(t *testing.T) {
	if got, err := Load(reference.Fixture(t, "backup-1.json")); err != nil || !reflect.DeepEqual(got, sample) {
		t.Errorf("got %+v, %v", got, err)
	}
	fromWindows := append([]byte("\uFEFF"), bytes.ReplaceAll(fixture(t), []byte("\n"), []byte("\r\n"))...)
	if _, err := parse(fromWindows); err != nil {
		t.Error(err)
	}
}

func TestSaveNeverOverwrites(t *testing.T) {
	path := filepath.Join(t.TempDir(), "backup.json")
	if err := sample.Save(path); err != nil {
		t.Fatal(err)
	}
	if err := new(Backup).Save(path); err == nil {
		t.Error("saved over a backup")
	}
	if got, err := Load(path); err != nil || !reflect.DeepEqual(got, sample) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAnyChangeIsFound(t *testing.T) {
	for change, want := range map[[2]string]string{
		{"cafe00", "cafe01"}:             "checksum",
		{"64784", "64785"}:               "checksum",
		{"HVC memory", "shunt memory"}:   "checksum",
		{"cafe00", "cafe0"}:              "not a backup",
		{"]", ""}:                        "not a backup",
		{`"version": 1`, `"version": 2`}: "newer hvdiag",
	} {
		text := strings.Replace(string(fixture(t)), change[0], change[1], 1)
		if _, err := parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", change, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(fixture(f))
	f.Fuzz(func(t *testing.T, text []byte) {
		if b, err := parse(text); err == nil && b.checksum() != sample.checksum() {
			t.Fatalf("a changed backup was taken: %+v", b)
		}
	})
}
