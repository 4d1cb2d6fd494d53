package socketcan

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"sync"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/wire"
)

const (
	// receiveBuffer, in bytes, is about a second of a full bus: the kernel charges some 800 a frame.
	receiveBuffer = 4 << 20
	// sendLimit is how long the transmit queue may stay full. Ten frames leave it in 3 ms.
	sendLimit = time.Second
	// overflowBit, in the second byte of a controller's error frame, is CAN_ERR_CRTL_RX_OVERFLOW.
	overflowBit = 1
)

type socket struct {
	ctx  context.Context
	link *link
	sink device.Sink

	mu sync.Mutex // keeps Send from a descriptor that has been closed
	fd int

	frame   can.Frame
	data    [fdSize]byte
	control [16]uint64 // aligned room for the time and the drop count
	dropped uint32
}

// Open is a device.Open.
func Open(ctx context.Context, c device.Config, sink device.Sink) (device.Device, device.Info, error) {
	l, err := findLink(c)
	if err != nil {
		return nil, device.Info{}, err
	}
	return open(ctx, l, sink)
}

// reopen brings up an adapter that was plugged in again as it was before, but leaves down
// an interface that somebody took down.
func (l *link) reopen(ctx context.Context, c device.Config, sink device.Sink) (device.Device, device.Info, error) {
	c.Bitrate = int(l.wanted().rate)
	again, err := findLink(c)
	if err != nil {
		return nil, device.Info{}, err
	}
	if again.index == l.index && !again.before.up && !l.leftDown {
		return nil, device.Info{}, again.errDown()
	}
	return open(ctx, again, sink)
}

func open(ctx context.Context, l *link, sink device.Sink) (device.Device, device.Info, error) {
	info, err := l.prepare()
	info.Reopen = l.reopen
	if err != nil {
		l.restore()
		return nil, info, err
	}
	fd, err := bind(l.index)
	if err != nil {
		l.restore()
		return nil, info, fmt.Errorf("cannot open %s (%w): try `sudo modprobe can-raw`", l.name, err)
	}
	return &socket{ctx: ctx, link: l, sink: sink, fd: fd}, info, nil
}

func bind(index int) (int, error) {
	fd, err := unix.Socket(unix.AF_CAN, unix.SOCK_RAW|unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC, unix.CAN_RAW)
	if err != nil {
		return 0, err
	}
	// Past the system's limit only root may go; the others get that limit.
	if unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_RCVBUFFORCE, receiveBuffer) != nil {
		err = unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_RCVBUF, receiveBuffer)
	}
	for _, option := range [][3]int{
		{unix.SOL_SOCKET, unix.SO_TIMESTAMP, 1},
		{unix.SOL_SOCKET, unix.SO_RXQ_OVFL, 1},
		{unix.SOL_CAN_RAW, unix.CAN_RAW_FD_FRAMES, 1},
		{unix.SOL_CAN_RAW, unix.CAN_RAW_ERR_FILTER, unix.CAN_ERR_MASK},
	} {
		if err == nil {
			err = unix.SetsockoptInt(fd, option[0], option[1], option[2])
		}
	}
	if err == nil {
		err = unix.Bind(fd, &unix.SockaddrCAN{Ifindex: index})
	}
	if err != nil {
		unix.Close(fd)
	}
	return fd, err
}

func (s *socket) Receive() error {
	if err := s.ctx.Err(); err != nil {
		return err
	}
	data, control, errno := s.receiveMessage()
	switch errno {
	case 0:
		return s.deliver(data, s.readControl(control))
	case unix.EAGAIN, unix.EINTR:
		wanted := [1]unix.PollFd{{Fd: int32(s.fd), Events: unix.POLLIN}}
		_, _ = unix.Poll(wanted[:], int(can.QuietAfter.Milliseconds())) // the next read tells of trouble
		return nil
	case unix.ENETDOWN:
		return s.link.errDown()
	}
	return fmt.Errorf("lost %s (%w): check the adapter's cable", s.link.name, errno)
}

// receiveMessage is unix.Recvmsg without its allocation and its second system call.
func (s *socket) receiveMessage() (data, control []byte, errno unix.Errno) {
	control = unsafe.Slice((*byte)(unsafe.Pointer(&s.control)), unsafe.Sizeof(s.control))
	vector := unix.Iovec{Base: &s.data[0]}
	vector.SetLen(len(s.data))
	header := unix.Msghdr{Iov: &vector, Iovlen: 1, Control: &control[0]}
	header.SetControllen(len(control))
	n, _, errno := unix.Syscall(unix.SYS_RECVMSG, uintptr(s.fd), uintptr(unsafe.Pointer(&header)), 0)
	if errno != 0 {
		return nil, nil, errno
	}
	return s.data[:n], control[:header.Controllen], 0
}

// readControl returns the kernel's time, and counts the frames that it dropped before this one.
func (s *socket) readControl(control []byte) (stamp device.Stamp) {
	for len(control) >= unix.SizeofCmsghdr {
		header, body, rest, err := unix.ParseOneSocketControlMessage(control)
		if err != nil {
			break
		}
		switch control = rest; header.Type {
		case unix.SO_TIMESTAMP:
			stamp = device.Stamp{Valid: true, Time: time.Duration((*unix.Timeval)(unsafe.Pointer(&body[0])).Nano())}
		case unix.SO_RXQ_OVFL:
			if total := binary.NativeEndian.Uint32(body); total != s.dropped {
				s.sink.Dropped(total - s.dropped)
				s.dropped = total
			}
		}
	}
	return stamp
}

func (s *socket) deliver(data []byte, stamp device.Stamp) error {
	f := &s.frame
	if !decode(f, data) {
		s.sink.Gap()
		return nil
	}
	if f.Is(can.Error) && f.ID&unix.CAN_ERR_CRTL != 0 && f.Data[1]&overflowBit != 0 {
		s.sink.Overflow()
	}
	s.sink.Frame(f, stamp)
	if f.Is(can.Error) && f.ID&unix.CAN_ERR_BUSOFF != 0 && !s.link.virtual {
		return s.link.errBusOff()
	}
	return nil
}

func (s *socket) Send(f *can.Frame) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	var b [fdSize]byte
	for deadline := time.Now().Add(sendLimit); s.fd >= 0; time.Sleep(time.Millisecond) {
		_, err := unix.Write(s.fd, encode(&b, f))
		switch {
		case errors.Is(err, unix.EINVAL) && f.Is(can.FD):
			return fmt.Errorf("%s is not set up for CAN FD", s.link.name)
		case !errors.Is(err, unix.ENOBUFS) && !errors.Is(err, unix.EAGAIN):
			return err
		case time.Now().After(deadline):
			return fmt.Errorf("nothing on %s acknowledges: "+
				"check the wiring and bit rate, and that the vehicle is awake", s.link.name)
		}
	}
	return wire.ErrLost
}

func (s *socket) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	err := unix.Close(s.fd)
	s.fd = -1
	s.link.release()
	return err
}
