package settings

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"
)

// common marks the flags that AddFlags made, as a command may have one of its own by the same name.
const common = "common"

// AddFlags adds some of the common flags to a command's.
func AddFlags(to *pflag.FlagSet, names ...string) {
	all := commonFlags()
	for _, name := range names {
		flag := all.Lookup(name)
		flag.Annotations = map[string][]string{common: nil}
		to.AddFlag(flag)
	}
}

func commonFlags() *pflag.FlagSet {
	f := pflag.NewFlagSet(common, pflag.ContinueOnError)
	f.StringSlice("profile", nil, "the vehicle's profile, an insulation monitor's, or both: a `NAME|FILE` each (default: detect)")
	f.Int("hvil-nodes", 0, "the interlock loop has `N` nodes, with the controller's own (default: any count passes)")
	f.String("bus", "", "read only bus `N`, counting from 0 (default: all)")
	f.Var(new(Seconds), "from", "start at this `TIME` after the first frame: 90, 1.5m or 1:30")
	f.Var(new(Seconds), "until", "stop at this `TIME` after the first frame")
	f.Var(new(Seconds), "duration", "stop after this much `TIME`: 30, 30s or 2m")
	f.String("bitrate", "", "the bus's `RATE` in bit/s, such as 250k (default: 500k, or what a SocketCAN interface is set to)")
	f.Bool("ack", false, "acknowledge frames without sending any, which a lone pack on a bench needs")
	f.String("record", "", "also write every frame to this `FILE`, as a candump log")
	f.Bool("overwrite", false, "replace the log that is written, if it exists")
	f.Bool("allow-write", false, "allow transmitting on the bus")
	f.Bool("ascii", false, "use only ASCII characters")
	f.StringSlice("require", nil, "the `CHECKS` that must be judged for a pass: hvil, isolation, contactors, precharge, battery, or all\n(default: those of the first three that the vehicle has signals for)")
	f.String("fail-on", "fault", "the least `SEVERITY` that gives exit status 1: fault or warning")
	return f
}

// Seconds is a flag for a length of time: bare seconds, a number with a unit, or a clock's 1:30.
type Seconds time.Duration

// Set reads the flag's text.
func (s *Seconds) Set(text string) error {
	d, err := time.ParseDuration(strings.Replace(strings.ReplaceAll(text, " ", ""), "min", "m", 1))
	if err != nil {
		d, err = parseClock(text)
	}
	if err != nil || d < 0 {
		return errors.New("give a time of 0 or more, such as 30, 1.5s, 2m or 1:30")
	}
	*s = Seconds(d)
	return nil
}

// parseClock reads [[hours:]minutes:]seconds.
func parseClock(text string) (time.Duration, error) {
	var total float64
	for _, field := range strings.SplitN(text, ":", 3) {
		n, err := strconv.ParseFloat(field, 64)
		if total = total*60 + n; err != nil || math.Signbit(n) || !(total < math.MaxInt64/1e9) {
			return 0, strconv.ErrSyntax
		}
	}
	return time.Duration(math.Round(total * 1e9)), nil
}

func (s *Seconds) String() string {
	if *s == 0 {
		return "0"
	}
	return time.Duration(*s).String()
}

// Type names the value in help.
func (*Seconds) Type() string { return "TIME" }
