package picture

import (
	"errors"
	"image/png"
	"os"
	"path/filepath"
	"testing"
)

func TestLinesReachTheEdgesThatTheyName(t *testing.T) {
	for r, want := range map[rune]string{
		'─': "LR", '┃': "UD", '╭': "RD", '╯': "LU", '├': "RUD", '┥': "LUD", '┼': "LRUD", '╵': "U", '╼': "LR", '▄': "LRD", '▕': "R",
	} {
		mask, got := shapeOf(r).mask(), ""
		for i, at := range [][2]int{{0, cellHeight / 2}, {cellWidth - 1, cellHeight / 2}, {cellWidth / 2, 0}, {cellWidth / 2, cellHeight - 1}} {
			if mask.AlphaAt(at[0], at[1]).A > 0x80 {
				got += "LRUD"[i : i+1]
			}
		}
		if got != want {
			t.Errorf("%c reaches %q, want %q", r, got, want)
		}
	}
}

func TestSaveKeepsSizeAndColours(t *testing.T) {
	path := filepath.Join(t.TempDir(), "screen.png")
	err := Save(path, "a\x1b[38;2;1;2;3m█\x1b[m\n\x1b[7m \x1b[m\n", Light)
	if errors.Is(err, ErrNoFont) && os.Getenv("NEED_REFERENCE_DATA") == "" {
		t.Skip(err)
	}
	if err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	img, err := png.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	if size := img.Bounds().Size(); size.X != 2*cellWidth+2*margin || size.Y != 2*cellHeight+2*margin {
		t.Errorf("size %v", size)
	}
	if got := img.At(margin+cellWidth, margin); got != rgb(0x010203) {
		t.Errorf("the block is %v", got)
	}
	if got := img.At(margin, margin+cellHeight); got != Light.Foreground {
		t.Errorf("the reversed space is %v", got)
	}
}
