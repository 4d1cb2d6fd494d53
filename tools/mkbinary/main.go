// Command mkbinary turns the log on standard input into a binary format, for benchmarks:
//
//	go run ./tools/mkbinary blf < drive.log > drive.blf
//
// For MF4, standard output must be a file.
package main

import (
	"bufio"
	"errors"
	"io"
	"log"
	"os"

	"hvdiag/can"
	"hvdiag/internal/testkit/synth"
	"hvdiag/replay"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal(errUsage)
	}
	if err := run(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

var errUsage = errors.New("usage: mkbinary blf|mf4|mf4-unfinalised|pcap|canserver < IN > OUT")

func run(kind string) error {
	in, err := replay.NewLog(os.Stdin)
	if err != nil {
		return err
	}
	defer in.Close()
	var readErr error
	frames := func(yield func(can.Frame) bool) {
		var f can.Frame
		readErr = in.ReadFrame(&f)
		for shift := synth.Start - f.Time; readErr == nil; readErr = in.ReadFrame(&f) {
			if f.Time += shift; !yield(f) {
				return
			}
		}
	}
	out := bufio.NewWriter(os.Stdout)
	switch kind {
	case "blf":
		synth.BLF(out, frames, 128<<10)
	case "mf4":
		err = synth.MF4{BlockSize: 4 << 20, Compress: synth.Deflate, Method: 1}.Write(os.Stdout, frames)
	case "mf4-unfinalised":
		err = synth.MF4{Unfinalised: true}.Write(os.Stdout, frames)
	case "pcap":
		synth.Pcap(out, frames)
	case "canserver":
		synth.CANserver(out, frames)
	default:
		return errUsage
	}
	if !errors.Is(readErr, io.EOF) {
		return readErr
	}
	return errors.Join(err, out.Flush())
}
