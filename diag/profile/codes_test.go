package profile_test

import (
	"encoding/csv"
	"encoding/hex"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"hvdiag/diag/internal/catalogue"
	"hvdiag/diag/profile"
	"hvdiag/internal/si"
	"hvdiag/internal/testkit/reference"
	"hvdiag/internal/vocab"
)

// listOf returns the built-in list whose title begins so.
func listOf(t *testing.T, title string) *catalogue.List {
	t.Helper()
	for _, list := range profile.AllCodes() {
		if strings.HasPrefix(list().Title, title) {
			return list()
		}
	}
	t.Fatalf("there is no list for %s", title)
	return nil
}

// tableOf reads a table of the reference data into one map a row.
func tableOf(t *testing.T, name string) []map[string]string {
	t.Helper()
	file, err := os.Open(reference.Path(t, name))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma, reader.LazyQuotes = '\t', true
	lines, err := reader.ReadAll()
	if err != nil || len(lines) < 100 {
		t.Fatalf("%d lines: %v", len(lines), err)
	}
	rows := make([]map[string]string, len(lines)-1)
	for i, line := range lines[1:] {
		rows[i] = map[string]string{}
		for column, value := range line {
			rows[i][lines[0][column]] = value
		}
	}
	return rows
}

func TestEachBuiltInCodeSaysWhatToDo(t *testing.T) {
	for _, list := range profile.AllCodes() {
		for _, e := range list().Entries {
			own := e.Joins == "" && e.Near == ""
			if e.IsFinding() {
				continue
			}
			if e.Means == "" || e.Known == "" || (own && (e.Part == "" || len(e.Causes) == 0 || len(e.Steps) == 0)) {
				t.Errorf("%s lacks its meaning, source, part, causes or steps", e.Code)
			}
		}
	}
}

func TestTeslaAlertsHaveTheRanksOfTheirTable(t *testing.T) {
	lists := map[string]*catalogue.List{"3/Y": listOf(t, "Tesla Model 3"), "S/X 2012-2020": listOf(t, "Tesla Model S")}
	for _, row := range tableOf(t, "vehicles/tesla-alerts.tsv") {
		e := lists[row["vehicles"]].Find(row["code"])
		if e == nil {
			t.Errorf("%s is missing", row["code"])
			continue
		}
		if rank := strings.Fields(row["proposed_severity"])[0]; rank != "as" && e.Joins == "" && string(e.Rank) != rank {
			t.Errorf("%s is ranked %s, not %s", e.Code, e.Rank, rank)
		}
		if byName := strings.HasPrefix(row["meaning_evidence"], "read from"); byName != (e.Known == catalogue.ByName) {
			t.Errorf("%s is known by %s, and the table says: %s", e.Code, e.Known, row["meaning_evidence"])
		}
		if logged := row["log_payload_start:length"] != ""; logged && len(e.Log) == 0 {
			t.Errorf("%s has no log", e.Code)
		}
	}
}

func TestTroubleCodesJoinOnlyWhatTheyMean(t *testing.T) {
	titles := map[string]string{"generic": "Any", "Renault Zoe Ph1": "Renault Zoe phase 1", "Renault Zoe Ph2": "Renault Zoe phase 2"}
	for _, row := range tableOf(t, "vehicles/trouble-codes.tsv") {
		title := strings.Fields(row["make"])[0]
		for maker, other := range titles {
			if strings.HasPrefix(row["make"], maker) {
				title = other
			}
		}
		want := vocab.Code("")
		if row["fit"] == "same" {
			want = vocab.Code(row["nearest_finding"])
		}
		for code := range strings.SplitSeq(row["code"], "-") {
			if e := listOf(t, title).Find(code); e == nil || e.Joins != want {
				t.Errorf("%s of %s: got %+v, want one that joins %q", code, title, e, want)
			}
		}
	}
}

func TestRealLogFramesGiveTheirValues(t *testing.T) {
	list := listOf(t, "Tesla Model 3")
	for _, c := range []struct{ code, frame, want string }{
		{"HVP_w020", "1480680400800080", "1.13 V"},
		{"HVP_w021", "1580DE0000000000", "fault|yes|0 Ω"},
		{"HVP_w028", "1C80020080070000", "0.20 V|192.0 V"},
		{"PCS_a035", "2380CB02000000A0", "6.98 V"},
		{"PCS_a043", "2B802E0D01BC0BA0", "11.8 V|9.81 V|440.0 V"},
		{"PCS_a043", "2B802E0D", "11.8 V"},
		{"BMS_a081", "5180300200000000", "BMS_a035"},
	} {
		data, _ := hex.DecodeString(c.frame)
		var got []string
		for _, v := range list.Find(c.code).Values(data) {
			if v.Word == "" {
				v.Word = si.Format(v.Number, v.Unit)
			}
			got = append(got, v.Word)
		}
		if !slices.Equal(got, strings.Split(c.want, "|")) {
			t.Errorf("%s#%s: got %s, want %s", c.code, c.frame, fmt.Sprint(got), c.want)
		}
	}
}
