/* CANlib with one adapter and two virtual channels, after canlib.h and canstat.h.
 * Models: "busy" is open in another program, "loud" has no silent mode, and "other" is a second adapter. */
#define PORT_VARIABLE "FAKE_KVASER"
#define QUEUE_SIZE 4096
#include "hardware.h"

enum {
	canOK = 0, canERR_PARAM = -1, canERR_NOMSG = -2, canERR_NOTFOUND = -3, canERR_TIMEOUT = -7,
	canERR_NOTINITIALIZED = -8, canERR_INVHANDLE = -10, canERR_HARDWARE = -15, canERR_NOT_IMPLEMENTED = -32,
	canCHANNELDATA_CHANNEL_CAP = 1, canCHANNELDATA_CHAN_NO_ON_CARD = 6, canCHANNELDATA_CARD_SERIAL_NO = 7,
	canCHANNELDATA_DEVDESCR_ASCII = 26,
	canCHANNEL_CAP_EXTENDED_CAN = 1, canCHANNEL_CAP_VIRTUAL = 0x10000, canCHANNEL_CAP_SILENT_MODE = 0x200000,
	canDRIVER_SILENT = 1, canDRIVER_NORMAL = 4,
	canIOCTL_SET_TIMER_SCALE = 6, canIOCTL_FLUSH_TX_BUFFER = 11,
	canMSG_RTR = 1, canMSG_STD = 2, canMSG_EXT = 4, canMSG_ERROR_FRAME = 0x20, canMSGERR_SW_OVERRUN = 0x400,
	canSTAT_BUS_OFF = 2, canSTAT_ERROR_ACTIVE = 8,
	HANDLE_GIVEN = 3,
};

static int started, found; /* found is the plugging that the library saw as it started */
static int opened, unsent;
static unsigned driver, scale;
static long bitrate;

static void interrupt(void) {}

static int state(int handle) {
	return handle != HANDLE_GIVEN || !opened ? canERR_INVHANDLE : found != hw.plugging ? canERR_HARDWARE : canOK;
}

EXPORT void WINAPI canInitializeLibrary(void) {
	LOCKED;
	if (!started++)
		found = plugged();
}

EXPORT int WINAPI canUnloadLibrary(void) {
	LOCKED;
	started = opened = 0;
	return canOK;
}

EXPORT int WINAPI canGetNumberOfChannels(int *count) {
	LOCKED;
	*count = !!found + 2;
	return started ? canOK : canERR_NOTINITIALIZED;
}

EXPORT int WINAPI canGetChannelData(int channel, int item, void *buffer, size_t size) {
	LOCKED;
	int real = found && channel == 0;
	if (channel < 0 || channel >= !!found + 2)
		return canERR_NOTFOUND;
	if (size < (item == canCHANNELDATA_CARD_SERIAL_NO ? 8 : 4))
		return canERR_PARAM;
	switch (item) {
	case canCHANNELDATA_CHANNEL_CAP:
		*(uint32_t *)buffer = canCHANNEL_CAP_EXTENDED_CAN | (!real ? canCHANNEL_CAP_VIRTUAL : is_model("loud") ? 0 : canCHANNEL_CAP_SILENT_MODE);
		return canOK;
	case canCHANNELDATA_CHAN_NO_ON_CARD:
		*(uint32_t *)buffer = real ? 0 : channel - !!found;
		return canOK;
	case canCHANNELDATA_CARD_SERIAL_NO:
		*(uint64_t *)buffer = real ? 40496 + is_model("other") : 0;
		return canOK;
	case canCHANNELDATA_DEVDESCR_ASCII:
		snprintf(buffer, size, "Kvaser %s", !real ? "Virtual CAN Driver" : is_model("loud") ? "Leaf Light v2" : "Leaf Pro HS v2");
		return canOK;
	}
	return canERR_NOT_IMPLEMENTED;
}

EXPORT int WINAPI canOpenChannel(int channel, int flags) {
	LOCKED;
	if (!started || !found || channel != 0 || opened || is_model("busy"))
		return canERR_NOTFOUND;
	opened = 1, unsent = 0, driver = canDRIVER_NORMAL, scale = 1000, bitrate = 125000;
	return HANDLE_GIVEN;
}

EXPORT int WINAPI canSetBusParams(int handle, long freq, unsigned tseg1, unsigned tseg2, unsigned sjw, unsigned samples, unsigned sync) {
	static const long predefined[] = {1000000, 500000, 250000, 125000, 100000, 62500, 50000, 83333, 10000};
	LOCKED;
	if (freq >= 0 || freq < -9)
		return canERR_PARAM;
	bitrate = predefined[-freq - 1];
	return state(handle);
}

EXPORT int WINAPI canSetBusOutputControl(int handle, unsigned type) {
	LOCKED;
	driver = type;
	return type == canDRIVER_SILENT || type == canDRIVER_NORMAL ? state(handle) : canERR_PARAM;
}

EXPORT int WINAPI canGetBusOutputControl(int handle, unsigned *type) {
	LOCKED;
	*type = driver;
	return state(handle);
}

EXPORT int WINAPI canIoCtl(int handle, unsigned function, void *buffer, unsigned size) {
	LOCKED;
	if (function == canIOCTL_FLUSH_TX_BUFFER)
		unsent = 0;
	else if (function == canIOCTL_SET_TIMER_SCALE && size == 4 && !is_model("loud"))
		scale = *(uint32_t *)buffer;
	else
		return canERR_PARAM;
	return state(handle);
}

EXPORT int WINAPI canBusOn(int handle) {
	LOCKED;
	if (state(handle) == canOK)
		set_controller(1, driver == canDRIVER_NORMAL || is_model("loud"), bitrate);
	return state(handle);
}

EXPORT int WINAPI canBusOff(int handle) {
	LOCKED;
	if (unsent) /* stands for a frame that would have gone out late */
		say("< send 7FF 0 >");
	if (state(handle) == canOK)
		set_controller(0, 0, 0);
	return state(handle);
}

EXPORT int WINAPI canClose(int handle) {
	LOCKED;
	opened = 0;
	return canOK;
}

/* An unplugged adapter only goes quiet here, which is the harder case. */
EXPORT int WINAPI canReadWait(int handle, long *id, void *data, unsigned *length, unsigned *flags, unsigned long *time, unsigned long timeout) {
	LOCKED;
	struct event e;
	if (state(handle) == canERR_INVHANDLE)
		return canERR_INVHANDLE;
	if (!dequeue(&e))
		return canERR_NOMSG;
	*id = e.id, *length = e.length, *time = e.micros / scale;
	*flags = (e.error ? canMSG_ERROR_FRAME : e.extended ? canMSG_EXT : canMSG_STD) | e.remote * canMSG_RTR | e.after_overrun * canMSGERR_SW_OVERRUN;
	memcpy(data, e.data, e.length);
	return canOK;
}

EXPORT int WINAPI canWrite(int handle, long id, void *data, unsigned length, unsigned flags) {
	LOCKED;
	if (length > 8 || (flags & canMSG_STD && flags & canMSG_EXT))
		return canERR_PARAM;
	if (state(handle) == canOK)
		unsent |= !transmit(id, flags & canMSG_EXT, length, data);
	return state(handle);
}

EXPORT int WINAPI canWriteSync(int handle, unsigned long timeout) {
	LOCKED;
	return state(handle) ?: unsent ? canERR_TIMEOUT : canOK;
}

EXPORT int WINAPI canRequestChipStatus(int handle) {
	LOCKED;
	return state(handle);
}

EXPORT int WINAPI canReadStatus(int handle, unsigned long *flags) {
	LOCKED;
	*flags = hw.bus_off ? canSTAT_BUS_OFF : canSTAT_ERROR_ACTIVE;
	return canOK;
}
