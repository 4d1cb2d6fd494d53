package settings

import (
	"fmt"
	"slices"
	"strings"

	"hvdiag/internal/typo"
)

const prefix = "HVDIAG"

// variable returns the name of the environment's variable for a flag or a key.
func variable(key string) string {
	return prefix + "_" + strings.ToUpper(strings.NewReplacer("-", "_", ".", "_").Replace(key))
}

// checkVariables refuses one that is surely a mistyped setting, and warns of one that only a flag
// can set. Others are left alone: a script may have an HVDIAG_BIN of its own.
func (s *Settings) checkVariables(environment []string) error {
	known, flagOnly := []string{variable("config")}, map[string]string{}
	for _, o := range s.options() {
		if o.flagOnly {
			flagOnly[variable(o.name)] = o.name
		} else {
			known = append(known, variable(o.name))
		}
	}
	for _, name := range limitNames() {
		known = append(known, variable(limitsKey+"."+name))
	}
	for _, entry := range environment {
		name, value, _ := strings.Cut(entry, "=")
		if !strings.HasPrefix(name, prefix+"_") || value == "" || slices.Contains(known, name) {
			continue
		}
		if flag, ok := flagOnly[name]; ok {
			s.Warnings = append(s.Warnings, fmt.Sprintf("%s is ignored: give --%s on the command line, each time",
				name, flag))
		} else if meant := nearestVariable(name, known); meant != "" {
			return fmt.Errorf("%s is not a setting: use %s, or unset it", name, meant)
		} else if strings.HasPrefix(name, variable(limitsKey)) {
			return fmt.Errorf("%s is not a setting: unset it; the limits are %s",
				name, strings.Join(limitNames(), ", "))
		}
	}
	return nil
}

func nearestVariable(name string, known []string) string {
	name = strings.TrimPrefix(name, prefix+"_")
	for _, k := range known {
		// Names of three or four letters are all near one another.
		short := strings.TrimPrefix(k, prefix+"_")
		if short == "LIMITS_"+name || (len(name) > 4 && typo.Nearest(name, short) != "") {
			return k
		}
	}
	return ""
}
