package wire

import (
	"net"
	"net/netip"
	"testing"
)

func TestIsGroup(t *testing.T) {
	networks := []net.Addr{
		&net.IPNet{IP: net.IPv4(192, 0, 2, 7), Mask: net.CIDRMask(25, 32)},
		&net.IPNet{IP: net.IPv4(198, 51, 100, 1), Mask: net.CIDRMask(32, 32)},
	}
	for address, want := range map[string]bool{
		"255.255.255.255": true, "224.0.0.1": true, "ff02::1": true, "192.0.2.127": true,
		"192.0.2.1": false, "192.0.2.255": false, "198.51.100.1": false, "::1": false,
	} {
		if isGroup(netip.MustParseAddr(address), networks) != want {
			t.Errorf("isGroup(%s) is not %v", address, want)
		}
	}
}
