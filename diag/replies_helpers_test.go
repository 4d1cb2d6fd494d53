package diag_test

import (
	"encoding/csv"
	"encoding/hex"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/internal/testkit/reference"
)

// talk is a recording of a tester and a car, in which each frame comes 5 ms after the last.
type talk struct {
	frames []can.Frame
	now    time.Duration
}

// send adds frames, written as ID#DATA.
func (k *talk) send(texts ...string) *talk {
	for _, text := range texts {
		f := frame(text)
		f.Time, k.now = k.now, k.now+5*time.Millisecond
		k.frames = append(k.frames, f)
	}
	return k
}

// say adds a message in ISO-TP frames. An id such as 607/F1 gives the byte that begins each frame in extended addressing.
func (k *talk) say(id, format string, args ...any) *talk {
	return k.send(framed(id, fmt.Sprintf(format, args...))...)
}

func (k *talk) wait(seconds float64) *talk {
	k.now += time.Duration(seconds * float64(time.Second))
	return k
}

func framed(id, text string) (frames []string) {
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		panic(err)
	}
	id, prefix, _ := strings.Cut(id, "/")
	room := 7 - len(prefix)/2
	add := func(head string, data []byte) {
		frames = append(frames, id+"#"+fmt.Sprintf("%s%s%XAAAAAAAAAAAAAA", prefix, head, data)[:16])
	}
	if len(data) <= room {
		add(fmt.Sprintf("%02X", len(data)), data)
		return frames
	}
	add(fmt.Sprintf("1%03X", len(data)), data[:room-1])
	for part := range slices.Chunk(data[room-1:], room) {
		add(fmt.Sprintf("2%X", len(frames)%16), part)
	}
	return frames
}

// word16 is a value in steps, as two bytes in hex.
func word16(value, step float64) string {
	return fmt.Sprintf("%04X", uint16(int(math.Round(value/step))))
}

// hyundai is the reply to 22 01 01, by its published offsets.
type hyundai struct {
	variant                                   string
	relay                                     byte
	amperes, pack, link, lowest, highest, ohm float64
}

const (
	konaVariant = "FFF7E7FF"
	egmpVariant = "EFFBE7EF"
)

func (h hyundai) String() string {
	return fmt.Sprintf("620101 %s 64 00000000 %02X %s %s 1514 14141414140000 %02X 01 %02X 02 0000 8C %s 09 %s 00000000 %s",
		h.variant, h.relay, word16(h.amperes, 0.1), word16(h.pack, 0.1), int(math.Round(h.highest/0.02)), int(math.Round(h.lowest/0.02)),
		strings.Repeat("00", 20), word16(h.link, 1), word16(h.ohm, 1000))
}

// replyRow is a row of the table of real replies, by the names of its columns.
type replyRow map[string]string

func realReplies(t *testing.T) (rows []replyRow) {
	t.Helper()
	file, err := os.Open(reference.Path(t, "captures/obd-replies.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	table, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, cells := range table[1:] {
		row := replyRow{}
		for i, name := range table[0] {
			row[name] = cells[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func (r replyRow) frames() []string {
	switch {
	case r["form"] != "payload":
		return strings.Fields(r["reply"])
	case r["request_id"] == "6F1":
		return framed(r["reply_id"]+"/F1", r["reply"])
	}
	return framed(r["reply_id"], r["reply"])
}

// recording has the reply so many times, a second apart.
func (r replyRow) recording(times int) []can.Frame {
	var k talk
	for range times {
		k.wait(1).send(r.frames()...)
	}
	return k.frames
}
