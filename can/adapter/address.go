package adapter

import (
	"fmt"
	"net"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/elm"
	"hvdiag/can/adapter/internal/gsusb"
	"hvdiag/can/adapter/internal/gvret"
	"hvdiag/can/adapter/internal/j2534"
	"hvdiag/can/adapter/internal/kvaser"
	"hvdiag/can/adapter/internal/native"
	"hvdiag/can/adapter/internal/panda"
	"hvdiag/can/adapter/internal/pcan"
	"hvdiag/can/adapter/internal/slcan"
	"hvdiag/can/adapter/internal/socketcan"
	"hvdiag/can/adapter/internal/socketcand"
	"hvdiag/can/adapter/internal/usbcan"
	"hvdiag/internal/plain"
)

// protocol is one kind of adapter.
type protocol struct {
	name    string
	forms   string // for messages
	open    device.Open
	serial  bool
	port    string // the usual one, if it is spoken over a network
	channel bool   // the source names a CAN interface
	// These two are set for an adapter behind a vendor's driver.
	place *regexp.Regexp // what may follow the colon
	list  func() ([]native.Adapter, error)
	// batch is how long the adapter may hold a frame that it has stamped, with some slack.
	batch time.Duration
}

var protocols = []protocol{
	{name: "socketcan", forms: "socketcan:can0", open: socketcan.Open, channel: true},
	{name: "slcan", forms: "slcan:PORT or slcan://HOST[:PORT]", open: slcan.Open, serial: true, port: "3333",
		batch: 30 * time.Millisecond},
	{
		name: "gvret", forms: "gvret:PORT or gvret://HOST[:PORT]", open: gvret.Open,
		serial: true, port: "23", batch: 60 * time.Millisecond,
	},
	{name: "elm", forms: "elm:PORT or elm://HOST[:PORT]", open: elm.Open, serial: true, port: "35000"},
	{name: "usbcan", forms: "usbcan:PORT", open: usbcan.Open, serial: true},
	{name: "panda", forms: "panda://HOST[:PORT]", open: panda.Open, port: "1338"},
	{
		name: "socketcand", forms: "socketcand://HOST[:PORT]/can0", open: socketcand.Open,
		port: "29536", channel: true, batch: 60 * time.Millisecond,
	},
	{
		name: "pcan", forms: "pcan:N, such as pcan:1", open: pcan.Open,
		list: pcan.List, place: channelNumber, batch: driverBatch,
	},
	{
		name: "kvaser", forms: "kvaser:N, such as kvaser:0", open: kvaser.Open,
		list: kvaser.List, place: channelNumber, batch: driverBatch,
	},
	{
		name: "gsusb", forms: "gsusb:N, such as gsusb:0", open: gsusb.Open,
		list: gsusb.List, place: channelNumber, batch: driverBatch,
	},
	{
		name: "j2534", forms: "j2534:NAME, with a name from `hvdiag ports`", open: j2534.Open,
		list: j2534.List, place: driverName, batch: 2 * driverBatch,
	},
}

const driverBatch = 30 * time.Millisecond

var (
	channelNumber = regexp.MustCompile(`^\d{1,3}$`)
	driverName    = regexp.MustCompile(`[\pL\pN]`)
)

// interfaceName allows nothing that could end a socketcand message.
var interfaceName = regexp.MustCompile(`^[\w.@:-]+$`)

// IsAddress reports whether a source names an adapter rather than a file.
func IsAddress(source string) bool {
	_, _, found := cutProtocol(source)
	return found
}

func cutProtocol(source string) (p protocol, rest string, found bool) {
	name, rest, found := strings.Cut(source, ":")
	i := slices.IndexFunc(protocols, func(p protocol) bool { return strings.EqualFold(p.name, name) })
	if !found || i < 0 {
		return p, "", false
	}
	return protocols[i], rest, true
}

func parseAddress(source string) (protocol, device.Config, error) {
	p, rest, found := cutProtocol(source)
	if !found {
		return p, device.Config{}, fmt.Errorf("%s is not an adapter: see `hvdiag ports` for what to give",
			plain.Text(source))
	}
	var config device.Config
	var ok bool
	switch {
	case rest != plain.Text(rest):
	case strings.HasPrefix(rest, "//"):
		config, ok = p.parseHost(source)
	case p.place != nil:
		config, ok = device.Config{Channel: rest}, p.place.MatchString(rest)
	case p.serial:
		config, ok = parsePort(rest)
	case p.port == "":
		config, ok = device.Config{Channel: rest}, interfaceName.MatchString(rest)
	}
	if !ok {
		return p, config, fmt.Errorf("%s is not a whole address: write %s", plain.Text(source), p.forms)
	}
	return p, config, nil
}

func parsePort(text string) (device.Config, bool) {
	name, baudText, hasBaud := strings.Cut(text, "@")
	baud, err := strconv.Atoi(baudText)
	return device.Config{Port: name, Baud: baud}, name != "" && (!hasBaud || err == nil && baud > 0)
}

func (p protocol) parseHost(source string) (device.Config, bool) {
	u, err := url.Parse(source)
	if err != nil || p.port == "" || u.Hostname() == "" || u.User != nil || u.RawQuery != "" || u.Fragment != "" {
		return device.Config{}, false
	}
	port := u.Port()
	if port == "" && !strings.HasSuffix(u.Host, ":") { // a bare colon is a script's empty variable
		port = p.port
	}
	number, err := strconv.ParseUint(port, 10, 16)
	channel := strings.Trim(u.Path, "/")
	channelFits := interfaceName.MatchString(channel) && p.channel || channel == "" && !p.channel
	valid := err == nil && number != 0 && channelFits
	return device.Config{Host: net.JoinHostPort(u.Hostname(), port), Channel: channel}, valid
}
