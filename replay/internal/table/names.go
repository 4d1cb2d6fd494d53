package table

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"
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
	data: {"data", "databytes", "payload", "framedata", "candata", "messagedata", "msgdata", "rawdata", "datafield",
		"daten", "bytes", "message", "datadata"}, // the last is tshark's data.data
	length: {"len", "length", "datalength", "datalen", "messagelength", "framelength", "canlen", "size"},
	code:   {"dlc", "datalengthcode"},
	bus: {"bus", "buschannel", "busid", "canbus", "channel", "canchannel", "ch", "chn", "chan", "interface",
		"iface", "network", "networkname", "net", "subnet", "busname", "busno", "busnumber", "channelname", "channelno",
		"channelnumber", "kanal", "port"},
	direction:  {"dir", "direction", "tr", "rxtx", "txrx", "tx"},
	extended:   {"extended", "ide", "ext", "isextended", "isextendedid", "extendedid", "xtd"},
	remote:     {"remote", "rtr", "isremote", "isremoteframe"},
	errorFrame: {"error", "iserror", "iserrorframe", "errorframe"},
	fd:         {"fd", "edl", "fdf", "isfd", "canfd"},
	brs:        {"brs", "bitrateswitch"},
	esi:        {"esi", "errorstateindicator"},
}

var (
	// kindNames name the columns that say in words what kind of frame a row is.
	kindNames = []string{"type", "frametype", "frameformat", "format", "idtype", "msgtype", "flags", "flg",
		"cantype", "bustype", "protocol"}
	// byteName matches the name of a column of one byte.
	byteName = regexp.MustCompile(`^(?:d|b|db|byte|data|databyte)(\d\d?)$|^byte([a-h])$`)
	// dataHints has a part of each name that a column of data can have.
	dataHints = []string{"dat", "byte", "payload", "message", "数据",
		"d1", "d0", "b1", "b0", "d 1", "b 1", "d_1", "b_1", "d[", "b["}
	// chinese gives the English names of the columns that the Chinese editions of programs write.
	chinese = map[string]string{
		"系统时间": "systemtime", "时间标识": "timestamp", "时间戳": "timestamp", "时间": "time",
		"can通道": "channel", "通道": "channel", "源通道": "channel", "通道号": "channel",
		"第几路can": "channel",
		"传输方向":   "direction", "方向": "direction", "id号": "frameid", "帧id": "frameid",
		"帧类型": "type", "帧格式": "format", "类型": "type", "格式": "format", "can类型": "cantype",
		"长度": "dlc", "数据长度": "dlc", "数据": "data", "帧数据": "data",
	}
	// remark matches a unit or base in or after a name: Time (ms), time_ms, ID [hex].
	remark = lazily(`\s*[(\[]\s*(.*?)\s*[)\]]$|[ _/](s|secs?|seconds|ms|us|µs|ns|hex|dec)$|\B(hex|dec|ms|us)$`)
)

// normalise returns a column's name as bare lower-case letters and digits, and any remark on it.
func normalise(cell string) (name, note string) {
	cell = strings.TrimPrefix(strings.ToLower(cell), "can_dataframe.")
	if name = english(squeeze(cell)); isName(name) || byteName.MatchString(name) {
		return name, ""
	}
	if match := remark().FindStringSubmatch(cell); match != nil {
		return english(squeeze(strings.TrimSuffix(cell, match[0]))), match[1] + match[2] + match[3]
	}
	return name, ""
}

func english(name string) string { return cmp.Or(chinese[name], name) }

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
