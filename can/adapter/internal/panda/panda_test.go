package panda

import (
	"net"
	"slices"
	"testing"

	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/devicetest"
)

const record = "\x00\x00\x40\x26\x12\x00\x00\x00\x10\x27"

var datagrams = map[string][]string{
	record:                             {"132#1027 bus 1"},
	record + "stale!" + record:         {"132#1027 bus 1", "132#1027 bus 1"},
	record[:9]:                         {"gap"},
	record + "stale!" + "\x00\x00":     {"132#1027 bus 1", "gap"},
	"\x04\x80\x00\x00\x00\x00\xFF\xFF": {"00001000#"},
	"\x00\x00\xC0\x00\xF0\x00\x00\x00": nil,
}

func decode(datagram []byte) []string {
	var sink devicetest.Sink
	(&adapter{sink: &sink}).feed(datagram)
	return sink.Notes
}

func TestDecode(t *testing.T) {
	for datagram, want := range datagrams {
		if got := decode([]byte(datagram)); !slices.Equal(got, want) {
			t.Errorf("%q gives %q, want %q", datagram, got, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for datagram := range datagrams {
		f.Add([]byte(datagram))
	}
	f.Fuzz(func(t *testing.T, datagram []byte) {
		if slices.Contains(decode(datagram), "invalid") {
			t.Error("an invalid frame")
		}
	})
}

func loopback(t *testing.T) *net.UDPConn {
	conn, err := net.ListenUDP("udp", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	return conn
}

func TestReachesFirmwareThatRepliesToOnePortOnly(t *testing.T) {
	server, spare := loopback(t), loopback(t)
	defer func(usual int) { replyPort = usual }(replyPort)
	port := spare.LocalAddr().(*net.UDPAddr).Port
	replyPort = port
	spare.Close()
	go func() {
		for input := make([]byte, 64); ; {
			n, from, err := server.ReadFromUDP(input)
			if err != nil {
				return
			}
			if from.Port == port && string(input[:n]) == "hello" {
				_, _ = server.WriteToUDP([]byte(record), from)
			}
		}
	}()
	var sink devicetest.Sink
	d, _, err := Open(t.Context(), device.Config{Host: server.LocalAddr().String()}, &sink)
	if err != nil {
		t.Fatal(err)
	}
	defer d.Close()
	if !slices.Equal(sink.Notes, []string{"132#1027 bus 1"}) {
		t.Errorf("got %q", sink.Notes)
	}
}
