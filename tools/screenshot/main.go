// Screenshot turns a screen with ANSI styles, read from standard input, into a PNG file.
//
//	tmux capture-pane -e -N -p | go run ./tools/screenshot [-light] out.png
package main

import (
	"flag"
	"io"
	"log"
	"os"

	"hvdiag/internal/testkit/picture"
)

func main() {
	log.SetFlags(0)
	light := flag.Bool("light", false, "draw on a light background")
	flag.Parse()
	if flag.NArg() != 1 {
		log.Fatal("usage: screenshot [-light] OUT.png < screen")
	}
	screen, err := io.ReadAll(os.Stdin)
	if err != nil {
		log.Fatal(err)
	}
	scheme := picture.Dark
	if *light {
		scheme = picture.Light
	}
	if err := picture.Save(flag.Arg(0), string(screen), scheme); err != nil {
		log.Fatal(err)
	}
}
