package mf4

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
)

// Limits on compressed blocks. Writers keep to 4 MiB a block.
const (
	maxUnpacked = 64 << 20 // bytes in one block
	// windowBudget is the bytes that all streams share for unpacked data. One whose share is
	// less than a block unpacks that block again for each part of it, up to maxPasses times.
	windowBudget  = 16 << 20
	maxPasses     = 64
	maxZstdWindow = 16 << 20 // bytes; zstd's own tool uses 8 MiB at most, unless told otherwise
)

// zipped is a DZ block.
type zipped struct {
	at      int64
	method  uint8 // 0 deflate, 2 zstd or 4 LZ4; 1 more if the data was transposed first
	columns int64 // of the transposition; 1 if there is none
	size    int64 // unpacked
	packed  *io.SectionReader
	cut     bool
}

func (f *file) zipped(at int64) (zipped, error) {
	const fixed, lastMethod = 24, 5
	var head [fixed]byte
	if err := f.read(head[:], at+headerSize); err != nil {
		return zipped{}, err
	}
	size, packed, from := le.Uint64(head[8:]), le.Uint64(head[16:]), at+headerSize+fixed
	if size > maxUnpacked {
		return zipped{}, overLimit("a compressed block holds more than %d MiB", maxUnpacked>>20)
	}
	z := zipped{at: at, method: head[2], columns: 1, size: int64(size), cut: packed > uint64(f.size-from)}
	if z.method > lastMethod {
		return z, fmt.Errorf("the block at byte %d is compressed in an unknown way (%d)", at, z.method)
	}
	if columns := int64(le.Uint32(head[4:])); z.method&1 != 0 && columns > 0 && columns < z.size {
		z.columns = columns
	}
	z.packed = io.NewSectionReader(f, from, int64(min(packed, uint64(f.size-from))))
	return z, nil
}

// errDamaged says that one compressed block cannot be read. Those after it may be.
var errDamaged = errors.New("a compressed block is damaged")

// inflater unpacks blocks, one at a time, for all the streams of a file.
type inflater struct {
	spent   int64 // of windowBudget
	input   *bufio.Reader
	scratch []byte
	deflate io.ReadCloser
	zstd    *zstd.Decoder
	lz4     *lz4.Reader
}

// room returns a window for a block of a size, or for as much of it as the budget allows.
func (in *inflater) room(window []byte, size int64) []byte {
	has := int64(cap(window))
	if share := max((windowBudget-in.spent+has)/4, plainWindow); size > has && share > has {
		window = make([]byte, min(size+size/16, share))
		in.spent += int64(cap(window)) - has
	}
	return window[:min(size, int64(cap(window)))]
}

// unpack fills window with a block's content from an offset on. Of a block that is cut,
// it returns how much it could fill.
func (in *inflater) unpack(window []byte, z zipped, skip int64) (int, error) {
	r, err := in.open(z)
	var done int64
	for err == nil && done <= z.size {
		var n int
		n, err = r.Read(in.scratch)
		z.scatter(window, skip, in.scratch[:min(int64(n), z.size-done)], done)
		done += int64(n)
	}
	switch {
	case done == z.size && errors.Is(err, io.EOF):
		return len(window), nil
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return 0, overLimit("a zstd block needs a window of more than %d MiB", maxZstdWindow>>20)
	case z.cut && z.columns == 1:
		return int(min(max(done-skip, 0), int64(len(window)))), io.ErrUnexpectedEOF
	case z.cut:
		return 0, io.ErrUnexpectedEOF // no record is whole without the last column
	}
	return 0, fmt.Errorf("%w, at byte %d", errDamaged, z.at)
}

// scatter puts in its place whatever belongs in the window of a chunk that came out of the
// decompressor at an offset. Transposed data comes column by column, and then what did not
// fill a row.
func (z *zipped) scatter(window []byte, skip int64, chunk []byte, offset int64) {
	rows, end := z.size/z.columns, skip+int64(len(window))
	for z.columns > 1 && len(chunk) > 0 && offset < rows*z.columns {
		column, row := offset/rows, offset%rows
		n := min(int64(len(chunk)), rows-row)
		first := min(max((skip-column+z.columns-1)/z.columns-row, 0), n)
		to := (row+first)*z.columns + column - skip
		for _, b := range chunk[first:n] {
			if to >= int64(len(window)) {
				break
			}
			window[to] = b
			to += z.columns
		}
		chunk, offset = chunk[n:], offset+n
	}
	if from := max(offset, skip); from < min(offset+int64(len(chunk)), end) {
		copy(window[from-skip:], chunk[from-offset:])
	}
}

// open picks the decompressor by the data's own signature, which is surer than the method's
// number: no public source says which of 2 to 5 are zstd and which LZ4.
func (in *inflater) open(z zipped) (r io.Reader, err error) {
	if in.input == nil {
		in.input, in.scratch = bufio.NewReaderSize(nil, plainWindow), make([]byte, plainWindow)
	}
	in.input.Reset(z.packed)
	switch magic, _ := in.input.Peek(4); string(magic) {
	case "\x28\xB5\x2F\xFD":
		if in.zstd == nil {
			in.zstd, err = zstd.NewReader(in.input, zstd.WithDecoderConcurrency(1),
				zstd.WithDecoderMaxWindow(maxZstdWindow))
			return in.zstd, err
		}
		return in.zstd, in.zstd.Reset(in.input)
	case "\x04\x22\x4D\x18":
		if in.lz4 == nil {
			in.lz4 = lz4.NewReader(nil)
		}
		in.lz4.Reset(in.input)
		return in.lz4, nil
	}
	if in.deflate == nil {
		in.deflate, err = zlib.NewReader(in.input)
		return in.deflate, err
	}
	return in.deflate, in.deflate.(zlib.Resetter).Reset(in.input, nil)
}
