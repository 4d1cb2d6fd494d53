package table

import (
	"slices"
	"strconv"

	"hvdiag/can"
	"hvdiag/replay/internal/text"
)

// otherNetworks begin the names of networks that are not CAN, and whose rows look like frames.
var otherNetworks = []string{"lin", "flexray", "ethernet", "j1708", "j1850", "iso9141", "kline", "k-line", "neovi"}

// isOtherNetwork reports whether a row is of a network that is not CAN.
func (p *parser) isOtherNetwork(row [][]byte) bool {
	name := p.cell(row, bus)
	if isCAN, listed := p.isCAN[string(name)]; listed {
		return !isCAN
	}
	for _, column := range p.kinds {
		if namesOtherNetwork(cellAt(row, column)) {
			return true
		}
	}
	return namesOtherNetwork(name)
}

func namesOtherNetwork(cell []byte) bool {
	for _, name := range otherNetworks {
		if text.HasPrefix(cell, name) && (len(cell) == len(name) || cell[len(name)]|0x20-'a' >= 26) {
			return true
		}
	}
	return false
}

// What the name of a column of buses may hold, and what its cells may look like under any name.
var (
	busHint  = lazily(`^can(?:n[or]|num\w*|port|line|if|index)?$|bus|chan|kanal|canal|network|interface|device|通道`)
	notBus   = lazily(`load|stat|err|speed|rate|type|volt|count|chang|time`)
	busValue = lazily(`(?i)^(?:\w{0,3}[ _-]?can|ch|bus|channel)[ _-]?\d?$`)
)

// findBus looks for a column of buses under a name that is not known, so that they are not merged.
func (h *header) findBus(rows [][][]byte) {
	const most, patience = 16, 10 // buses; rows
	for column, name := range h.names {
		if h.has(bus) || isName(name) || slices.Contains(h.bytes, column) || slices.Contains(h.at[:], column) {
			continue
		}
		hinted := busHint.matches([]byte(name)) && !notBus.matches([]byte(name))
		seen, fit := map[string]bool{}, 0
		for i, row := range rows {
			if cell := cellAt(row, column); len(cell) > 0 && (hinted || seen[string(cell)] || busValue.matches(cell)) {
				seen[string(cell)] = true
				fit++
			} else if fit == 0 && i == patience {
				break
			}
		}
		if len(seen) > 1 && len(seen) <= most && 2*fit > len(rows) {
			h.at[bus], h.needed = column, max(h.needed, column+1)
		}
	}
}

func (p *parser) setBus(f *can.Frame) error {
	if !p.has(bus) {
		return nil
	}
	cell := whole(p.cell(p.cells, bus))
	numbered := p.dialect != unknown
	if p.program.fromOne {
		cell, numbered = cutChannelMark(cell)
	}
	number, ok := text.Channel(cell)
	switch {
	case ok && (p.program.fromOne || p.names[p.at[bus]] == "buschannel"): // ASAM's name, which counts from 1
		number = p.channels.Bus(number)
	case numbered:
	case ok: // named too, so that no name in another row takes its number
		p.busName = strconv.AppendUint(append(p.busName[:0], "can"...), uint64(number), 10)
		number, ok = p.file.Buses.Number(p.busName)
	default:
		p.busName = p.busName[:0]
		for _, c := range cell {
			if c != ' ' { // as in HS CAN
				p.busName = append(p.busName, c)
			}
		}
		number, ok = p.file.Buses.Number(p.busName)
	}
	if f.Bus = number; !ok {
		return text.ErrBus
	}
	return nil
}

// cutChannelMark leaves the number of ch1 or p:1.
func cutChannelMark(cell []byte) (number []byte, marked bool) {
	for _, prefix := range [...]string{"ch", "p:", "通道"} {
		if text.HasPrefix(cell, prefix) && len(cell) > len(prefix) && text.IsDigit(cell[len(prefix)]) {
			return cell[len(prefix):], true
		}
	}
	return cell, false
}
