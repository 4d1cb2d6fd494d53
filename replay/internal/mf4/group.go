package mf4

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
)

// maxRecord is the longest record of CAN frames, in bytes. One of CAN FD has about 100.
const maxRecord = 4 << 10

// dataGroup reads one stream of records. In a sorted file they are all of one channel group;
// otherwise each begins with the id of its own.
type dataGroup struct {
	notes   *format.Notes
	records *stream
	offset  int64 // of the next record
	unused  int64 // bytes at the end of the stream
	idSize  int   // bytes
	groups  []*channelGroup
	byID    map[uint64]*channelGroup
	bySmall [256]*channelGroup // the same, for the ids that most files use
}

// channelGroup is one kind of record.
type channelGroup struct {
	at, firstChannel int64
	count            int64 // records, as the file says
	size             int   // bytes of a record, with its invalidation bytes
	dataSize         int   // and without
	variable         bool  // its records are a length and as many bytes: the data of another group
	index            int64 // records read so far

	layout *layout  // nil unless its records are CAN frames
	data   *stream  // their data, if that has blocks of its own
	pairs  *pairing // if that is in a variable group: shared with that group
}

func (g *dataGroup) addChannelGroup(b *block) {
	const variableFlag = 1
	c := &channelGroup{
		at: b.at, firstChannel: b.link(1), count: int64(le.Uint64(b.data[8:])),
		variable: le.Uint16(b.data[16:])&variableFlag != 0,
		dataSize: size(b.data[24:]), size: size(b.data[24:]) + size(b.data[28:]),
	}
	id := le.Uint64(b.data)
	g.groups, g.byID[id] = append(g.groups, c), c
	if id < uint64(len(g.bySmall)) {
		g.bySmall[id] = c
	}
}

// variableGroup returns the channel group at an offset in the file, if it is a variable one.
func (g *dataGroup) variableGroup(at int64) *channelGroup {
	if i := slices.IndexFunc(g.groups, func(c *channelGroup) bool { return c.at == at && c.variable }); i >= 0 {
		return g.groups[i]
	}
	return nil
}

// next reads the next frame in the order of the records.
func (g *dataGroup) next(f *can.Frame) error {
	for g.offset < g.records.size-g.unused {
		start := g.offset
		found, err := g.record(f)
		if errors.Is(err, errDamaged) && g.idSize == 0 {
			g.passDamage(start, err)
		} else if found || err != nil {
			return err
		}
	}
	if g.offset > g.records.size {
		return io.ErrUnexpectedEOF
	}
	return io.EOF
}

// end counts the frames whose data never came.
func (g *dataGroup) end() {
	for _, c := range g.groups {
		if c.pairs != nil {
			c.pairs.end()
		}
	}
}

// record reads one record, and reports whether that made a frame.
func (g *dataGroup) record(f *can.Frame) (found bool, err error) {
	c, err := g.recordID()
	if err != nil {
		return false, err
	}
	if c.variable {
		return g.variableRecord(c, f)
	}
	start, index := g.offset, c.index
	g.offset, c.index = start+int64(c.size), index+1
	if c.layout == nil {
		return false, nil
	}
	record, err := g.records.bytes(start, c.size)
	if err != nil {
		return false, err
	}
	why := c.layout.frame(f, record, index)
	if why == "" && c.layout.kind == 0 {
		switch bytes := c.layout.bytes; {
		case c.pairs != nil:
			return c.pairs.frame(f, bytes.raw(record)), nil
		case c.data != nil:
			why, err = fetch(f, c.data, int64(bytes.raw(record)))
		default:
			why = fill(f, record[bytes.offset:][:bytes.width/8])
		}
	}
	if why != "" {
		skip(g.notes, c.at, index, why)
	}
	return why == "" && err == nil, err
}

func (g *dataGroup) recordID() (*channelGroup, error) {
	if g.idSize == 0 {
		return g.groups[0], nil
	}
	raw, err := g.records.bytes(g.offset, g.idSize)
	if err != nil {
		return nil, err
	}
	g.offset += int64(g.idSize)
	var id uint64
	for i, b := range raw {
		id |= uint64(b) << (8 * i)
	}
	if id < uint64(len(g.bySmall)) && g.bySmall[id] != nil {
		return g.bySmall[id], nil
	}
	if c := g.byID[id]; c != nil {
		return c, nil
	}
	return nil, fmt.Errorf("a record has the unknown id %d, so the %d bytes after it cannot be read", id,
		g.records.size-g.offset)
}

func (g *dataGroup) variableRecord(c *channelGroup, f *can.Frame) (found bool, err error) {
	head, err := g.records.bytes(g.offset, 4)
	if err != nil {
		return false, err
	}
	start, length := g.offset+4, int64(le.Uint32(head))
	if g.offset = start + length; g.offset > g.records.size {
		return false, io.ErrUnexpectedEOF
	}
	if c.pairs == nil {
		return false, nil
	}
	data, err := g.records.bytes(start, int(min(length, int64(len(f.Data)))))
	return err == nil && c.pairs.data(f, data, length), err
}

// fetch fills a frame from a stream of entries, each a u32 length and as many bytes.
func fetch(f *can.Frame, entries *stream, offset int64) (why string, err error) {
	data, err := entries.bytes(offset, 4)
	if err == nil {
		data, err = entries.bytes(offset+4, min(size(data), len(f.Data)))
	}
	switch {
	case err == nil:
		return fill(f, data), nil
	case isLimit(err):
		return "", err
	}
	return "its data is missing from the file, or damaged", nil
}

// passDamage goes on after a compressed block that cannot be read, as records of one size allow.
func (g *dataGroup) passDamage(start int64, err error) {
	c := g.groups[0]
	size := int64(c.size)
	_, end := g.records.pieceAt(g.records.failed)
	c.index = (end + size - 1) / size
	g.offset = c.index * size
	g.notes.Skip("%v, and its %d records are lost", err, (g.offset-start)/size)
}

func skip(notes *format.Notes, group, index int64, why string) {
	notes.Skip("record %d of the group at byte %d: %s", index+1, group, why)
}
