package trouble

// Clearable reports whether the code may be cleared once its cause is mended. One whose meaning is not known may be a
// weld or a crash, unless SAE J2012 gives its range to the chassis, the network or an engine's systems.
func (c Code) Clearable() bool {
	switch {
	case c.Outside:
		return false
	case c.Entry != nil:
		return c.Entry.Clearable()
	}
	standard := len(c.Name) == len("P0AA6")
	return standard && (c.Name[0] == 'C' || c.Name[0] == 'U' || "P0000" <= c.Name && c.Name < "P0A00")
}
