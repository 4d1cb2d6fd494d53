package replay_test

import (
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"hvdiag/can"
	"hvdiag/replay"
)

// A log in any format is read, and written again in candump's.
func Example() {
	in, err := replay.NewLog(strings.NewReader("Time (ms);ID;Data\n1000;132;10 27\n1005;?\n1010;20A;09\n"))
	if err != nil {
		log.Fatal(err)
	}
	out, err := replay.NewWriter(os.Stdout, "candump")
	for err == nil {
		var f can.Frame
		if err = in.ReadFrame(&f); err == nil {
			err = out.WriteFrame(&f)
		}
	}
	if !errors.Is(err, io.EOF) {
		log.Fatal(err)
	}
	if err := errors.Join(out.Close(), in.Close()); err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Summary().FirstSkipped)
	// Output:
	// (0000000001.000000) can0 132#1027
	// (0000000001.010000) can0 20A#09
	// line 3: the id cannot be read: "1005;?"
}
