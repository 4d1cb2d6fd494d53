package table

import (
	"errors"

	"hvdiag/can"
	"hvdiag/replay/internal/text"
)

var errFlag = errors.New("a column that should say true or false does not")

// switches are the columns that say true or false.
var switches = [...]struct {
	role role
	flag can.Flags
}{
	{errorFrame, can.Error}, {extended, can.Extended}, {remote, can.Remote},
	{fd, can.FD}, {brs, can.BRS}, {esi, can.ESI},
}

// The words for true and false: a spreadsheet writes them in its user's language.
var (
	yes = []string{"true", "1", "yes", "y", "x", "t", "wahr", "vrai", "waar", "vero", "verdadero", "verdadeiro",
		"sant", "sann", "sand", "tosi", "prawda", "pravda"}
	no = []string{"false", "0", "", "no", "n", "-", "f", "falsch", "faux", "onwaar", "falso",
		"falskt", "usann", "falsk", "epätosi", "epÄtosi", "fałsz", "faŁsz", "nepravda"}
)

// kindWords are the beginnings of the words that tell of a frame's kind or direction.
var kindWords = [...]struct {
	prefix string
	flag   can.Flags
}{
	{"ext", can.Extended}, {"xtd", can.Extended}, {"29", can.Extended},
	{"remote", can.Remote}, {"rtr", can.Remote},
	{"err", can.Error},
	{"fd", can.FD}, {"canfd", can.FD}, {"brs", can.BRS},
	{"tx", can.Sent}, {"transmit", can.Sent}, {"sen", can.Sent},
	{"扩展", can.Extended}, {"远程", can.Remote}, {"错误", can.Error}, {"发送", can.Sent}, {"canfd加速", can.BRS},
}

func (p *parser) setFlags(f *can.Frame) error {
	for _, s := range switches {
		if !p.has(s.role) {
			continue
		}
		switch cell := whole(p.cell(p.cells, s.role)); {
		case isAny(cell, no), text.HasPrefix(cell, "st"), text.HasPrefix(cell, "data"):
		case isAny(cell, yes), kindOf(cell)&s.flag != 0:
			f.Flags |= s.flag
		case !f.Is(can.Error):
			return errFlag
		}
	}
	for _, column := range p.kinds {
		f.Flags |= kindOf(cellAt(p.cells, column))
	}
	if cell := p.cell(p.cells, direction); kindOf(cell) == can.Sent || text.Is(cell, "t") || text.Is(cell, "1") {
		f.Flags |= can.Sent
	}
	if text.HasPrefix(p.cell(p.cells, id), "error") {
		f.Flags |= can.Error
	}
	if p.program.flags != nil {
		return p.program.flags(&p.header, p.cells, f)
	}
	return nil
}

func kindOf(cell []byte) (flags can.Flags) {
	words := text.Words(cell)
	for word := words.Next(); len(word) > 0; word = words.Next() {
		for _, kind := range kindWords {
			if word[0]|0x20 == kind.prefix[0] && text.HasPrefix(word, kind.prefix) {
				flags |= kind.flag
			}
		}
	}
	return flags
}

func isAny(cell []byte, words []string) bool {
	for _, word := range words {
		if text.Is(cell, word) {
			return true
		}
	}
	return false
}
