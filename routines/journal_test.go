package routines_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/internal/plain"
	"hvdiag/internal/testkit/reference"
	"hvdiag/routines"
)

func TestTheJournalIsAheadOfTheBus(t *testing.T) {
	r := newRig(t, running)
	const torn = `{"version":1,"time":"2026-03-01T09:`
	must(t, os.WriteFile(r.options.Journal, []byte(torn), 0o600))
	r.triggers["1003"] = func() {
		if text := r.journal(); !strings.Contains(text, `"intent"`) || !strings.Contains(text, `"10 03"`) {
			t.Errorf("at the first request the journal holds:\n%s", text)
		}
	}
	r.run("reset-soh", routines.Proved, "")

	text, kept := strings.CutPrefix(r.journal(), torn+"\n")
	var events []string
	for line := range strings.Lines(text) {
		var e struct {
			Version      int
			Event, Bytes string
		}
		if err := json.Unmarshal([]byte(line), &e); err != nil || e.Version != 1 {
			t.Fatalf("%q: %v", line, err)
		}
		events = append(events, strings.TrimSpace(e.Event+" "+e.Bytes))
	}
	want := []string{"intent", "request 10 03", "reply 50 03", "request 27 05", "reply 67 05", "request 27 06", "reply 67 06",
		"request 31 01 FE 07", "reply 71 01 FE 07 01", "end"}
	if !kept || !slices.Equal(events, want) {
		t.Errorf("the journal holds %q", events)
	}
	history, err := routines.ReadJournal(r.options.Journal)
	must(t, err)
	if record := history.Records[0]; history.Skipped != 1 || record.Before["pack.soh_test"] != "running" || record.After["pack.soh_test"] != "idle" {
		t.Errorf("skipped %d, and read %+v", history.Skipped, record)
	}
}

func TestARunThatNeverEndedIsShownAtTheNextStart(t *testing.T) {
	r := newRig(t, idle)
	r.kill("force-hvil", "3101", 0)
	if open := r.runner.Unfinished(); len(open) != 1 || !strings.Contains(open[0].Notice(), "may still be forced on") {
		t.Fatalf("unfinished: %v", open)
	}
	r.run("identify", routines.Proved, "")
	if open := r.runner.Unfinished(); len(open) != 0 {
		t.Errorf("still shown: %v", open)
	}
}

func TestJournalVersion1(t *testing.T) {
	history, err := routines.ReadJournal(reference.Fixture(t, "journal-1.jsonl"))
	must(t, err)
	var got []string
	for _, r := range history.Records {
		got = append(got, r.Routine+" "+string(r.Outcome)+" "+r.Stage)
	}
	if want := []string{"backup proved ", "replace-hvc failed back up", "force-hvil  "}; !slices.Equal(got, want) || history.Skipped != 0 {
		t.Errorf("got %q, with %d skipped", got, history.Skipped)
	}
	first := history.Records[0]
	if first.Vehicle != "SIMULATED00000001" || !first.Started.Equal(time.Date(2026, 3, 1, 9, 30, 0, 0, time.UTC)) ||
		first.Exchanges[0].Bytes != "22 F1 90" || len(history.Unfinished()) != 2 {
		t.Errorf("got %+v, with %d unfinished", first, len(history.Unfinished()))
	}
}

func TestANewerJournalIsRefused(t *testing.T) {
	r := newRig(t, running)
	must(t, os.WriteFile(r.options.Journal, []byte(`{"version":2,"run":{}}`+"\n"), 0o600))
	r.run("reset-soh", routines.NotRun, "newer hvdiag")
}

func TestALongJournalIsReadInBoundedMemory(t *testing.T) {
	path := filepath.Join(t.TempDir(), "journal.jsonl")
	intent, asking := `{"version":1,"run":"a","event":"intent"}`+"\n", `{"version":1,"run":"a","event":"request"}`+"\n"
	must(t, os.WriteFile(path, []byte(strings.Repeat(intent, 1200)+strings.Repeat("x", 1<<20)+"\n"+strings.Repeat(asking, 500)), 0o600))
	history, err := routines.ReadJournal(path)
	must(t, err)
	if last := history.Records[len(history.Records)-1]; len(history.Records) != 1000 || history.Omitted != 200 || history.Skipped != 1 || len(last.Exchanges) != 200 {
		t.Errorf("%d records, %d omitted, %d skipped, %d exchanges", len(history.Records), history.Omitted, history.Skipped, len(last.Exchanges))
	}
}

func FuzzJournal(f *testing.F) {
	text, err := os.ReadFile(reference.Fixture(f, "journal-1.jsonl"))
	must(f, err)
	f.Add(text)
	f.Add([]byte(`{"version":1,"event":"intent","source":"\u001b[2J"}` + "\n" + `{"version":1,"event":"stage","stage":"?"}`))
	path := filepath.Join(f.TempDir(), "journal.jsonl")
	f.Fuzz(func(t *testing.T, text []byte) {
		must(t, os.WriteFile(path, text, 0o600))
		if history, err := routines.ReadJournal(path); err == nil {
			for _, record := range history.Unfinished() {
				if notice := record.Notice(); plain.Text(notice) != notice {
					t.Fatalf("%q", notice)
				}
			}
		}
	})
}
