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

func (c *Checksum) holds(data []byte) bool {
	sum := c.Start
	for i, b := range data {
		switch {
		case i == c.Byte:
		case c.Kind == "sum":
			sum += b
		case c.Kind == "xor":
			sum ^= b
		default:
			sum ^= b
			for range 8 {
				sum = sum<<1 ^ sum>>7*c.Polynomial
			}
		}
	}
	return c.Byte < len(data) && data[c.Byte] == sum^c.XOR
}
