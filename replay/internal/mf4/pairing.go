package mf4

import "hvdiag/can"

// maxWaiting is how many frames may wait for their data, or data for its frames.
// Loggers write the one straight after the other.
const maxWaiting = 1 << 12

// pairing brings frames together with their data where both are records in one stream.
// Either may come first. A frame names its data by an offset, which counts the bytes of all
// the data records before it.
type pairing struct {
	skip    func(why string)
	mask    uint64 // of an offset's bits in a frame's record
	inOrder bool   // the offsets were never written, so the nth frame has the nth data
	spare   *int   // how many more may wait, in the whole file

	offset  uint64 // of the next data record
	waiting []half // all frames or all data, from head on
	head    int
}

// half is a frame without its data, or the reverse.
type half struct {
	can.Frame
	offset uint64
	isData bool
}

// frame takes a frame, and reports whether its data was there to fill it.
func (p *pairing) frame(f *can.Frame, offset uint64) bool {
	for ; p.head < len(p.waiting) && p.waiting[p.head].isData; p.drop() {
		data := &p.waiting[p.head]
		switch order := p.compare(offset, data.offset); {
		case order < 0:
			p.skip(noData)
			return false
		case order == 0:
			p.drop()
			return p.fill(f, data.Data[:data.Len])
		}
	}
	p.wait(half{Frame: *f, offset: offset})
	return false
}

// data takes the start of a data record, and reports whether its frame was there to be put in f.
func (p *pairing) data(f *can.Frame, data []byte, length int64) bool {
	offset := p.offset
	p.offset += 4 + uint64(length)
	for ; p.head < len(p.waiting) && !p.waiting[p.head].isData; p.drop() {
		if frame := &p.waiting[p.head]; p.compare(frame.offset, offset) == 0 {
			*f = frame.Frame
			p.drop()
			return p.fill(f, data)
		}
		p.skip(noData)
	}
	h := half{offset: offset, isData: true}
	h.SetPayload(data)
	p.wait(h)
	return false
}

const noData = "its data is missing from the file"

// compare is negative if offset a comes before b. Offsets of 32 bits wrap.
func (p *pairing) compare(a, b uint64) int {
	switch difference := (a - b) & p.mask; {
	case difference == 0 || p.inOrder:
		return 0
	case difference > p.mask/2:
		return -1
	}
	return 1
}

func (p *pairing) fill(f *can.Frame, data []byte) bool {
	why := fill(f, data)
	if why != "" {
		p.skip(why)
	}
	return why == ""
}

func (p *pairing) wait(h half) {
	if *p.spare <= 0 && p.head < len(p.waiting) {
		if !h.isData {
			p.skip(noData)
		}
		p.inOrder = false // the count is lost
		p.drop()
	}
	if p.head >= len(p.waiting)/2 {
		p.waiting, p.head = p.waiting[:copy(p.waiting, p.waiting[p.head:])], 0
	}
	p.waiting = append(p.waiting, h)
	*p.spare--
}

func (p *pairing) drop() {
	p.head++
	*p.spare++
}

func (p *pairing) end() {
	for ; p.head < len(p.waiting); p.drop() {
		if !p.waiting[p.head].isData {
			p.skip(noData)
		}
	}
}
