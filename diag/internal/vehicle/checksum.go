package vehicle

// Checksum guards a message: one of its bytes is worked out from all the others.
type Checksum struct {
	// Kind is "crc8" (most significant bit first), "sum" or "xor".
	Kind       string `yaml:"kind"`
	Byte       int    `yaml:"byte"`
	Polynomial uint8  `yaml:"polynomial"`
	// Start is the value before the first byte, and XOR is applied after the last.
	Start uint8 `yaml:"start"`
	XOR   uint8 `yaml:"xor"`
}

// guard checks a Checksum.
type guard struct {
	Checksum
	adds bool
	// mix has, for each byte, what a CRC or a plain XOR makes of it.
	mix [256]uint8
}

func newGuard(c *Checksum) *guard {
	g := &guard{Checksum: *c, adds: c.Kind == "sum"}
	for i := range g.mix {
		sum := uint8(i)
		for bit := 0; bit < 8 && c.Kind == "crc8"; bit++ {
			sum = sum<<1 ^ sum>>7*c.Polynomial
		}
		g.mix[i] = sum
	}
	return g
}

func (g *guard) holds(data []byte) bool {
	sum := g.Start
	for i, b := range data {
		switch {
		case i == g.Byte:
		case g.adds:
			sum += b
		default:
			sum = g.mix[sum^b]
		}
	}
	return g.Byte < len(data) && data[g.Byte] == sum^g.XOR
}
