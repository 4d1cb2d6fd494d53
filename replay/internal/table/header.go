package table

import (
	"bytes"
	"slices"
	"strings"

	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/text"
)

const (
	// separators may part the cells of a row. Blanks are tried after them.
	separators = ",;\t|"
	// longestHeader, in bytes, has room for 64 columns of data and many more.
	longestHeader = 2000
)

// wideGap parts the names of a header that is laid out with blanks.
var wideGap = lazily(`\s{2,}`)

// header is what a table's first row says.
type header struct {
	line      []byte
	separator byte // ' ' for any run of blanks
	names     []string
	remarks   []string
	at        [roles]int // the column of each role, or -1
	bytes     []int      // the column of each data byte, or -1
	kinds     []int
	spills    bool // the data may run on into the cells after its own
	needed    int  // how many cells a row has at least
	implied   bool // the file has no such line
	dialect   dialect
	program   *program
	title     title
	channels  format.Channels
}

func readHeader(line []byte, above title) (header, bool) {
	if len(line) > longestHeader {
		return header{}, false
	}
	for _, separator := range []byte(separators) {
		h := header{line: line, separator: separator, title: above}
		if bytes.IndexByte(line, separator) >= 0 && h.name(h.splitPlainly(nil, line)) {
			return h, true
		}
	}
	var wide [][]byte
	for _, name := range wideGap().Split(string(text.Trim(line)), -1) {
		wide = append(wide, []byte(name))
	}
	// Two names parted by one blank would pass for one, so the split that names more wins.
	// A sentence may hold "id" and "data" too, so most of the words must be names.
	byWord := header{line: line, separator: ' ', title: above}
	byGap := byWord
	words, gaps := byWord.name(splitNames(line)), byGap.name(wide)
	if gaps && (!words || byGap.named() >= byWord.named()) {
		return byGap, true
	}
	return byWord, words && 3*byWord.named() >= 2*len(byWord.names)
}

// lacks says which column keeps a line from being a header, if it looks like one.
func lacks(line []byte) string {
	const enough = 3 // known names
	for _, separator := range []byte(separators) {
		h := header{separator: separator}
		switch {
		case len(line) > longestHeader, h.name(h.splitPlainly(nil, line)), h.named() < enough:
		case !h.has(id):
			return `names no column of ids: call it "ID"`
		default:
			return `names no column of data: call it "Data", or one for each byte "D1" to "D8"`
		}
	}
	return ""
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

// name reads the names of the columns, and reports whether they are enough for a log.
func (h *header) name(cells [][]byte) bool {
	for _, cell := range cells {
		name, note := normalise(string(cell))
		h.names, h.remarks = append(h.names, name), append(h.remarks, note)
	}
	if h.program = recognise(h.names, h.title); h.program.rename != nil {
		h.names = h.program.rename(h.names)
	}
	for column, name := range h.names {
		if slices.Contains(kindNames, name) {
			h.kinds = append(h.kinds, column)
		} else if match := byteName.FindStringSubmatch(name); match != nil {
			index, numbered := text.Uint([]byte(match[1]), 10)
			if !numbered {
				index = uint32(match[2][0] - 'a')
			}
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
	h.cast()
	return h.has(id) && (h.has(data) || len(h.bytes) > 0)
}

// cast finds the column of each role, and the dialect.
func (h *header) cast() {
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
	if !h.has(stamp) {
		h.at[stamp] = slices.IndexFunc(h.names, func(name string) bool {
			has := func(part string) bool { return strings.Contains(name, part) }
			return has("time") && !has("delta") && !has("diff") && !has("cycle")
		})
	}
	h.spills = h.separator == ' ' || h.has(data) && strings.Join(h.names[h.at[data]+1:], "") == ""
	h.needed = 1 + max(h.at[stamp], h.at[id], h.at[length], h.at[code], h.at[bus])
	switch {
	case h.hasAll("timestamp", "id", "extended", "len") && len(h.bytes) > 0:
		h.dialect = savvyCAN
	case h.hasAll("timestamp", "arbitrationid", "extended", "remote", "error", "dlc", "data"):
		h.dialect = pythonCAN
	}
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

// guessed warns of a guess that another name for a column would settle.
func (h *header) guessed(file text.File, message string, args ...any) {
	if file.Warn(message, args...); h.implied {
		file.Warn("the file has no header: to name its columns, start it with a line such as %q", h.line)
	}
}

func (h *header) has(r role) bool { return h.at[r] >= 0 }

func (h *header) hasAll(names ...string) bool {
	return containsAll(h.names, names)
}

// repeats reports whether the line is the header, which recurs where logs were joined.
func (h *header) repeats(line []byte) bool { return bytes.EqualFold(line, h.line) }

// cell returns a row's cell for the role. It is empty if there is none.
func (h *header) cell(row [][]byte, r role) []byte { return cellAt(row, h.at[r]) }

func (h *header) cellNamed(row [][]byte, name string) []byte {
	return cellAt(row, slices.Index(h.names, name))
}

func cellAt(row [][]byte, column int) []byte {
	if column < 0 || column >= len(row) {
		return nil
	}
	return row[column]
}
