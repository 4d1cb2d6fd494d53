package mf4

import (
	"errors"
	"fmt"
	"slices"
)

// maxChannelGroups is how many channel groups a file may have, of any bus.
const maxChannelGroups = 1 << 14

// addDataGroup reads what a DG block leads to, and keeps the group if it has CAN frames.
func (r *reader) addDataGroup(b *block) error {
	g := &dataGroup{notes: r.notes, idSize: int(b.data[0]), byID: map[uint64]*channelGroup{}}
	for c, err := range r.file.chain(b.link(1), "CG", 32) {
		if err != nil {
			if err := r.note(err); err != nil {
				return err
			}
			break
		}
		if r.channelGroups++; r.channelGroups > maxChannelGroups {
			return overLimit("it has more than %d channel groups", maxChannelGroups)
		}
		g.addChannelGroup(c)
	}
	for _, c := range g.groups {
		if err := r.note(r.describe(g, c)); err != nil {
			return err
		}
	}
	if !slices.ContainsFunc(g.groups, func(c *channelGroup) bool { return c.layout != nil }) {
		return nil
	}
	if g.idSize > 8 || g.idSize == 0 && (len(g.groups) > 1 || g.groups[0].size == 0) {
		return fmt.Errorf("the records of the data group at byte %d cannot be told apart", b.at)
	}
	r.hasCAN, g.records = true, r.newStream()
	r.sorters = append(r.sorters, &sorter{group: g})
	err := g.records.add(b.link(2))
	if err == nil && r.file.flags&(staleCounts|staleLength) == 0 {
		g.holdToCount()
	}
	return err
}

// holdToCount keeps a sorted group from reading room that its writer reserved and never used.
func (g *dataGroup) holdToCount() {
	if c := g.groups[0]; g.idSize == 0 && c.count > 0 && c.count < g.records.size/int64(c.size) {
		g.unused = g.records.size - c.count*int64(c.size)
	}
}

// describe gives a channel group its layout, if it holds CAN frames, and finds their data.
func (r *reader) describe(g *dataGroup, c *channelGroup) error {
	if c.variable {
		return nil
	}
	l, err := r.file.layout(c.firstChannel, c.dataSize)
	switch {
	case l == nil:
		return err
	case c.size > maxRecord:
		return overLimit("a record of CAN frames has more than %d bytes", maxRecord)
	case l.kind != 0 || l.bytes.kind != variableLength:
		c.layout = l
		return nil
	}
	if partner := g.variableGroup(l.bytes.values); partner != nil {
		if partner.pairs == nil {
			partner.pairs = &pairing{
				skip:    func(why string) { skip(r.notes, c.at, c.index-1, why) },
				mask:    l.bytes.mask(),
				inOrder: r.file.flags&staleOffsets != 0,
				spare:   &r.spare,
			}
		}
		c.layout, c.pairs = l, partner.pairs
		return nil
	}
	c.layout, c.data = l, r.newStream()
	return c.data.add(l.bytes.values)
}

func (r *reader) newStream() *stream { return &stream{file: r.file, inflater: &r.inflater} }

func isLimit(err error) bool {
	_, ok := errors.AsType[limitError](err)
	return ok
}
