/* PCAN-Basic and PCBUSB with one PCAN-USB, after PCANBasic.h and PCBUSB.h.
 * Models: "busy" is open in another program, and "loud" takes listen-only without obeying. */
#define PORT_VARIABLE "FAKE_PCAN"
#define QUEUE_SIZE 32768
#include "hardware.h"

enum {
	PCAN_USBBUS1 = 0x51,
	PCAN_ERROR_BUSOFF = 0x10, PCAN_ERROR_QRCVEMPTY = 0x20, PCAN_ERROR_QOVERRUN = 0x40, PCAN_ERROR_HWINUSE = 0x400,
	PCAN_ERROR_ILLHW = 0x1400, PCAN_ERROR_ILLPARAMTYPE = 0x4000, PCAN_ERROR_ILLPARAMVAL = 0x8000,
	PCAN_ERROR_INITIALIZE = 0x4000000,
	PCAN_LISTEN_ONLY = 0x08, PCAN_CHANNEL_CONDITION = 0x0D, PCAN_HARDWARE_NAME = 0x0E, PCAN_ALLOW_ERROR_FRAMES = 0x20,
	PCAN_MESSAGE_RTR = 0x01, PCAN_MESSAGE_EXTENDED = 0x02, PCAN_MESSAGE_ERRFRAME = 0x40, PCAN_MESSAGE_STATUS = 0x80,
};

typedef struct { uint32_t ID; uint8_t MSGTYPE, LEN, DATA[8]; } TPCANMsg;
typedef struct { uint32_t millis; uint16_t millis_overflow, micros; } TPCANTimestamp;

static int initialized; /* the plugging; the handle stays dead after it */
static uint32_t listen_only, error_frames;
static long bitrate;

static void interrupt(void) {}

static uint32_t state(uint16_t channel) {
	if (channel != PCAN_USBBUS1 || !initialized)
		return PCAN_ERROR_INITIALIZE;
	return initialized != hw.plugging ? PCAN_ERROR_ILLHW : 0;
}

static void apply(void) {
	listen_only = listen_only && !is_model("loud");
	set_controller(1, !listen_only, bitrate);
}

EXPORT uint32_t WINAPI CAN_Initialize(uint16_t channel, uint16_t btr0btr1, uint8_t type, uint32_t port, uint16_t irq) {
	LOCKED;
	if (channel != PCAN_USBBUS1 || !plugged())
		return PCAN_ERROR_ILLHW;
	if (initialized)
		return PCAN_ERROR_INITIALIZE;
	if (is_model("busy"))
		return PCAN_ERROR_HWINUSE;
	/* These are the registers of an SJA1000, whose clock gives 8 million quanta a second. */
	bitrate = 8000000 / ((btr0btr1 >> 8 & 0x3F) + 1) / (3 + (btr0btr1 & 15) + (btr0btr1 >> 4 & 7));
	initialized = hw.plugging;
	apply();
	return 0;
}

EXPORT uint32_t WINAPI CAN_Uninitialize(uint16_t channel) {
	LOCKED;
	uint32_t result = state(channel);
	if (result == 0)
		set_controller(0, 0, 0);
	initialized = error_frames = 0;
	return result;
}

EXPORT uint32_t WINAPI CAN_GetStatus(uint16_t channel) {
	LOCKED;
	return state(channel) ?: hw.bus_off ? PCAN_ERROR_BUSOFF : 0;
}

/* Only CAN_GetStatus tells of unplugging here, which is the harder case. */
EXPORT uint32_t WINAPI CAN_Read(uint16_t channel, TPCANMsg *message, TPCANTimestamp *time) {
	LOCKED;
	struct event e;
	if (state(channel) == PCAN_ERROR_INITIALIZE)
		return PCAN_ERROR_INITIALIZE;
	do {
		if (!dequeue(&e))
			return PCAN_ERROR_QRCVEMPTY;
	} while (e.error && !error_frames && !hw.bus_off);
	*message = (TPCANMsg){e.id, e.remote * PCAN_MESSAGE_RTR | e.extended * PCAN_MESSAGE_EXTENDED, e.length};
	memcpy(message->DATA, e.data, 8);
	if (e.error && hw.bus_off)
		*message = (TPCANMsg){1, PCAN_MESSAGE_STATUS, 4, {0, 0, 0, PCAN_ERROR_BUSOFF}};
	else if (e.error)
		*message = (TPCANMsg){4, PCAN_MESSAGE_ERRFRAME, 4, {1, 0, 8}};
	if (time)
		*time = (TPCANTimestamp){e.micros / 1000, e.micros / 1000 >> 32, e.micros % 1000};
	return e.after_overrun ? PCAN_ERROR_QOVERRUN : 0;
}

EXPORT uint32_t WINAPI CAN_Write(uint16_t channel, TPCANMsg *message) {
	LOCKED;
	uint32_t result = state(channel) ?: message->LEN > 8 ? PCAN_ERROR_ILLPARAMVAL : 0;
	if (result == 0)
		transmit(message->ID, message->MSGTYPE & PCAN_MESSAGE_EXTENDED, message->LEN, message->DATA);
	return result;
}

EXPORT uint32_t WINAPI CAN_GetValue(uint16_t channel, uint8_t parameter, void *buffer, uint32_t size) {
	LOCKED;
	if (size < (parameter == PCAN_HARDWARE_NAME ? 33 : 4))
		return PCAN_ERROR_ILLPARAMVAL;
	switch (parameter) {
	case PCAN_CHANNEL_CONDITION:
		*(uint32_t *)buffer = channel != PCAN_USBBUS1 || !plugged() ? 0 : initialized || is_model("busy") ? 2 : 1;
		return 0;
	case PCAN_HARDWARE_NAME:
		strcpy(buffer, "PCAN-USB");
		return 0;
	case PCAN_LISTEN_ONLY:
		*(uint32_t *)buffer = listen_only;
		return 0;
	}
	return PCAN_ERROR_ILLPARAMTYPE;
}

EXPORT uint32_t WINAPI CAN_SetValue(uint16_t channel, uint8_t parameter, void *buffer, uint32_t size) {
	LOCKED;
	if (size != 4 || *(uint32_t *)buffer > 1)
		return PCAN_ERROR_ILLPARAMVAL;
	switch (parameter) {
	case PCAN_LISTEN_ONLY:
		listen_only = *(uint32_t *)buffer;
		if (state(channel) == 0)
			apply();
		return 0;
	case PCAN_ALLOW_ERROR_FRAMES:
		error_frames = state(channel) == 0 && *(uint32_t *)buffer;
		return state(channel);
	}
	return PCAN_ERROR_ILLPARAMTYPE;
}
