// Package settings merges the common flags, the HVDIAG_* variables and the settings file.
package settings

import (
	"strconv"
	"time"

	"github.com/spf13/pflag"
)

// AllBuses is the Bus of a user who chose none.
const AllBuses = -1

// Settings is what the user asked for.
type Settings struct {
	Profiles  []string
	HVILNodes int
	Bus       int
	Bitrate   int // 0 if not given
	Require   []string
	FailOn    string
	ASCII     bool
	Limits    map[string]float64

	// The rest are only ever flags: they hold for one run, or let hvdiag act on the bus.
	From, Until, Duration      time.Duration
	Record                     string
	Overwrite, Ack, AllowWrite bool
}

// Load returns the settings of a command with those flags.
func Load(flags *pflag.FlagSet) (*Settings, error) {
	f := pflag.NewFlagSet(common, pflag.ContinueOnError)
	flags.VisitAll(func(flag *pflag.Flag) {
		if _, ok := flag.Annotations[common]; ok {
			f.AddFlag(flag)
		}
	})
	f.AddFlagSet(commonFlags())
	seconds := func(name string) time.Duration { return time.Duration(*f.Lookup(name).Value.(*Seconds)) }
	s := &Settings{Bus: AllBuses, From: seconds("from"), Until: seconds("until"), Duration: seconds("duration")}
	s.Profiles, _ = f.GetStringSlice("profile")
	s.HVILNodes, _ = f.GetInt("hvil-nodes")
	if n, err := strconv.Atoi(f.Lookup("bus").Value.String()); err == nil {
		s.Bus = n
	}
	s.Bitrate, _ = strconv.Atoi(f.Lookup("bitrate").Value.String())
	s.Record, _ = f.GetString("record")
	s.Overwrite, _ = f.GetBool("overwrite")
	s.Ack, _ = f.GetBool("ack")
	s.AllowWrite, _ = f.GetBool("allow-write")
	s.ASCII, _ = f.GetBool("ascii")
	return s, nil
}
