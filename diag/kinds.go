package diag

import "slices"

// kind is what is always true of a finding's code.
type kind struct {
	index       int
	code        string
	severity    Severity
	check, part string
	effect      string
	title       string
	// after lists the codes, or their beginnings, of the findings that can cause it, the likeliest first.
	after []string
	steps []string
}

var kinds []*kind

func define(k kind) *kind {
	k.index = len(kinds)
	kinds = append(kinds, &k)
	return &k
}

func kindOf(code string) *kind {
	if i := slices.IndexFunc(kinds, func(k *kind) bool { return k.code == code }); i >= 0 {
		return kinds[i]
	}
	return nil
}

// Codes lists the code of every finding but the alerts, each of which is "alert." and its name.
func Codes() []string {
	codes := make([]string, len(kinds))
	for i, k := range kinds {
		codes[i] = k.code
	}
	slices.Sort(codes)
	return codes
}

// What a finding does to the car, from the least to the worst.
const (
	noEffect   = "none"
	lessCharge = "less_charge"
	lessPower  = "less_power"
	noRestart  = "no_restart"
	powerOff   = "power_off"
	shutDown   = "shut_down"
)

var effects = []string{noEffect, lessCharge, lessPower, noRestart, powerOff, shutDown}

const (
	hvilCheck = iota
	isolationCheck
	contactorsCheck
	prechargeCheck
	batteryCheck
)

var checkNames = [...]string{"hvil", "isolation", "contactors", "precharge", "battery"}

// proveDead goes before any step that opens a high-voltage part.
const proveDead = "Before you touch a high-voltage part, power down by the maker's procedure and prove it dead with a meter: no bus reading can."
