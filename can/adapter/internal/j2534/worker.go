package j2534

import (
	"errors"
	"io"
	"runtime"
	"unsafe"
)

// version changes with the layout of a request or a reply. Both go through the pipes as they lie
// in memory, so they have only fields that lie alike in 32-bit and 64-bit programs.
const version = 1

var errVersion = errors.New(helperName + " belongs to another version: take it from the same archive as hvdiag.exe")

type verb uint32

const (
	connect verb = iota
	read
	write
	disconnect
)

type record struct {
	id, flags, micros, length uint32
	data                      [8]byte
}

type request struct {
	version uint32
	verb    verb
	bitrate uint32
	frame   record
}

// batch is the most frames in a reply.
const batch = 64

type reply struct {
	heading
	records [batch]record // only count of them are sent
}

type heading struct {
	version, count, overrun uint32
	problem                 [500]byte // a C string; empty if all went well
}

func bytesOf[T any](value *T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(value)), unsafe.Sizeof(*value))
}

func (r *reply) bytes() []byte {
	return bytesOf(r)[:unsafe.Sizeof(r.heading)+uintptr(r.count)*unsafe.Sizeof(record{})]
}

func (r *reply) readFrom(pipe io.Reader) error {
	if _, err := io.ReadFull(pipe, bytesOf(&r.heading)); err != nil {
		return err
	}
	if r.version != version || r.count > batch {
		return errVersion
	}
	_, err := io.ReadFull(pipe, r.bytes()[unsafe.Sizeof(r.heading):])
	return err
}

// work answers requests until they end, and then closes the device. If the driver could not be
// loaded, the reason is its answer.
func work(a *api, unloadable error, requests io.Reader, replies io.WriteCloser) {
	runtime.LockOSThread() // a driver may tie a device to the thread that opened it
	defer replies.Close()
	p, q, r := &passThru{api: a}, new(request), new(reply)
	defer p.disconnect()
	for {
		if _, err := io.ReadFull(requests, bytesOf(q)); err != nil {
			return
		}
		r.heading = heading{version: version}
		err := unloadable
		if err == nil && q.version == version {
			err = p.obey(q, r)
		}
		if err != nil {
			copy(r.problem[:len(r.problem)-1], err.Error())
		}
		if _, err := replies.Write(r.bytes()); err != nil {
			return
		}
	}
}

func (p *passThru) obey(q *request, r *reply) error {
	switch q.verb {
	case connect:
		return p.connect(q.bitrate)
	case read:
		return p.read(r)
	case write:
		return p.write(&q.frame)
	}
	p.disconnect()
	return nil
}

// Serve is the whole of hvdiag-j2534.exe: it works for the driver that is registered by a name.
func Serve(name string, requests io.Reader, replies io.WriteCloser) {
	runtime.LockOSThread()
	var a *api
	d, err := find(name)
	if err == nil {
		a, err = load(d)
	}
	work(a, err, requests, replies)
}
