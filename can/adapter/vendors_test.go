package adapter

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"hvdiag/can"
	"hvdiag/internal/testkit/fake"
)

// library is the network of a rig that is behind a fake vendor library.
const library = "library"

// vendor is one of the libraries that .ci/windows and .ci/macos build and install.
type vendor struct {
	name, source, variable, listed string
	can                            int
}

func vendors() []vendor {
	all := []vendor{
		{"PEAK", "pcan:1", "FAKE_PCAN", "PEAK PCAN-USB", everything | hearsRemote},
		{"Kvaser", "kvaser:0", "FAKE_KVASER", "Kvaser Leaf Pro HS v2", everything | hearsRemote},
		{"candleLight", "gsusb:0", "FAKE_GSUSB", "candleLight", everything | hearsRemote},
		{"J2534 64-bit", "j2534:wide-pass-thru", "FAKE_J2534_64", "Wide Pass-Thru", acknowledges | transmits},
		{"J2534 32-bit", "j2534:narrow-pass-thru", "FAKE_J2534_32", "Narrow Pass-Thru", acknowledges | transmits},
	}
	switch {
	case fake.Libraries == "":
		return nil
	case runtime.GOOS != "windows":
		return all[:1]
	}
	return all
}

func vendorRigs() (found []rig) {
	for _, v := range vendors() {
		found = append(found, rig{"vendor " + v.name, v.source, library, v.can, func() fake.Firmware { return v.hardware("") }})
	}
	return found
}

func (v vendor) hardware(model string) *fake.Hardware {
	return &fake.Hardware{Variable: v.variable, Model: model}
}

// eachVendor runs a test with a model behind each library whose source starts with one of the kinds, or all.
func eachVendor(t *testing.T, model string, test func(bench, vendor, *fake.Hardware), kinds ...string) {
	tests := map[string]func(*testing.T){}
	for _, v := range vendors() {
		if kind, _, _ := strings.Cut(v.source, ":"); kinds == nil || slices.Contains(kinds, kind) {
			tests["vendor "+v.name] = func(t *testing.T) {
				h := v.hardware(model)
				test(plug(t, v.source, library, h), v, h)
			}
		}
	}
	if len(tests) == 0 {
		t.Skip("it needs the fake libraries of .ci/windows")
	}
	together(t, tests)
}

func (b bench) listed() (found []Port) {
	p, _, _ := cutProtocol(b.source)
	ports, err := p.driven()
	if err != nil {
		b.t.Fatal(err)
	}
	return ports
}

func TestVendorIsListedWithoutBeingDisturbed(t *testing.T) {
	eachVendor(t, "", func(b bench, v vendor, _ *fake.Hardware) {
		isOurs := func(p Port) bool { return p.Source == v.source && strings.Contains(p.Description, v.listed) }
		want := 1 + strings.Count(v.source, "j2534")
		if ports := b.listed(); len(ports) != want || !slices.ContainsFunc(ports, isOurs) || b.Board().Open {
			b.t.Errorf("it lists %q, and is on the bus: %v", ports, b.Board().Open)
		}
		l := b.listen(Options{})
		b.listed()
		if f := b.passes(l, "132#1027"); f.Lost != 0 {
			b.t.Errorf("listing lost %d frames", f.Lost)
		}
	})
}

func TestVendorNeverAcknowledgesOnTheWayToSilence(t *testing.T) {
	eachVendor(t, "", func(b bench, _ vendor, h *fake.Hardware) {
		b.listen(Options{}).Close()
		b.With(func(board *fake.Board) {
			if h.EverActive || board.Open {
				b.t.Errorf("it was active: %v; it is left on the bus: %v", h.EverActive, board.Open)
			}
		})
	}, "pcan", "kvaser", "gsusb")
}

func TestVendorThatCannotBeSilentSaysSo(t *testing.T) {
	eachVendor(t, "loud", func(b bench, _ vendor, _ *fake.Hardware) {
		l := b.listen(Options{})
		b.passes(l, "132#1027")
		if s := l.Status(); s.Mode != "acknowledging" || !strings.Contains(s.Notice, "acknowledges") || !b.Board().Active {
			b.t.Errorf("%+v", s)
		}
	}, "pcan", "kvaser", "gsusb")
}

func TestVendorCountsOverruns(t *testing.T) {
	eachVendor(t, "", func(b bench, _ vendor, _ *fake.Hardware) {
		l := b.listen(Options{})
		for round := range uint64(2) {
			b.Print("< overrun >")
			if f := b.passes(l, "132#1027"); f.Lost != 1 || l.Status().Lost != round+1 {
				b.t.Errorf("%d lost before the frame, %d in all", f.Lost, l.Status().Lost)
			}
			if f := b.passes(l, "20A#36"); f.Lost != 0 {
				b.t.Errorf("%d lost with no overrun", f.Lost)
			}
		}
		awaitTrouble(b.t, l, "loses frames")
	})
}

// The library takes the burst in one piece, so every pending read ends, and the firmware drops the rest.
func TestVendorCountsWhatCandleLightDropsUntold(t *testing.T) {
	eachVendor(t, "loud", func(b bench, _ vendor, _ *fake.Hardware) {
		l := b.listen(Options{})
		b.Print(strings.Repeat("< frame 132 1.0 10 >", 1000))
		eventually(b.t, "the loss", func() bool { return l.Status().Lost > 0 })
	}, "gsusb")
}

func TestVendorKeepsTheAdaptersSpacing(t *testing.T) {
	eachVendor(t, "", func(b bench, _ vendor, _ *fake.Hardware) {
		l := b.listen(Options{})
		b.Print("< frame 132 4294.967000 01 >< frame 132 4294.967250 02 >< frame 132 4294.987250 03 >") // across 2^32 µs
		first, second, third := expect(b.t, l, "132#01"), expect(b.t, l, "132#02"), expect(b.t, l, "132#03")
		if (second.Time-first.Time).Microseconds() != 250 || (third.Time-second.Time).Milliseconds() != 20 {
			b.t.Errorf("they are %v and %v apart", second.Time-first.Time, third.Time-second.Time)
		}
	})
}

func TestVendorNamesBusErrorsAndRecoversFromBusOff(t *testing.T) {
	eachVendor(t, "", func(b bench, _ vendor, _ *fake.Hardware) {
		c := b.connect(Options{})
		b.Print("< garbled >")
		awaitTrouble(b.t, &c.Listener, "wrong bit rate")
		b.Print("< busoff >")
		eventually(b.t, "it start anew", func() bool { s := c.Status(); return s.Lost == 1 && s.Connected })
		b.passes(c, "132#1027")
	}, "pcan", "kvaser", "gsusb")
}

func TestVendorDropsAFrameThatNobodyAcknowledges(t *testing.T) {
	eachVendor(t, "alone", func(b bench, _ vendor, _ *fake.Hardware) {
		c := b.connect(Options{})
		refused(b.t, c.WriteFrame(frame(b.t, "602#01")), "acknowledges", "wake the vehicle")
		refused(b.t, c.WriteFrame(&can.Frame{Flags: can.FD, Len: 12}), "classic")
		if c.Close(); len(b.Board().Sent) != 0 {
			b.t.Errorf("it sent %v", b.Board().Sent)
		}
	}, "kvaser", "j2534")
}

func TestVendorRefusalsNameTheCure(t *testing.T) {
	eachVendor(t, "busy", func(b bench, _ vendor, _ *fake.Hardware) {
		_, err := Listen(b.source, Options{})
		refused(b.t, err, b.source, "in use")
		b.Unplug()
		eventually(b.t, "it gone", func() bool {
			_, err = Listen(b.source, Options{})
			return err != nil && strings.Contains(err.Error(), "plug it in,")
		})
	})
}

func TestVendorRefusesABitRateThatItLacks(t *testing.T) {
	eachVendor(t, "", func(b bench, _ vendor, _ *fake.Hardware) {
		_, err := Listen(b.source, Options{Bitrate: 777_777})
		refused(b.t, err, "--bitrate", "500000")
		b.passes(b.listen(Options{}), "132#1027") // the failure has left nothing open
	})
}

func TestVendorTakesNoOtherAdapterForTheOneThatLeft(t *testing.T) {
	eachVendor(t, "", func(b bench, _ vendor, h *fake.Hardware) {
		l := b.listen(Options{})
		b.Unplug()
		b.With(func(*fake.Board) { h.Model = "other" })
		b.Plug()
		awaitTrouble(b.t, l, "no such Kvaser adapter")
		if len(b.listed()) != 1 || b.Board().Open {
			b.t.Errorf("it lists %q, and is on the bus: %v", b.listed(), b.Board().Open)
		}
	}, "kvaser")
}

func TestVendorDriverMayCrashOrHangInItsHelper(t *testing.T) {
	eachVendor(t, "", func(b bench, v vendor, _ *fake.Hardware) {
		if v.variable != "FAKE_J2534_32" {
			return
		}
		l := b.listen(Options{})
		for before, mishap := range []string{"< crash >", "< hang >"} {
			b.Print(mishap)
			eventually(b.t, "it start anew", func() bool { s := l.Status(); return s.Lost > uint64(before) && s.Connected })
			b.passes(l, "132#1027")
		}
	}, "j2534")
}

// It runs alone, since it counts the allocations of the whole process.
func TestVendorFramesCostNoAllocation(t *testing.T) {
	if runtime.GOOS != "windows" || vendors() == nil {
		t.Skip("it needs the fake libraries of .ci/windows")
	}
	const frames = 400
	for _, v := range vendors() {
		t.Run("vendor "+v.name, func(t *testing.T) {
			b := plug(t, v.source, library, v.hardware(""))
			l, burst := b.listen(Options{}), strings.Repeat("< frame 132 1.0 1027 >", frames)
			var f can.Frame
			n := testing.AllocsPerRun(1, func() {
				b.Print(burst)
				for read := 0; read < frames && l.Status().Lost == 0; {
					if l.ReadFrame(&f) == nil {
						read++
					}
				}
			})
			if n > frames/10 || l.Status().Lost != 0 {
				t.Errorf("%v allocations for %d frames, of which %d were lost", n, frames, l.Status().Lost)
			}
		})
	}
}

func TestVendorLibraryForMacOSMustBeThereAndRecent(t *testing.T) {
	if runtime.GOOS == "windows" || vendors() == nil {
		t.Skip("it needs the fake library of .ci/macos")
	}
	link := filepath.Join(fake.Libraries, "libPCBUSB.dylib")
	recent, err := filepath.EvalSymlinks(link)
	old := filepath.Join(fake.Libraries, "libPCBUSB.0.8.1.dylib")
	if err != nil || os.Link(recent, old) != nil || os.Remove(link) != nil {
		t.Fatal("cannot change the library", err)
	}
	defer func() { _, _, _ = os.Remove(old), os.Remove(link), os.Symlink(recent, link) }()
	_, err = Listen("pcan:1", Options{})
	refused(t, err, "install MacCAN's PCBUSB")
	_ = os.Symlink(old, link) // a failure shows in the message
	_, err = Listen("pcan:1", Options{})
	refused(t, err, "too old", "0.9 or later")
}

func TestVendorSourcesOnLinuxSayWhatToUse(t *testing.T) {
	if runtime.GOOS != "linux" || vendors() != nil {
		t.Skip("this build loads libraries")
	}
	for source, cure := range map[string]string{
		"pcan:1": "socketcan:can0", "kvaser:0": "socketcan:can0", "gsusb:0": "socketcan:can0", "j2534:OpenPort 2.0": "OBDLink",
		"pcan:": "pcan:1", "kvaser:-1": "kvaser:0", "gsusb://host": "gsusb:0", "j2534: ": "j2534:NAME",
	} {
		_, err := Listen(source, Options{})
		refused(t, err, source, cure)
	}
}
