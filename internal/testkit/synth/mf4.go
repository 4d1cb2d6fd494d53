package synth

import (
	"io"

	"hvdiag/can"
)

// MF4 says how to build an MF4 file.
type MF4 struct {
	// Unfinalised makes one unsorted group in a block of unknown length, as a CANedge does.
	// Otherwise each kind of frame has a group of its own, in a list of blocks.
	Unfinalised bool
	DataFirst   bool // in an unsorted group, a frame's data comes before it
	Inline      bool // records hold their data
	BlockSize   int  // bytes
	// Compress packs a block, unless it is nil. Method is the number to give that; odd transposes.
	Compress func([]byte) []byte
	Method   uint8
}

// The kinds of record, which are also their ids less one.
var kindNames = []string{"CAN_DataFrame", "CAN_RemoteFrame", "CAN_ErrorFrame"}

const variableID = 4

// Write writes the file.
func (m MF4) Write(w io.WriterAt, frames Frames) error {
	f := &mf4File{MF4: m, w: w}
	id, flags := "MDF     ", uint16(0)
	if m.Unfinalised {
		id, flags = "UnFinMF ", 0x25
	}
	f.append(Pack(id, "4.11    hvdiag  ", uint32(0), uint16(411), make([]byte, 30), flags, uint16(0)))
	header := f.block("HD", make([]int64, 6), Pack(Start, make([]byte, 24)))
	if m.Unfinalised {
		f.link(header, 0, f.unsorted(frames))
	} else {
		f.link(header, 0, f.sorted(frames))
	}
	return f.err
}

type mf4File struct {
	MF4
	w          io.WriterAt
	size       int64
	dataOffset uint64
	err        error
}

func (f *mf4File) writeAt(b []byte, at int64) {
	if _, err := f.w.WriteAt(b, at); f.err == nil {
		f.err = err
	}
}

func (f *mf4File) append(b []byte) {
	f.writeAt(b, f.size)
	f.size += int64(len(b))
}

func (f *mf4File) block(kind string, links []int64, data []byte) (at int64) {
	f.append(make([]byte, -f.size&7))
	at = f.size
	f.append(Pack("##", kind, uint32(0), int64(24+8*len(links)+len(data)), int64(len(links)), links, data))
	return at
}

func (f *mf4File) link(block int64, index int, to int64) {
	f.writeAt(Pack(to), block+24+8*int64(index))
}

// record returns a frame's kind, its record, and its entry of variable length if it has one.
func (f *mf4File) record(frame *can.Frame) (kind int, record, entry []byte) {
	kind = int(bit[uint8](frame, can.Remote, 1) | bit[uint8](frame, can.Error, 2))
	flags := bit[uint8](frame, can.Sent, 1) | bit[uint8](frame, can.FD, 2) |
		bit[uint8](frame, can.BRS, 4) | bit[uint8](frame, can.ESI, 8)
	idAndKind := frame.ID<<3 | bit[uint32](frame, can.Extended, 1)
	record = Pack(float64(max(frame.Time-Start, 0)), idAndKind,
		uint8(frame.Bus+1), frame.Len, lengthCode(frame)<<4|flags)
	switch {
	case kind != 0:
		return kind, record, nil
	case f.Inline:
		return kind, append(record, frame.Data[:]...), nil
	}
	record, entry = Pack(record, f.dataOffset), Pack(uint32(frame.Len), frame.Payload())
	f.dataOffset += uint64(len(entry))
	return kind, record, entry
}

func (f *mf4File) recordSize(kind int) int {
	switch {
	case kind != 0:
		return 15
	case f.Inline:
		return 15 + 64
	}
	return 15 + 8
}

// group writes a channel group and its channels. Values leads to its data of variable length.
func (f *mf4File) group(kind int, next, values, count int64) int64 {
	var last int64
	channel := func(name string, channelType, dataType, shift uint8, offset, width int, links ...int64) {
		text := f.block("TX", nil, []byte(name+"\x00"))
		links = append(links, 0, 0, 0) // members, conversion, values
		last = f.block("CN", []int64{last, links[0], text, 0, links[1], links[2], 0, 0},
			Pack(channelType, channelType/2, dataType, shift, uint32(offset), uint32(width), make([]byte, 60)))
	}
	name := kindNames[kind]
	for _, c := range []struct {
		name       string
		bit, width int
	}{
		{"IDE", 64, 1}, {"ID", 67, 29}, {"BusChannel", 96, 8}, {"DataLength", 104, 8},
		{"Dir", 112, 1}, {"EDL", 113, 1}, {"BRS", 114, 1}, {"ESI", 115, 1}, {"DLC", 116, 4},
	} {
		channel(name+"."+c.name, 0, 0, uint8(c.bit%8), c.bit/8, c.width)
	}
	if kind == 0 && f.Inline {
		channel(name+".DataBytes", 0, 10, 0, 15, 512)
	} else if kind == 0 {
		channel(name+".DataBytes", 1, 10, 0, 15, 64, 0, 0, values)
	}
	members := last
	last = 0
	channel(name, 0, 10, 0, 8, 8*(f.recordSize(kind)-8), members)
	nanoseconds := f.block("CC", make([]int64, 4), Pack(uint32(1), uint16(0), uint16(2), []float64{0, 0, 0, 1e-9}))
	channel("Timestamp", 2, 4, 0, 0, 64, 0, nanoseconds)
	fields := Pack(int64(kind+1), count, uint64(2), uint64(f.recordSize(kind)))
	return f.block("CG", []int64{next, last, 0, 0, 0, 0}, fields)
}

func (f *mf4File) unsorted(frames Frames) (dataGroup int64) {
	variable := f.block("CG", make([]int64, 6), Pack(uint64(variableID), uint64(0), uint64(1), uint64(0)))
	groups := variable
	for kind := range kindNames {
		groups = f.group(kind, groups, variable, 0)
	}
	dataGroup = f.block("DG", []int64{0, groups, 0, 0}, Pack(uint64(1)))
	f.link(dataGroup, 2, f.block("DT", nil, nil))
	var batch []byte
	for frame := range frames {
		kind, record, entry := f.record(&frame)
		record = append([]byte{byte(kind + 1)}, record...)
		if entry != nil {
			entry = append([]byte{variableID}, entry...)
		}
		if f.DataFirst {
			record, entry = entry, record
		}
		if batch = append(append(batch, record...), entry...); len(batch) > 1<<16 {
			f.append(batch)
			batch = batch[:0]
		}
	}
	f.append(batch)
	return dataGroup
}

func (f *mf4File) sorted(frames Frames) (dataGroup int64) {
	entries := &blockList{file: f, kind: "SD", columns: 1}
	var lists [3]*blockList
	var counts [3]int64
	for kind := range lists {
		lists[kind] = &blockList{file: f, kind: "DT", columns: f.recordSize(kind)}
	}
	for frame := range frames {
		kind, record, entry := f.record(&frame)
		lists[kind].add(record)
		entries.add(entry)
		counts[kind]++
	}
	values := entries.end()
	for kind, list := range lists {
		links := []int64{dataGroup, f.group(kind, 0, values, counts[kind]), list.end(), 0}
		dataGroup = f.block("DG", links, Pack(uint64(0)))
	}
	return dataGroup
}

// blockList cuts a stream into blocks, with no regard for where its records end.
type blockList struct {
	file    *mf4File
	kind    string
	columns int
	pending []byte
	blocks  []int64
}

func (l *blockList) add(b []byte) {
	l.pending = append(l.pending, b...)
	for ; len(l.pending) >= l.file.BlockSize; l.pending = l.pending[l.file.BlockSize:] {
		l.write(l.pending[:l.file.BlockSize])
	}
}

func (l *blockList) write(data []byte) {
	f := l.file
	if f.Compress == nil {
		l.blocks = append(l.blocks, f.block(l.kind, nil, data))
		return
	}
	if rows := len(data) / l.columns; f.Method&1 != 0 {
		plain := data
		data = append([]byte(nil), plain...)
		for i := range rows * l.columns {
			data[i%l.columns*rows+i/l.columns] = plain[i]
		}
	}
	packed := f.Compress(data)
	fields := Pack(l.kind, uint16(f.Method), uint32(l.columns), int64(len(data)), int64(len(packed)), packed)
	l.blocks = append(l.blocks, f.block("DZ", nil, fields))
}

// end returns the link to the stream: to its one block, or to a chain of lists of them.
func (l *blockList) end() (at int64) {
	const perList = 16
	if l.write(l.pending); len(l.blocks) == 1 {
		return l.blocks[0]
	}
	for from := (len(l.blocks) - 1) / perList * perList; from >= 0; from -= perList {
		blocks := l.blocks[from:min(from+perList, len(l.blocks))]
		fields := Pack(uint32(1), uint32(len(blocks)), int64(l.file.BlockSize))
		at = l.file.block("DL", append([]int64{at}, blocks...), fields)
	}
	if l.file.Compress != nil {
		at = l.file.block("HL", []int64{at}, Pack(uint16(1), l.file.Method, make([]byte, 5)))
	}
	return at
}
