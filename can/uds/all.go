package uds

import (
	"context"
	"errors"
	"slices"
	"time"

	"hvdiag/can/isotp"
)

// Answer is what one ECU said to a functional request.
type Answer struct {
	Link  isotp.Config // reaches this ECU alone
	Reply []byte       // positive and whole; nil if there is an error
	Err   error        // a *Refusal, ErrPending, or why the reply did not come whole
}

// RequestAll sends one request to a whole group, and returns an answer for each ECU that gave one,
// in the order in which they came. It ends when nothing has come for the wait, or for longer while
// a reply is pending. No answer at all is no error.
func RequestAll(
	ctx context.Context, bus *isotp.Bus, g isotp.Group, request []byte, wait time.Duration,
) ([]Answer, error) {
	replies, err := bus.Broadcast(ctx, g, request, func(start []byte) bool { return answers(start, request) })
	if err != nil {
		return nil, err
	}
	var all []Answer
	for limit := bus.Now() + pendingLimit; bus.Now() < limit; {
		patience := wait
		if slices.ContainsFunc(all, Answer.pending) {
			patience = max(wait, pendingWait)
		}
		link, reply, err := replies.Next(ctx, patience)
		switch {
		case errors.Is(err, isotp.ErrSilent):
			return all, nil
		case errors.Is(err, isotp.ErrSequence), errors.Is(err, isotp.ErrTimeout), errors.Is(err, isotp.ErrOverflow):
		case err != nil:
			return all, err
		case !answers(reply, request): // its padding looked like the rest of an answer
			continue
		default:
			reply, err = outcome(reply)
		}
		switch i := slices.IndexFunc(all, func(a Answer) bool { return a.Link == link }); {
		case i < 0:
			all = append(all, Answer{link, reply, err})
		case all[i].pending():
			all[i] = Answer{link, reply, err}
		}
	}
	return all, nil
}

func (a Answer) pending() bool { return errors.Is(a.Err, ErrPending) }
