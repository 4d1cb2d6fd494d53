package vehicle_test

import (
	"math/rand/v2"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/profile"
)

// Frames mostly repeat, and now and then change a bit, or stay away until they are stale.
func TestKeptVerdictsAreThoseWorkedOutAfresh(t *testing.T) {
	for _, name := range []string{"tesla-3y", "tesla-sx", "nissan-leaf", "bmw-i3", "hyundai-kona", "bench"} {
		p, err := profile.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		random := rand.New(rand.NewPCG(1, 2))
		var frames []can.Frame
		for _, m := range p.Messages {
			frames = append(frames, can.Frame{ID: m.ID, Len: uint8(min(m.Length, 8))})
		}
		keeping, forgetting := p.Model().NewDecoder(), p.Model().NewDecoder()
		var got, want reading.Set
		for range 30_000 {
			f := &frames[random.IntN(len(frames))]
			switch chance := random.IntN(1000); {
			case chance < 100:
				f.Data[random.IntN(8)] ^= 1 << random.IntN(8)
			case chance < 110:
				f.Data = [64]byte{}
			case chance < 112:
				got.Now += time.Duration(random.IntN(4000)) * time.Millisecond
			}
			got.Now, got.Frame = got.Now+5*time.Millisecond, got.Frame+1
			want.Now, want.Frame = got.Now, got.Frame
			keeping.Feed(f, &got)
			forgetting.ForgetVerdicts()
			forgetting.Feed(f, &want)
			for id := range want.Fresh.All() {
				if got.Samples[id] != want.Samples[id] {
					t.Fatalf("%s, frame %d: %s is %+v, want %+v", name, got.Frame, id, got.Samples[id], want.Samples[id])
				}
			}
			if got.Fresh != want.Fresh {
				t.Fatalf("%s, frame %d: other readings are fresh", name, got.Frame)
			}
			got.Fresh, want.Fresh = reading.Mask{}, reading.Mask{}
		}
	}
}
