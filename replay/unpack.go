package replay

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/rtf"
)

const (
	gzipMagic = "\x1F\x8B"
	zstdMagic = "\x28\xB5\x2F\xFD"
	// zstdSkippable starts the frame with which pzstd opens its files.
	zstdSkippable = "\x50\x2A\x4D\x18"
)

// unpack returns what is inside a compressed stream or rich text, or nil for any other.
func (l *Log) unpack(head []byte, r *bufio.Reader, packed bool) (io.Reader, error) {
	switch {
	case isZip(head):
		return l.unzip(r, packed)
	case bytes.HasPrefix(head, []byte(rtf.Magic)):
		return rtf.NewReader(r), nil
	case bytes.HasPrefix(head, []byte(gzipMagic)):
		inner, err := gzip.NewReader(r)
		if err != nil {
			return nil, explainPacking("gzip", err)
		}
		return &unpacker{name: "gzip", r: inner, notes: &l.notes}, nil
	case bytes.HasPrefix(head, []byte(zstdMagic)), bytes.HasPrefix(head, []byte(zstdSkippable)):
		// With a concurrency of one the decoder starts no goroutine, and needs no closing.
		inner, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(format.MaxWindow))
		return &unpacker{name: "zstd", r: inner, notes: &l.notes}, err
	}
	return nil, nil
}

// unpacker puts a decompressor's errors into words.
type unpacker struct {
	name  string
	r     io.Reader
	notes *format.Notes
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.r.Read(p)
	if errors.Is(err, gzip.ErrHeader) || errors.Is(err, zstd.ErrMagicMismatch) {
		u.notes.Warn("what follows the end of the %s data was not read", u.name)
		return n, io.EOF
	}
	return n, explainPacking(u.name, err)
}

func explainPacking(name string, err error) error {
	_, unreadable := errors.AsType[*fs.PathError](err)
	switch {
	case err == nil, unreadable, errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return err
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return fmt.Errorf("the zstd window is over the limit of %d MiB: unpack the file first", format.MaxWindow>>20)
	}
	return fmt.Errorf("the %s data is damaged (%w): copy the file again", name, err)
}
