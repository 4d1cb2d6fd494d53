package catalogue

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"
)

// Field is one value in an alert's log frame. Bits count from the lowest of byte 0.
type Field struct {
	// Is says what the value is, in plain words.
	Is string `yaml:"is"`
	At uint8  `yaml:"at"`
	// Bits is its length. A field with none is a flag, which is shown only when it is set.
	Bits   uint8   `yaml:"bits"`
	Signed bool    `yaml:"signed"`
	Times  float64 `yaml:"times"`
	Add    float64 `yaml:"add"`
	Unit   string  `yaml:"unit"`
	// None lists the raw values that mean "not available".
	None  []uint64          `yaml:"none"`
	Words map[uint64]string `yaml:"words"`
	// Names marks a field that names the alert that causes this one. For a flag it is that alert's code, and for a
	// number the code's beginning.
	Names string `yaml:"names"`
}

// Value is what a field held: a number, or else a word.
type Value struct {
	*Field
	Number float64
	Word   string
}

// Values reads a log frame. It leaves out what is not available, not set, or past the frame's end.
func (e *Entry) Values(data []byte) []Value {
	var values []Value
	for i := range e.Log {
		if value, ok := e.Log[i].read(data); ok {
			values = append(values, value)
		}
	}
	return values
}

func (f *Field) length() int { return max(int(f.Bits), 1) }

func (f *Field) read(data []byte) (Value, bool) {
	var whole [8]byte
	if int(f.At)+f.length() > 8*copy(whole[:], data) {
		return Value{}, false
	}
	spare := 64 - f.length()
	top := binary.LittleEndian.Uint64(whole[:]) >> f.At << spare
	raw, number := top>>spare, float64(top>>spare)
	if f.Signed {
		number = float64(int64(top) >> spare)
	}
	switch {
	case slices.Contains(f.None, raw):
		return Value{}, false
	case f.Bits == 0:
		return Value{Field: f, Word: cmp.Or(f.Names, "yes")}, raw != 0
	case f.Names != "":
		return Value{Field: f, Word: Numbered(f.Names, int(raw))}, raw != 0
	case f.Words != nil:
		return Value{Field: f, Word: cmp.Or(f.Words[raw], "code "+strconv.FormatUint(raw, 10))}, true
	}
	return Value{Field: f, Number: number*cmp.Or(f.Times, 1) + f.Add}, true
}

// Numbered returns the code of an alert that is known by its number, such as BMS_a035.
func Numbered(prefix string, number int) string { return fmt.Sprintf("%s%03d", prefix, number) }
