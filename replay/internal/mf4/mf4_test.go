package mf4

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"

	"hvdiag/can"
	"hvdiag/internal/testkit/synth"
	"hvdiag/replay/internal/binarytest"
)

type memory []byte

func (m *memory) WriteAt(p []byte, at int64) (int, error) {
	*m = append(*m, make([]byte, max(0, int(at)+len(p)-len(*m)))...)
	return copy((*m)[at:], p), nil
}

func build(t testing.TB, options synth.MF4, frames []can.Frame) []byte {
	var file memory
	if err := options.Write(&file, slices.Values(frames)); err != nil {
		t.Fatal(err)
	}
	return file
}

var zstdEncoder, _ = zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1))

func packZstd(data []byte) []byte { return zstdEncoder.EncodeAll(data, nil) }

func packLZ4(data []byte) []byte {
	var packed bytes.Buffer
	w := lz4.NewWriter(&packed)
	_, _ = w.Write(data)
	_ = w.Close()
	return packed.Bytes()
}

var forms = map[string]synth.MF4{
	"unfinalised":             {Unfinalised: true},
	"unfinalised, data first": {Unfinalised: true, DataFirst: true},
	"unfinalised, inline":     {Unfinalised: true, Inline: true},
	"one block":               {BlockSize: 1 << 30},
	"lists":                   {BlockSize: 101},
	"lists, inline":           {BlockSize: 1000, Inline: true},
	"one deflated block":      {BlockSize: 1 << 30, Compress: synth.Deflate},
	"transposed deflate":      {BlockSize: 1000, Compress: synth.Deflate, Method: 1},
	"zstd":                    {BlockSize: 1000, Compress: packZstd, Method: 2},
	"transposed zstd":         {BlockSize: 50000, Compress: packZstd, Method: 3, Inline: true},
	"transposed LZ4":          {BlockSize: 50000, Compress: packLZ4, Method: 5},
}

func TestForms(t *testing.T) {
	frames := synth.Random(4000)
	for name, form := range forms {
		t.Run(name, func(t *testing.T) { binarytest.Read(t, Format, build(t, form, frames)).Want(t, frames, "") })
	}
}

// blocks returns the offsets of the blocks of a kind.
func blocks(file []byte, kind string) (offsets []int) {
	for at := 0; at < len(file); at += 8 {
		if bytes.HasPrefix(file[at:], []byte("##"+kind)) {
			offsets = append(offsets, at)
		}
	}
	return offsets
}

func patched(file []byte, at int, fields ...any) []byte {
	file = slices.Clone(file)
	copy(file[at:], synth.Pack(fields...))
	return file
}

func TestRecordsAreSortedByTime(t *testing.T) {
	frames := synth.Random(3 * sortDepth)
	written := slices.Clone(frames)
	for batch := range slices.Chunk(written, 500) {
		slices.SortStableFunc(batch, func(a, b can.Frame) int { return int(b.Bus) - int(a.Bus) })
	}
	binarytest.Read(t, Format, build(t, forms["unfinalised"], written)).Want(t, frames, "")
}

func TestUnfinalised(t *testing.T) {
	frames := synth.Random(30)
	file := build(t, forms["unfinalised"], frames)
	binarytest.EveryCut(t, Format, file, frames, len(frames)+1)
	binarytest.Read(t, Format, slices.Concat(file, make([]byte, 512))).Want(t, frames, "unknown id 0")

	// The data ends at the next block, here the file's comment.
	binarytest.Read(t, Format, append(patched(file, 64+headerSize+5*8, int64(len(file))), "##MD"...)).Want(t, frames,
		"")

	// A frame whose data is not where it says is lost alone, unless the file says that no offset is right.
	frames = slices.DeleteFunc(frames, func(f can.Frame) bool { return f.Is(can.Remote | can.Error) })
	for _, name := range []string{"unfinalised", "unfinalised, data first"} {
		file = build(t, forms[name], frames)
		offset := blocks(file, "DT")[0] + headerSize + 1 + 15
		if forms[name].DataFirst {
			offset += 1 + 4 + int(frames[0].Len)
		}
		file = patched(file, offset, int64(1)<<40)
		binarytest.Read(t, Format, file).Want(t, frames[1:], "its data is missing")
		binarytest.Read(t, Format, patched(file, 60, uint16(0x65))).Want(t, frames, "")
	}
}

// moveToEnd copies a group's one data block to the end of the file, where a cut meets it first.
func moveToEnd(file []byte) []byte {
	group := blocks(file, "DG")[0] + headerSize + 2*8
	at := le.Uint64(file[group:])
	return append(patched(file, group, int64(len(file))), file[at:at+le.Uint64(file[at+8:])]...)
}

func TestCutBlocks(t *testing.T) {
	frames := slices.DeleteFunc(synth.Random(3000), func(f can.Frame) bool { return f.Is(can.Remote | can.Error) })
	for _, name := range []string{"one block", "one deflated block"} {
		file := moveToEnd(build(t, forms[name], frames))
		r := binarytest.Read(t, Format, file[:len(file)-1000])
		r.WantPart(t, frames, len(frames)/2)
		r.Want(t, frames[:len(r.Frames)], "cut short")
	}
}

func TestDamagedBlockCostsOnlyItself(t *testing.T) {
	frames := synth.Random(1000)
	file := build(t, forms["transposed deflate"], frames)
	for _, at := range blocks(file, "DZ") { // none holds a part of more than 130 frames
		binarytest.Read(t, Format, patched(file, at+60, "junk")).WantPart(t, frames, len(frames)-130)
	}
}

func TestLinksInACircleEnd(t *testing.T) {
	frames := synth.Random(100)
	file := build(t, forms["lists"], frames)
	for _, kind := range []string{"DG", "CG", "CN", "DL"} {
		at := blocks(file, kind)[0]
		if r := binarytest.Read(t, Format, patched(file, at+headerSize, int64(at))); len(r.Frames) > len(frames) ||
			!strings.Contains(r.Trouble(), "circle") {
			t.Errorf("%s: %d frames, and the trouble %q", kind, len(r.Frames), r.Trouble())
		}
	}
	for _, at := range blocks(file, "CN") {
		binarytest.Read(t, Format, patched(file, at+headerSize+8, int64(at))) // a channel that is its own member
	}
}

func TestListThatRepeatsABlockEnds(t *testing.T) {
	file := build(t, synth.MF4{BlockSize: 1 << 30, Inline: true}, synth.Random(100))
	link := blocks(file, "DG")[0] + headerSize + 2*8
	list := synth.Pack("##DL", uint32(0), int64(headerSize+8*1001), int64(1001), int64(0),
		bytes.Repeat(file[link:link+8], 1000))
	r := binarytest.Read(t, Format, append(patched(file, link, int64(len(file))), list...))
	if len(r.Frames) > 1000 || !strings.Contains(r.Trouble(), "more than once") {
		t.Errorf("%d frames, and the trouble %q", len(r.Frames), r.Trouble())
	}
}

// The fuzzer is slow to reach each field of so large a structure. Every seventh byte comes to
// each place in a block in turn, since blocks are aligned to eight and channels are many.
func TestAWrongByteDoesNoHarm(t *testing.T) {
	frames := synth.Random(8)
	for _, name := range []string{"unfinalised", "transposed deflate"} {
		file := build(t, forms[name], frames)
		for at := 0; at < len(file); at += 7 {
			for _, wrong := range []byte{0xFF, file[at] + 1} {
				if r := binarytest.Read(t, Format, patched(file, at, wrong)); len(r.Frames) > 10*len(frames) {
					t.Fatalf("%s with %X at %d gives %d frames", name, wrong, at, len(r.Frames))
				}
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	file := build(t, forms["one deflated block"], synth.Random(100))
	for want, file := range map[string][]byte{
		"version 3.30":          patched(file, 28, uint16(330)),
		"no CAN_DataFrame":      bytes.ReplaceAll(file, []byte("CAN_"), []byte("LIN_")),
		"more than 64 MiB":      patched(file, blocks(file, "DZ")[0]+32, int64(1)<<40),
		"more than 262144 link": patched(file, 64+8, int64(1)<<40, int64(1)<<30),
		"more than 4096 bytes":  patched(file, blocks(file, "CG")[0]+headerSize+6*8+24, uint32(1<<31)),
	} {
		r := binarytest.Read(t, Format, file)
		if r.Want(t, nil, want); r.Err == nil {
			t.Errorf("%s: not refused", want)
		}
	}
}

func TestBlockLargerThanItsWindow(t *testing.T) {
	frames := synth.Random(100000)
	file := build(t, synth.MF4{BlockSize: 1 << 30, Compress: packZstd, Method: 3, Inline: true}, frames)
	if size := le.Uint64(file[blocks(file, "DZ")[1]+32:]); size < windowBudget/4 {
		t.Fatalf("the block has only %d bytes", size)
	}
	binarytest.Read(t, Format, file).Want(t, frames, "")
}

func TestScatterUndoesTransposition(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 3000 {
		z := zipped{size: 1 + random.Int64N(200)}
		z.columns = 1 + random.Int64N(z.size)
		rows, stored := z.size/z.columns, make([]byte, z.size)
		for i := range z.size {
			if stored[i] = byte(i); i < rows*z.columns {
				stored[i] = byte(i%rows*z.columns + i/rows)
			}
		}
		skip := random.Int64N(z.size)
		window, offset := make([]byte, 1+random.Int64N(z.size-skip)), int64(0)
		for chunk := range slices.Chunk(stored, 1+random.IntN(50)) {
			z.scatter(window, skip, chunk, offset)
			offset += int64(len(chunk))
		}
		for i, b := range window {
			if b != byte(skip)+byte(i) {
				t.Fatalf("%d bytes in %d columns, from %d: %v", z.size, z.columns, skip, window)
			}
		}
	}
}

func TestChannelValues(t *testing.T) {
	record := []byte{0xF2, 0x34, 0x3F, 0xC0, 0, 0}
	pairs := []float64{0, 0, 9, 12, 10, 16}
	for _, c := range []struct {
		channel
		want float64
	}{
		{channel{shift: 4, width: 8}, 0x4F},
		{channel{dataType: 1, shift: 4, width: 8}, 0x23},
		{channel{dataType: 3, width: 16}, -0x0DCC},
		{channel{dataType: 5, offset: 2, width: 32}, 1.5},
		{channel{kind: virtualMaster, conversion: conversion{linear, []float64{1, 0.5}}}, 5.5},
		{channel{kind: virtualData, conversion: conversion{table, pairs}}, 12},
		{channel{width: 4, conversion: conversion{table, pairs}}, 0},
		{channel{width: 8, conversion: conversion{table, pairs}}, 16},
		{channel{width: 4, conversion: conversion{interpolated, []float64{0, 0, 8, 2}}}, 0.5},
		{channel{width: 4, conversion: conversion{rational, []float64{0, 1, 0, 0, 0, 8}}}, 0.25},
	} {
		if got := c.number(record, 9); got != c.want {
			t.Errorf("%+v gives %v", c, got)
		}
	}
}

func TestFramesAllocateNothing(t *testing.T) {
	for _, form := range []synth.MF4{forms["unfinalised"], {BlockSize: 1 << 16, Compress: synth.Deflate, Method: 1}} {
		short, _ := binarytest.Allocated(Format, build(t, form, synth.Random(70000)))
		long, frames := binarytest.Allocated(Format, build(t, form, synth.Random(140000)))
		if long > short+140000 || frames != 140000 {
			t.Errorf("%d bytes for %d frames, and %d for half of them", long, frames, short)
		}
	}
}

func FuzzRead(f *testing.F) {
	var seeds [][]byte
	for _, name := range []string{"unfinalised", "lists", "transposed deflate", "zstd"} {
		seeds = append(seeds, build(f, forms[name], synth.Random(12)))
	}
	binarytest.Fuzz(f, Format, seeds...)
}
