package feed

import (
	"hvdiag/diag"
	"hvdiag/replay/player"
)

// Log plays a recording into the engine, with a mark wherever a fault or a warning begins.
type Log = player.Player[*diag.Engine]

// faultScore outweighs any number of warnings, so that a mark's rise tells the two apart.
const faultScore = 1 << 32

// NewLog returns a player that has yet to load its log.
func NewLog(options diag.Options) (*Log, error) {
	engine, err := diag.New(options)
	if err != nil {
		return nil, err
	}
	return player.New(engine, func(e *diag.Engine) (sum int64) {
		findings := e.Snapshot().Findings
		for i := range findings {
			sum += score(&findings[i])
		}
		return sum
	}), nil
}

func score(f *diag.Finding) int64 {
	switch {
	case f == nil || f.Severity == diag.Info:
		return 0
	case f.Severity == diag.Fault:
		return int64(f.Count) * faultScore
	}
	return int64(f.Count)
}

// Severity is that of the worst finding that began at a mark.
func Severity(m player.Mark) diag.Severity {
	if m.Rise > faultScore/2 {
		return diag.Fault
	}
	return diag.Warning
}

// Begun returns the first finding that began between two snapshots, or nil.
func Begun(before, after *diag.Snapshot) *diag.Finding {
	for i := range after.Findings {
		if f := &after.Findings[i]; score(f) > score(before.Finding(f.Code)) {
			return f
		}
	}
	return nil
}
