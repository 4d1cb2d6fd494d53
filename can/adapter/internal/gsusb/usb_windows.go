package gsusb

import (
	"errors"
	"fmt"
	"slices"
	"unsafe"

	"golang.org/x/sys/windows"

	"hvdiag/can/adapter/internal/native"
	"hvdiag/internal/plain"
)

// class is the device interface that the firmware asks Windows to give it.
var class = windows.GUID{
	Data1: 0xc15b4308, Data2: 0x04d3, Data3: 0x11e6,
	Data4: [8]byte{0xb3, 0xea, 0x60, 0x57, 0x18, 0x9e, 0x64, 0x43},
}

func paths() ([]string, error) {
	l, err := native.System("cfgmgr32.dll")
	if err != nil {
		return nil, err
	}
	list := l.Need("CM_Get_Device_Interface_ListW")
	if err := l.Check(); err != nil {
		return nil, err
	}
	text := make([]uint16, 1<<14) // room for a hundred
	result := windows.CONFIGRET(list.Call(uintptr(unsafe.Pointer(&class)), 0, uintptr(unsafe.Pointer(&text[0])),
		uintptr(len(text)-1), windows.CM_GET_DEVICE_INTERFACE_LIST_PRESENT))
	if result != windows.CR_SUCCESS {
		return nil, fmt.Errorf("cannot list the USB devices (error %#x)", uint32(result))
	}
	var found []string
	for end := slices.Index(text, 0); end > 0; end = slices.Index(text, 0) {
		found, text = append(found, windows.UTF16ToString(text[:end])), text[end+1:]
	}
	slices.Sort(found)
	return found, nil
}

// From winusbio.h and usb.h.
const (
	timeoutPolicy = 3
	rawPolicy     = 7 // hands every read to the USB stack at once
	bulkPipe      = 2
	inEndpoint    = 0x80
)

type pipeInformation struct {
	kind       uint32
	endpoint   uint8
	packetSize uint16
	interval   uint8
}

// transfer is a read that Windows may fill at any time.
type transfer struct {
	windows.Overlapped
	buffer [512]byte // a whole number of packets at any speed, as a raw read must have
}

type winUSB struct {
	transact, readPipe, writePipe, result, abort, free native.Func

	file    windows.Handle
	handle  uintptr
	in, out uintptr // endpoints

	reads  [pendingReads]transfer // they end in order
	next   int
	begun  int  // how many have been given to Windows
	behind bool // every read had ended
	length uint32
	packet [stampedSize]byte
	args   []uintptr
}

func openUSB(path string) (usb, error) {
	l, err := native.System("winusb.dll")
	if err != nil {
		return nil, fmt.Errorf("%w: install WinUSB for the adapter, in Device Manager", err)
	}
	u := &winUSB{
		transact: l.Need("WinUsb_ControlTransfer"),
		readPipe: l.Need("WinUsb_ReadPipe"), writePipe: l.Need("WinUsb_WritePipe"),
		result: l.Need("WinUsb_GetOverlappedResult"), abort: l.Need("WinUsb_AbortPipe"), free: l.Need("WinUsb_Free"),
	}
	initialize, query := l.Need("WinUsb_Initialize"), l.Need("WinUsb_QueryPipe")
	setPolicy := l.Need("WinUsb_SetPipePolicy")
	if err := l.Check(); err != nil {
		return nil, err
	}
	u.file, err = windows.CreateFile(windows.StringToUTF16Ptr(path), windows.GENERIC_READ|windows.GENERIC_WRITE,
		windows.FILE_SHARE_READ|windows.FILE_SHARE_WRITE, nil, windows.OPEN_EXISTING, windows.FILE_FLAG_OVERLAPPED, 0)
	if err != nil {
		return nil, explain(err)
	}
	if err := initialize.Try(uintptr(u.file), uintptr(unsafe.Pointer(&u.handle))); err != nil {
		_ = windows.CloseHandle(u.file)
		return nil, explain(err)
	}
	if err := u.prepare(query, setPolicy); err != nil {
		u.close()
		return nil, err
	}
	return u, nil
}

func (u *winUSB) prepare(query, setPolicy native.Func) (err error) {
	var pipe pipeInformation
	for i := uintptr(0); i < 32 && query.Try(u.handle, 0, i, uintptr(unsafe.Pointer(&pipe))) == nil; i++ {
		switch {
		case pipe.kind != bulkPipe:
		case pipe.endpoint&inEndpoint != 0 && u.in == 0:
			u.in = uintptr(pipe.endpoint)
		case pipe.endpoint&inEndpoint == 0 && u.out == 0:
			u.out = uintptr(pipe.endpoint)
		}
	}
	if u.in == 0 || u.out == 0 {
		return errors.New("it lacks the endpoints of candleLight: plug it in again, or update its firmware")
	}
	raw, limit := uint8(1), uint32(native.SendLimit)
	_ = setPolicy.Try(u.handle, u.in, rawPolicy, 1, uintptr(unsafe.Pointer(&raw))) // it only makes reading faster
	if err := setPolicy.Try(u.handle, u.out, timeoutPolicy, 4, uintptr(unsafe.Pointer(&limit))); err != nil {
		return explain(err)
	}
	for ; u.begun < len(u.reads); u.begun++ {
		t := &u.reads[u.begun]
		if t.HEvent, err = windows.CreateEvent(nil, 1, 0, nil); err != nil {
			return explain(err)
		}
		if err := u.begin(t); err != nil {
			_ = windows.CloseHandle(t.HEvent)
			return err
		}
	}
	return nil
}

func explain(err error) error {
	switch {
	case errors.Is(err, windows.ERROR_FILE_NOT_FOUND), errors.Is(err, windows.ERROR_PATH_NOT_FOUND):
		return errUnplugged
	case errors.Is(err, windows.ERROR_ACCESS_DENIED), errors.Is(err, windows.ERROR_SHARING_VIOLATION):
		return native.ErrInUse
	}
	return fmt.Errorf("the candleLight adapter does not answer (%w): plug it in again", plain.Cause(err))
}

// try calls a function with the handle first, and allocates nothing. Pointers must be into u, or
// into the channel.
func (u *winUSB) try(f native.Func, args ...uintptr) error {
	u.args = append(append(u.args[:0], u.handle), args...)
	return f.Try(u.args...)
}

func (u *winUSB) control(direction, request uint8, value uint16, body []uint32) error {
	size := uint32(4 * len(body))
	// The set-up packet is passed by value: type, request, value, index 0, length.
	setup := uint64(direction) | uint64(request)<<8 | uint64(value)<<16 | uint64(size)<<48
	var err error
	if unsafe.Sizeof(uintptr(0)) == 8 {
		err = u.transact.Try(u.handle, uintptr(setup),
			uintptr(unsafe.Pointer(&body[0])), uintptr(size), uintptr(unsafe.Pointer(&u.length)), 0)
	} else {
		err = u.transact.Try(u.handle, uintptr(setup), uintptr(setup>>32),
			uintptr(unsafe.Pointer(&body[0])), uintptr(size), uintptr(unsafe.Pointer(&u.length)), 0)
	}
	if err == nil && direction == toHost && u.length != size {
		err = errors.New("its reply is too short")
	}
	if err != nil {
		return explain(err)
	}
	return nil
}

func (u *winUSB) begin(t *transfer) error {
	t.Overlapped = windows.Overlapped{HEvent: t.HEvent}
	err := u.try(u.readPipe, u.in, uintptr(unsafe.Pointer(&t.buffer)),
		unsafe.Sizeof(t.buffer), 0, uintptr(unsafe.Pointer(t)))
	if err != nil && !errors.Is(err, windows.ERROR_IO_PENDING) {
		return explain(err)
	}
	return nil
}

// ended tells whether a read is over, and puts its length into u.length.
func (u *winUSB) ended(t *transfer) (bool, error) {
	err := u.try(u.result, uintptr(unsafe.Pointer(t)), uintptr(unsafe.Pointer(&u.length)), 0)
	if errors.Is(err, windows.ERROR_IO_INCOMPLETE) {
		return false, nil
	}
	return true, err
}

func (u *winUSB) read() (packet []byte, late bool, err error) {
	t := &u.reads[u.next]
	if over, err := u.ended(t); err != nil {
		return nil, false, explain(err)
	} else if !over {
		return nil, false, nil
	}
	packet = u.packet[:copy(u.packet[:], t.buffer[:min(u.length, stampedSize)])]
	newest := (u.next + len(u.reads) - 1) % len(u.reads)
	full, err := u.ended(&u.reads[newest])
	full = full && err == nil
	late, u.behind = full && !u.behind, full
	u.next = (u.next + 1) % len(u.reads)
	if err := u.begin(t); err != nil {
		return nil, false, err
	}
	return packet, late, nil
}

func (u *winUSB) write(packet []byte) error {
	err := u.try(u.writePipe, u.out, uintptr(unsafe.Pointer(&packet[0])),
		uintptr(len(packet)), uintptr(unsafe.Pointer(&u.length)), 0)
	switch {
	case errors.Is(err, windows.ERROR_SEM_TIMEOUT):
		return native.ErrNoAck
	case err != nil:
		return explain(err)
	}
	return nil
}

// close waits for every read to end, since Windows may write into it until then.
func (u *winUSB) close() {
	_ = u.try(u.abort, u.in) // an unplugged device's reads have ended already
	for i := range u.begun {
		t := &u.reads[i]
		_ = u.try(u.result, uintptr(unsafe.Pointer(t)), uintptr(unsafe.Pointer(&u.length)), 1)
		_ = windows.CloseHandle(t.HEvent)
	}
	_ = u.try(u.free)
	_ = windows.CloseHandle(u.file)
}
