package vehicle

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"time"

	"hvdiag/can/dbc"
	"hvdiag/can/isotp"
	"hvdiag/diag/internal/reading"
)

const (
	// usualEvery is how often a read is made if its profile does not say.
	usualEvery       = 2 * time.Second
	readByIdentifier = 0x22
)

// Read is a diagnostic request whose reply carries readings.
type Read struct {
	// ECU is a name in the model's ECUs.
	ECU     string
	Request Request
	Every   time.Duration
}

func (c *compiler) addReplies() error {
	for _, name := range inOrder(c.spec.Replies) {
		spec := c.spec.Replies[name]
		if len(spec.Read) == 0 || readLengths[spec.Read[0]] != len(spec.Read) || spec.Every < 0 {
			return name.Errorf("%s needs a read of service 22, 21 or 01, such as read: 22 01 01", name.Value)
		}
		if slices.ContainsFunc(c.definitions, func(m *dbc.Message) bool { return m.Name == name.Value }) {
			return name.Errorf("a DBC file has a message %s too: rename one", name.Value)
		}
		if spec.ECU.Value == "" && len(c.ECUs) > 0 {
			spec.ECU = c.ECUs[0].Name
		}
		spec.ECU.Line = cmp.Or(spec.ECU.Line, name.Line)
		parts, err := spec.split(name)
		for _, part := range parts {
			err = cmp.Or(err, c.addReply(name, part))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// split makes a reply of each read in a series.
func (spec ReplySpec) split(name Text) ([]ReplySpec, error) {
	b := spec.Bricks
	switch {
	case b != nil && (b.First < 1 || b.Last < b.First || b.Last > reading.MaxBricks):
		return nil, name.Errorf("bricks need first and last, from 1 to %d", reading.MaxBricks)
	case b == nil || !b.Series:
		return []ReplySpec{spec}, nil
	case spec.Read[0] != readByIdentifier || len(spec.Fields) > 0:
		return nil, name.Errorf("a series is of reads of service 22 that hold one brick and no fields")
	}
	parts := slices.Repeat([]ReplySpec{spec}, b.Last-b.First+1)
	for i := range parts {
		one := *b
		one.First, one.Last = b.First+i, b.First+i
		identifier := binary.BigEndian.Uint16(spec.Read[1:]) + uint16(i)
		parts[i].Bricks, parts[i].Read = &one, binary.BigEndian.AppendUint16(Request{spec.Read[0]}, identifier)
	}
	return parts, nil
}

func (c *compiler) addReply(name Text, spec ReplySpec) error {
	channel, err := c.ecuChannel(spec.ECU)
	if err != nil {
		return err
	}
	r := &reply{Read: Read{ECU: spec.ECU.Value, Request: spec.Read, Every: cmp.Or(spec.Every, usualEvery)}}
	definition := &dbc.Message{Name: name.Value}
	for _, key := range inOrder(spec.Fields) {
		if err := r.addField(definition, key, field{FieldSpec: spec.Fields[key]}); err != nil {
			return err
		}
	}
	if b := spec.Bricks; b != nil {
		for i := range b.Last - b.First + 1 {
			f := field{FieldSpec: b.FieldSpec, brick: b.First + i}
			if f.Byte += i * max(f.Size, 1); b.Fitted > 0 {
				f.fittedBit = 8*min(b.Fitted, isotp.MaxLength) + i
			}
			if err := r.addField(definition, Text{"brick_" + strconv.Itoa(f.brick), name.Line}, f); err != nil {
				return err
			}
		}
	}
	if slices.ContainsFunc(spec.Lengths, func(length int) bool { return length < r.least }) {
		return name.Errorf("the fields of %s need %d bytes, which is more than its length", name.Value, r.least)
	}

	for _, e := range c.ECUs {
		if e.channel == channel && spec.Read[0] == readByIdentifier && e.Address == nil && !e.Functional() {
			c.Polls = append(c.Polls, Poll{e.Request, e.Response, binary.BigEndian.Uint16(spec.Read[1:]), r.Every})
		}
	}
	m := c.place(definition, channel)
	m.reply, m.Lengths, m.bricks = r, spec.Lengths, spec.Bricks != nil
	for i, f := range r.fields {
		s, slot := &c.signals[m.first+i], m.first+i
		if s.sna = f.NotAvailable; f.brick > 0 {
			value := term{eval: func(d *Decoder) float64 { return d.value(slot) }}
			s.brick = &brick{number: f.brick, value: &expression{term: value}}
		}
		if f.fittedBit > 0 {
			s.sna = append(slices.Clip(s.sna), notFitted)
		}
	}
	return nil
}

func (r *reply) addField(definition *dbc.Message, name Text, f field) error {
	f.Size, f.Scale = cmp.Or(f.Size, 1), cmp.Or(f.Scale, 1)
	switch {
	case f.Size < 1 || f.Size > 4 || f.Byte < len(r.Request) || f.Byte > isotp.MaxLength:
		return name.Errorf("%s needs a byte from %d on, and a size of 1 to 4 bytes", name.Value, len(r.Request))
	case bits.Len32(f.Mask) > 8*f.Size, f.Mask != 0 && f.Signed:
		return name.Errorf("the mask of %s must lie within its size, and it cannot be signed", name.Value)
	case len(f.Only) != 0 && (len(f.Only) != 2 || f.Only[0] > f.Only[1]):
		return name.Errorf("only takes the lowest and the highest value: [200, 450]")
	}
	f.Mask = cmp.Or(f.Mask, math.MaxUint32)
	r.fields, r.least = append(r.fields, f), max(r.least, f.Byte+f.Size, f.fittedBit/8+1)
	definition.Signals = append(definition.Signals, &dbc.Signal{Name: name.Value, Scale: f.Scale, Offset: f.Offset})
	return nil
}

// pollReply is for a DBC message that is the reply to a read of one data identifier.
func pollReply(poll *Poll) *reply {
	request := binary.BigEndian.AppendUint16(Request{readByIdentifier}, poll.Identifier)
	return &reply{Read: Read{Request: request, Every: poll.Every}, inDBC: true}
}

// Requests lists the reads under replies, in the profile's order.
func (m *Model) Requests() []Read {
	var reads []Read
	for _, message := range m.messages {
		if r := message.reply; r != nil && !r.inDBC {
			reads = append(reads, r.Read)
		}
	}
	return reads
}
