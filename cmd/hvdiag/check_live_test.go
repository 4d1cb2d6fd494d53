//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
)

// mockBus is a socketcand server for one client. After the greeting it hands the connection to
// talk. The channel gets all that the client said after that, once it has gone.
func mockBus(t *testing.T, talk func(net.Conn)) (source string, heard <-chan string) {
	t.Parallel()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	said := make(chan string, 1)
	go func() {
		defer close(said)
		conn, err := listener.Accept()
		if err != nil {
			return
		}
		defer conn.Close()
		client := bufio.NewReader(conn)
		fmt.Fprint(conn, "< hi >")
		for range 2 { // open, rawmode
			_, _ = client.ReadString('>')
			fmt.Fprint(conn, "< ok >")
		}
		go talk(conn)
		text, _ := io.ReadAll(client)
		said <- string(text)
	}()
	return fmt.Sprintf("socketcand://%s/can0", listener.Addr()), said
}

// checkLive returns check's exit status, and its JSON followed by its notes.
func checkLive(t *testing.T, args ...string) (int, string) {
	check := liveCommand(t, "hvdiag", append([]string{"check", "--format", "json"}, args...)...)
	output, _ := check.CombinedOutput()
	return check.ProcessState.ExitCode(), string(output)
}

func TestCheckNamesTheWrongBus(t *testing.T) {
	source, _ := mockBus(t, func(conn net.Conn) {
		for i := range 100 {
			fmt.Fprintf(conn, "< frame 7A1 1.%06d 00 >", i)
		}
	})
	if status, output := checkLive(t, source, "--duration", "3"); status != 3 || !strings.Contains(output, "probably the wrong bus") {
		t.Errorf("exit status %d: %s", status, output)
	}
}

func TestLiveTimesCountFromTheFirstFrame(t *testing.T) {
	source, _ := mockBus(t, func(conn net.Conn) {
		time.Sleep(time.Second)
		fmt.Fprint(conn, "< frame 6A0 1.000000 0103010202020000 >")
	})
	if _, output := checkLive(t, source, "--duration", "4", "--profile", "bench"); !strings.Contains(output, `{"at_s":0,"text":"contactors closed"}`) {
		t.Error(output)
	}
}

func TestCheckAsksOnlyWhenAllowed(t *testing.T) {
	for flag, asks := range map[string]bool{"--allow-write": true, "--ack": false} {
		t.Run(flag, func(t *testing.T) {
			source, heard := mockBus(t, func(net.Conn) {})
			status, output := checkLive(t, source, "--duration", "4", "--profile", "hyundai-kona", flag)
			if sent := <-heard; status != 3 || !strings.Contains(output, "silent") || strings.Contains(sent, "< send 7E4 8 03 22") != asks ||
				(!asks && strings.Contains(sent, "send")) {
				t.Errorf("exit status %d, having sent %q: %s", status, sent, output)
			}
		})
	}
}

func TestAnUnpluggedAdapterIsNoFaultOfTheCar(t *testing.T) {
	log, err := liveCommand(t, "hvdiag", "record", "sim:parked", "-", "--duration", "2.5").Output()
	if err != nil {
		t.Fatal(err)
	}
	source, _ := mockBus(t, func(conn net.Conn) {
		defer conn.Close()
		start := time.Now()
		for _, frame := range regexp.MustCompile(`\((.*)\) \w+ (\w+)#(\w*)`).FindAllStringSubmatch(string(log), -1) {
			at, _ := time.ParseDuration(frame[1] + "s")
			time.Sleep(at - time.Since(start))
			fmt.Fprintf(conn, "< frame %s %s %s >", frame[2], frame[1], frame[3])
		}
	})
	status, output := checkLive(t, source, "--duration", "8")
	if status != 0 || !strings.Contains(output, `"findings":[]`) || !strings.Contains(output, "adapter disconnected") ||
		!regexp.MustCompile(`"pack.voltage":{[^}]*"stale"`).MatchString(output) {
		t.Errorf("exit status %d: %s", status, output)
	}
}

func TestCtrlCReportsWhatHasCome(t *testing.T) {
	t.Parallel()
	log, err := liveCommand(t, "hvdiag", "record", "sim:hvil.lid_open", "-").Output()
	if err != nil {
		t.Fatal(err)
	}
	var output strings.Builder
	copied := filepath.Join(t.TempDir(), "copy.log")
	check := liveCommand(t, "hvdiag", "check", "-", "--record", copied)
	check.Stdout = &output
	stdin, err := check.StdinPipe()
	if err != nil || check.Start() != nil {
		t.Fatal("cannot start check", err)
	}
	_, _ = stdin.Write(log) // and the pipe stays open
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		if info, err := os.Stat(copied); err == nil && info.Size() == int64(len(log)) {
			break
		}
	}
	_ = check.Process.Signal(os.Interrupt)
	if _ = check.Wait(); check.ProcessState.ExitCode() != 1 || !strings.Contains(output.String(), "hvil.lid_open") {
		t.Errorf("%v: %s", check.ProcessState, &output)
	}
}

func TestOnATerminalCheckFitsAndIsColoured(t *testing.T) {
	colour := regexp.MustCompile("\x1b\\[[0-9;]*m")
	for _, noColour := range []string{"", "1"} {
		check := liveCommand(t, "hvdiag", "check", "sim:isolation.low")
		check.Env = append(check.Env, "TERM=xterm", "NO_COLOR="+noColour)
		terminal, err := pty.StartWithSize(check, &pty.Winsize{Rows: 24, Cols: 80})
		if err != nil {
			t.Fatal(err)
		}
		output, _ := io.ReadAll(terminal)
		terminal.Close()
		if _ = check.Wait(); check.ProcessState.ExitCode() != 1 || colour.Match(output) != (noColour == "") {
			t.Errorf("with NO_COLOR=%s, %v: %q", noColour, check.ProcessState, output)
		}
		if long := regexp.MustCompile(`[^\r\n]{81,}`).Find(colour.ReplaceAll(output, nil)); long != nil {
			t.Errorf("this does not fit: %s", long)
		}
	}
}
