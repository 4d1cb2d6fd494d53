//go:build !windows && !darwin && !(linux && dlopen)

package native

// System fails: this system's own drivers do the work.
func System(string) (*Library, error) { return nil, ErrNotHere }

func find(uintptr, string) Func { return 0 }

// Call is never reached, since no function can be found. To every library its result would be an error.
func (Func) Call(...uintptr) uint32 { return ^uint32(0) }
