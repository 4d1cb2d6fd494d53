package precharge

import (
	"slices"
	"time"

	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// stepped are the readings whose moves are drawn under a precharge's curve.
var stepped = [...]vocab.Reading{
	vocab.ContactorSet, vocab.ContactorNegative, vocab.ContactorPrecharge, vocab.ContactorPositive, vocab.PCSState,
}

// Step is a reading taking a new word.
type Step struct {
	At      time.Duration
	Reading vocab.Reading
	Word    vocab.Word
}

// moves has the stepped readings as they stand, and a ring of their latest changes.
type moves struct {
	words  [len(stepped)]vocab.Word
	latest [24]Step
	count  int
}

func (m *moves) follow(c rules.Context) {
	for i, id := range stepped {
		if now := c.Word(id); now != m.words[i] && now != "" {
			m.words[i], m.latest[m.count%len(m.latest)] = now, Step{c.Now(), id, now}
			m.count++
		}
	}
}

// since returns the moves from a time on, led by how each part stood then.
func (m *moves) since(start time.Duration) (steps []Step) {
	for i := max(m.count-len(m.latest), 0); i < m.count; i++ {
		step := m.latest[i%len(m.latest)]
		if step.At < start {
			steps = slices.DeleteFunc(steps, func(s Step) bool { return s.Reading == step.Reading })
			step.At = start
		}
		steps = append(steps, step)
	}
	return steps
}
