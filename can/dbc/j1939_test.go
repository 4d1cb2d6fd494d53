package dbc

import "testing"

func TestJ1939MatchesByPGN(t *testing.T) {
	const messages = `VERSION ""
BO_ 2566869246 Charger: 8 X
 SG_ volts : 7|16@0+ (0.1,0) [0|0] "V" X
BO_ 2566869223 SecondCharger: 8 X
BO_ 2550588916 Command: 8 X
BO_ 2566848513 OneMaker: 8 X
BO_ 2566848514 AnotherMaker: 8 X
BO_ 306 Standard: 8 X
`
	const protocol = `BA_ "ProtocolType" "J1939";` + "\n"
	for _, c := range []struct {
		name, attributes string
		id               uint32
		want             string
	}{
		{"another source", protocol, 0x18FF50E5, "Charger"},
		{"another priority", protocol, 0x0CFF50E7, "SecondCharger"},
		{"another destination", protocol, 0x1806E7F4, "Command"},
		{"another group", protocol, 0x18FF51E5, ""},
		{"another page", protocol, 0x19FF50E5, ""},
		{"a third maker", protocol, 0x18FF0003, ""},
		{"a standard id", protocol, 0x133, ""},
		{"no word of J1939", "", 0x18FF50E5, ""},
		{"by default", `BA_DEF_DEF_ "ProtocolType" "J1939";`, 0x18FF50E5, "Charger"},
		{"the default overruled", `BA_DEF_DEF_ "ProtocolType" "J1939";` + "\n" + `BA_ "ProtocolType" "CAN";`,
			0x18FF50E5, ""},
		{"one message", `BA_DEF_ BO_ "VFrameFormat" ENUM "StandardCAN","J1939PG";` + "\n" +
			`BA_ "VFrameFormat" BO_ 2566869246 1;`, 0x18FF50E5, "Charger"},
		{"but one message", protocol + `BA_ "VFrameFormat" BO_ 2550588916 1;`, 0x1806E7F4, ""},
	} {
		d, err := Parse("test.dbc", []byte(messages+c.attributes))
		if err != nil || len(d.Warnings) > 0 {
			t.Fatal(err, d.Warnings)
		}
		got := ""
		if m := d.Find(c.id, true); m != nil {
			got = m.Name
		}
		if got != c.want {
			t.Errorf("%s: %08X is %q, want %q", c.name, c.id, got, c.want)
		}
	}
}
