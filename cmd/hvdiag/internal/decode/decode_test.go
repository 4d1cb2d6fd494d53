package decode

import (
	"bufio"
	stdcsv "encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/can/dbc"
	"hvdiag/diag"
	"hvdiag/internal/testkit/reference"
	"hvdiag/replay"
)

const example = `BO_ 496 Example: 3 N
 SG_ Enable : 0|1@1+ (1,0) [0|1] "" N
 SG_ Temperature : 8|16@1- (0.1,0) [0|0] "degC" N
BO_ 2147483649 Floats: 8 N
 SG_ A : 0|32@1- (1,0) [0|0] "" N
 SG_ B : 32|32@1- (1,0) [0|0] "" N
VAL_ 496 Enable 1 "On";
SIG_VALTYPE_ 2147483649 A : 1;
SIG_VALTYPE_ 2147483649 B : 1;
`

func load(t testing.TB, texts ...string) *Files {
	t.Helper()
	var paths []string
	for _, text := range texts {
		paths = append(paths, filepath.Join(t.TempDir(), "test.dbc"))
		if err := os.WriteFile(paths[len(paths)-1], []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	files, err := LoadFiles(paths)
	if err != nil {
		t.Fatal(err)
	}
	return files
}

type readerFunc func(*can.Frame) error

func (r readerFunc) ReadFrame(f *can.Frame) error { return r(f) }

// script gives frames half a second apart. An empty text is a quiet moment.
func script(texts ...string) readerFunc {
	at := time.Hour
	return func(f *can.Frame) (err error) {
		if len(texts) == 0 {
			return io.EOF
		}
		if err = can.ErrQuiet; texts[0] != "" {
			*f, err = can.Parse(texts[0])
		}
		f.Time, at, texts = at, at+time.Second/2, texts[1:]
		return err
	}
}

func decoded(t testing.TB, source can.Reader, catalogue Catalogue, format string, filter ...string) string {
	t.Helper()
	var out strings.Builder
	printer := NewPrinter(&out, format, filter)
	_, err := Run(source, false, catalogue, printer)
	if err := errors.Join(err, printer.Close()); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestFormats(t *testing.T) {
	for format, want := range map[string]string{
		"text": `   0.500000  can0  1F0  Example  Enable=1 (On)  Temperature=252.6 degC
   1.000000  can0  1F0  Example  Enable=0  Temperature=-0.1 degC
   1.500000  can0  1F0  Example  Enable=0
   3.000000  can0  00000001  Floats  A=NaN  B=-Inf
`,
		"jsonl": `{"time_s":0.5,"bus":0,"id":"1F0","message":"Example","signals":{"Enable":1,"Temperature":252.6},"labels":{"Enable":"On"}}
{"time_s":1,"bus":0,"id":"1F0","message":"Example","signals":{"Enable":0,"Temperature":-0.1},"labels":{}}
{"time_s":1.5,"bus":0,"id":"1F0","message":"Example","signals":{"Enable":0},"labels":{}}
{"time_s":3,"bus":0,"id":"00000001","message":"Floats","signals":{"A":null,"B":null},"labels":{}}
`,
		"csv": `time_s,bus,id,message,signal,value,unit,label
0.5,0,0x1F0,Example,Enable,1,,On
0.5,0,0x1F0,Example,Temperature,252.6,degC,
1,0,0x1F0,Example,Enable,0,,
1,0,0x1F0,Example,Temperature,-0.1,degC,
1.5,0,0x1F0,Example,Enable,0,,
3,0,0x00000001,Floats,A,NaN,,
3,0,0x00000001,Floats,B,'-Inf,,
`,
	} {
		source := script("", "1F0#01DE09", "1F0#00FFFF", "1F0#00FF", "1F0#R3", "001#00", "00000001#0000C07F000080FF")
		if got := decoded(t, source, load(t, example), format); got != want {
			t.Errorf("%s:\n%swant:\n%s", format, got, want)
		}
	}
}

func TestNoTimeIsInvented(t *testing.T) {
	for format, want := range map[string]string{"text": "          -  can0", "jsonl": `{"time_s":null,`,
		"csv": "\n,0,0x1F0"} {
		timed := script("1F0#01")
		source := readerFunc(func(f *can.Frame) error { err := timed(f); f.Flags |= can.Untimed; return err })
		if got := decoded(t, source, load(t, example), format); !strings.Contains(got, want) {
			t.Errorf("%s: %q, want %q in it", format, got, want)
		}
	}
}

func TestHostileTextStaysText(t *testing.T) {
	const label = "\x1b[2J\u009b\u202e\U000E0001\"a\\b\",\n;=1+1 é"
	files := load(t, "BO_ 1 =cmd|x: 1 N\n SG_ @S\x7f : 0|8@1- (1,0) [0|0] \" +1\" N\nBO_ 2 M: 1 N\n SG_ -S : "+
		"0|8@1- (1,0) [0|0] \" +1\" N\n"+
		`VAL_ 2 -S -1 "`+strings.ReplaceAll(label, `"`, `\"`)+`";`)
	outputs := map[string]string{}
	for format := range formats {
		outputs[format] = decoded(t, script("001#FF", "002#FF"), files, format)
		if strings.ContainsAny(outputs[format], "\x1b\x7f\u009b\u202e\U000E0001") {
			t.Errorf("%s has control characters: %q", format, outputs[format])
		}
	}
	var line struct{ Labels map[string]string }
	if err := json.Unmarshal([]byte(strings.Split(outputs["jsonl"], "\n")[1]), &line); err != nil ||
		line.Labels["-S"] != label {
		t.Errorf("the label came back as %q: %v", line.Labels, err)
	}
	rows, err := stdcsv.NewReader(strings.NewReader(outputs["csv"])).ReadAll()
	if err != nil || len(rows) != 3 {
		t.Fatalf("%d rows: %v", len(rows), err)
	}
	want := []string{"'=cmd|x", `'@S\x7f`, "-1", " '+1", ""}
	if !slices.Equal(rows[1][3:], want) || rows[2][4] != "'-S" || !strings.HasSuffix(rows[2][7], ";'=1+1 é") {
		t.Errorf("rows: %q", rows[1:])
	}
}

func TestFilter(t *testing.T) {
	files := load(t, example)
	for pattern, want := range map[string]string{
		"temp*": "Example  Temperature=0 degC\n", "Example.E?able": "Example  Enable=0\n", "[ab]": "Floats  A=0  B=0\n",
	} {
		got := decoded(t, script("1F0#000000", "00000001#0000000000000000"), files, "text", pattern)
		if !strings.HasSuffix(got, want) || strings.Count(got, "\n") != 1 ||
			len(Filter{pattern}.IDs(files.Messages)) != 1 {
			t.Errorf("%s gives %q, want %q", pattern, got, want)
		}
	}
	for pattern, want := range map[string]string{"temp": "finds Temperature", "Floats": "'Floats.*'",
		"[a": "not closed", "x": "use *"} {
		if err := (Filter{"A", pattern}).Check(files.Messages); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", pattern, err, want)
		}
	}
}

func TestJ1939MatchesByPGN(t *testing.T) {
	files := load(t, "BO_ 2566869246 Charger: 8 X\n SG_ volts : 7|16@0+ (0.1,0) [0|0] \"V\" X\n"+
		"BA_ \"ProtocolType\" \"J1939\";\n")
	got := decoded(t, script("18FF50E5#0E1000140000", "18FF51E5#0E1000140000"), files, "jsonl")
	if strings.Count(got, "\n") != 1 || !strings.Contains(got,
		`"id":"18FF50E5","message":"Charger","signals":{"volts":360`) {
		t.Error(got)
	}
	if ids := Filter(nil).IDs(files.Messages); ids != nil {
		t.Errorf("an adapter would pass only %X", ids)
	}
}

func TestLaterFileHolds(t *testing.T) {
	files := load(t, example, "BO_ 496 Other: 1 N\n SG_ X : 0|8@1+ (1,0)")
	if got := decoded(t, script("1F0#07"), files, "text"); !strings.HasSuffix(got, "Other  X=7\n") ||
		len(files.Messages) != 2 || len(files.Warnings) != 1 {
		t.Errorf("%q, with %d messages and warnings %q", got, len(files.Messages), files.Warnings)
	}
}

// slowLearner knows one more of its definitions after each frame with the id 2.
type slowLearner struct {
	messages []*dbc.Message
	known    int
}

func (l *slowLearner) Feed(f *can.Frame) {
	if f.ID == 2 {
		l.known++
	}
}

func (l *slowLearner) Advance(time.Duration) {}

func (l *slowLearner) Layouts(f *can.Frame) []*dbc.Message {
	if f.ID != 1 {
		return nil
	}
	return l.messages[:l.known]
}

func newSlowLearner(t *testing.T) *slowLearner {
	return &slowLearner{messages: load(t, "BO_ 1 First: 2 N\n SG_ A : 0|8@1+ (1,0)\nBO_ 2 Second: 2 N\n SG_ A : "+
		"0|8@1+ (1,0)\n SG_ B : 8|8@1+ (1,0)").Messages}
}

func TestEarlyFramesGainFromWhatIsLearnt(t *testing.T) {
	source := script("001#0102", "", "", "", "", "", "002#", "001#0304", "002#", "", "", "", "001#0506")
	want := `   0.000000  can0  001  First  A=1  B=2
   3.500000  can0  001  First  A=3  B=4
   6.000000  can0  001  First  A=5  B=6
`
	if got := decoded(t, source, newSlowLearner(t), "text"); got != want {
		t.Errorf("got:\n%swant:\n%s", got, want)
	}
}

func TestBacklogIsBounded(t *testing.T) {
	source := script(append(slices.Repeat([]string{"001#01"}, 2*maxHeld), "002#")...)
	if lines := strings.Count(decoded(t, source, newSlowLearner(t), "text"), "\n"); lines < maxHeld/2 ||
		lines > maxHeld {
		t.Errorf("%d frames were held", lines)
	}
}

func TestLineAppearsWhileTheSourceBlocks(t *testing.T) {
	for _, catalogue := range []Catalogue{load(t, "BO_ 1 First: 1 N\n SG_ A : 0|8@1+ (1,0)"), newSlowLearner(t)} {
		r, w := io.Pipe()
		frames, line := script("002#", "001#07"), ""
		source := readerFunc(func(f *can.Frame) error {
			err := frames(f)
			if err != nil {
				defer time.AfterFunc(time.Minute, func() { r.Close() }).Stop()
				line, _ = bufio.NewReader(r).ReadString('\n')
			}
			return err
		})
		printer := NewPrinter(w, "text", nil)
		_, err := Run(source, true, catalogue, printer)
		if err := errors.Join(err, printer.Close()); err != nil || !strings.HasSuffix(line, "A=7\n") {
			t.Errorf("%T: %q, %v", catalogue, line, err)
		}
	}
}

func TestEndlessSourceEndsWithItsPipe(t *testing.T) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer w.Close()
	r.Close()
	printer := NewPrinter(w, "jsonl", nil)
	_, err = Run(readerFunc(func(f *can.Frame) error { f.ID = 0x1F0; return nil }), true, load(t, example), printer)
	if closing := printer.Close(); !ClosedPipe(err) || !ClosedPipe(closing) {
		t.Errorf("%v, and on closing %v", err, closing)
	}
}

func readCapture(t testing.TB, name string) (frames []can.Frame) {
	log, err := replay.Open(reference.Path(t, "captures/"+name))
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	for f := (can.Frame{}); log.ReadFrame(&f) == nil; {
		frames = append(frames, f)
	}
	return frames
}

func realCapture(t testing.TB) ([]can.Frame, *Files) {
	files, err := LoadFiles([]string{reference.Path(t, "corpus/model3dbc/Model3CAN.dbc")})
	if err != nil {
		t.Fatal(err)
	}
	return readCapture(t, "tesla/vehicle-bus.csv"), files
}

func repeated(frames []can.Frame, count int) readerFunc {
	i := 0
	return func(f *can.Frame) error {
		if i == count {
			return io.EOF
		}
		*f, i = frames[i%len(frames)], i+1
		return nil
	}
}

// What a Printer remembers of earlier frames must never show.
func TestRealCaptureAgreesWithEachFrameAlone(t *testing.T) {
	frames, files := realCapture(t)
	lines := json.NewDecoder(strings.NewReader(decoded(t, repeated(frames, len(frames)), files, "jsonl")))
	for _, f := range frames {
		for _, m := range files.Layouts(&f) {
			var got struct {
				Signals map[string]float64
				Labels  map[string]string
			}
			if err := lines.Decode(&got); err != nil {
				t.Fatal(err)
			}
			signals, labels := map[string]float64{}, map[string]string{}
			for _, v := range m.Decode(nil, f.Payload()) {
				s := m.Signals[v.Index]
				if signals[s.Name] = v.Physical; s.Label(v.Raw) != "" {
					labels[s.Name] = s.Label(v.Raw)
				}
			}
			if want := fmt.Sprint(signals, labels); fmt.Sprint(got.Signals, got.Labels) != want {
				t.Fatalf("%v: %v, want %s", f, got, want)
			}
		}
	}
}

func BenchmarkRun(b *testing.B) {
	frames, files := realCapture(b)
	for format := range formats {
		b.Run(format, func(b *testing.B) {
			b.ReportAllocs()
			printer := NewPrinter(io.Discard, format, nil)
			_, err := Run(repeated(frames, b.N), false, files, printer)
			if err := errors.Join(err, printer.Close()); err != nil {
				b.Fatal(err)
			}
		})
	}
}

// Frames decoded as they come must say all that an engine would that has seen the whole capture.
func TestEngineLearnsInTime(t *testing.T) {
	for _, name := range []string{"vehicle-bus.csv", "hv-bus-parked.csv", "controller-on-bench.csv",
		"scanmytesla-charging.txt"} {
		frames := readCapture(t, "tesla/"+name)
		engine, err := diag.New(diag.Options{})
		if err != nil {
			t.Fatal(err)
		}
		got := decoded(t, repeated(frames, len(frames)), engine, "csv")
		want := decoded(t, repeated(frames, len(frames)), struct{ Catalogue }{engine}, "csv")
		if a, b := strings.Count(got, "\n"), strings.Count(want, "\n"); got != want || a < 1000 {
			t.Errorf("%s: %d values, and with hindsight %d", name, a, b)
		}
	}
}
