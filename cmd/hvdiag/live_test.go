//go:build unix

package main

import (
	"bufio"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

func liveCommand(t *testing.T, program string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env = append(os.Environ(), ownHome(t.TempDir())...)
	return cmd
}

// liveCar serves a scenario until the test ends, and returns the source that it printed.
func liveCar(t *testing.T, scenario string) string {
	t.Parallel()
	server := liveCommand(t, "hvdiag", "sim", "serve", scenario, "--listen", ":0")
	stdout, err := server.StdoutPipe()
	if err != nil || server.Start() != nil {
		t.Fatal("cannot start the server", err)
	}
	t.Cleanup(func() {
		if _ = server.Process.Signal(syscall.SIGTERM); server.Wait() != nil {
			t.Errorf("the server ended with %v", server.ProcessState)
		}
	})
	line, _ := bufio.NewReader(stdout).ReadString('\n')
	if !regexp.MustCompile(`^socketcand://127\.0\.0\.1:\d+/can0\n$`).MatchString(line) {
		t.Fatalf("the server printed %q", line)
	}
	return strings.TrimSpace(line)
}

func TestLiveCheckFindsTheServedFault(t *testing.T) {
	check := liveCommand(t, "hvdiag", "check", liveCar(t, "hvil.lid_open"), "--duration", "8", "--format", "json")
	output, _ := check.Output()
	if check.ProcessState.ExitCode() != 1 || !strings.Contains(string(output), `"hvil.lid_open"`) {
		t.Errorf("%v: %s", check.ProcessState, output)
	}
}

func TestLiveDecodeCountsFromTheFirstFrame(t *testing.T) {
	decode := liveCommand(t, "hvdiag", "decode", liveCar(t, "healthy"), "--duration", "3", "--format", "jsonl")
	output, _ := decode.CombinedOutput()
	if text := string(output); decode.ProcessState.ExitCode() != 0 || !strings.Contains(text, `{"time_s":0,`) || strings.Count(text, "cannot be silenced") != 1 {
		t.Errorf("%v: %.1000s", decode.ProcessState, output)
	}
}

func TestLiveRecordingEndsWholeOnAnySignal(t *testing.T) {
	source := liveCar(t, "healthy")
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		path := filepath.Join(t.TempDir(), "a.log")
		record := liveCommand(t, "hvdiag", "record", source, path)
		if err := record.Start(); err != nil {
			t.Fatal(err)
		}
		var text []byte
		for deadline := time.Now().Add(time.Minute); len(text) == 0 && time.Now().Before(deadline); text, _ = os.ReadFile(path) {
			time.Sleep(20 * time.Millisecond)
		}
		_ = record.Process.Signal(signal)
		if err := record.Wait(); err != nil && signal != syscall.SIGKILL {
			t.Errorf("%v: %v", signal, err)
		}
		if text, _ = os.ReadFile(path); !regexp.MustCompile(`^(\(\d{10}\.\d{6}\) can0 \w{3}#\w*\n)+$`).Match(text) {
			t.Errorf("%v left %q", signal, text)
		}
	}
}

// The pause lets frames pile up, so that python-can's reads end in the middle of one.
const pythonClient = `
import can, logging, sys, time
class Fail(logging.Handler):
    def emit(self, record):
        text = record.getMessage()  # a read can end inside a message, or on the blank between two
        if "ncomplete" not in text and not text.endswith("buffer ' '"): sys.exit(text)
logging.getLogger("can").addHandler(Fail(logging.WARNING))
bus = can.Bus(interface="socketcand", host="127.0.0.1", port=int(sys.argv[1]), channel="can0")
time.sleep(1)
for _ in range(200):
    m = bus.recv(30)
    print("%03X#%s" % (m.arbitration_id, m.data.hex().upper()))
bus.shutdown()
`

func TestPythonCANReceivesTheServedCar(t *testing.T) {
	const python = "/usr/bin/python3" // Debian's, which has python3-can
	if err := exec.Command(python, "-c", "import can").Run(); err != nil && os.Getenv("NEED_REFERENCE_DATA") == "" {
		t.Skip("python-can is not installed")
	}
	port := regexp.MustCompile(`:(\d+)/`).FindStringSubmatch(liveCar(t, "healthy"))[1]
	got, err := liveCommand(t, python, "-c", pythonClient, port).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, got)
	}
	log, err := liveCommand(t, "hvdiag", "record", "sim:healthy", "-", "--frames", "200").Output()
	if want := regexp.MustCompile(`(?m)^.* `).ReplaceAll(log, nil); err != nil || string(got) != string(want) {
		t.Errorf("python-can got\n%s\nand the car sent\n%s%v", got, want, err)
	}
}
