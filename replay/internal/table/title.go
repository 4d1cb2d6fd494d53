package table

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// pattern is a regular expression that is compiled when it is first needed. A nil one matches nothing.
type pattern func() *regexp.Regexp

func lazily(expression string) pattern {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

func (p pattern) matches(line []byte) bool { return p != nil && p().Match(line) }

// title is the lines above a table, in which some programs state how they wrote it.
type title [][]byte

var (
	statedIDBase     = lazily(`(?i)\b(?:format of id field|id format|id base)\W*[:=]\W*(hex|dec)`)
	statedDataBase   = lazily(`(?i)\b(?:format of data field|data format|data base)\W*[:=]\W*(hex|dec)`)
	statedTimeFormat = lazily(`(?i)^\W*time format: *([0-6])\W*$`)
)

func (t title) has(p pattern) bool { return slices.ContainsFunc(t, p.matches) }

// find returns, in lower case, what the pattern's group holds in the last line that it matches.
func (t title) find(p pattern) string {
	for _, line := range slices.Backward(t) {
		if match := p().FindSubmatch(line); match != nil {
			return strings.ToLower(string(match[1]))
		}
	}
	return ""
}

// statedBase returns the base that the name of a column or else the title gives, or 0.
func (h *header) statedBase(column int, statement pattern) uint32 {
	for _, said := range []string{h.remarks[column], h.title.find(statement)} {
		if strings.HasPrefix(said, "dec") {
			return 10
		} else if strings.HasPrefix(said, "hex") {
			return 16
		}
	}
	return 0
}

// protocols reads the list of networks that a title may hold, and tells of each whether it is CAN:
//
//	Network Description,Hardware,Network,Protocol,Baud Rate
//	Body,Default,LIN2,LIN,19200
func (h *header) protocols() map[string]bool {
	isCAN, column := map[string]bool{}, -1
	for _, line := range h.title {
		row := h.splitPlainly(nil, line)
		if protocol := strings.ToLower(string(cellAt(row, column))); protocol != "" {
			isCAN[string(row[0])] = strings.Contains(protocol, "can") || strings.Contains(protocol, "1939")
		} else if len(row) > 0 && strings.HasPrefix(squeeze(string(row[0])), "network") {
			column = slices.IndexFunc(row, func(cell []byte) bool { return squeeze(string(cell)) == "protocol" })
		}
	}
	return isCAN
}
