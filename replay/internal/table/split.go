package table

import (
	"bytes"

	"hvdiag/replay/internal/text"
)

// split appends a row's cells, without their quotes and blanks. They alias the line.
func (h *header) split(cells [][]byte, line []byte) [][]byte {
	if h.program.split != nil {
		return h.program.split(h, cells, line)
	}
	return h.splitPlainly(cells, line)
}

func (h *header) splitPlainly(cells [][]byte, line []byte) [][]byte {
	if h.separator == ' ' {
		return splitWords(cells, line)
	}
	for {
		end, quoted := 0, false
		for ; end < len(line) && (quoted || line[end] != h.separator); end++ {
			quoted = quoted != (line[end] == '"')
		}
		if quoted && line[0] == '=' && bytes.IndexByte(line, h.separator) > 0 {
			end = bytes.IndexByte(line, h.separator) // CANalyst's software may leave ="14:07:09.250 open
		}
		cells = append(cells, unquote(text.Trim(line[:end])))
		if end == len(line) {
			return cells
		}
		line = line[end+1:]
	}
}

// unquote drops quotes, and the ="..." and '... by which a spreadsheet is told that digits are text.
func unquote(cell []byte) []byte {
	if len(cell) > 0 && (cell[0] == '"' || cell[0] == '=' || cell[0] == '\'') {
		return text.Trim(bytes.TrimRight(bytes.TrimLeft(cell, `"='`), `"'`))
	}
	return cell
}

// splitWords parts a row at blanks, but keeps "Data frame" and a date with its time whole.
func splitWords(cells [][]byte, line []byte) [][]byte {
	words, start := text.Words(line), 0
	for word := words.Next(); len(word) > 0; word = words.Next() {
		end := len(line) - len(words)
		if last := len(cells) - 1; last >= 0 && (text.Is(word, "frame") || isDate(cells[last])) {
			cells[last] = line[start:end]
			continue
		}
		cells, start = append(cells, word), end-len(word)
	}
	return cells
}

func isDate(word []byte) bool {
	return len(word) == len("2024-03-05") && (word[4] == '-' || word[4] == '/') && word[7] == word[4]
}
