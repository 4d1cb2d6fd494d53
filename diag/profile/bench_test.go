package profile

import "testing"

// BenchmarkLoad is what a source pays once its traffic points to a profile.
func BenchmarkLoad(b *testing.B) {
	for _, name := range Names() {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := parseBuiltIn(name); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
