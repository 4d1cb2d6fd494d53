package player

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
)

// blockEntries is how many entries are written and read at once: about 60 kB, or a second of full bus.
const blockEntries = 4096

var errClosed = errors.New("the player is closed")

// spool keeps entries in blocks. Full ones are in a temporary file, and the last is in memory.
type spool struct {
	mu sync.Mutex
	// ends holds the offset after each full block.
	ends    []int64
	tail    encoder
	pending int
	file    *os.File
	// leftover is the file's name where it could not be removed while open, as on Windows.
	leftover string
	closed   bool
}

func (s *spool) add(e *entry) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return errClosed
	}
	if s.pending == blockEntries {
		if err := s.flush(); err != nil {
			return fmt.Errorf("cannot keep the frames for seeking (%w): "+
				"free some space there, or set TMPDIR to another folder", err)
		}
	}
	s.tail.add(e)
	s.pending++
	return nil
}

func (s *spool) flush() error {
	if s.file == nil {
		file, err := os.CreateTemp("", "hvdiag-*.spool")
		if err != nil {
			return err
		}
		if s.file = file; os.Remove(file.Name()) != nil {
			s.leftover = file.Name()
		}
	}
	if _, err := s.file.Write(s.tail.data); err != nil {
		return err
	}
	s.ends = append(s.ends, s.offset(len(s.ends))+int64(len(s.tail.data)))
	s.tail, s.pending = encoder{data: s.tail.data[:0]}, 0
	return nil
}

func (s *spool) offset(block int) int64 {
	if block == 0 {
		return 0
	}
	return s.ends[block-1]
}

// block reads as much of a block as there is yet, reusing a buffer.
func (s *spool) block(n int, buffer []byte) ([]byte, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case n > len(s.ends):
		return buffer[:0], nil
	case n == len(s.ends):
		return append(buffer[:0], s.tail.data...), nil
	}
	size := int(s.ends[n] - s.offset(n))
	buffer = slices.Grow(buffer[:0], size)[:size]
	if _, err := s.file.ReadAt(buffer, s.offset(n)); err != nil {
		return nil, fmt.Errorf("cannot read back the frames kept for seeking: %w", err)
	}
	return buffer, nil
}

func (s *spool) close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return nil
	}
	if s.closed = true; s.file == nil {
		return nil
	}
	err := s.file.Close()
	if s.leftover != "" {
		err = errors.Join(err, os.Remove(s.leftover))
	}
	return err
}
