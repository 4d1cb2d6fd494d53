package vehicle

import (
	"time"

	"hvdiag/internal/vocab"
)

// AlertsSpec says which alerts a vehicle has. The profile's lists of codes say what they mean.
type AlertsSpec struct {
	// Messages are matrices in which every signal of one bit is an alert of that name.
	Messages []Text       `yaml:"messages"`
	Numbered []FamilySpec `yaml:"numbered"`
	Flags    []FlagSpec   `yaml:"flags"`
	Later    LaterSpec    `yaml:"later"`
	Ranks    []RankSpec   `yaml:"ranks"`
}

// FamilySpec is a controller whose alerts have numbers, so that a bit with no name is still known.
type FamilySpec struct {
	// Prefix and a number of three digits make an alert's name.
	Prefix   Text         `yaml:"prefix"`
	Part     vocab.Part   `yaml:"part"`
	Matrices []MatrixSpec `yaml:"matrices"`
	Log      LogSpec      `yaml:"log"`
}

// MatrixSpec is a message in which each bit is an alert, from First up. A multiplexer at its start is its page.
type MatrixSpec struct {
	Message Text `yaml:"message"`
	First   int  `yaml:"first"`
}

// LogSpec is a message with an alert's number in its first NumberBits, set or cleared at bit 15, and then its values.
type LogSpec struct {
	Message    Text `yaml:"message"`
	NumberBits int  `yaml:"number_bits"`
	// Raises lets it raise and clear alerts. Otherwise it only gives the values of those that a matrix raises.
	Raises bool `yaml:"raises"`
}

// FlagSpec is an alert that is raised once a condition has held for a time.
type FlagSpec struct {
	Name string        `yaml:"name"`
	When Text          `yaml:"when"`
	Hold time.Duration `yaml:"hold"`
}

// LaterSpec names the lists of codes that outrank the others on firmware that has given numbers new meanings.
type LaterSpec struct {
	When  Text   `yaml:"when"`
	Codes []Text `yaml:"codes"`
}

// RankSpec is the short form of an entry in a list of codes, for the alerts whose names begin with one of Match.
type RankSpec struct {
	Match []Text `yaml:"match"`
	// Code is the finding that they join.
	Code     vocab.Code        `yaml:"code"`
	Detail   map[string]string `yaml:"detail"`
	Severity string            `yaml:"severity"`
	Effect   vocab.Effect      `yaml:"effect"`
	Check    vocab.Check       `yaml:"check"`
	Part     vocab.Part        `yaml:"part"`
	Summary  string            `yaml:"summary"`
	After    []string          `yaml:"after"`
}
