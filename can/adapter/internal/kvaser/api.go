package kvaser

import (
	"errors"
	"fmt"
	"runtime"
	"sync"
	"unsafe"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/native"
)

// The numbers in this file are those of canlib.h and canstat.h.

// status is negative for an error.
type status int32

const (
	noMessage      status = -2
	notFound       status = -3
	noChannels     status = -5
	timedOut       status = -7
	sendFull       status = -13
	hardware       status = -15
	notSupported   status = -19
	noCard         status = -26
	noAccess       status = -31
	notImplemented status = -32
)

func (s status) Error() string {
	switch s {
	case notFound, noChannels, noAccess:
		return native.ErrInUse.Error()
	case hardware, noCard:
		return "the Kvaser adapter does not answer: plug it in again"
	case timedOut, sendFull:
		return native.ErrNoAck.Error()
	}
	return fmt.Sprintf("Kvaser's driver reports error %d: plug the adapter in again", int32(s))
}

// check makes an error of a function's result.
func check(result uint32) error {
	if s := status(result); s < 0 {
		return s
	}
	return nil
}

// The items of canGetChannelData.
const (
	capabilitiesItem = 1
	numberOnCardItem = 6
	serialItem       = 7
	descriptionItem  = 26
)

// The capabilities of a channel.
const (
	isVirtual   = 0x10000
	canBeSilent = 0x200000
)

// The flags of canOpenChannel. Without the second, the bit rate and the mode may silently stay as they are.
const (
	exclusive  = 0x08
	initAccess = 0x80
)

// The modes of the controller.
const (
	silentDriver = 1
	normalDriver = 4
)

// The requests of canIoCtl.
const (
	setTick        = 6
	flushSendQueue = 11
)

// The flags of a message.
const (
	standard   = 0x02
	errorFrame = 0x20
	ownFrame   = 0x40 | 0x80
	overrun    = 0x200 | 0x400
)

// The flags of canReadStatus.
const (
	errorPassive = 1
	busOff       = 2
)

var kinds = native.Bits{{Theirs: 1, Ours: can.Remote}, {Theirs: 4, Ours: can.Extended}}

var rates = map[int]int32{
	1_000_000: -1, 500_000: -2, 250_000: -3, 125_000: -4, 100_000: -5, 62_500: -6, 50_000: -7, 83_333: -8, 10_000: -9,
}

type api struct {
	initialize, count, channelData, open, setRate, setMode, busOn, read, write, writeSync, busOff, close native.Func
	// These may be 0.
	unload, getMode, control, askStatus, readStatus native.Func
}

func load() (*api, error) {
	if runtime.GOOS != "windows" {
		return nil, native.Instead("Kvaser")
	}
	const install = "install Kvaser's drivers for Windows"
	l, err := native.System("canlib32.dll")
	if err != nil {
		return nil, fmt.Errorf("%w: %s", err, install)
	}
	a := &api{
		initialize: l.Need("canInitializeLibrary"), unload: l.Find("canUnloadLibrary"),
		count: l.Need("canGetNumberOfChannels"), channelData: l.Need("canGetChannelData"),
		open: l.Need("canOpenChannel"), close: l.Need("canClose"), control: l.Find("canIoCtl"),
		setRate: l.Need("canSetBusParams"), busOn: l.Need("canBusOn"), busOff: l.Need("canBusOff"),
		setMode: l.Need("canSetBusOutputControl"), getMode: l.Find("canGetBusOutputControl"),
		read: l.Need("canReadWait"), write: l.Need("canWrite"), writeSync: l.Need("canWriteSync"),
		askStatus: l.Find("canRequestChipStatus"), readStatus: l.Find("canReadStatus"),
	}
	if err := l.Check(); err != nil {
		return nil, fmt.Errorf("%w: %s", err, install)
	}
	return a, nil
}

// library guards what CANlib keeps for the whole process.
var library struct {
	sync.Mutex
	handles int // that are open
}

// port is a channel of real hardware.
type port struct {
	number       int
	identity     identity
	capabilities uint32
	description  string
}

// identity stays the same when the channels are numbered anew.
type identity struct {
	serial       uint64
	numberOnCard uint32
}

var errUnplugged = errors.New("no such Kvaser adapter: plug it in, and see `hvdiag ports`")

// ports needs the library's lock. CANlib looks for adapters only as it starts, and starting it
// again would close every handle.
func (a *api) ports() (found []port, err error) {
	if library.handles == 0 && a.unload != 0 {
		a.unload.Call()
	}
	a.initialize.Call()
	var count int32
	if err := check(a.count.Call(uintptr(unsafe.Pointer(&count)))); err != nil {
		return nil, err
	}
	for number := range int(count) {
		p, text := port{number: number}, [256]byte{}
		if !item(a, number, capabilitiesItem, &p.capabilities) || p.capabilities&isVirtual != 0 {
			continue
		}
		item(a, number, serialItem, &p.identity.serial)
		item(a, number, numberOnCardItem, &p.identity.numberOnCard)
		item(a, number, descriptionItem, &text)
		p.description = native.Text(text[:])
		found = append(found, p)
	}
	return found, nil
}

func item[T any](a *api, number int, which uintptr, value *T) bool {
	return a.channelData.Call(uintptr(number), which, uintptr(unsafe.Pointer(value)), unsafe.Sizeof(*value)) == 0
}
