package ecu

import (
	"time"

	"hvdiag/can"
	"hvdiag/can/isotp"
	"hvdiag/internal/sim/control"
	"hvdiag/internal/sim/world"
)

// Network is all of a car's servers.
type Network struct {
	Servers []*Server
	// Random is apart from the noise, so that a seed does not depend on how long the car has run.
	Random world.Random

	w       *world.World
	control *control.Controller
	used    bool // a tester has spoken
}

// NewNetwork returns a network with no servers.
func NewNetwork(w *world.World, c *control.Controller) *Network { return &Network{w: w, control: c} }

// Add returns a new server with the standard services, which hears one id and answers on another.
func (n *Network) Add(node world.Node, request, response uint32) *Server {
	link := isotp.Config{Send: response, Receive: request, Pad: 0xAA, BlockSize: 8, Gap: 500 * time.Microsecond}
	return n.AddLink(node, link)
}

// AddLink is Add for a server whose addressing or pace is not the usual one.
func (n *Network) AddLink(node world.Node, link isotp.Config) *Server {
	s := &Server{Node: node, Data: map[uint16]*Datum{}, w: n.w, control: n.control, seeds: &n.Random}
	s.link, s.Services = isotp.NewEndpoint(link), s.standardServices()
	n.Servers = append(n.Servers, s)
	return s
}

// Hear takes a tester's frame.
func (n *Network) Hear(f can.Frame) {
	f.Time = n.w.Present
	for _, s := range n.Servers {
		if n.control.Talks(s.Node) && n.w.Diagnostics != "silent" {
			n.used = true
			s.hear(&f)
		}
	}
}

// Answer gives a frame that a server has ready by then, if there is one.
func (n *Network) Answer(by time.Duration, f *can.Frame) bool {
	if !n.used {
		return false
	}
	for _, s := range n.Servers {
		if due, ok := s.due(); ok && due <= by && s.next(max(due, n.w.Present), f) {
			n.w.Present = f.Time
			return true
		}
	}
	return false
}

// Step moves on by one tick.
func (n *Network) Step() {
	if !n.used {
		return
	}
	for _, s := range n.Servers {
		s.step()
	}
}
