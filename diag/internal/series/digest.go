package series

import "slices"

// Digest is a list that keeps its first and its latest items, and counts those between.
type Digest[T any] struct {
	Items   []T
	Omitted int
}

// Add appends an item. Of room items, the first half stay for good.
func (d *Digest[T]) Add(item T, room int) {
	if len(d.Items) == room {
		d.Items = slices.Delete(d.Items, room/2, room/2+1)
		d.Omitted++
	}
	d.Items = append(d.Items, item)
}

// Clone returns a copy that goes its own way.
func (d *Digest[T]) Clone() Digest[T] { return Digest[T]{slices.Clone(d.Items), d.Omitted} }
