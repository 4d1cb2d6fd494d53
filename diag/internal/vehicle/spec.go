// Package vehicle turns a profile's description of a bus into a Model, and runs it: a Decoder
// takes frames and gives readings and alerts. Everything that differs between makes ends here.
package vehicle

import (
	"time"

	"go.yaml.in/yaml/v3"
)

// Spec is the part of a profile's YAML that describes the bus. docs/developers/profiles.md explains it.
type Spec struct {
	// Fallback is set for the profile of any make that no other profile knows.
	Fallback  bool                 `yaml:"fallback"`
	ECUs      []ECUSpec            `yaml:"ecus"`
	Replies   map[Text]ReplySpec   `yaml:"replies"`
	Recognise []FingerprintSpec    `yaml:"recognise"`
	Messages  map[Text]MessageSpec `yaml:"messages"`
	// Layouts has, for each thing that changed with firmware, its cases from the strongest evidence down.
	Layouts map[Text][]LayoutSpec `yaml:"layouts"`
	// Readings has, for each reading, its sources: the first that gives a valid value wins.
	Readings map[Text]Sources `yaml:"readings"`
	Bricks   []BrickSpec      `yaml:"bricks"`
	Alerts   AlertsSpec       `yaml:"alerts"`
	// Controllers names, for each controller that must keep talking while the contactors are closed, a message of its
	// own.
	Controllers map[Text]Text `yaml:"controllers"`
	VIN         VINSpec       `yaml:"vin"`
	Habits      *Habits       `yaml:"habits"`
}

// FingerprintSpec recognises a vehicle by a set of messages on one bus.
type FingerprintSpec struct {
	Messages []Text `yaml:"messages"`
	// Any lists messages of which one must come too.
	Any  []Text `yaml:"any"`
	When Text   `yaml:"when"`
	// Partial says what such a bus lacks, and where to find it.
	Partial string `yaml:"partial"`
}

// MessageSpec adds to what a DBC file says of a message.
type MessageSpec struct {
	Lengths []int         `yaml:"lengths"`
	Period  time.Duration `yaml:"period"`
	// Irregular is set for one whose period differs between buses, so that time cannot be counted by it.
	Irregular bool `yaml:"irregular"`
	// Event is set for one that is sent only when something happens, and so never goes stale.
	Event    bool      `yaml:"event"`
	Checksum *Checksum `yaml:"checksum"`
	// Jumps has, by the beginning of a signal's name, the largest change that one frame alone can make.
	Jumps map[Text]float64 `yaml:"jumps"`
	// Reply makes it the reply to a diagnostic read, counted from the service byte.
	Reply *Poll `yaml:"reply"`
}

// Poll is a read of one data identifier.
type Poll struct {
	Request    uint32        `yaml:"request"`
	Response   uint32        `yaml:"response"`
	Identifier uint16        `yaml:"identifier"`
	Every      time.Duration `yaml:"every"`
}

// LayoutSpec puts some messages to use once its condition has been true.
type LayoutSpec struct {
	Use  []Text `yaml:"use"`
	When Text   `yaml:"when"`
}

// SourceSpec is one way to get a reading: a Value, mapped by States if the reading is a word,
// or the word that it Is.
type SourceSpec struct {
	Value  Text            `yaml:"value"`
	States map[Text]string `yaml:"states"`
	Else   string          `yaml:"else"`
	Is     string          `yaml:"is"`
	// When must be true, and have been so for Hold.
	When Text          `yaml:"when"`
	Hold time.Duration `yaml:"hold"`
	// NotAvailable lists values that mean none, beside any that the DBC file labels SNA.
	NotAvailable []float64 `yaml:"not_available"`
	// Range narrows what is plausible.
	Range []float64 `yaml:"range"`
	// Ceilings lists values that mean "at least this".
	Ceilings []float64 `yaml:"ceilings"`
	// FollowsLink is set for a pack voltage that may be measured beyond the contactors.
	FollowsLink bool `yaml:"follows_link"`
}

// Sources is a list of sources, or one, or just its value.
type Sources []SourceSpec

// UnmarshalYAML accepts the short forms.
func (s *Sources) UnmarshalYAML(node *yaml.Node) error {
	items := []*yaml.Node{node}
	if node.Kind == yaml.SequenceNode {
		items = node.Content
	}
	for _, item := range items {
		var source SourceSpec
		var err error
		if item.Kind == yaml.ScalarNode {
			err = item.Decode(&source.Value)
		} else {
			err = item.Decode(&source)
		}
		if err != nil {
			return err
		}
		*s = append(*s, source)
	}
	return nil
}

// BrickSpec gives the bricks numbered First to Last, by Step. In its expressions {n} is the number.
type BrickSpec struct {
	Value Text `yaml:"value"`
	When  Text `yaml:"when"`
	First int  `yaml:"first"`
	Last  int  `yaml:"last"`
	Step  int  `yaml:"step"`
}
