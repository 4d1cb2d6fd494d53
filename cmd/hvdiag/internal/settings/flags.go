package settings

import (
	"slices"
	"time"

	"github.com/spf13/pflag"
)

// option is a common flag, and unless flagOnly also a variable and a key of the file.
type option struct {
	name     string
	value    pflag.Value
	usage    string
	flagOnly bool
}

// options lists them all, each bound to its field of s.
func (s *Settings) options() []option {
	return []option{
		{name: "profile", value: &list{to: &s.Profiles},
			usage: "the `NAME|FILE` of the vehicle's profile, an insulation monitor's, " +
				"or both with a comma (default: detect)"},
		{name: "hvil-nodes", value: &number{to: &s.HVILNodes, low: 1, high: maxNodes, unset: "auto"},
			usage: "the interlock loop has `N` nodes, with the controller's own (default: what the car says)"},
		{name: "bus", value: &number{to: &s.Bus, high: maxBus, unset: "all"},
			usage: "read only bus `N`, counting from 0 (default: all)"},
		{
			name: "from", value: (*Seconds)(&s.From),
			usage: "start at this `TIME` after the first frame: 90, 1.5m or 1:30",
		},
		{name: "until", value: (*length)(&s.Until), usage: "stop at this `TIME` after the first frame"},
		{name: "duration", value: (*length)(&s.Duration), usage: "stop after this much `TIME`: 30, 30s or 2m"},
		{name: "bitrate", value: (*bitrate)(&s.Bitrate),
			usage: "the bus's `RATE`, such as 250k (default: 500k, or what a SocketCAN interface is set to)"},
		{name: "require", value: &list{to: &s.Require, allowed: append(slices.Clone(checks), "all")},
			usage: "the `CHECKS` that a pass needs: hvil, isolation, contactors, precharge, battery, or all " +
				"(default: the first three, where the vehicle has them)"},
		{name: "fail-on", value: &choice{&s.FailOn, []string{"fault", "warning"}},
			usage: "the least `SEVERITY` that gives exit status 1: fault or warning (default: fault)"},
		{name: "format", value: &choice{&s.Format, []string{"text", "json", "junit", "html", "auto"}},
			usage: "the report's `FORMAT`: text, json, junit or html (default: by the ending of --output, else text)"},
		{name: "ascii", value: (*toggle)(&s.ASCII), usage: "use only ASCII characters"},

		{
			flagOnly: true, name: "record", value: (*text)(&s.Record),
			usage: "also write every frame to this `FILE`, as a candump log",
		},
		{
			flagOnly: true, name: "overwrite", value: (*toggle)(&s.Overwrite),
			usage: "replace the log that is written, if it exists",
		},
		{flagOnly: true, name: "ack", value: (*toggle)(&s.Ack),
			usage: "acknowledge frames without sending any, which a lone pack on a bench needs"},
		{flagOnly: true, name: "allow-write", value: (*toggle)(&s.AllowWrite), usage: "allow transmitting on the bus"},
	}
}

var checks = []string{"hvil", "isolation", "contactors", "precharge", "battery"}

const (
	maxNodes = 6         // at 1.2 V each, one more would read as an open loop
	maxBus   = 1<<16 - 1 // what a frame can hold
)

func (s *Settings) option(name string) (option, bool) {
	for _, o := range s.options() {
		if o.name == name {
			return o, true
		}
	}
	return option{}, false
}

// common marks the flags that AddFlags made, as a command may have one of its own by the same name.
const common = "common"

// AddFlags adds some of the common flags to a command's.
func AddFlags(to *pflag.FlagSet, names ...string) {
	for _, name := range names {
		o, ok := defaults().option(name)
		if !ok {
			panic("no common flag " + name)
		}
		flag := to.VarPF(o.value, o.name, "", o.usage)
		flag.DefValue = "" // the usage says it in words
		flag.Annotations = map[string][]string{common: nil}
		if _, ok := o.value.(*toggle); ok {
			flag.DefValue, flag.NoOptDefVal = "false", "true"
		}
	}
}

// Words returns what a common flag takes, if that is one of some words.
func Words(name string) []string {
	o, _ := defaults().option(name)
	switch value := o.value.(type) {
	case *choice:
		return value.allowed
	case *list:
		return value.allowed
	}
	return nil
}

func isCommon(flag *pflag.Flag) bool {
	if flag == nil {
		return false
	}
	_, ok := flag.Annotations[common]
	return ok
}

// End returns the time after the first frame at which reading stops, or 0 for never.
func (s *Settings) End() time.Duration {
	if s.Duration > 0 && (s.Until == 0 || s.Duration < s.Until-s.From) {
		return s.From + s.Duration
	}
	return s.Until
}
