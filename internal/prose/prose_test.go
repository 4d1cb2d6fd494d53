package prose

import "testing"

func TestWording(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{Thousands(999), "999"},
		{Thousands(1000), "1,000"},
		{Thousands(12003040), "12,003,040"},
		{Count(0, "frame"), "0 frames"},
		{Count(1, "frame"), "1 frame"},
		{Count(14801, "frame"), "14,801 frames"},
		{List(nil), ""},
		{List([]string{"a"}), "a"},
		{List([]string{"a", "b", "c"}), "a, b and c"},
		{Spaced("charge_too_low"), "charge too low"},
		{Capital(""), ""},
		{Capital("no frames"), "No frames"},
		{Capital("écu"), "Écu"},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}
