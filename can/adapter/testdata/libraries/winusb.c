/* WinUSB with one candleLight adapter, after winusb.h and the firmware's gs_usb.h. Installed as
 * winusb.dll, and as cfgmgr32.dll to list the device.
 * Models: "busy" is open in another program, and "loud" has neither listen-only nor a clock. */
#define PORT_VARIABLE "FAKE_GSUSB"
#define QUEUE_SIZE 64
#include "hardware.h"

enum {
	GS_USB_BREQ_HOST_FORMAT, GS_USB_BREQ_BITTIMING, GS_USB_BREQ_MODE, GS_USB_BREQ_BERR, GS_USB_BREQ_BT_CONST,
	GS_CAN_MODE_LISTEN_ONLY = 1 << 0, GS_CAN_MODE_HW_TIMESTAMP = 1 << 4, GS_CAN_FLAG_OVERFLOW = 1,
	CAN_ERR_PROT = 0x08, CAN_ERR_BUSOFF = 0x40, CAN_ERR_FLAG = 0x20000000, CAN_RTR_FLAG = 0x40000000,
	ENDPOINT_IN = 0x81, ENDPOINT_OUT = 0x02, MAX_PACKET = 32, CLOCK = 48000000, MAX_READS = 1024,
};
#define CAN_EFF_FLAG 0x80000000u

struct gs_host_frame { uint32_t echo_id, can_id; uint8_t can_dlc, channel, flags, reserved, data[8]; uint32_t timestamp_us; };
struct gs_device_bittiming { uint32_t prop_seg, phase_seg1, phase_seg2, sjw, brp; };
struct gs_device_mode { uint32_t mode, flags; };
typedef struct { UCHAR RequestType, Request; USHORT Value, Index, Length; } WINUSB_SETUP_PACKET;
typedef struct { int PipeType; UCHAR PipeId; USHORT MaximumPacketSize; UCHAR Interval; } WINUSB_PIPE_INFORMATION;

static int opened; /* the plugging */
static uint32_t mode_flags;
static long bitrate;
static struct { UCHAR *buffer; OVERLAPPED *overlapped; } reads[MAX_READS];
static unsigned first, pending;

static BOOL fail(DWORD error) { SetLastError(error); return FALSE; }
static int gone(void *handle) { return handle != &opened || !opened || opened != hw.plugging; }
static uint32_t features(void) { return is_model("loud") ? 0 : GS_CAN_MODE_LISTEN_ONLY | GS_CAN_MODE_HW_TIMESTAMP; }

static void complete(const struct gs_host_frame *frame, DWORD error) {
	OVERLAPPED *o = reads[first].overlapped;
	o->InternalHigh = !frame ? 0 : mode_flags & GS_CAN_MODE_HW_TIMESTAMP ? 24 : 20;
	if (frame)
		memcpy(reads[first].buffer, frame, o->InternalHigh);
	o->Internal = error;
	first = (first + 1) % MAX_READS, pending--;
	announce();
}

/* candleLight_fw never sets the overflow flag. Other firmware does, and so does this one. */
static void interrupt(void) {
	for (struct event e; pending && dequeue(&e);) {
		struct gs_host_frame frame = {0xFFFFFFFF, e.id | e.extended * CAN_EFF_FLAG | e.remote * CAN_RTR_FLAG, e.length};
		if (e.error)
			frame.can_id = CAN_ERR_FLAG | (hw.bus_off ? CAN_ERR_BUSOFF : CAN_ERR_PROT), frame.can_dlc = 8;
		frame.flags = e.after_overrun && !is_model("loud") ? GS_CAN_FLAG_OVERFLOW : 0;
		frame.timestamp_us = e.micros;
		memcpy(frame.data, e.data, 8);
		complete(&frame, 0);
	}
	while (pending && gone(&opened))
		complete(NULL, ERROR_GEN_FAILURE);
}

EXPORT int WINAPI FakeIsPlugged(void) {
	LOCKED;
	return plugged();
}

/* The device's path is one that opens. The copy that is winusb.dll has the adapter. */
EXPORT DWORD WINAPI CM_Get_Device_Interface_ListW(GUID *class, WCHAR *id, WCHAR *buffer, ULONG length, ULONG flags) {
	static const GUID candle = {0xc15b4308, 0x04d3, 0x11e6, {0xb3, 0xea, 0x60, 0x57, 0x18, 0x9e, 0x64, 0x43}};
	static const WCHAR list[] = L"\\\\.\\NUL\0";
	FARPROC is_plugged = GetProcAddress(LoadLibraryExA("winusb.dll", NULL, LOAD_LIBRARY_SEARCH_SYSTEM32), "FakeIsPlugged");
	buffer[0] = 0;
	if (!memcmp(class, &candle, sizeof candle) && (int)is_plugged())
		memcpy(buffer, list, sizeof list);
	return 0;
}

EXPORT BOOL WINAPI WinUsb_Initialize(HANDLE file, void **handle) {
	LOCKED;
	if (!plugged())
		return fail(ERROR_BAD_COMMAND);
	if (opened || is_model("busy"))
		return fail(ERROR_ACCESS_DENIED);
	opened = hw.plugging, *handle = &opened;
	hw.queue[hw.head] = (struct event){.id = 0x666}, hw.count = 1; /* left by an earlier program */
	return TRUE;
}

EXPORT BOOL WINAPI WinUsb_Free(void *handle) {
	LOCKED;
	if (pending) /* Windows would write into memory that has been given back */
		abort();
	opened = 0;
	return TRUE;
}

EXPORT BOOL WINAPI WinUsb_QueryPipe(void *handle, UCHAR setting, UCHAR index, WINUSB_PIPE_INFORMATION *pipe) {
	if (setting != 0 || index > 1)
		return fail(ERROR_NO_MORE_ITEMS);
	*pipe = (WINUSB_PIPE_INFORMATION){2, index ? ENDPOINT_OUT : ENDPOINT_IN, MAX_PACKET};
	return TRUE;
}

EXPORT BOOL WINAPI WinUsb_SetPipePolicy(void *handle, UCHAR pipe, ULONG policy, ULONG length, void *value) {
	return (policy == 3 && length == 4) || (policy == 7 && length == 1) || fail(ERROR_INVALID_PARAMETER);
}

EXPORT BOOL WINAPI WinUsb_ControlTransfer(void *handle, WINUSB_SETUP_PACKET setup, UCHAR *buffer, ULONG length, ULONG *done, OVERLAPPED *o) {
	LOCKED;
	const uint32_t limits[] = {features(), CLOCK, 1, 16, 1, 8, 4, 1, 1024, 1};
	const unsigned sizes[] = {4, sizeof(struct gs_device_bittiming), sizeof(struct gs_device_mode), 0, sizeof limits};
	struct gs_device_bittiming *t = (void *)buffer;
	struct gs_device_mode *m = (void *)buffer;
	if (gone(handle) || setup.Request > GS_USB_BREQ_BT_CONST || setup.Length != length || length != sizes[setup.Request] ||
	    setup.RequestType != (setup.Request == GS_USB_BREQ_BT_CONST ? 0xC1 : 0x41) || setup.Index != 0 ||
	    (setup.Request != GS_USB_BREQ_HOST_FORMAT && setup.Value != 0))
		return fail(ERROR_GEN_FAILURE);
	switch (setup.Request) {
	case GS_USB_BREQ_BT_CONST:
		memcpy(buffer, limits, sizeof limits);
		break;
	case GS_USB_BREQ_BITTIMING:
		if (t->prop_seg + t->phase_seg1 > 16 || t->phase_seg2 - 1 > 7 || t->sjw - 1 > 3 || t->brp - 1 > 1023)
			return fail(ERROR_GEN_FAILURE);
		bitrate = CLOCK / t->brp / (1 + t->prop_seg + t->phase_seg1 + t->phase_seg2);
		break;
	case GS_USB_BREQ_MODE:
		mode_flags = m->flags & features();
		set_controller(m->mode == 1, !(mode_flags & GS_CAN_MODE_LISTEN_ONLY), bitrate);
	}
	*done = length;
	return TRUE;
}

EXPORT BOOL WINAPI WinUsb_ReadPipe(void *handle, UCHAR pipe, UCHAR *buffer, ULONG length, ULONG *done, OVERLAPPED *o) {
	LOCKED;
	if (gone(handle))
		return fail(ERROR_BAD_COMMAND);
	if (pipe != ENDPOINT_IN || !o || !o->hEvent || length == 0 || length % MAX_PACKET || pending == MAX_READS)
		return fail(ERROR_INVALID_PARAMETER);
	o->Internal = STATUS_PENDING;
	unsigned slot = (first + pending++) % MAX_READS;
	reads[slot].buffer = buffer, reads[slot].overlapped = o;
	interrupt();
	return fail(ERROR_IO_PENDING);
}

EXPORT BOOL WINAPI WinUsb_GetOverlappedResult(void *handle, OVERLAPPED *o, DWORD *done, BOOL wait) {
	LOCKED;
	while (wait && o->Internal == STATUS_PENDING)
		await_change();
	if (o->Internal == STATUS_PENDING)
		return fail(ERROR_IO_INCOMPLETE);
	*done = o->InternalHigh;
	return o->Internal == 0 || fail(o->Internal);
}

EXPORT BOOL WINAPI WinUsb_AbortPipe(void *handle, UCHAR pipe) {
	LOCKED;
	while (pipe == ENDPOINT_IN && pending)
		complete(NULL, ERROR_OPERATION_ABORTED);
	return TRUE;
}

EXPORT BOOL WINAPI WinUsb_WritePipe(void *handle, UCHAR pipe, UCHAR *buffer, ULONG length, ULONG *done, OVERLAPPED *o) {
	LOCKED;
	struct gs_host_frame frame = {0};
	if (gone(handle))
		return fail(ERROR_BAD_COMMAND);
	if (pipe != ENDPOINT_OUT || length < 20 || length > sizeof frame || o)
		return fail(ERROR_INVALID_PARAMETER);
	memcpy(&frame, buffer, *done = length);
	if (frame.channel == 0 && transmit(frame.can_id & 0x1FFFFFFF, frame.can_id >> 31, frame.can_dlc, frame.data) && pending)
		complete(&frame, 0); /* the echo */
	return TRUE;
}
