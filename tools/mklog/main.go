// Command mklog repeats a log, with time running on, to make a large one for benchmarks:
//
//	go run ./tools/mklog FORMAT FRAMES LOG > OUT
//
// It writes what hvdiag writes, and the classic data frames of each other text format.
package main

import (
	"bufio"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strconv"
	"time"

	"hvdiag/can"
	"hvdiag/replay"
)

// layout is a text format that hvdiag only reads.
type layout struct {
	header string
	row    func(f *can.Frame) string
}

var layouts = map[string]layout{
	"candump-screen": {"", func(f *can.Frame) string {
		return fmt.Sprintf(" (%017.6f)  can%d  %s   [%d]  % X", f.Time.Seconds(), f.Bus, f.AppendID(nil), f.Len,
			f.Payload())
	}},
	"battery-emulator": {"", func(f *can.Frame) string {
		return fmt.Sprintf("(%.3f) rx%d %X [%d] % X", f.Time.Seconds(), 2*f.Bus, f.ID, f.Len, f.Payload())
	}},
	"python-can-csv": {"timestamp,arbitration_id,extended,remote,error,dlc,data\n", func(f *can.Frame) string {
		return fmt.Sprintf("%.6f,%#x,0,0,0,%d,%s", f.Time.Seconds(), f.ID, f.Len,
			base64.StdEncoding.EncodeToString(f.Payload()))
	}},
	"trc": {";$FILEVERSION=2.1\n;$COLUMNS=O,T,B,I,d,R,L,D\n", func(f *can.Frame) string {
		return fmt.Sprintf("%13.3f DT %d %04X Rx - %d % X", 1000*f.Time.Seconds(), f.Bus+1, f.ID, f.Len, f.Payload())
	}},
	"busmaster": {"***BUSMASTER Ver 3.2.2***\n***HEX***\n***SYSTEM MODE***\n", func(f *can.Frame) string {
		return fmt.Sprintf("%s:%04d Rx %d 0x%03X s %d % X", time.Unix(0, int64(f.Time)).UTC().Format(time.TimeOnly),
			f.Time.Microseconds()%1e6/100, f.Bus+1, f.ID, f.Len, f.Payload())
	}},
	"crtd": {"", func(f *can.Frame) string {
		return fmt.Sprintf("%.6f %dR11 %03X % X", f.Time.Seconds(), f.Bus+1, f.ID, f.Payload())
	}},
	"canhacker": {"@ TEXT @ 3 @\n", func(f *can.Frame) string {
		return fmt.Sprintf("%09.6f\t%d\t00000004\t%03X\t%d\t% X\t00000000\t", (f.Time % time.Minute).Seconds(),
			f.Bus+1, f.ID, f.Len, f.Payload())
	}},
	"table": {"Time (ms)\tCh\tCAN ID\tLen\tData\n", func(f *can.Frame) string {
		return fmt.Sprintf("%d\t%d\t%#x\t%d\t% x", f.Time.Milliseconds(), f.Bus, f.ID, f.Len, f.Payload())
	}},
	"scanmytesla": {"", func(f *can.Frame) string { return fmt.Sprintf("%03X%X", f.ID, f.Payload()) }},
}

type layoutWriter struct {
	*bufio.Writer
	layout
}

func (w layoutWriter) WriteFrame(f *can.Frame) error {
	_, err := fmt.Fprintln(w, w.row(f))
	return err
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 4 {
		log.Fatal("usage: mklog FORMAT FRAMES LOG > OUT")
	}
	if err := run(os.Args[1], os.Args[2], os.Args[3]); err != nil {
		log.Fatal(err)
	}
}

func run(format, count, path string) error {
	n, err := strconv.Atoi(count)
	if err != nil {
		return err
	}
	frames, err := load(path)
	if err != nil {
		return err
	}
	out, finish, err := open(format)
	if err != nil {
		return err
	}
	period := frames[len(frames)-1].Time - frames[0].Time + time.Millisecond
	for i := range n {
		f := frames[i%len(frames)]
		f.Time += time.Duration(i/len(frames)) * period
		if err := out.WriteFrame(&f); err != nil {
			return err
		}
	}
	return finish()
}

func open(format string) (out can.Writer, finish func() error, err error) {
	if l, ok := layouts[format]; ok {
		w := layoutWriter{bufio.NewWriter(os.Stdout), l}
		_, err = w.WriteString(l.header)
		return w, w.Flush, err
	}
	w, err := replay.NewWriter(os.Stdout, format)
	return w, w.Close, err
}

func load(path string) (frames []can.Frame, err error) {
	in, err := replay.Open(path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	for {
		var f can.Frame
		if err := in.ReadFrame(&f); errors.Is(err, io.EOF) {
			return frames, nil
		} else if err != nil {
			return nil, err
		}
		frames = append(frames, f)
	}
}
