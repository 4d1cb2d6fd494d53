package replay

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/text"
)

const (
	// bufferSize is the size, in bytes, of each buffer between a file and its format.
	bufferSize = 64 << 10
	// headSize is how many bytes a binary format may need to see.
	headSize = 32
	// maxLayers is how many times over a log may be compressed.
	maxLayers = 3
)

// strangers are files that get mistaken for logs, by their first bytes, and what to do with each.
var strangers = []struct{ magic, advice string }{
	{"\xD0\xCF\x11\xE0", "this is a spreadsheet's own file: save it as CSV"},
	{"7z\xBC\xAF", "this is a 7z archive: unpack it first"},
	{"Rar!", "this is a RAR archive: unpack it first"},
	{"\xFD7zXZ", "this is compressed with xz: unpack it first (gzip, zstd and zip are read as they are)"},
	{"BZh", "this is compressed with bzip2: unpack it first (gzip, zstd and zip are read as they are)"},
	{"Generic File", "this is a compressed or encrypted CANedge file: turn it into MF4 with the maker's converter"},
	{"VERSION \"", "this is a DBC file, which describes frames and holds none: give a log"},
	{"version https://git-lfs", "this is a Git LFS pointer: fetch the log with git lfs pull"},
}

// detect unpacks the stream, finds its format and opens it.
func (l *Log) detect(r io.Reader) (err error) {
	if l.source, err = newSource(r); err != nil {
		return err
	}
	stream := bufio.NewReaderSize(l.source, bufferSize)
	for layers := 0; layers <= maxLayers; layers++ {
		head, err := peekHead(stream)
		if err != nil {
			return err
		}
		inner, err := l.unpack(head, stream, layers > 0)
		if err != nil {
			return err
		}
		if inner != nil {
			stream = bufio.NewReaderSize(inner, bufferSize)
			continue
		}
		if l.inside != "" {
			return errors.New("no such file: check the name")
		}
		for _, candidate := range binaryFormats {
			if candidate.Sniff(head) {
				return l.openBinary(candidate, stream, layers > 0)
			}
		}
		return l.openText(head, stream)
	}
	return fmt.Errorf("compressed more than %d times over: unpack it first", maxLayers)
}

// peekHead returns the first bytes. It does not wait for more once a line has ended.
func peekHead(r *bufio.Reader) ([]byte, error) {
	const shortestMagic = 4
	for n := shortestMagic; ; n = r.Buffered() + 1 {
		_, err := r.Peek(n)
		head, _ := r.Peek(r.Buffered())
		switch {
		case len(head) == 0 && errors.Is(err, io.EOF):
			return nil, errors.New("the log is empty: record or copy it again")
		case err != nil && (len(head) == 0 || !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF)):
			return nil, err
		case err != nil, len(head) >= headSize, bytes.ContainsAny(head[shortestMagic:], "\r\n"):
			return bytes.Clone(head), nil
		}
	}
}

func (l *Log) openBinary(binary format.Binary, stream *bufio.Reader, packed bool) (err error) {
	l.format = binary.Name
	if binary.Stream != nil {
		l.frames, err = binary.Stream(stream, &l.notes)
		return err
	}
	file, size, err := l.randomAccess(stream, packed)
	if err != nil {
		return err
	}
	l.frames, err = binary.File(file, size, &l.notes)
	return err
}

func (l *Log) openText(head []byte, stream *bufio.Reader) error {
	for _, stranger := range strangers {
		if bytes.HasPrefix(head, []byte(stranger.magic)) {
			return errors.New(stranger.advice)
		}
	}
	const wanted = "give a candump, CSV, ASC, BLF, TRC, MF4 or pcap log, or a table whose header names id and data"
	blank := len(bytes.TrimSpace(bytes.TrimPrefix(head, []byte("\uFEFF")))) == 0
	reader, err := text.Open(stream, l.source.at == nil, textFormats, &l.notes)
	switch {
	case err == nil:
		l.format, l.frames, l.times.line = reader.Format, reader, reader.Line
		return nil
	case !errors.Is(err, text.ErrUnknown):
		return err
	case blank && l.source.done.Load() == int64(len(head)):
		return errors.New("the log is empty but for blanks: record or copy it again")
	case bytes.ContainsFunc(head, func(r rune) bool { return r > 0 && r < '\a' }):
		return fmt.Errorf("not a CAN log, but binary data in an %w; %s", err, wanted)
	}
	return fmt.Errorf("not a CAN log, or one in an %w; %s", err, wanted)
}
