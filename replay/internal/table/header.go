package table

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/text"
)

// role is what a column holds.
type role int

const (
	stamp  role = iota
	id          // with data or columns of one byte each, the least that a table needs
	data        // all bytes in one column
	length      // in bytes
	code        // the length code, or again the bytes
	bus
	direction
	extended
	remote
	errorFrame
	fd
	brs
	esi
	roles
)

// synonyms gives the names of each role, the best first, as normalise leaves them.
var synonyms = [roles][]string{
	stamp: {"timestamp", "timestamps", "timestampepoch", "time", "abstime", "absolutetime", "timescale", "timeoffset",
		"systemtime", "datetime", "epoch", "elapsed", "elapsedtime", "ts", "t", "zeit", "offset",
		"seconds", "millis", "milliseconds", "ms", "micros", "microseconds", "us"},
	id: {"canid", "arbitrationid", "arbid", "frameid", "messageid", "msgid", "identifier", "id", "address", "addr"},
	data: {"data", "databytes", "payload", "framedata", "candata", "messagedata", "msgdata", "rawdata", "datafield", "daten",
		"bytes", "message"},
	length:     {"len", "length", "datalength", "datalen", "messagelength", "framelength", "size"},
	code:       {"dlc", "datalengthcode"},
	bus:        {"bus", "buschannel", "busid", "canbus", "channel", "canchannel", "ch", "chn", "chan", "interface", "iface"},
	direction:  {"dir", "direction", "tr", "rxtx", "txrx"},
	extended:   {"extended", "ide", "ext", "isextended", "isextendedid", "extendedid", "xtd"},
	remote:     {"remote", "rtr", "isremote", "isremoteframe"},
	errorFrame: {"error", "iserror", "iserrorframe", "errorframe"},
	fd:         {"fd", "edl", "fdf", "isfd", "canfd"},
	brs:        {"brs", "bitrateswitch"},
	esi:        {"esi", "errorstateindicator"},
}

var (
	// kindNames name the columns that say in words what kind of frame a row is.
	kindNames = []string{"type", "frametype", "frameformat", "format", "idtype", "msgtype", "flags"}
	// byteName matches the name of a column of one byte.
	byteName = regexp.MustCompile(`^(?:d|b|db|byte|data|databyte)(\d\d?)$`)
	// remark matches a unit or base in or after a name: Time (ms), time_ms, ID [hex].
	remark = regexp.MustCompile(`\s*[(\[]\s*(.*?)\s*[)\]]$|[ _/](s|secs?|seconds|ms|us|µs|ns|hex|dec)$|\B(hex|dec|ms|us)$`)
	// wideGap parts the names of a header that is laid out with blanks.
	wideGap = regexp.MustCompile(`\s{2,}`)
	// savvyRow matches a row of SavvyCAN's, which is known even without its header.
	savvyRow = regexp.MustCompile(`(?i)^-?\d+,[0-9a-f]{8},(?:true|false),([rt]x,)?\d+,\d+,`)
)

// header is what a table's first row says.
type header struct {
	line      []byte
	separator byte // ' ' for any run of blanks
	names     []string
	remarks   []string
	at        [roles]int // the column of each role, or -1
	bytes     []int      // the column of each data byte, or -1
	kinds     []int
	needed    int // how many cells a row has at least
	dialect   dialect
	channels  format.Channels
}

func readHeader(line []byte) (header, bool) {
	const longest = 2000 // bytes: room for 64 columns of data and many more
	if len(line) > longest {
		return header{}, false
	}
	for _, separator := range []byte(",;\t|") {
		h := header{line: line, separator: separator}
		if bytes.IndexByte(line, separator) >= 0 && h.name(h.split(nil, line)) {
			return h, true
		}
	}
	var wide [][]byte
	for _, name := range wideGap.Split(string(text.Trim(line)), -1) {
		wide = append(wide, []byte(name))
	}
	// Two names parted by one blank would pass for one, so the split that names more wins.
	// A sentence may hold "id" and "data" too, so most of the words must be names.
	byWord, byGap := header{line: line, separator: ' '}, header{line: line, separator: ' '}
	words, gaps := byWord.name(splitNames(line)), byGap.name(wide)
	if gaps && (!words || byGap.named() >= byWord.named()) {
		return byGap, true
	}
	return byWord, words && 3*byWord.named() >= 2*len(byWord.names)
}

// splitNames parts a header at blanks, but keeps "CAN ID" and "Time (ms)" whole.
func splitNames(line []byte) [][]byte {
	var names [][]byte
	for _, word := range bytes.Fields(line) {
		if last := len(names) - 1; last >= 0 {
			joined := slices.Concat(names[last], []byte(" "), word)
			if word[0] == '(' || word[0] == '[' || isName(squeeze(string(joined))) {
				names[last] = joined
				continue
			}
		}
		names = append(names, word)
	}
	return names
}

// impliedHeader gives the header of a piece cut from the middle of a SavvyCAN log.
func impliedHeader(row []byte) (header, bool) {
	match := savvyRow.FindSubmatch(row)
	switch {
	case match == nil:
		return header{}, false
	case match[1] == nil:
		return readHeader([]byte(strings.Replace(savvyHeader, "Dir,", "", 1)))
	}
	return readHeader([]byte(savvyHeader))
}

// name gives each column its role, and reports whether there are enough for a log.
func (h *header) name(cells [][]byte) bool {
	for column, cell := range cells {
		name, note := normalise(string(cell))
		h.names, h.remarks = append(h.names, name), append(h.remarks, note)
		if slices.Contains(kindNames, name) {
			h.kinds = append(h.kinds, column)
		} else if match := byteName.FindStringSubmatch(name); match != nil {
			index, _ := text.Uint([]byte(match[1]), 10)
			for len(h.bytes) <= int(index) {
				h.bytes = append(h.bytes, -1)
			}
			h.bytes[index] = column
		}
	}
	if len(h.bytes) > 0 && h.bytes[0] < 0 { // counted from 1
		h.bytes = h.bytes[1:]
	}
	h.bytes = h.bytes[:min(len(h.bytes), 64)]
	for r, names := range synonyms {
		h.at[r] = -1
		for _, name := range slices.Backward(names) {
			if column := slices.Index(h.names, name); column >= 0 {
				h.at[r] = column
			}
		}
	}
	if len(h.bytes) > 0 {
		h.at[data] = -1
	}
	h.needed = 1 + max(h.at[stamp], h.at[id], h.at[length], h.at[code], h.at[bus])
	switch {
	case h.hasAll("timestamp", "id", "extended", "len") && len(h.bytes) > 0:
		h.dialect = savvyCAN
	case h.hasAll("timestamp", "arbitrationid", "extended", "remote", "error", "dlc", "data"):
		h.dialect = pythonCAN
	}
	return h.has(id) && (h.has(data) || len(h.bytes) > 0)
}

// normalise returns a column's name as bare lower-case letters and digits, and any remark on it.
func normalise(cell string) (name, note string) {
	cell = strings.TrimPrefix(strings.ToLower(cell), "can_dataframe.")
	if name = squeeze(cell); isName(name) || byteName.MatchString(name) {
		return name, ""
	}
	if match := remark.FindStringSubmatch(cell); match != nil {
		return squeeze(strings.TrimSuffix(cell, match[0])), match[1] + match[2] + match[3]
	}
	return name, ""
}

func squeeze(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

func isName(name string) bool {
	return slices.Contains(kindNames, name) ||
		slices.ContainsFunc(synonyms[:], func(names []string) bool { return slices.Contains(names, name) })
}

// named counts the columns whose names are known.
func (h *header) named() (n int) {
	for _, name := range h.names {
		if isName(name) || byteName.MatchString(name) {
			n++
		}
	}
	return n
}

func (h *header) has(r role) bool { return h.at[r] >= 0 }

func (h *header) hasAll(names ...string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return !slices.Contains(h.names, name) })
}

// repeats reports whether the line is the header, which recurs where logs were joined.
func (h *header) repeats(line []byte) bool { return bytes.EqualFold(line, h.line) }

// cell returns a row's cell for the role. It is empty if there is none.
func (h *header) cell(row [][]byte, r role) []byte { return cellAt(row, h.at[r]) }

func cellAt(row [][]byte, column int) []byte {
	if column < 0 || column >= len(row) {
		return nil
	}
	return row[column]
}
