package dbc

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// The attributes by which a file says that it is J1939, for all of it and for one message.
const protocolType, frameFormat = "ProtocolType", "VFrameFormat"

// protocol is what a file says of the protocol of its messages.
type protocol struct {
	stated, usual string   // ProtocolType, and its default
	usualFormat   string   // the default of VFrameFormat
	formats       []string // the names of its values
}

// vectorFormats are the values of VFrameFormat where a file does not name them.
var vectorFormats = []string{"StandardCAN", "ExtendedCAN", "reserved", "J1939PG"}

// define reads: BA_DEF_ BO_ "VFrameFormat" ENUM "StandardCAN","ExtendedCAN","reserved","J1939PG";
func (p *protocol) define(args []word) {
	if len(args) > 3 && args[1].text == frameFormat && args[2].text == "ENUM" {
		p.formats = nil
		for _, name := range args[3:] {
			if name.quoted {
				p.formats = append(p.formats, name.text)
			}
		}
	}
}

// isJ1939 judges an extended message by its own frame format, if it has one, and else by the file.
func (p *protocol) isJ1939(format string) bool {
	names := p.formats
	if names == nil {
		names = vectorFormats
	}
	if n, err := strconv.Atoi(format); err == nil && n >= 0 && n < len(names) {
		format = names[n]
	}
	says := func(value string) bool { return strings.Contains(strings.ToUpper(value), "J1939") }
	if strings.HasPrefix(format, "ExtendedCAN") {
		return false
	}
	return slices.ContainsFunc([]string{format, p.usualFormat, cmp.Or(p.stated, p.usual)}, says)
}
