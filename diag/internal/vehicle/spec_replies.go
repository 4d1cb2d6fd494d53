package vehicle

import (
	"encoding/hex"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"
)

// ECUSpec is a high-voltage controller that answers diagnostic requests. One that is at another
// address in some cars is listed once for each.
type ECUSpec struct {
	Name     Text   `yaml:"name"`
	Request  uint32 `yaml:"request"`
	Response uint32 `yaml:"response"`
	// LastResponse makes Request a functional one, to which any id from Response to this may reply.
	LastResponse uint32 `yaml:"last_response"`
	// Address is the ECU's in extended addressing, where each frame begins with its receiver's.
	Address *uint8 `yaml:"address"`
	// Codes are the requests for its trouble codes, and VIN the one for the VIN.
	Codes []Request `yaml:"codes"`
	VIN   Request   `yaml:"vin"`
	// OwnNumbers is how many bytes name a trouble code, if the maker has numbers of its own in place of SAE J2012's.
	OwnNumbers int `yaml:"own_numbers"`
}

// ReplySpec is the reply to a diagnostic read. Its bytes count from the service byte.
type ReplySpec struct {
	ECU  Text    `yaml:"ecu"`
	Read Request `yaml:"read"`
	// Lengths are the only ones that it has. With none, it must hold all its fields.
	Lengths []int              `yaml:"lengths"`
	Every   time.Duration      `yaml:"every"`
	Fields  map[Text]FieldSpec `yaml:"fields"`
	Bricks  *ReplyBricksSpec   `yaml:"bricks"`
}

// FieldSpec is a number in a reply, high byte first.
type FieldSpec struct {
	Byte int `yaml:"byte"`
	// Size is in bytes, and Mask picks bits from them.
	Size   int     `yaml:"size"`
	Mask   uint32  `yaml:"mask"`
	Signed bool    `yaml:"signed"`
	Scale  float64 `yaml:"scale"`
	Offset float64 `yaml:"offset"`
	// NotAvailable lists raw values that mean none.
	NotAvailable []uint64 `yaml:"not_available"`
	// A reply is another platform's if the value is outside Only, or one of Never.
	Only  []float64 `yaml:"only"`
	Never []float64 `yaml:"never"`
}

// ReplyBricksSpec gives the bricks First to Last, one after another from its field's place.
type ReplyBricksSpec struct {
	FieldSpec `yaml:",inline"`
	First     int `yaml:"first"`
	Last      int `yaml:"last"`
	// Fitted is where a bit for each brick begins, top bit first, that says whether the pack has it.
	Fitted int `yaml:"fitted"`
	// Series gives each brick a read of its own, whose identifier is one more than the last.
	Series bool `yaml:"series"`
}

// Request is a diagnostic request, written as bytes in hex: 22 01 01.
type Request []byte

// UnmarshalYAML reads the bytes.
func (r *Request) UnmarshalYAML(node *yaml.Node) (err error) {
	if *r, err = hex.DecodeString(strings.ReplaceAll(node.Value, " ", "")); err != nil || len(*r) == 0 {
		return Text{Line: node.Line}.Errorf("want a request here, as bytes in hex such as 22 01 01")
	}
	return nil
}
