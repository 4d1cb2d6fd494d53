package profile

import (
	"path"
	"testing"
)

// BenchmarkLoadAll is what every start pays before it can recognise a vehicle.
func BenchmarkLoadAll(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		for _, name := range Names() {
			if _, err := parse(name, fileName, func(file string) ([]byte, error) { return embedded.ReadFile(path.Join(builtInFolder, name, file)) }); err != nil {
				b.Fatal(err)
			}
		}
	}
}
