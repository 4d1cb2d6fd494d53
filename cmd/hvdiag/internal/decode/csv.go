package decode

import (
	"bytes"
	"strconv"
	"strings"
	"time"

	"hvdiag/can"
	"hvdiag/can/dbc"
	"hvdiag/internal/plain"
)

// csv is a row a value, so that the columns are known before any frame is.
// The id has 0x before it, or a spreadsheet would read 1E5 as 100000.
type csv struct{}

func (csv) header() string { return "time_s,bus,id,message,signal,value,unit,label\n" }

func (csv) name(name string) string { return "," + string(appendField(nil, name)) + "," }

func (csv) signal(s *dbc.Signal) (before, after string) {
	return string(appendField(nil, s.Name)) + ",", "," + string(appendField(nil, s.Unit)) + ","
}

func (csv) value(c *cell, s *dbc.Signal, raw uint64) {
	b := s.Append(append(c.value[:0], c.before...), raw)
	if !finite(b) {
		b = appendField(b[:len(c.before)], string(b[len(c.before):]))
	}
	c.value = append(appendField(append(b, c.after...), s.Label(raw)), '\n')
}

func (csv) line(b []byte, f *can.Frame, at time.Duration, name string, values, _ []byte) []byte {
	var buffer [128]byte
	start := buffer[:0]
	if !f.Is(can.Untimed) {
		start = appendSeconds(start, at)
	}
	start = strconv.AppendUint(append(start, ','), uint64(f.Bus), 10)
	start = append(f.AppendID(append(start, ",0x"...)), name...)
	for row := range bytes.Lines(values) {
		b = append(append(b, start...), row...)
	}
	return b
}

// appendField appends text on one line, so that no spreadsheet takes it for a formula: an
// apostrophe goes before a sign that could begin one. That is at the start, and also after
// a semicolon, where half of Europe's spreadsheets begin a new cell.
func appendField(b []byte, text string) []byte {
	text = plain.Text(text)
	quoted := strings.ContainsAny(text, `,";`)
	if quoted {
		b = append(b, '"')
	}
	begins := true
	for _, r := range text {
		if begins && strings.ContainsRune("=+-@＝＋－＠", r) {
			b = append(b, '\'')
		}
		if r == '"' {
			b = append(b, '"')
		}
		b = append(b, string(r)...)
		begins = r == ';' || begins && (r == ' ' || r == '"')
	}
	if quoted {
		b = append(b, '"')
	}
	return b
}
