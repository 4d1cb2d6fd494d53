package vehicle

import (
	"bytes"
	"slices"
	"strings"
)

const (
	// VINLength is in characters (ISO 3779).
	VINLength = 17
	// maxPages is enough for a VIN that comes three characters at a time.
	maxPages = 6
	// pageSize is what a classic frame holds after the page's number.
	pageSize = 7
)

// VINSpec says how a vehicle tells its identification number.
type VINSpec struct {
	// Message broadcasts it. Byte 0 is one of Pages, and the others are characters, padded with zeros.
	Message Text    `yaml:"message"`
	Pages   []uint8 `yaml:"pages"`
	// Prefixes are how the make's VINs begin. A VIN that begins with one of Never is another vehicle's.
	Prefixes []string `yaml:"prefixes"`
	Never    []string `yaml:"never"`
	// OwnNumbers are how the VINs of those makes begin whose trouble codes are numbers of their own.
	OwnNumbers []string `yaml:"own_numbers"`
}

// VIN returns the characters between any padding zeros if they are a well-formed VIN, and else nil.
func VIN(text []byte) []byte {
	text = bytes.Trim(text, "\x00")
	if len(text) != VINLength || bytes.Count(text, text[:1]) == VINLength { // a blank part repeats one character
		return nil
	}
	for _, c := range text {
		digit, letter := '0' <= c && c <= '9', 'A' <= c && c <= 'Z' && c != 'I' && c != 'O' && c != 'Q'
		if !digit && !letter {
			return nil
		}
	}
	return text
}

// Broadcast reports whether the vehicle sends its VIN unasked.
func (s *VINSpec) Broadcast() bool { return len(s.Pages) > 0 }

// Excludes reports whether a VIN shows that the vehicle is another.
func (s *VINSpec) Excludes(vin string) bool { return beginsWithAny(vin, s.Never) }

// HasOwnNumbers reports whether a VIN is of a make that does not number its trouble codes by the standard.
func (s *VINSpec) HasOwnNumbers(vin string) bool { return beginsWithAny(vin, s.OwnNumbers) }

func beginsWithAny(vin string, prefixes []string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(vin, prefix) })
}

func (c *compiler) addVIN() error {
	spec := &c.spec.VIN
	c.Identity = *spec
	if spec.Message.Value == "" && len(spec.Pages) == 0 {
		return nil
	}
	m, err := c.message(spec.Message)
	if err != nil {
		return err
	}
	distinct := len(appendNew(nil, spec.Pages...)) == len(spec.Pages)
	if !distinct || len(spec.Pages) > maxPages || m.Length > 1+pageSize || len(spec.Pages)*(m.Length-1) < VINLength {
		return spec.Message.Errorf("a VIN needs a message of up to 8 bytes, and up to %d pages that hold %d characters",
			maxPages, VINLength)
	}
	m.vinPages = spec.Pages
	return nil
}

// pagedVIN puts a broadcast VIN together. So that pages of two cars never mix, a page that changes
// voids the others, and a whole set counts only once the earlier pages have come again, unchanged.
type pagedVIN struct {
	text [maxPages * pageSize]byte
	// held and confirmed have a bit for each page.
	held, confirmed uint8
	whole           [VINLength]byte
}

func (v *pagedVIN) take(pages []uint8, data []byte) {
	page, characters := slices.Index(pages, data[0]), data[1:]
	if page < 0 || len(characters) > pageSize {
		return
	}
	bit, all := uint8(1)<<page, uint8(1)<<len(pages)-1
	place := v.text[page*len(characters):][:len(characters)]
	if v.held&bit != 0 && !bytes.Equal(place, characters) {
		*v = pagedVIN{}
	}
	copy(place, characters)
	if v.held |= bit; v.held != all || v.confirmed == all {
		return
	}
	if v.confirmed |= bit; v.confirmed == all {
		copy(v.whole[:], VIN(v.text[:]))
	}
}

// VIN returns the one that the vehicle broadcasts, or "" until it is whole.
func (d *Decoder) VIN() string { return string(VIN(d.vin.whole[:])) }
