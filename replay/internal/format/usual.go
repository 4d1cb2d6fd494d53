package format

import "hvdiag/can"

// UsualLengths learns how long each message with a standard id is, for the formats in which
// nothing else shows that a line was cut.
type UsualLengths [can.MaxStandardID + 1][9]uint32

// Add counts a classic frame with a standard id, and returns how many have had its id and length.
func (u *UsualLengths) Add(f *can.Frame) uint32 {
	u[f.ID][f.Len]++
	return u[f.ID][f.Len]
}

// Of returns a message's usual length: the commonest, unless a longer one is common too. A cut
// only ever makes a frame shorter.
func (u *UsualLengths) Of(id uint32) (usual uint8) {
	const common = 4 // frames
	var most uint32
	for length, count := range u[id] {
		if count > 0 && count >= most || count >= common && count >= most/2 {
			usual, most = uint8(length), max(most, count)
		}
	}
	return usual
}
