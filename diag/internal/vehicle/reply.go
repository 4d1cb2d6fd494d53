package vehicle

import (
	"bytes"
	"math"
	"math/bits"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/can/dbc"
	"hvdiag/internal/vocab"
)

const (
	// Positive is added to a request's service byte in its reply.
	Positive = 0x40
	// notFitted is the raw value of a brick that the pack does not have. No field is that wide.
	notFitted = math.MaxUint64
)

// reply is the layout of the reply to one read.
type reply struct {
	Read
	// inDBC is set if a DBC file gives its signals. Else fields has one for each.
	inDBC  bool
	fields []field
	// least is the length that holds them all.
	least int
}

// field is one value in a reply.
type field struct {
	FieldSpec
	// brick is the number of the one that it gives, and fittedBit the bit that says that it is there. 0 is none.
	brick, fittedBit int
}

// answeredBy reports whether data begins as the positive reply to a request does.
func (r Request) answeredBy(data []byte) bool {
	return len(data) >= len(r) && data[0] == r[0]+Positive && bytes.Equal(data[1:len(r)], r[1:])
}

// fits reports whether a reply has this platform's length and content.
func (r *reply) fits(data []byte, lengths []int) bool {
	if !r.Request.answeredBy(data) || len(data) < r.least || len(lengths) > 0 && !slices.Contains(lengths, len(data)) {
		return false
	}
	for i := range r.fields {
		f := &r.fields[i]
		if f.Only == nil && f.Never == nil {
			continue
		}
		raw, value := f.decode(data)
		foreign := len(f.Only) > 0 && (value < f.Only[0] || value > f.Only[1]) || slices.Contains(f.Never, value)
		if foreign && !slices.Contains(f.NotAvailable, raw) {
			return false
		}
	}
	return true
}

func (r *reply) decode(dst []dbc.Value, data []byte) []dbc.Value {
	for i := range r.fields {
		raw, value := r.fields[i].decode(data)
		dst = append(dst, dbc.Value{Index: i, Raw: raw, Physical: value})
	}
	return dst
}

func (f *field) decode(data []byte) (raw uint64, value float64) {
	if f.fittedBit > 0 && data[f.fittedBit/8]&(0x80>>(f.fittedBit%8)) == 0 {
		return notFitted, 0
	}
	for _, b := range data[f.Byte:][:f.Size] {
		raw = raw<<8 | uint64(b)
	}
	raw = raw & uint64(f.Mask) >> bits.TrailingZeros32(f.Mask)
	whole := int64(raw)
	if spare := 64 - 8*f.Size; f.Signed {
		whole = whole << spare >> spare
	}
	return raw, float64(whole)*f.Scale + f.Offset
}

// wholeReply returns the reply that a frame ends, if it is one that the vehicle gives. One that
// answers a read of the profile, but not as this vehicle does, is counted as dropped.
func (d *Decoder) wholeReply(c *channel, f *can.Frame) []byte {
	data, lost := d.transfers.Feed(f, c.prefixed, d.set.Now)
	if d.Dropped += lost; data == nil || c.fits(data) {
		return data
	}
	asked := func(m *message) bool { return m.reply != nil && m.reply.Request.answeredBy(data) }
	if slices.ContainsFunc(c.messages, asked) {
		d.Dropped++
	}
	return nil
}

// Overdue counts the replies whose last frames have not come in time. Dropped does not count them yet.
func (d *Decoder) Overdue(now time.Duration) int {
	return len(slices.Collect(d.transfers.Overdue(now)))
}

// BricksOwed reports whether a reply with bricks has never come.
func (d *Decoder) BricksOwed() bool {
	return slices.ContainsFunc(d.messages, func(m *message) bool {
		return m.bricks && m.reply != nil && d.arrivals[m.index].count == 0
	})
}

// Broadcasts tells whether the model has a source for a reading that is no reply.
func (m *Model) Broadcasts(id vocab.Reading) bool {
	unasked := func(slot int) bool { return m.signals[slot].message.reply == nil }
	return slices.ContainsFunc(m.sources[id], func(s *source) bool { return slices.ContainsFunc(s.inputs, unasked) })
}
