package mf4

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"hvdiag/can"
)

// recordKinds are the channels that make a group one of CAN frames.
var recordKinds = map[string]can.Flags{"CAN_DataFrame": 0, "CAN_RemoteFrame": can.Remote, "CAN_ErrorFrame": can.Error}

// layout says where a frame's parts lie in one channel group's records. Any may be nil.
type layout struct {
	kind can.Flags // Remote, Error or neither
	size int       // bytes of a record, before its invalidation bytes

	time, bus, id, extended, dlc, length, bytes, sent, fd, brs, esi *channel
}

// member returns the place for a channel by the last part of its name.
func (l *layout) member(name string) **channel {
	switch name {
	case "BusChannel":
		return &l.bus
	case "ID":
		return &l.id
	case "IDE":
		return &l.extended
	case "DLC":
		return &l.dlc
	case "DataLength":
		return &l.length
	case "DataBytes":
		return &l.bytes
	case "Dir":
		return &l.sent
	case "EDL", "FDF":
		return &l.fd
	case "BRS":
		return &l.brs
	case "ESI":
		return &l.esi
	}
	return nil
}

// layout reads a channel group's channels. It returns nil if they are not those of CAN frames.
func (f *file) layout(first int64, size int) (*layout, error) {
	l := &layout{size: size}
	var clock *block
	found := false
	visit := func(b *block, path []string) error {
		const timeSync = 1
		if kind := b.data[0]; (kind == master || kind == virtualMaster) && b.data[1] <= timeSync {
			clock = b
			return nil
		}
		i := slices.IndexFunc(path, func(part string) bool { _, ok := recordKinds[part]; return ok })
		if i < 0 {
			return nil
		}
		l.kind, found = recordKinds[path[i]], true
		place := l.member(path[len(path)-1])
		if place == nil {
			return nil
		}
		return f.place(l, place, b)
	}
	if err := f.walk(first, nil, visit); err != nil || !found {
		return nil, err
	}
	if clock != nil {
		if err := f.place(l, &l.time, clock); err != nil {
			return nil, err
		}
	}
	if l.kind != can.Error && l.id == nil || l.kind == 0 && l.bytes == nil {
		return nil, errors.New("a group of CAN frames has no channel for their ids or their data")
	}
	return l, nil
}

// walk visits channels and their members, each with the parts of its name and its parent's.
func (f *file) walk(first int64, parent []string, visit func(*block, []string) error) error {
	for b, err := range f.chain(first, "CN", 20) {
		if err != nil {
			return err
		}
		name, err := f.text(b.link(2))
		if err != nil {
			return err
		}
		path := append(slices.Clip(parent), strings.Split(name, ".")...)
		if err := visit(b, path); err != nil {
			return err
		}
		if _, isFrame := recordKinds[path[len(path)-1]]; isFrame && parent == nil {
			if err := f.walk(b.link(1), path, visit); err != nil {
				return err
			}
		}
	}
	return nil
}

// place reads a channel into its place in a layout, and checks that records hold it.
func (f *file) place(l *layout, place **channel, b *block) (err error) {
	c := newChannel(b)
	inline := place == &l.bytes && c.kind != variableLength
	if place != &l.bytes {
		c.conversion, err = f.conversion(b.link(4))
	} else if inline && b.link(1) != 0 {
		err = f.widen(c, b.link(1))
	}
	switch {
	case err != nil:
		return err
	case (place == &l.bytes || !c.virtual()) && c.end() > l.size, !inline && !c.numeric():
		return fmt.Errorf("the channel at byte %d does not fit its records", b.at)
	}
	*place = c
	return nil
}

// widen makes a channel that is described as an array of single bytes cover them all.
func (f *file) widen(c *channel, at int64) error {
	b, err := f.header(at)
	if err != nil || b.kind != "CA" || c.width != 8 {
		return err
	}
	if err := f.load(b, 24); err != nil {
		return err
	}
	c.width = 8 * min(size(b.data[16:]), len(can.Frame{}.Data))
	return nil
}
