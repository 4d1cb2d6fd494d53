package settings

import (
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/spf13/pflag"
	"golang.org/x/text/encoding/unicode"

	"hvdiag/diag/profile"
	"hvdiag/internal/testkit/reference"
)

// load returns the settings of a command that has every flag, under a settings file with that text.
func load(t *testing.T, file string, args ...string) (*Settings, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "config.yaml")
	if err := os.WriteFile(path, []byte(file), 0o666); err != nil {
		t.Fatal(err)
	}
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.String("config", "", "")
	for _, o := range defaults().options() {
		AddFlags(flags, o.name)
	}
	if err := flags.Parse(append(args, "--config", path)); err != nil {
		return nil, err
	}
	return Load(flags)
}

func mustLoad(t *testing.T, file string, args ...string) *Settings {
	t.Helper()
	s, err := load(t, file, args...)
	if err != nil {
		t.Fatal(err)
	}
	s.File = ""
	return s
}

func sample(t testing.TB) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(reference.Root(t), "docs", "config.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r", "")
}

func TestTheSampleHasEverySettingAtItsDefault(t *testing.T) {
	text := sample(t)
	if got := mustLoad(t, text); !reflect.DeepEqual(got, defaults()) {
		t.Errorf("the sample gives %+v, the defaults are %+v", got, defaults())
	}
	for _, o := range defaults().options() {
		if key := "\n" + strings.ReplaceAll(o.name, "-", "_") + ":"; strings.Contains(text, key) == o.flagOnly {
			t.Errorf("the sample is wrong about %s", o.name)
		}
	}
	limits := profile.DefaultLimits()
	if got, want := mustLoad(t, strings.ReplaceAll(text, "\n  # ", "\n  ")).Limits, maps.Collect(limits.All()); !maps.Equal(got, want) {
		t.Errorf("the sample's limits are\n%v, the defaults\n%v", got, want)
	}
	for field := range reflect.TypeOf(limits).Fields() {
		name := field.Tag.Get("yaml")
		if marked := regexp.MustCompile(`# ` + name + `:.*guard`).MatchString(text); marked != (field.Tag.Get("lax") != "") {
			t.Errorf("the sample is wrong about whether a guard rests on %s", name)
		}
	}
}

func TestFlagsComeBeforeVariablesBeforeTheFile(t *testing.T) {
	t.Setenv("HVDIAG_BUS", "2")
	t.Setenv("HVDIAG_HVIL_NODES", "2")
	t.Setenv("HVDIAG_LIMITS_BRICK_MAX_V", "3.7")
	got := mustLoad(t, "bus: 1\nhvil_nodes: 1\nfail-on: warning\nascii: true\nrequire: [hvil]\nprofile: [a, b]\nlimits: {brick_max_v: 4, weld_s: 3}\n",
		"--bus=0", "--ascii=false", "--require=battery,isolation", "--require=precharge")
	want := &Settings{Bus: 0, HVILNodes: 2, FailOn: "warning", Format: "auto", Profiles: []string{"a", "b"},
		Require: []string{"battery", "isolation", "precharge"}, Limits: map[string]float64{"brick_max_v": 3.7, "weld_s": 3}}
	if got.origins = nil; !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestOnlyAFlagLetsHvdiagActOnTheBus(t *testing.T) {
	for _, key := range []string{"allow-write", "allow_write", "ack", "overwrite", "record"} {
		if _, err := load(t, key+": true\n"); err == nil || !strings.Contains(err.Error(), key+" cannot be a setting") {
			t.Errorf("%s in the file gives %v", key, err)
		}
		t.Setenv(variable(key), "true")
	}
	if s := mustLoad(t, ""); s.AllowWrite || s.Ack || s.Overwrite || s.Record != "" || len(s.Warnings) != 4 {
		t.Errorf("the variables give %+v", s)
	}
	if s := mustLoad(t, "", "--allow-write", "--ack"); !s.AllowWrite || !s.Ack {
		t.Errorf("the flags give %+v", s)
	}
}

func TestASettingNeedsItsCommonFlag(t *testing.T) {
	t.Setenv("HVDIAG_DURATION", "5")
	t.Setenv("HVDIAG_CONFIG", os.DevNull)
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.String("duration", "", "a routine's own")
	if err := flags.Parse([]string{"--duration=7"}); err != nil {
		t.Fatal(err)
	}
	if s, err := Load(flags); err != nil || s.Duration != 0 {
		t.Errorf("got %+v, %v; want no duration", s, err)
	}
}

func TestEachMistakeInTheFileIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		"profil: bench":                         `line 1: unknown key "profil": did you mean profile?`,
		"bus: 1\ncolour:":                       `line 2: unknown key "colour": use one of version, limits, profile`,
		"guards: off":                           `unknown key "guards"`,
		"version: 2\nnovel: 1":                  "install a newer hvdiag",
		"version: one":                          "write version: 1",
		"bus: 1\nbus: 2":                        "line 2: bus is also set on line 1",
		"fail_on: fault\nfail-on: warning":      "also set on line 1",
		"bus: first":                            `bus is "first": give a whole number`,
		"bus: [1, 2]":                           "takes a plain value",
		"bitrate: 500":                          "such as 500k",
		"require: [hvil, brakes]":               `require is "brakes": use one of hvil`,
		"brick_max_v: 4":                        "is a limit",
		"limits:\n  brick_max: 4":               `line 2: there is no limit "brick_max": did you mean brick_max_v?`,
		"limits:\n  brick_max_v: 4,2":           "with a decimal point",
		"limits:\n  weld_s: -1":                 "above 0",
		"limits:\n  weld_s: .inf":               "plain number",
		"limits: 5":                             "key: value",
		"bus=1":                                 "key: value",
		"limits:\n\tweld_s: 1":                  "indent with spaces",
		"bus: 1\n---\nbus: 2":                   "remove that line",
		"from: 5\nuntil: 3":                     "is not after",
		"PK\x03\x04\x14\x00\x00\x00\x08":        "UTF-8",
		strings.Repeat("# many\n", maxFileSize): "not a settings file",
	} {
		if _, err := load(t, text); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%.40q gives %v, want one line with %q", text, err, want)
		}
	}
}

func TestTheFileIsReadHoweverItWasSaved(t *testing.T) {
	const text = "# für die Werkstatt\r\nBus: 1\r\n"
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	for _, saved := range []string{text, "\uFEFF" + text, wide, strings.ReplaceAll(text, "ü", "\xFC"), "---\nbus: '1'\n---\n", "bus:\u00a01"} {
		if s := mustLoad(t, saved); s.Bus != 1 {
			t.Errorf("%q gives bus %d", saved, s.Bus)
		}
	}
}

func TestVariables(t *testing.T) {
	for name, want := range map[string]string{
		"HVDIAG_PROFIL": "use HVDIAG_PROFILE", "HVDIAG_WELD_S": "use HVDIAG_LIMITS_WELD_S", "HVDIAG_LIMITS_SPEED": "the limits are",
		"HVDIAG_BUS": `HVDIAG_BUS is "x"`, "HVDIAG_LIMITS_WELD_S": "HVDIAG_LIMITS_WELD_S: limit", "HVDIAG_BIN": "",
	} {
		t.Run(name, func(t *testing.T) {
			t.Setenv(name, "x")
			if _, err := load(t, ""); (err == nil) != (want == "") || (err != nil && !strings.Contains(err.Error(), want)) {
				t.Errorf("got %v, want %q", err, want)
			}
		})
	}
}

func TestAProfileBesideTheFileIsFound(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "van.yaml"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	values, err := parseFile([]byte("profile: [van.yaml, bender-iso175]"), folder)
	if want := filepath.Join(folder, "van.yaml") + ",bender-iso175"; err != nil || values["profile"] != want {
		t.Errorf("got %v, %v; want %s", values, err, want)
	}
}

func TestTimesAndRates(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"30": 30 * time.Second, "0.25": 250 * time.Millisecond, "30s": 30 * time.Second, "2 min": 2 * time.Minute, "500ms": time.Second / 2,
		"1:30": 90 * time.Second, "1:00:00.5": time.Hour + time.Second/2, "24h": 24 * time.Hour,
		"": -1, "-1": -1, "-0:30": -1, "1,5": -1, "NaN": -1, "inf": -1, "1e99": -1, "1:2:3:4": -1, "0": -1,
	} {
		if s, err := load(t, "", "--duration="+text); (err != nil) != (want < 0) || (err == nil && s.Duration != want) {
			t.Errorf("--duration %q gives %+v, %v; want %v", text, s, err, want)
		}
	}
	for text, want := range map[string]int{"500k": 500_000, "500000": 500_000, "1M": 1_000_000, "83.333k": 83_333, "250 kbit/s": 250_000} {
		if got := mustLoad(t, "", "--bitrate", text).Bitrate; got != want {
			t.Errorf("--bitrate %s gives %d", text, got)
		}
	}
	for args, want := range map[string]time.Duration{"--from=2": 0, "--from=2 --duration=3": 5, "--from=2 --duration=3 --until=4": 4, "--duration=3 --until=4": 3} {
		if got := mustLoad(t, "", strings.Fields(args)...).End(); got != want*time.Second {
			t.Errorf("%s ends at %v", args, got)
		}
	}
}

func FuzzParseFile(f *testing.F) {
	for _, seed := range []string{sample(f), "profile: [a, b]\nlimits: {weld_s: 1}", "a: &x [*x]", "- 1", "? [a]\n: b", "---"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		values, _ := parseFile([]byte(text), "")
		for key := range values {
			if o, ok := defaults().option(key); (!ok || o.flagOnly) && key != limitsKey {
				t.Errorf("%q sets %s", text, key)
			}
		}
	})
}

func TestSettingsOfVersion1(t *testing.T) {
	text, err := os.ReadFile(reference.Fixture(t, "settings-1.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	if s := mustLoad(t, string(text)); !s.ASCII || s.Limits["weld_s"] != 4 {
		t.Errorf("the fixture gives %+v", s)
	}
}
