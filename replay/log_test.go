package replay_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/klauspost/compress/zstd"

	"hvdiag/can"
	"hvdiag/replay"
)

const goodLine = "(1.000000) can0 132#1027\n"

// repeating is an endless stream of one text.
type repeating struct {
	text string
	at   int
}

func (r *repeating) Read(p []byte) (int, error) {
	n := copy(p, r.text[r.at:])
	r.at = (r.at + n) % len(r.text)
	return n, nil
}

func endless(text string) io.Reader { return &repeating{text: strings.Repeat(text, 4096)} }

func TestWhatIsNoLogGetsOneClearLine(t *testing.T) {
	noise := make([]byte, 100_000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	damaged := []byte(gzipped(goodLine))
	damaged[len(damaged)-5]++ // in the checksum
	var wide bytes.Buffer
	w, _ := zstd.NewWriter(&wide, zstd.WithWindowSize(64<<20), zstd.WithEncoderConcurrency(1),
		zstd.WithLowerEncoderMem(true))
	_, _ = io.WriteString(w, goodLine)
	w.Flush()

	text := func(s string) io.Reader { return strings.NewReader(s) }
	for want, r := range map[string]io.Reader{
		"is empty:":                     text(""),
		"empty but for blanks":          text("\r\n  \n"),
		"binary data":                   bytes.NewReader(noise),
		"unknown format; give":          text("Dear customer,\nthe id and data of your car\n"),
		"or one in an unknown":          endless("12345\n"),
		"not a CAN log, or":             endless("; a comment\n"),
		"limit of 64 KiB":               endless("\x00"),
		"no end within 64 MiB":          io.MultiReader(text(goodLine), endless("x")),
		"from line 2 on, more than":     io.MultiReader(text(goodLine), endless("\n")),
		"line 2 names no column of ids": text("Export\ntime,len,data\n1.5,1,09\n"),
		"no column of data":             text("time;id;len\n1.5;20A;1\n"),
		"line 2: not a frame":           io.MultiReader(text("base hex\n"), endless("?\n")),
		"zip is cut short":              text("PK\x03\x04 and so on"),
		"DBC file":                      text("VERSION \"\"\n"),
		"gvret-csv log holds no":        text(savvyHeader),
		"line 2: the id cannot":         text(savvyHeader + "1,zz,false,Rx,0,0\n"),
		"no column for one":             text("time,id,len,D1,D3\n1.5,20A,3,01,03\n"),
		"name stands in place":          text("base hex\n1.0 1 BMS_Status Rx d 0\n"),
		"cut short before":              text(gzipped(goodLine)[:6]),
		"gzip data is damaged":          bytes.NewReader(damaged),
		"limit of 32 MiB":               &wide,
		"more than 3 times":             text(gzipped(gzipped(gzipped(gzipped(goodLine))))),
		iotest.ErrTimeout.Error():       io.MultiReader(text(goodLine), iotest.ErrReader(iotest.ErrTimeout)),
	} {
		if _, _, err := tryAll(r); err == nil || !strings.Contains(err.Error(), want) ||
			strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v, want one line with %q", err, want)
		}
	}
}

func TestNoiseIsTakenForNoFormat(t *testing.T) {
	for seed := range byte(5) {
		if _, err := replay.NewLog(rand.NewChaCha8([32]byte{seed})); err == nil ||
			!strings.Contains(err.Error(), "not a CAN log") {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func TestOpen(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "drive")
	if _, err := replay.Open(path); !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), path+": ") {
		t.Errorf("a missing file: %v", err)
	}
	if _, err := replay.Open(folder); err == nil || !strings.Contains(err.Error(), "folder") {
		t.Errorf("a folder: %v", err)
	}
	content := strings.Repeat(goodLine, 40_000)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	log, err := replay.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	if done, total := log.Progress(); done == 0 || done > total/2 || total != int64(len(content)) {
		t.Errorf("at the start, %d of %d", done, total)
	}
	for err == nil {
		err = log.ReadFrame(new(can.Frame))
	}
	if done, total := log.Progress(); done != total || !errors.Is(err, io.EOF) {
		t.Errorf("at the end, %d of %d: %v", done, total, err)
	}
}

func TestALongLineIsSkipped(t *testing.T) {
	for _, size := range []int{64<<10 + 1, 1 << 20} {
		frames, summary := readText(t, goodLine+strings.Repeat("x", size)+"\r\n"+goodLine+"oops\n")
		if len(frames) != 2 || summary.Skipped != 2 ||
			summary.FirstSkipped != "line 2: longer than the limit of 64 KiB" {
			t.Errorf("%d bytes: %d frames, %+v", size, len(frames), summary)
		}
	}
}

func TestACutArchiveGivesWhatItHolds(t *testing.T) {
	var log strings.Builder
	for i := range 20_000 {
		fmt.Fprintf(&log, "(1.%06d) can0 132#%016X\n", i, i*i)
	}
	want, _ := readText(t, log.String())
	for _, packed := range []string{gzipped(log.String()), zstded(log.String())} {
		got, summary := readText(t, packed[:len(packed)*2/3])
		if len(got) < len(want)/3 || !slices.Equal(got, want[:len(got)]) ||
			!strings.Contains(fmt.Sprint(summary.Warnings), "cut short") {
			t.Errorf("%d frames, %+v", len(got), summary)
		}
		if got, summary = readText(t, packed+"and something else"); len(got) != len(want) ||
			len(summary.Warnings) != 1 {
			t.Errorf("with a tail: %d frames, %+v", len(got), summary)
		}
	}
}

// Every frame that has been written comes out while the pipe is still open.
func TestAPipeIsReadAsItComes(t *testing.T) {
	for name := range samples {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			content := sample(t, name)
			want, _ := readText(t, content)
			r, w := io.Pipe()
			defer w.Close()
			go io.WriteString(w, content) //nolint:errcheck // the reader's side shows any failure
			defer time.AfterFunc(time.Minute, func() { w.CloseWithError(os.ErrDeadlineExceeded) }).Stop()
			start := time.Now()
			log, err := replay.NewLog(r)
			for i := 0; i < len(want) && err == nil; i++ {
				var f can.Frame
				if err = log.ReadFrame(&f); err == nil && f.String() != want[i].String() {
					t.Errorf("frame %d is %v, want %v", i+1, f, want[i])
				}
			}
			if err != nil || time.Since(start) >= time.Minute {
				t.Errorf("the frames were held back: %v", err)
			}
		})
	}
}

// slow gives its text only after longer than a look ahead waits.
type slow struct{ io.Reader }

func (s *slow) Read(p []byte) (int, error) {
	if r, ok := s.Reader.(*strings.Reader); ok && int64(r.Len()) == r.Size() {
		time.Sleep(1200 * time.Millisecond)
	}
	return s.Reader.Read(p)
}

func TestRowsLongAfterTheirHeaderAreStillSurveyed(t *testing.T) {
	t.Parallel()
	frames, _ := readAll(t, io.MultiReader(strings.NewReader("time,id,data\n"),
		&slow{strings.NewReader("1709647629000,20A,09\n")}))
	if got := brief(frames); got != "1709647629.000000 0 20A#09" {
		t.Error(got)
	}
}
