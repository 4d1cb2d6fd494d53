// Package backup keeps what was read from a vehicle's ECUs in a versioned file with a checksum.
package backup

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"
)

const (
	version = 1
	maxSize = 8 << 20 // bytes; ours: a binding's most steps at ISO-TP's longest message take 2 MiB
)

// Backup is what one run read.
type Backup struct {
	Made    time.Time `json:"made"`
	Profile string    `json:"profile"`
	Items   []Item    `json:"items"`
}

// Item is the data of one identifier.
type Item struct {
	Name       string `json:"name"`
	ECU        string `json:"ecu"`
	Identifier uint16 `json:"identifier"`
	Data       Bytes  `json:"data"`
}

// Bytes are written in hex.
type Bytes []byte

// MarshalText gives the hex.
func (b Bytes) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, b), nil }

// UnmarshalText reads the hex.
func (b *Bytes) UnmarshalText(text []byte) (err error) {
	*b, err = hex.AppendDecode(nil, text)
	return err
}

// Item returns the item of that name, or nil.
func (b *Backup) Item(name string) *Item {
	if i := slices.IndexFunc(b.Items, func(item Item) bool { return item.Name == name }); i >= 0 {
		return &b.Items[i]
	}
	return nil
}

// file is the form on disk.
type file struct {
	Version int `json:"version"`
	Backup
	SHA256 string `json:"sha256"`
}

// checksum covers what the backup says, not how it is laid out, so that a file survives a change
// of line endings on its way from one computer to another.
func (b *Backup) checksum() string {
	sum := sha256.New()
	fmt.Fprintf(sum, "%d %x\n", b.Made.Unix(), b.Profile)
	for _, item := range b.Items {
		fmt.Fprintf(sum, "%x %x %04x %x\n", item.Name, item.ECU, item.Identifier, []byte(item.Data))
	}
	return hex.EncodeToString(sum.Sum(nil))
}

// Save writes a new file, never over another, syncs it, and reads it back.
func (b *Backup) Save(path string) error {
	text, err := json.MarshalIndent(file{version, *b, b.checksum()}, "", "  ")
	if err != nil {
		return err
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	_, err = f.Write(append(text, '\n'))
	if err = errors.Join(err, f.Sync(), f.Close()); err != nil {
		_ = os.Remove(path) // half a backup must not pass for one
		return err
	}
	back, err := Load(path)
	if err == nil && back.checksum() != b.checksum() {
		err = fmt.Errorf("%s reads back changed", path)
	}
	return err
}

// Load reads a file and checks it.
func Load(path string) (*Backup, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	text, err := io.ReadAll(io.LimitReader(f, maxSize))
	if err != nil {
		return nil, err
	}
	b, err := parse(text)
	if err != nil {
		return nil, fmt.Errorf("%s %w", path, err)
	}
	return b, nil
}

func parse(text []byte) (*Backup, error) {
	var f file
	err := json.Unmarshal(bytes.TrimPrefix(text, []byte("\uFEFF")), &f)
	switch {
	case f.Version > version:
		return nil, fmt.Errorf("is a backup of version %d, which takes a newer hvdiag", f.Version)
	case err != nil || f.Version != version:
		return nil, errors.New("is not a backup as hvdiag wrote it")
	case f.SHA256 != f.checksum():
		return nil, errors.New("is damaged: its checksum is wrong")
	}
	return &f.Backup, nil
}
