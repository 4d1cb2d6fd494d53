package wire

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"syscall"
	"time"

	"hvdiag/can"
)

const (
	dialLimit  = 4 * time.Second // the adapter is one Wi-Fi hop away
	writeLimit = 2 * time.Second
	// datagramBuffer, in bytes, is about a second of two full buses at a record a datagram.
	datagramBuffer = 4 << 20
)

// keepAlive notices within some 5 s an adapter that lost power without closing its connection.
var keepAlive = net.KeepAliveConfig{Enable: true, Idle: 2 * time.Second, Interval: time.Second, Count: 3}

var errNotOneHost = errors.New("is not the address of one device")

// OpenUDP exchanges datagrams with one host, from a given port or, with 0, from any.
func OpenUDP(ctx context.Context, host string, localPort int) (*Line, error) {
	return dial(ctx, "udp", host, &net.UDPAddr{Port: localPort}, readSize)
}

func dial(ctx context.Context, network, host string, local net.Addr, size int) (*Line, error) {
	dialer := net.Dialer{Timeout: dialLimit, KeepAliveConfig: keepAlive, LocalAddr: local, Control: refuseGroups}
	conn, err := dialer.DialContext(ctx, network, host)
	if err != nil {
		return nil, explainDial(host, err)
	}
	if udp, ok := conn.(*net.UDPConn); ok {
		_ = udp.SetReadBuffer(datagramBuffer) // the system's own size will do
	}
	return &Line{ctx: ctx, where: host, port: polled{conn}, buffer: make([]byte, size)}, nil
}

func explainDial(host string, err error) error {
	if errors.Is(err, errNotOneHost) {
		return fmt.Errorf("%s %w: give the adapter's own address", host, errNotOneHost)
	}
	if dns, ok := errors.AsType[*net.DNSError](err); ok {
		return fmt.Errorf("no such host %s: check the spelling, or give the adapter's IP address", dns.Name)
	}
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return fmt.Errorf("cannot connect to %s (%w): check the address and port, "+
		"that the adapter or server is on, and that this computer is on its network", host, err)
}

// refuseGroups runs after the name is resolved and before anything is sent. It is needed
// because Go allows every UDP socket to broadcast.
func refuseGroups(_, address string, _ syscall.RawConn) error {
	target, err := netip.ParseAddrPort(address)
	if err != nil {
		return err
	}
	networks, _ := net.InterfaceAddrs() // without them, only the general addresses are known
	if isGroup(target.Addr().Unmap(), networks) {
		return errNotOneHost
	}
	return nil
}

// isGroup reports whether an address is a multicast or broadcast address.
func isGroup(address netip.Addr, networks []net.Addr) bool {
	if address.IsMulticast() || address == netip.AddrFrom4([4]byte{255, 255, 255, 255}) {
		return true
	}
	for _, network := range networks {
		prefix, err := netip.ParsePrefix(network.String())
		// Networks of 31 and 32 bits have no broadcast address; in others it is the last.
		last := prefix.Contains(address) && !prefix.Contains(address.Next())
		if err == nil && address.Is4() && prefix.Bits() < 31 && last {
			return true
		}
	}
	return false
}

// polled makes a connection time out as a serial port does.
type polled struct{ net.Conn }

func (p polled) Read(b []byte) (int, error) {
	if err := p.SetReadDeadline(time.Now().Add(can.QuietAfter)); err != nil {
		return 0, err
	}
	n, err := p.Conn.Read(b)
	if errors.Is(err, os.ErrDeadlineExceeded) {
		err = nil
	}
	return n, err
}

func (p polled) discardUnsent() {
	if tcp, ok := p.Conn.(*net.TCPConn); ok {
		_ = tcp.SetLinger(0) // it may be closed already
	}
}

func (p polled) Write(b []byte) (int, error) {
	if err := p.SetWriteDeadline(time.Now().Add(writeLimit)); err != nil {
		return 0, err
	}
	return p.Conn.Write(b)
}
