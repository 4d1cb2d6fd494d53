package replay_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
)

// python is the interpreter for which Debian installs python-can.
const python = "/usr/bin/python3"

// needPeer skips the test unless the command works, or fails it where peers are required.
func needPeer(t *testing.T, command ...string) {
	t.Helper()
	_, err := exec.LookPath(command[0])
	if err == nil && len(command) > 1 {
		err = exec.Command(command[0], command[1:]...).Run()
	}
	if err != nil && os.Getenv("NEED_REFERENCE_DATA") != "" {
		t.Fatalf("%v is required: %v", command, err)
	} else if err != nil {
		t.Skipf("%v is not installed", command)
	}
}

func runPeer(t *testing.T, command ...string) []byte {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Env, cmd.Stderr = append(os.Environ(), "TZ=UTC"), &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command, err, &stderr)
	}
	return out
}

// peerFrames are of every kind that the peers have in common.
var peerFrames = []string{"132#1027", "00000132#FF", "1234ABCD#0102030405060708", "001#", "20A#R6",
	"212##1000102030405060708090A0B"}

func writeForPeer(t *testing.T, format, ending string, lost uint32) (path string, frames []can.Frame) {
	for i, text := range peerFrames {
		f, err := can.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		f.Time, f.Bus, f.Lost = 1709647629*time.Second+time.Duration(i)*250*time.Millisecond, uint16(i%2), lost*uint32(i%2)
		frames = append(frames, f)
	}
	content := writeSimulated(t, format, frames) // the peers must pass over its mark too
	path = filepath.Join(t.TempDir(), "log"+ending)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path, frames
}

func TestCanUtilsReadsWhatIsWritten(t *testing.T) {
	needPeer(t, "log2asc")
	// These tools keep the steps between frames, but the date only in some locales.
	same := func(got, want can.Frame, start time.Duration) bool {
		return got.String() == want.String() && got.Bus == want.Bus &&
			got.Time-start == want.Time-1709647629*time.Second
	}
	log, want := writeForPeer(t, "candump", ".log", 2)
	asc, _ := writeForPeer(t, "asc", ".asc", 0)
	for _, command := range [][]string{{"log2asc", "-I", log, "can0", "can1"}, {"asc2log", "-I", asc}} {
		got, _ := readAll(t, bytes.NewReader(runPeer(t, command...)))
		if !slices.EqualFunc(got, want, func(a, b can.Frame) bool { return same(a, b, got[0].Time) }) {
			t.Errorf("%s:\n got %s\nwant %s", command[0], brief(got), brief(want))
		}
	}
}

func TestTheScreenFormOfCanUtilsIsRead(t *testing.T) {
	needPeer(t, "log2long")
	path, want := writeForPeer(t, "candump", ".log", 0)
	cmd := exec.Command("log2long")
	cmd.Stdin = bytes.NewReader(readFile(t, path))
	out, err := cmd.Output()
	want[len(want)-1].Flags &^= can.BRS // which it does not show
	if got, _ := readAll(t, bytes.NewReader(out)); err != nil || !slices.Equal(got, want) {
		t.Errorf("%v\n got %s\nwant %s", err, brief(got), brief(want))
	}
}

func TestTsharkReadsWhatIsWritten(t *testing.T) {
	needPeer(t, "tshark")
	for format, lost := range map[string]uint32{"pcapng": 2, "candump": 1} {
		path, frames := writeForPeer(t, format, "", lost)
		out := runPeer(t, "tshark", "-r", path, "-T", "fields", "-E", "separator=,",
			"-e", "frame.time_epoch", "-e", "can.id", "-e", "can.flags.xtd", "-e", "can.len", "-e", "data.data")
		var want strings.Builder
		for _, f := range frames {
			fmt.Fprintf(&want, "%.9f,%d,%t,%d,%x\n", f.Time.Seconds(), f.ID, f.Is(can.Extended), f.Len, f.Payload())
		}
		// Versions differ in how they write truth, and in whether a remote frame shows zeros.
		even := strings.NewReplacer("true", "1", "True", "1", "false", "0", "False", "0", ",000000000000\n",
			",\n").Replace
		if even(string(out)) != even(want.String()) {
			t.Errorf("%s:\n got %s\nwant %s", format, out, &want)
		}
	}
}

func TestALogSavedByWiresharkIsRead(t *testing.T) {
	needPeer(t, "editcap")
	path, want := writeForPeer(t, "candump", ".log", 0)
	for i := range want {
		want[i].Bus = 0 // which it does not keep
	}
	for _, format := range []string{"pcap", "pcapng"} {
		if got, _ := readAll(t, bytes.NewReader(runPeer(t, "editcap", "-F", format, path, "-"))); !slices.Equal(got,
			want) {
			t.Errorf("%s:\n got %s\nwant %s", format, brief(got), brief(want))
		}
	}
}

func TestPythonCANReadsWhatIsWritten(t *testing.T) {
	needPeer(t, python, "-c", "import can")
	// python-can writes what it read as its own CSV, so that our reader of that is tried too.
	const script = `
import can, sys
with can.CSVWriter(sys.stdout) as out:
    for message in can.LogReader(sys.argv[1], **({"relative_timestamp": False} if sys.argv[1].endswith("asc") else {})):
        out(message)`
	for format, ending := range map[string]string{"candump": ".log", "asc": ".asc"} {
		path, want := writeForPeer(t, format, ending, 1)
		for i := range want { // which that CSV cannot hold
			want[i].Bus, want[i].Lost, want[i].Flags = 0, 0, want[i].Flags&^can.BRS
		}
		if got, _ := readAll(t, bytes.NewReader(runPeer(t, python, "-c", script, path))); !slices.Equal(got, want) {
			t.Errorf("%s:\n got %s\nwant %s", format, brief(got), brief(want))
		}
	}
}
