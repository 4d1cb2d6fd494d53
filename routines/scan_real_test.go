package routines_test

import (
	"encoding/csv"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/internal/testkit/reference"
)

// table reads a shared file whose first row names its columns.
func table(t *testing.T, name string, separator rune) (rows []map[string]string) {
	t.Helper()
	file, err := os.Open(reference.Path(t, name))
	must(t, err)
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma, reader.FieldsPerRecord = separator, -1
	cells, err := reader.ReadAll()
	must(t, err)
	for _, line := range cells[1:] {
		row := map[string]string{}
		for i, column := range cells[0][:min(len(line), len(cells[0]))] {
			row[column] = line[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func realReply(row map[string]string) (request string, frames []string) {
	request = row["request_id"] + " " + strings.ReplaceAll(row["request"], " ", "")
	if row["form"] == "payload" {
		return request, framed(row["reply_id"], row["reply"])
	}
	return request, strings.Fields(row["reply"])
}

// Each real reply is that of a car which gives the platform's other real replies too, and nothing else.
func TestScanOfRealReplies(t *testing.T) {
	rows := table(t, "captures/obd-replies.tsv", '\t')
	for i, row := range rows {
		platform := row["platform"]
		if platform == "trouble-codes" || platform == "generic-obd" {
			continue
		}
		t.Run(fmt.Sprint(platform, " row ", i+2), func(t *testing.T) {
			t.Parallel()
			replies := map[string][]string{}
			for _, other := range slices.Concat(rows, rows[i:i+1]) {
				if other["platform"] == platform {
					request, frames := realReply(other)
					replies[request] = frames
				}
			}
			s := plugInto(t, &silence{}).answer(replies)
			scanned, found := s.scan(t.Context())
			if !slices.Contains(profile.Names(), platform) {
				if found.Recognised && found.Profile.Name != "generic-obd" {
					t.Errorf("taken for %s", found.Profile.Name)
				}
				return
			}
			if found.Profile == nil || found.Profile.Name != platform || scanned.Stopped != "" {
				t.Fatalf("%s; %+v", outline(found), scanned)
			}
			if request, _ := realReply(row); !slices.Contains(s.requests, request) && !strings.HasPrefix(row["decoded"], "(") {
				t.Errorf("%s was not asked", request)
			}
			// Replies of different moments say nothing of a fault together, but a value must be the row's.
			for item := range strings.SplitSeq(row["decoded"], "; ") {
				name, text, _ := strings.Cut(item, "=")
				want, err := strconv.ParseFloat(text, 64)
				got := found.Reading(name)
				ownRead := found.Profile.Reports(name) && len(found.Profile.Signals(name)) == 1
				if err == nil && ownRead && got.State == diag.Valid && math.Abs(got.Number-want) > 0.011+math.Abs(want)/1000 {
					t.Errorf("%s is %s, want %v", name, got, want)
				}
			}
		})
	}
}

// konaScan returns what a real Kona answered to each request. What an ECU said to all, it says when asked alone.
func konaScan(t *testing.T) map[string][]string {
	replies, request := map[string][]string{}, ""
	var heard []string
	keep := func() {
		byECU := map[string][]string{}
		for _, frame := range heard {
			id, _ := strconv.ParseUint(frame[:3], 16, 32)
			alone := fmt.Sprintf("%X%s", id-8, request[3:])
			byECU[alone] = append(byECU[alone], frame)
		}
		if byECU[request] = heard; len(heard) > 0 {
			maps.Copy(replies, byECU)
		}
	}
	for _, row := range table(t, "captures/kona/obd-scan.csv", ',') {
		id, _ := strconv.ParseUint(row["ID"], 16, 32)
		f := can.Frame{ID: uint32(id), Len: 8}
		for i := range 8 {
			b, _ := strconv.ParseUint(row[fmt.Sprint("D", i+1)], 16, 8)
			f.Data[i] = byte(b)
		}
		switch {
		case id < 0x700 || id > 0x7FF:
		case id != 0x7DF && id&8 != 0:
			heard = append(heard, fmt.Sprintf("%X#%X", id, f.Payload()))
		case requestIn(&f) != "":
			if request != "" {
				keep()
			}
			request, heard = requestIn(&f), nil
		}
	}
	return replies
}

func TestScanOfARealKonasAnswers(t *testing.T) {
	replies := konaScan(t)
	for _, row := range table(t, "captures/obd-replies.tsv", '\t') {
		if request, frames := realReply(row); row["platform"] == "hyundai-kona" && replies[request] == nil {
			replies[request] = frames
		}
	}
	scanned, found := plugInto(t, &silence{}).answer(replies).scan(t.Context())
	if got, want := outline(found), "hyundai-kona pass none none none none"; got != want || scanned.Stopped != "" {
		t.Errorf("got %q, want %q; %+v", got, want, scanned)
	}
}
