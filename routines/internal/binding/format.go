package binding

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
)

// Format returns the text of the file, which Parse reads back the same. Each line of the header becomes a comment.
func (f *File) Format(header ...string) []byte {
	var out bytes.Buffer
	line := func(format string, args ...any) { fmt.Fprintf(&out, format+"\n", args...) }
	for _, text := range header {
		line("# %s", text)
	}
	line("version: %d", version)
	if f.Profile != "" {
		line("profile: %q", f.Profile)
	}
	if f.Simulator {
		line("simulator: true")
	}
	line("ecus:")
	for _, ecu := range f.ECUs {
		pad := fmt.Sprintf("0x%02X", ecu.Link.Pad)
		if ecu.Link.Unpadded {
			pad = "none"
		}
		line("  %q: {request: 0x%03X, response: 0x%03X, pad: %s}", ecu.Name, ecu.Link.Send, ecu.Link.Receive, pad)
	}
	line("routines:")
	for _, name := range slices.Sorted(maps.Keys(f.Routines)) {
		line("  %s:", name)
		f.Routines[name].format(line)
	}
	if learnt := f.Learnt; learnt != nil {
		line("learnt:")
		line("  vin: %q", learnt.VIN)
		if learnt.Simulated {
			line("  simulated: true   # so these bytes go to no real ECU")
		}
		line("  firmware:   # by CAN id: the length, and the layouts in use")
		for _, id := range slices.Sorted(maps.Keys(learnt.Firmware)) {
			line("    %q: %q", id, learnt.Firmware[id])
		}
	}
	return out.Bytes()
}

func (r *Routine) format(line func(string, ...any)) {
	usual := r.Steps[0].ECU
	line("    ecu: %q", usual.Name)
	if r.Part != "" {
		line("    part: %q", r.Part)
	}
	for _, list := range []struct {
		key   string
		steps []Step
	}{{"prepare", r.Prepare}, {"steps", r.Steps}, {"stop", r.Stop}} {
		if len(list.steps) > 0 {
			line("    %s:", list.key)
		}
		for _, step := range list.steps {
			fields := step.fields()
			if step.ECU != usual {
				fields = append(fields, fmt.Sprintf("ecu: %q", step.ECU.Name))
			}
			line("      - %s", fields[0])
			for _, field := range fields[1:] {
				line("        %s", field)
			}
		}
	}
}

func (s Step) fields() []string {
	switch {
	case s.Unlock != 0:
		return []string{fmt.Sprintf("unlock: 0x%02X", s.Unlock)}
	case s.Restore != "":
		return []string{fmt.Sprintf("restore: %q", s.Restore)}
	case s.Name != "":
		return []string{fmt.Sprintf("read: 0x%04X", s.Identifier()), fmt.Sprintf("as: %q", s.Name)}
	case s.ChangesSession():
		return []string{fmt.Sprintf("session: 0x%02X", s.Request[1])}
	case s.Expect == nil:
		return []string{fmt.Sprintf(`send: "% X"`, s.Request)}
	}
	return []string{fmt.Sprintf(`send: "% X"`, s.Request), fmt.Sprintf(`expect: "% X"`, s.Expect)}
}
