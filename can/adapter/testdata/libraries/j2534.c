/* A pass-through driver, after SAE J2534-1 version 04.04. It is built in both widths.
 * Model: "busy" is open in another program. */
#ifdef _WIN64
#define PORT_VARIABLE "FAKE_J2534_64"
#else
#define PORT_VARIABLE "FAKE_J2534_32"
#endif
#define QUEUE_SIZE 4096
#include "hardware.h"

enum {
	ERR_INVALID_CHANNEL_ID = 0x02, ERR_INVALID_PROTOCOL_ID = 0x03, ERR_NULL_PARAMETER = 0x04, ERR_INVALID_FLAGS = 0x06,
	ERR_FAILED = 0x07, ERR_DEVICE_NOT_CONNECTED = 0x08, ERR_TIMEOUT = 0x09, ERR_INVALID_MSG = 0x0A,
	ERR_DEVICE_IN_USE = 0x0E, ERR_INVALID_IOCTL_ID = 0x0F, ERR_BUFFER_EMPTY = 0x10, ERR_BUFFER_OVERFLOW = 0x12,
	ERR_MSG_PROTOCOL_ID = 0x15, ERR_INVALID_BAUDRATE = 0x19, ERR_INVALID_DEVICE_ID = 0x1A,
	CAN = 5, CAN_29BIT_ID = 0x100, CAN_ID_BOTH = 0x800, TX_MSG_TYPE = 1, PASS_FILTER = 1, CLEAR_TX_BUFFER = 7,
	DEVICE_GIVEN = 7, CHANNEL_GIVEN = 9,
};

typedef struct {
	unsigned long ProtocolID, RxStatus, TxFlags, Timestamp, DataSize, ExtraDataIndex;
	unsigned char Data[4128];
} PASSTHRU_MSG;

static int opened; /* the plugging */
static DWORD thread;
static int connected, unsent;
static unsigned long connect_flags;
static struct { int set; uint32_t mask, pattern; } filters[2]; /* for each length of id */
static PASSTHRU_MSG echo;

static void interrupt(void) {}

static uint32_t id_of(const PASSTHRU_MSG *m) { return m->Data[0] << 24 | m->Data[1] << 16 | m->Data[2] << 8 | m->Data[3]; }

static long state(unsigned long channel) {
	if (!connected || channel != CHANNEL_GIVEN)
		return ERR_INVALID_CHANNEL_ID;
	return thread != GetCurrentThreadId() ? ERR_FAILED : opened != hw.plugging ? ERR_DEVICE_NOT_CONNECTED : 0;
}

static int allowed(int extended) { return connect_flags & CAN_ID_BOTH || !extended == !(connect_flags & CAN_29BIT_ID); }

static long check(const PASSTHRU_MSG *m) {
	if (m->ProtocolID != CAN)
		return ERR_MSG_PROTOCOL_ID;
	return m->DataSize < 4 || m->DataSize > 12 || !allowed(m->TxFlags & CAN_29BIT_ID) ? ERR_INVALID_MSG : 0;
}

EXPORT long WINAPI PassThruOpen(void *name, unsigned long *device) {
	LOCKED;
#ifndef _WIN64
	puts("drivers print"), fflush(stdout);
#endif
	if (!plugged())
		return ERR_DEVICE_NOT_CONNECTED;
	if (opened || is_model("busy"))
		return ERR_DEVICE_IN_USE;
	opened = hw.plugging, thread = GetCurrentThreadId(), *device = DEVICE_GIVEN;
	return 0;
}

EXPORT long WINAPI PassThruClose(unsigned long device) {
	LOCKED;
	if (device != DEVICE_GIVEN)
		return ERR_INVALID_DEVICE_ID;
	opened = 0;
	return 0;
}

EXPORT long WINAPI PassThruConnect(unsigned long device, unsigned long protocol, unsigned long flags, unsigned long rate, unsigned long *channel) {
	LOCKED;
	if (!opened || device != DEVICE_GIVEN)
		return ERR_INVALID_DEVICE_ID;
	if (protocol != CAN)
		return ERR_INVALID_PROTOCOL_ID;
	if (flags & ~(CAN_29BIT_ID | CAN_ID_BOTH))
		return ERR_INVALID_FLAGS;
	if (rate != 125000 && rate != 250000 && rate != 500000)
		return ERR_INVALID_BAUDRATE;
	memset(filters, 0, sizeof filters);
	connected = 1, unsent = 0, echo.DataSize = 0, connect_flags = flags, *channel = CHANNEL_GIVEN;
	set_controller(1, 1, rate);
	return 0;
}

EXPORT long WINAPI PassThruDisconnect(unsigned long channel) {
	LOCKED;
	long result = state(channel);
	if (unsent) /* stands for a frame that would have gone out late */
		say("< send 7FF 0 >");
	if (result == 0)
		set_controller(0, 0, 0);
	connected = 0;
	return result;
}

EXPORT long WINAPI PassThruStartMsgFilter(unsigned long channel, unsigned long type, PASSTHRU_MSG *mask, PASSTHRU_MSG *pattern, PASSTHRU_MSG *flow, unsigned long *id) {
	LOCKED;
	if (!mask || !pattern || !id)
		return ERR_NULL_PARAMETER;
	long result = state(channel) ?: check(mask) ?: check(pattern);
	if (result == 0 && (type != PASS_FILTER || flow || mask->DataSize != pattern->DataSize || mask->TxFlags != pattern->TxFlags))
		result = ERR_INVALID_MSG;
	if (result == 0) {
		*id = !!(mask->TxFlags & CAN_29BIT_ID);
		filters[*id].set = 1, filters[*id].mask = id_of(mask), filters[*id].pattern = id_of(pattern);
	}
	return result;
}

/* With nothing to give it leaves the count as it was, which is the harder case. */
EXPORT long WINAPI PassThruReadMsgs(unsigned long channel, PASSTHRU_MSG *messages, unsigned long *count, unsigned long timeout) {
	LOCKED;
	unsigned long n = 0;
	long result = state(channel);
	if (result != 0)
		return result;
	if (echo.DataSize)
		messages[n++] = echo, echo.DataSize = 0;
	for (struct event e; n < *count && dequeue(&e);) {
		if (e.after_overrun)
			result = ERR_BUFFER_OVERFLOW;
		if (e.error || e.remote || !allowed(e.extended) || !filters[e.extended].set || (e.id & filters[e.extended].mask) != filters[e.extended].pattern)
			continue;
		PASSTHRU_MSG *m = &messages[n++];
		m->ProtocolID = CAN, m->RxStatus = e.extended * CAN_29BIT_ID, m->Timestamp = e.micros;
		m->DataSize = m->ExtraDataIndex = 4 + e.length;
		for (int i = 0; i < 4; i++)
			m->Data[i] = e.id >> (24 - 8 * i);
		memcpy(m->Data + 4, e.data, e.length);
	}
	if (n == 0)
		return result ?: ERR_BUFFER_EMPTY;
	*count = n;
	return result;
}

/* It loops each frame back, as if another program had left that on. */
EXPORT long WINAPI PassThruWriteMsgs(unsigned long channel, PASSTHRU_MSG *m, unsigned long *count, unsigned long timeout) {
	LOCKED;
	long result = state(channel) ?: *count != 1 ? ERR_FAILED : check(m);
	if (result == 0 && !transmit(id_of(m), m->TxFlags & CAN_29BIT_ID, m->DataSize - 4, m->Data + 4))
		unsent = 1, result = timeout ? ERR_TIMEOUT : 0;
	else if (result == 0)
		echo = *m, echo.RxStatus = TX_MSG_TYPE | (m->TxFlags & CAN_29BIT_ID);
	*count = result == 0;
	return result;
}

EXPORT long WINAPI PassThruIoctl(unsigned long channel, unsigned long id, void *in, void *out) {
	LOCKED;
	if (id != CLEAR_TX_BUFFER)
		return ERR_INVALID_IOCTL_ID;
	unsent = 0;
	return state(channel);
}

EXPORT long WINAPI PassThruGetLastError(char *text) {
	strcpy(text, "called from another thread");
	return 0;
}
