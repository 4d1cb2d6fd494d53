package replay

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync/atomic"

	"hvdiag/replay/internal/format"
)

// source counts the bytes that are read of a file or a pipe.
type source struct {
	r     io.Reader
	at    io.ReaderAt // nil for a pipe
	total int64       // 0 for a pipe
	done  atomic.Int64
}

func newSource(r io.Reader) (*source, error) {
	s := &source{r: r}
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.IsDir() {
			return nil, errors.New("this is a folder: name a log in it")
		} else if err != nil || !info.Mode().IsRegular() {
			return s, nil
		}
	}
	if file, ok := r.(interface {
		io.ReaderAt
		io.Seeker
	}); ok {
		start, startErr := file.Seek(0, io.SeekCurrent)
		end, endErr := file.Seek(0, io.SeekEnd)
		if startErr == nil && endErr == nil {
			s.at, s.total = io.NewSectionReader(file, start, end-start), end-start
			_, err := file.Seek(start, io.SeekStart)
			return s, err
		}
	}
	return s, nil
}

func (s *source) Read(p []byte) (int, error) {
	n, err := s.r.Read(p)
	s.done.Add(int64(n))
	return n, err
}

func (s *source) ReadAt(p []byte, offset int64) (int, error) {
	n, err := s.at.ReadAt(p, offset)
	s.done.Add(int64(n))
	return n, err
}

func (s *source) progress() (done, total int64) {
	if s.total == 0 {
		return s.done.Load(), 0
	}
	return min(s.done.Load(), s.total), s.total
}

// randomAccess returns the rest of the stream as a file.
func (l *Log) randomAccess(stream io.Reader, packed bool) (file io.ReaderAt, size int64, err error) {
	if packed || l.source.at == nil {
		return l.spool(stream)
	}
	return l.source, l.source.total, nil
}

// spool copies a stream to a temporary file, for a format that needs random access.
func (l *Log) spool(r io.Reader) (io.ReaderAt, int64, error) {
	failed := func(err error) error {
		return fmt.Errorf("%s is read through a temporary file when it is compressed or piped, and that failed (%w): "+
			"give the plain file", l.format, err)
	}
	file, err := os.CreateTemp("", "hvdiag-*")
	if err != nil {
		return nil, 0, failed(err)
	}
	l.cleanup = append(l.cleanup, file.Close)
	// Unix removes an open file, so that not even a kill leaves it behind. Windows does not.
	if os.Remove(file.Name()) != nil {
		l.cleanup = append(l.cleanup, func() error { return os.Remove(file.Name()) })
	}
	size, err := io.Copy(file, io.LimitReader(r, format.MaxSpool+1))
	if _, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, 0, failed(err)
	}
	switch {
	case size > format.MaxSpool:
		return nil, 0, failed(fmt.Errorf("over the limit of %d GiB", format.MaxSpool>>30))
	case errors.Is(err, io.ErrUnexpectedEOF):
		l.notes.Cut()
	case err != nil:
		return nil, 0, err
	}
	return file, size, nil
}
