package rules

// BricksOwed reports whether the vehicle has a reply with bricks that has never come.
func (c Context) BricksOwed() bool {
	decoder := c.s.Devices[Vehicle].Decoder
	return decoder != nil && decoder.BricksOwed()
}
