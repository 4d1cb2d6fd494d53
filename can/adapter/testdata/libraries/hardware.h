/* The adapter behind each fake library: a CAN controller and the driver's queue.
 *
 * Its bus is a socketcand server on loopback, whose port is in the environment variable that the
 * library defines as PORT_VARIABLE. So it can be `hvdiag sim serve`, or a test's fake.Hardware,
 * which knows a few more messages. The adapter is plugged in while that connection stands.
 *
 * Every function here needs the lock, which a library takes with LOCKED.
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <winsock2.h>
#include <windows.h>
#define EXPORT __declspec(dllexport)
#define MSG_NOSIGNAL 0
static SRWLOCK mutex = SRWLOCK_INIT;
static CONDITION_VARIABLE changed = CONDITION_VARIABLE_INIT;
static int lock(void) { AcquireSRWLockExclusive(&mutex); return 0; }
static void unlock(int *unused) { ReleaseSRWLockExclusive(&mutex); }
static void await_change(void) { SleepConditionVariableSRW(&changed, &mutex, INFINITE, 0); }
static void announce(void) { WakeAllConditionVariable(&changed); }
#else
#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <pthread.h>
#include <unistd.h>
#define EXPORT
#define WINAPI
#define closesocket close
typedef int SOCKET;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static int lock(void) { return pthread_mutex_lock(&mutex); }
static void unlock(int *unused) { pthread_mutex_unlock(&mutex); }
static void await_change(void) { pthread_cond_wait(&changed, &mutex); }
static void announce(void) { pthread_cond_broadcast(&changed); }
#endif

#define LOCKED __attribute__((cleanup(unlock))) int locked = lock()

struct event {
	int error, extended, remote, after_overrun;
	uint32_t id;
	unsigned length;
	uint8_t data[8];
	uint64_t micros;
};

static struct {
	SOCKET socket;
	int plugging; /* counts them, so that a handle from before can be told; 0 while unplugged */
	int replies, raw, on_bus, active, overrun, bus_off;
	char model[32];
	struct event queue[QUEUE_SIZE];
	unsigned head, count;
} hw;

/* The library's own reaction to an event, or to unplugging. */
static void interrupt(void);

static void enqueue(struct event e) {
	if (!hw.on_bus)
		return;
	if (hw.count == QUEUE_SIZE) {
		hw.overrun = 1;
		return;
	}
	e.after_overrun = hw.overrun;
	hw.overrun = 0;
	hw.queue[(hw.head + hw.count++) % QUEUE_SIZE] = e;
	interrupt();
}

static int dequeue(struct event *e) {
	if (hw.count == 0)
		return 0;
	*e = hw.queue[hw.head];
	hw.head = (hw.head + 1) % QUEUE_SIZE;
	hw.count--;
	return 1;
}

static void obey(char *message) {
	char verb[16] = "", word[32] = "", data[32] = "";
	unsigned long seconds = 0, micros = 0;
	sscanf(message, " < %15s %31s %lu.%lu %31s", verb, word, &seconds, &micros, data);
	struct event e = {.id = strtoul(word, NULL, 16), .extended = strlen(word) == 8, .micros = seconds * 1000000ull + micros};
	if (!strcmp(verb, "frame")) {
		for (unsigned byte; e.length < 8 && sscanf(data + 2 * e.length, "%2x", &byte) == 1;)
			e.data[e.length++] = byte;
		enqueue(e);
	} else if (!strcmp(verb, "remote")) {
		e.remote = 1;
		e.length = atoi(data);
		enqueue(e);
	} else if (!strcmp(verb, "garbled")) {
		enqueue((struct event){.error = 1});
	} else if (!strcmp(verb, "overrun")) {
		hw.overrun = 1;
	} else if (!strcmp(verb, "busoff")) {
		hw.bus_off = 1;
		enqueue((struct event){.error = 1});
	} else if (!strcmp(verb, "crash")) {
		_exit(3);
	} else if (!strcmp(verb, "hang")) {
		lock(); /* which it has already */
	} else {
		if (!strcmp(verb, "hi"))
			strcpy(hw.model, word);
		hw.replies++;
		announce();
	}
}

static int is_model(const char *name) { return !strcmp(hw.model, name); }

static void receive(void) {
	static char input[1 << 16], message[128];
	for (int n, length = 0; (n = recv(hw.socket, input, sizeof input, 0)) > 0;) {
		LOCKED;
		for (int i = 0; i < n; i++) {
			if (input[i] == '>') {
				message[length] = 0;
				obey(message);
				length = 0;
			} else if (length < sizeof message - 1) {
				message[length++] = input[i];
			}
		}
	}
	LOCKED;
	closesocket(hw.socket);
	hw.plugging = hw.on_bus = hw.count = 0;
	interrupt();
	announce();
}

#ifdef _WIN32
static DWORD WINAPI receiver(void *unused) { receive(); return 0; }
static void start_receiver(void) { CloseHandle(CreateThread(NULL, 0, receiver, NULL, 0, NULL)); }
static int bus_port(void) {
	char text[8] = "";
	WSADATA unused;
	WSAStartup(MAKEWORD(2, 2), &unused);
	GetEnvironmentVariableA(PORT_VARIABLE, text, sizeof text);
	return atoi(text);
}
#else
static void *receiver(void *unused) { receive(); return NULL; }
static void start_receiver(void) {
	pthread_t thread;
	pthread_create(&thread, NULL, receiver, NULL);
	pthread_detach(thread);
}
static int bus_port(void) { return atoi(getenv(PORT_VARIABLE) ?: ""); }
#endif

static void say(const char *text) {
	if (hw.plugging)
		send(hw.socket, text, strlen(text), MSG_NOSIGNAL);
}

/* Any reply will do: a plain server refuses what it does not know. */
static void ask(const char *text) {
	int before = hw.replies;
	for (say(text); hw.plugging && hw.replies == before;)
		await_change();
}

/* Gives the number of this plugging, or 0. */
static int plugged(void) {
	static int pluggings;
	int port = hw.plugging ? 0 : bus_port(), on = 1;
	if (port == 0)
		return hw.plugging;
	struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(port), .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
	hw.socket = socket(AF_INET, SOCK_STREAM, 0);
	if (connect(hw.socket, (struct sockaddr *)&address, sizeof address) != 0) {
		closesocket(hw.socket);
		return 0;
	}
	setsockopt(hw.socket, IPPROTO_TCP, TCP_NODELAY, (char *)&on, sizeof on);
	hw.plugging = ++pluggings;
	hw.raw = 0;
	start_receiver();
	ask("");
	ask("< open can0 >");
	return hw.plugging;
}

static void set_controller(int on_bus, int active, long bitrate) {
	char text[64];
	hw.on_bus = on_bus && hw.plugging;
	hw.active = active;
	hw.count = hw.overrun = hw.bus_off = 0;
	sprintf(text, "< controller %d %d %ld >", on_bus, on_bus && active, bitrate);
	ask(text);
	if (on_bus && !hw.raw++)
		ask("< rawmode >");
}

/* Gives whether the frame was acknowledged. A silent controller sends nothing, and the model
 * "alone" has nobody to hear it. */
static int transmit(uint32_t id, int extended, unsigned length, const uint8_t *data) {
	char text[80];
	if (!hw.on_bus || !hw.active || is_model("alone"))
		return 0;
	int n = sprintf(text, extended ? "< send %08X %u" : "< send %03X %u", id, length);
	for (unsigned i = 0; i < length; i++)
		n += sprintf(text + n, " %02X", data[i]);
	strcpy(text + n, " >");
	say(text);
	return 1;
}
