package mf4

import (
	"errors"
	"fmt"
	"io"
	"sort"
)

// plainWindow is how many bytes of an uncompressed block are read at a time.
const plainWindow = 32 << 10

// stream is the content of a list of data blocks, joined and decompressed. It holds only
// a window of it.
type stream struct {
	file     *file
	inflater *inflater
	pieces   []piece
	size     int64

	window []byte
	from   int64  // the window's offset in the stream
	failed int64  // the last offset that could not be read
	broken int64  // the compressed block that it lay in
	joined []byte // what lay across windows
	// Bytes decompressed so far, and the end of the furthest block that they were of.
	work, reach int64
}

// piece is one data block.
type piece struct {
	start  int64 // in the stream
	at     int64 // in the file: of the data, or of the block if that is zipped
	zipped bool
}

// add appends the data blocks that a link leads to: one, or a list of them.
func (s *stream) add(at int64) error {
	if at == 0 {
		return nil
	}
	b, err := s.file.header(at)
	if err != nil {
		return err
	}
	switch b.kind {
	case "HL":
		return s.addList(b.link(0))
	case "DL":
		return s.addList(at)
	}
	return s.addBlock(b)
}

func (s *stream) addList(first int64) error {
	for list, err := range s.file.chain(first, "DL", 0) {
		if err != nil {
			return err
		}
		for _, at := range list.links[min(1, len(list.links)):] {
			if at == 0 { // a place that the writer kept free
				continue
			}
			b, err := s.file.header(at)
			if err == nil {
				err = s.addBlock(b)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *stream) addBlock(b *block) error {
	p := piece{start: s.size, at: b.body()}
	size := b.length - (p.at - b.at)
	var cut error
	stored := min(size, s.file.size-p.at)
	switch b.kind {
	case "DT", "SD":
		if size > stored {
			size, cut = stored, io.ErrUnexpectedEOF
		}
	case "DZ":
		z, err := s.file.zipped(b.at)
		if err != nil {
			return err
		}
		p.at, p.zipped, size, stored = b.at, true, z.size, z.packed.Size()
	case "LD", "DV":
		return errors.New("data is stored by columns, which no bus logger does; save the file as MDF 4.1")
	default:
		return fmt.Errorf("the block at byte %d is %q where data belongs", b.at, b.kind)
	}
	if s.file.claimed += stored; s.file.claimed > s.file.size {
		return fmt.Errorf("the data at byte %d is linked to more than once", b.at)
	}
	s.pieces = append(s.pieces, p)
	s.size += size
	return cut
}

// unfinalise lets the last block run on to whatever follows it, as its length was never written.
func (s *stream) unfinalise() {
	if len(s.pieces) == 0 {
		return
	}
	if last := s.pieces[len(s.pieces)-1]; !last.zipped {
		s.size = last.start + s.file.nextStart(last.at-1) - last.at
	}
}

// bytes returns n bytes from an offset. They are valid until the next call.
func (s *stream) bytes(offset int64, n int) ([]byte, error) {
	if i := offset - s.from; i >= 0 && i <= int64(len(s.window)-n) {
		return s.window[i:][:n], nil
	}
	if offset < 0 || offset > s.size-int64(n) {
		return nil, io.ErrUnexpectedEOF
	}
	s.joined = s.joined[:0]
	for len(s.joined) < n {
		next := offset + int64(len(s.joined))
		if next < s.from || next >= s.from+int64(len(s.window)) {
			if err := s.slide(next); err != nil {
				return nil, err
			}
		}
		rest := s.window[next-s.from:]
		s.joined = append(s.joined, rest[:min(len(rest), n-len(s.joined))]...)
	}
	return s.joined, nil
}

// pieceAt returns the block that holds an offset, and the offset at which it ends.
func (s *stream) pieceAt(offset int64) (p piece, end int64) {
	i := sort.Search(len(s.pieces), func(i int) bool { return s.pieces[i].start > offset })
	if i == len(s.pieces) {
		return s.pieces[i-1], s.size
	}
	return s.pieces[i-1], s.pieces[i].start
}

// slide moves the window so that it holds an offset.
func (s *stream) slide(offset int64) (err error) {
	p, end := s.pieceAt(offset)
	if p.zipped {
		err = s.inflate(p, offset)
	} else {
		n := min(end-offset, plainWindow)
		if cap(s.window) < plainWindow {
			s.window = make([]byte, plainWindow)
		}
		s.window, s.from = s.window[:n], offset
		err = s.file.read(s.window, p.at+offset-p.start)
	}
	if err != nil {
		s.window, s.failed = s.window[:0], offset
	}
	return err
}

// inflate fills the window from a zipped block: with all of it, if there is room.
func (s *stream) inflate(p piece, offset int64) error {
	if p.at == s.broken && offset >= s.failed {
		return errDamaged
	}
	z, err := s.file.zipped(p.at)
	if err != nil {
		return err
	}
	s.work, s.reach = s.work+z.size, max(s.reach, p.start+z.size)
	if s.work > maxPasses*s.reach {
		return overLimit("its compressed blocks would each have to be unpacked more than %d times", maxPasses)
	}
	s.window = s.inflater.room(s.window, z.size)
	skip := min(offset-p.start, z.size-int64(len(s.window)))
	s.from = p.start + skip
	n, err := s.inflater.unpack(s.window, z, skip)
	if s.window = s.window[:n]; offset < s.from+int64(n) {
		return nil // what is missing will be missed when it is asked for
	}
	s.broken = p.at
	return err
}
