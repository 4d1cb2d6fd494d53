package trouble

// Present reports whether the code is failing as of the latest list.
func (c Code) Present() bool { return c.Status == Active && !c.Gone }
