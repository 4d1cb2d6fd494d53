package mf4

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"iter"
)

// Limits on a file's structure. A CANedge file has some 70 channel groups and 2,500 blocks.
const (
	maxBlocks    = 1 << 20 // of all kinds, data included
	maxLinks     = 1 << 18 // in one block
	maxBlockData = 4 << 10 // bytes read of a block that describes the file: its numbers, or a name
)

const headerSize = 24 // bytes: "##XX", 4 reserved, u64 length, u64 number of links

var le = binary.LittleEndian

// limitError is a refusal of the whole file, where any other error costs only a part.
type limitError string

func (e limitError) Error() string { return string(e) }

func overLimit(format string, args ...any) error {
	return limitError("this MF4 file is past a limit: " + fmt.Sprintf(format, args...) +
		"; save it again with asammdf, or export it as BLF or ASC")
}

// file reads the blocks of an MF4 file.
type file struct {
	io.ReaderAt
	size    int64
	blocks  int   // read so far
	claimed int64 // bytes in the data blocks among them
	// starts holds every link seen while the file is unfinalised, to find where data ends.
	starts []int64
	flags  uint16 // what remains to be finalised
}

// What an unfinalised file has left undone.
const (
	staleCounts  = 0x01 // groups' numbers of records
	staleLength  = 0x04 // the length of each group's last data block
	staleOffsets = 0x40 // records' offsets into variable-length data
)

// block is a header, its links, and the start of its data.
type block struct {
	kind   string // "DG", "CN" and so on
	at     int64
	length int64
	links  []int64
	data   []byte
}

// link returns a link, or 0, which is none, if the block is too short to have it.
func (b *block) link(i int) int64 {
	if i < len(b.links) {
		return b.links[i]
	}
	return 0
}

// body returns the offset of the block's data.
func (b *block) body() int64 { return b.at + headerSize + 8*int64(len(b.links)) }

func (f *file) read(p []byte, at int64) error {
	if at < 0 || at > f.size-int64(len(p)) {
		return io.ErrUnexpectedEOF
	}
	if n, err := f.ReadAt(p, at); n < len(p) {
		return err
	}
	return nil
}

// header reads a block of any kind, without its data.
func (f *file) header(at int64) (*block, error) {
	if f.blocks++; f.blocks > maxBlocks {
		return nil, overLimit("it has more than %d blocks", maxBlocks)
	}
	var head [headerSize]byte
	if err := f.read(head[:], at); err != nil {
		return nil, err
	}
	length, links := int64(le.Uint64(head[8:])), le.Uint64(head[16:])
	if string(head[:2]) != "##" || length < headerSize || links > uint64(length-headerSize)/8 {
		return nil, fmt.Errorf("there is no block at byte %d, where a link leads", at)
	}
	if links > maxLinks {
		return nil, overLimit("a block has more than %d links", maxLinks)
	}
	raw := make([]byte, 8*links)
	if err := f.read(raw, at+headerSize); err != nil {
		return nil, err
	}
	b := &block{kind: string(head[2:4]), at: at, length: length, links: make([]int64, links)}
	for i := range b.links {
		b.links[i] = int64(le.Uint64(raw[8*i:]))
		if f.flags&staleLength != 0 && b.links[i] != 0 && len(f.starts) < maxBlocks {
			f.starts = append(f.starts, b.links[i])
		}
	}
	return b, nil
}

// load reads a block's data, of which there must be at least some bytes.
func (f *file) load(b *block, least int) error {
	size := b.length - (b.body() - b.at)
	if size < int64(least) {
		return fmt.Errorf("the %q block at byte %d is too short", b.kind, b.at)
	}
	b.data = make([]byte, min(size, maxBlockData))
	return f.read(b.data, b.body())
}

// block reads a block that must be of one kind.
func (f *file) block(at int64, kind string, least int) (*block, error) {
	b, err := f.header(at)
	if err != nil {
		return nil, err
	}
	if b.kind != kind {
		return nil, fmt.Errorf("the block at byte %d is %q where %s belongs", at, b.kind, kind)
	}
	return b, f.load(b, least)
}

// chain follows blocks of one kind by their first link. It ends after an error.
func (f *file) chain(at int64, kind string, least int) iter.Seq2[*block, error] {
	return func(yield func(*block, error) bool) {
		seen := map[int64]bool{}
		for at != 0 {
			if seen[at] {
				yield(nil, fmt.Errorf("the %s blocks link in a circle at byte %d", kind, at))
				return
			}
			seen[at] = true
			b, err := f.block(at, kind, least)
			if !yield(b, err) || err != nil {
				return
			}
			at = b.link(0)
		}
	}
}

func (f *file) text(at int64) (string, error) {
	if at == 0 {
		return "", nil
	}
	b, err := f.block(at, "TX", 0)
	if err != nil {
		return "", err
	}
	text, _, _ := bytes.Cut(b.data, []byte{0})
	return string(text), nil
}

// nextStart returns where the first known block after an offset begins, or the file's end.
func (f *file) nextStart(after int64) int64 {
	next := f.size
	for _, start := range f.starts {
		if start > after {
			next = min(next, start)
		}
	}
	return next
}
