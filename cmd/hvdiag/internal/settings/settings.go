// Package settings merges the common flags, the HVDIAG_* variables and the settings file, in that
// order of precedence.
package settings

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"
	"github.com/spf13/viper"

	"hvdiag/diag/profile"
)

// AllBuses is the Bus of a user who chose none.
const AllBuses = -1

// Settings is what the user asked for. A zero number or time was not given.
type Settings struct {
	Profiles              []string
	HVILNodes             int
	Limits                map[string]float64
	Bus, Bitrate          int
	From, Until, Duration time.Duration
	Require               []string
	FailOn                string
	// Format is that of check's report; "auto" leaves it to the output's name.
	Format string
	ASCII  bool

	// Only flags set these, as they act on the bus or replace a file.
	Record                     string
	Overwrite, Ack, AllowWrite bool

	// File is the settings file that was read, if any.
	File string
	// Warnings tell of what was set and is ignored.
	Warnings []string

	// origins names the variable or the file that changed an option, where no flag did.
	origins map[string]string
}

func defaults() *Settings {
	return &Settings{Bus: AllBuses, FailOn: "fault", Format: "auto", origins: map[string]string{}}
}

// Load returns the settings of a command with those flags. A variable or a line of the file
// applies only if the command has its flag; limits apply to all.
func Load(given *pflag.FlagSet) (*Settings, error) {
	s, v := defaults(), viper.New()
	v.SetEnvPrefix(prefix)
	v.SetEnvKeyReplacer(strings.NewReplacer("-", "_", ".", "_"))
	v.AutomaticEnv()
	if flag := given.Lookup("config"); flag != nil {
		if err := v.BindPFlag("config", flag); err != nil {
			return nil, err
		}
	}
	if err := s.checkVariables(os.Environ()); err != nil {
		return nil, err
	}
	if err := s.readFile(v); err != nil {
		return nil, err
	}
	for _, o := range s.options() {
		if err := s.merge(o, v, given.Lookup(o.name)); err != nil {
			return nil, err
		}
	}
	if err := s.mergeLimits(v); err != nil {
		return nil, err
	}
	if s.Until > 0 && s.Until <= s.From {
		err := fmt.Errorf("--until %v is not after --from %v: both count from the first frame; "+
			"for a length of time use --duration", s.Until, s.From)
		return nil, s.Blame(err, "from", "until")
	}
	return s, nil
}

// Blame adds to an error where those options were set, if that was not on the command line, where
// the user would look in vain.
func (s *Settings) Blame(err error, options ...string) error {
	for _, name := range options {
		if origin := s.origins[name]; origin != "" && err != nil {
			err = fmt.Errorf("%w (%s is set by %s)", err, name, origin)
		}
	}
	return err
}

// merge sets an option from whatever takes precedence. Flags and the file have been checked by now.
func (s *Settings) merge(o option, v *viper.Viper, flag *pflag.Flag) error {
	switch {
	case !isCommon(flag):
		return nil
	case o.flagOnly:
		return o.value.Set(flag.Value.String())
	}
	if err := v.BindPFlag(o.name, flag); err != nil || !v.IsSet(o.name) {
		return err
	}
	usual := o.value.String()
	if err := o.value.Set(v.GetString(o.name)); err != nil {
		return fmt.Errorf("%s is %q: %w", variable(o.name), v.GetString(o.name), err)
	}
	if !flag.Changed && o.value.String() != usual {
		if s.origins[o.name] = s.File; os.Getenv(variable(o.name)) != "" {
			s.origins[o.name] = variable(o.name)
		}
	}
	return nil
}

func (s *Settings) mergeLimits(v *viper.Viper) error {
	for _, name := range limitNames() {
		key := limitsKey + "." + strings.ReplaceAll(name, "_", "-")
		if !v.IsSet(key) {
			continue
		}
		value, err := parseLimit(name, v.GetString(key))
		if err != nil {
			return fmt.Errorf("%s: %w", variable(key), err)
		}
		if s.Limits == nil {
			s.Limits = map[string]float64{}
		}
		s.Limits[name] = value
	}
	return nil
}

func parseLimit(name, text string) (float64, error) {
	value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil {
		return 0, fmt.Errorf("limit %s is %q: give a plain number, with a decimal point and no unit", name, text)
	}
	limits := profile.DefaultLimits()
	_, err = limits.Set(name, value)
	return value, err
}

func limitNames() (names []string) {
	limits := profile.DefaultLimits()
	for name := range limits.All() {
		names = append(names, name)
	}
	return names
}
