package can_test

import (
	"fmt"
	"testing"

	"hvdiag/can"
)

func ExampleParse() {
	frame, err := can.Parse("132#1027")
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("id %#x, bytes % X\n", frame.ID, frame.Payload())
	// Output: id 0x132, bytes 10 27
}

func TestParseReadsEachKindOfFrame(t *testing.T) {
	for text, flags := range map[string]can.Flags{
		"132#":                      0,
		"00000132#10":               can.Extended,
		"132#R":                     can.Remote,
		"132#R6":                    can.Remote,
		"132##1AABB":                can.FD | can.BRS,
		"132##2AABB":                can.FD | can.ESI,
		"20000040#0000000000000000": can.Error,
	} {
		f, err := can.Parse(text)
		if err != nil || f.Flags != flags || f.String() != text {
			t.Errorf("Parse(%q) = %v with flags %b, %v; want flags %b", text, f, f.Flags, err, flags)
		}
	}
}

func TestParseRefusesWhatIsNoFrame(t *testing.T) {
	for _, text := range []string{"", "132", "800#", "1#00", "132#1", "132#R9", "132#000000000000000000", "FFFFFFFF#"} {
		if f, err := can.Parse(text); err == nil {
			t.Errorf("Parse(%q) = %v, want an error", text, f)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"132#1027", "00000132#R3", "132##3AA"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		first, err := can.Parse(text)
		if err != nil {
			return
		}
		if again, err := can.Parse(first.String()); err != nil || again != first {
			t.Errorf("%q gave %v, which reads back as %v, %v", text, first, again, err)
		}
	})
}
