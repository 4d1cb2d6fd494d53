package contactor

import (
	"math"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

const (
	// noCurrent is in amperes: a sensor's offset, with the contactors open.
	noCurrent = 2
	// dropTime is how long a contactor must be open against the request, as the two are told in different frames.
	dropTime = 2 * rules.StatusLag
)

// opening follows the moment at which closed contactors open: whether they were asked to, and what was flowing.
type opening struct {
	closed bool
	// load is the last current over the limit, unless a smaller one has flowed since.
	load reading.Sample

	// The last opening was at a time, and was shown by a sample of a reading.
	at      time.Duration
	shownBy vocab.Reading
	sample  reading.Sample
	// unconfirmed is set until a second sample says the same.
	unconfirmed bool
	// loadThen is the current that it broke, if that was over the limit.
	loadThen reading.Sample
	// maybeUnasked is set while it may have been a drop-out. stillAsked follows the request meanwhile.
	maybeUnasked bool
	stillAsked   rules.Streak

	// bothWereClosed is set from when both contactors are closed until neither is. oneOpen follows that stretch.
	bothWereClosed bool
	oneOpen        rules.Streak
}

func (o *opening) judge(c rules.Context) {
	if c.New(vocab.PackCurrent) {
		o.followLoad(c)
		if !o.unconfirmed && !o.maybeUnasked && !o.oneOpen.On && !c.Fresh().Meets(stateInputs) {
			return
		}
	}
	state, shownBy := leastClosed(c)
	switch {
	case state == vocab.Closed:
		o.maybeUnasked = o.maybeUnasked && !o.unconfirmed // one frame is no opening
		o.unconfirmed = false
		c.Clear(openedUnderLoad)
	case o.closed && state != "" && !c.Clockless():
		o.begin(c, state, shownBy)
	case o.unconfirmed && c.Sample(o.shownBy).Round > o.sample.Round:
		o.confirm(c)
	}
	o.closed = state == vocab.Closed
	o.judgeDropout(c)
}

func (o *opening) followLoad(c rules.Context) {
	switch amperes := math.Abs(c.Number(vocab.PackCurrent)); {
	case amperes > c.Limits().OpenCurrent:
		o.load = *c.Sample(vocab.PackCurrent)
	case amperes > noCurrent:
		o.load.State = reading.Unseen
	}
}

// leastClosed returns the contactors' state, and the reading that says so. One open contactor outweighs a closed
// pair only after a second, as it may be told that much later.
func leastClosed(c rules.Context) (state vocab.Word, shownBy vocab.Reading) {
	contactors := c.Contactors()
	for _, id := range [...]vocab.Reading{vocab.ContactorPositive, vocab.ContactorNegative} {
		if contactors.Closed() && c.Word(id) == vocab.Open && c.Sample(id).At > contactors.Since+time.Second {
			return vocab.Open, id
		}
	}
	return contactors.State, vocab.ContactorSet
}

func (o *opening) begin(c rules.Context, state vocab.Word, shownBy vocab.Reading) {
	o.at, o.shownBy, o.sample, o.unconfirmed = c.Now(), shownBy, *c.Sample(shownBy), true
	o.maybeUnasked, o.stillAsked, o.loadThen = state == vocab.Open, rules.Streak{}, reading.Sample{}
	// Only a current that is sent often, and came just before, can be said to have been broken.
	recent := o.load.Period <= 2*rules.StatusLag && c.Now()-o.load.At <= rules.StatusLag+o.load.Period
	// A log with no times hides its gaps.
	if o.load.State == reading.Valid && recent && !c.Untimed() {
		o.loadThen = o.load
	}
}

func (o *opening) confirm(c rules.Context) {
	if o.unconfirmed = false; o.loadThen.State == reading.Valid {
		evidence := rules.PastEvidence(vocab.PackCurrent, o.loadThen, "under "+si.Format(c.Limits().OpenCurrent, "A"))
		c.NoteAnew(openedUnderLoad, ledger.Measured, ledger.Account{Evidence: evidence})
	}
}

func (o *opening) judgeDropout(c rules.Context) {
	asked := c.Word(vocab.ContactorRequest) == vocab.Close
	// A request to open that is soon followed by another close can fall between two frames.
	o.maybeUnasked = o.maybeUnasked && asked && (c.Contactors().State != vocab.Closing || c.Entry(droppedOut).Active)
	dropped := o.stillAsked.Held(c, o.maybeUnasked, dropTime, vocab.ContactorRequest) && !o.unconfirmed
	fallen, alone := o.fallenAlone(c, asked)
	basis := ledger.Reported.If(c.Alerted(droppedOut)) | ledger.Measured.If(dropped || alone)
	c.Note(droppedOut, basis, func() ledger.Account {
		var account ledger.Account
		switch request := c.Evidence(vocab.ContactorRequest, "open, for a contactor to open"); {
		case alone:
			account = account.With(c.Evidence(fallen, "closed"), request)
		case dropped:
			account = account.With(rules.PastEvidence(o.shownBy, o.sample, "closed"), request)
		}
		return account.With(c.AlertEvidence(droppedOut), rules.LowVoltageEvidence(c))
	})
	if dropped {
		c.Backdate(droppedOut, o.at)
		o.maybeUnasked = !o.closed
	}
}

// fallenAlone returns a contactor that has stayed open, after both were closed, while the other is still held in.
func (o *opening) fallenAlone(c rules.Context, asked bool) (fallen vocab.Reading, found bool) {
	fallen, held := vocab.ContactorPositive, vocab.ContactorNegative
	if c.Word(held) != vocab.Closed {
		fallen, held = held, fallen
	}
	o.bothWereClosed = c.Word(held) == vocab.Closed && (o.bothWereClosed || c.Word(fallen) == vocab.Closed)
	apart := o.bothWereClosed && asked && c.Word(fallen) == vocab.Open && !c.Clockless()
	return fallen, o.oneOpen.Held(c, apart, dropTime, fallen, vocab.ContactorRequest)
}
