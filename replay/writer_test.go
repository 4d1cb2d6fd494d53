package replay_test

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"hvdiag/can"
	"hvdiag/internal/testkit/reference"
	"hvdiag/replay"
)

// failer is what tests and property checks have in common.
type failer interface{ Fatal(...any) }

func write(t failer, format string, frames []can.Frame) (content []byte, warnings []string) {
	var b bytes.Buffer
	w, err := replay.NewWriter(&b, format)
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range frames {
		err = errors.Join(err, w.WriteFrame(&f))
	}
	if err = errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return b.Bytes(), w.Warnings()
}

// anyFrames draws frames of the given kinds, a millisecond or more apart.
func anyFrames(t *rapid.T, kinds []can.Flags, mostLost uint32) []can.Frame {
	now := time.Duration(rapid.Int64Range(0, 3e15).Draw(t, "start")) * time.Microsecond
	frames := make([]can.Frame, rapid.IntRange(1, 30).Draw(t, "count"))
	for i := range frames {
		now += time.Duration(rapid.IntRange(1001, 5e6).Draw(t, "step")) * time.Microsecond
		f := can.Frame{Time: now, Bus: rapid.Uint16Range(0, 11).Draw(t, "bus"),
			Flags: rapid.SampledFrom(kinds).Draw(t, "kind")}
		f.ID, f.Len = rapid.Uint32Range(0, can.MaxStandardID).Draw(t, "id"), rapid.Uint8Range(0, 8).Draw(t, "length")
		if f.Is(can.Extended) {
			f.ID = rapid.Uint32Range(0, can.MaxExtendedID).Draw(t, "long id")
		}
		if f.Is(can.FD) {
			f.Len = rapid.SampledFrom([]uint8{0, 1, 8, 12, 20, 64}).Draw(t, "FD length")
		}
		if i > 0 {
			f.Lost = rapid.Uint32Range(0, mostLost).Draw(t, "lost")
		}
		copy(f.Payload(), rapid.SliceOfN(rapid.Byte(), int(f.Len), int(f.Len)).Draw(t, "data"))
		frames[i] = f
	}
	return frames
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	classic := []can.Flags{0, can.Extended}
	most := append([]can.Flags{can.Remote, can.Remote | can.Extended, can.FD, can.FD | can.BRS | can.Extended,
		can.FD | can.ESI}, classic...)
	for format, holds := range map[string]struct {
		kinds  []can.Flags
		losses uint32
	}{
		"candump":       {slices.Concat(most, []can.Flags{can.Error}), 1},
		"candump.gz":    {classic, 1},
		"gvret-csv":     {slices.Concat(classic, []can.Flags{can.Sent}), 0},
		"gvret-csv.zst": {classic, 0},
		"asc":           {slices.Concat(most, []can.Flags{can.Sent, can.Sent | can.FD}), 0},
		"pcapng":        {slices.Concat(most, []can.Flags{can.Sent, can.Error}), 2},
	} {
		t.Run(format, rapid.MakeCheck(func(t *rapid.T) {
			want := anyFrames(t, holds.kinds, holds.losses)
			content, _ := write(t, format, want)
			got, summary, err := tryAll(bytes.NewReader(content))
			if err != nil || !slices.Equal(got, want) || !strings.HasPrefix(format, summary.Format) {
				t.Fatalf("%v, %+v\n got %s\nwant %s", err, summary, brief(got), brief(want))
			}
		}))
	}
}

// Recordings that users keep are in this form, which must be written and read so for ever.
func TestRecordingFixture(t *testing.T) {
	fixture := readFile(t, reference.Fixture(t, "recording-1.log"))
	frames, summary := readAll(t, bytes.NewReader(fixture))
	const want = "1709647629.000100 0 132#1027; 1709647629.010100 1 1234ABCD##1AABB lost 1; " +
		"1709647629.020100 0 20A#R6 lost 1; 1709647629.030100 0 20000040#0000000000000000"
	if brief(frames) != want || summary.Skipped != 0 {
		t.Errorf("got %s, %+v", brief(frames), summary)
	}
	if again, _ := write(t, "candump", frames); !bytes.Equal(again, fixture) {
		t.Errorf("written again it is\n%s", again)
	}
}

func TestWhatAFormatCannotHoldIsCounted(t *testing.T) {
	frames := []can.Frame{{Time: -1}, {Lost: 2}, {Flags: can.Remote}, {Flags: can.Remote}, {Flags: can.Error},
		{Flags: can.FD, Len: 12}}
	content, warnings := write(t, "gvret-csv", frames)
	for _, want := range []string{"remote frames; left out: 2", "error frames; left out: 1", "8 bytes; left out: 1",
		"lost", "before time zero"} {
		if !strings.Contains(strings.Join(warnings, "\n"), want) {
			t.Errorf("no %q in %q", want, warnings)
		}
	}
	if got, _ := readAll(t, bytes.NewReader(content)); len(got) != 2 {
		t.Errorf("%d frames were written, want 2", len(got))
	}
}

func TestALogWithNoTimesGainsNoneByConversion(t *testing.T) {
	want, _ := readText(t, strings.Repeat(sample(t, "raw.txt"), 10))
	for _, format := range []string{"candump", "gvret-csv", "asc"} {
		content, warnings := write(t, format, want)
		if got, _ := readAll(t, bytes.NewReader(content)); !slices.Equal(got, want) || len(warnings) != 1 {
			t.Errorf("%s: got %s, %q", format, brief(got), warnings)
		}
	}
}

func TestFormatOf(t *testing.T) {
	for path, want := range map[string]string{
		"-": "candump", "a.b/x.log": "candump", "X.CSV": "gvret-csv", "x.asc.gz": "asc.gz",
		"x.pcapng.zst": "pcapng.zst",
		"x.blf":        "", "x": "", "x.gz": "",
	} {
		if got, err := replay.FormatOf(path); got != want || (err != nil) != (want == "") {
			t.Errorf("%s: got %q, %v, want %q", path, got, err, want)
		}
	}
}
