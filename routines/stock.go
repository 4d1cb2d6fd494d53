package routines

import (
	"slices"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// A user's own profile can rank an alert lower, or leave it out, and no file may override a guard. So a run under
// such a profile also gives the bus to a second engine, which has the built-in ones.

// stockEngine returns that engine, or nil if the snapshot's profile is built in.
func stockEngine(s *diag.Snapshot) *diag.Engine {
	if s.Profile == nil {
		return nil
	}
	if slices.Contains(profile.Names(), s.Profile.Name) {
		if builtIn, _ := profile.Load(s.Profile.Name); builtIn == s.Profile {
			return nil
		}
	}
	engine, _ := diag.New(diag.Options{}) // there is no option to be wrong
	return engine
}

// shared is a monitor whose frames also feed the stock engine. Its snapshots are still its own.
type shared struct {
	can.Reader
	own Monitor
}

func (s shared) Snapshot() *diag.Snapshot { return s.own.Snapshot() }

// sharing returns the monitor, with its frames going to the stock engine too if there is one.
func (r *run) sharing(monitor Monitor) Monitor {
	if r.stock == nil {
		return monitor
	}
	return shared{diag.NewMonitor(monitor, r.stock), monitor}
}

// stockAgrees goes by what the car itself reports. What hvdiag measures depends on a circuit that the user's profile
// may know better.
var stockAgrees = guard{name: "the built-in profile agrees", judge: func(v *situation) Guard {
	stock := *v
	stock.Snapshot = view.Of(v.stock.Snapshot())
	stock.begunAt -= v.At - stock.At
	stock.Findings = slices.DeleteFunc(stock.Findings, func(f diag.Finding) bool { return f.Basis == diag.Measured })
	switch {
	case stock.At < testerListen:
		return doubt("listening", "wait a moment")
	case stock.Profile == nil:
		return pass("none knows this vehicle")
	}
	if g := standingStill.judge(&stock); g.Result == diag.Fail {
		return g
	}
	if stock.Is(vocab.PackMode, vocab.Drive, vocab.Charge) {
		return notInUse.judge(&stock)
	}
	if v.request.Routine.Scans && !stock.Profile.Model().Fallback {
		if g := noWeldCode.judge(&stock); g.Result != diag.Pass {
			return g
		}
	}
	return noOtherFault.judge(&stock)
}}
