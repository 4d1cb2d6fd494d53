package diag

import (
	"math"
	"time"

	"hvdiag/diag/internal/reading"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

var openingInputs = reading.MaskOf(vocab.ContactorSet, vocab.ContactorPositive, vocab.ContactorNegative, vocab.ContactorRequest, vocab.PackCurrent)

const (
	// statusLag is how long after the contacts part a status sent ten times a second can say so.
	statusLag = 120 * time.Millisecond
	// noCurrent is in amperes: a sensor's offset, with the contactors open.
	noCurrent = 2
)

// openingState follows the moment at which closed contactors open.
type openingState struct {
	closed bool
	// load is the last current over the limit, unless a smaller one has flowed since.
	load reading.Sample
	// watching is set from an opening until it is judged. The reading that showed it is by, at its round.
	watching  bool
	by        vocab.Reading
	round     uint64
	at        time.Duration
	underLoad reading.Sample
	// unasked follows the request while it still says close.
	unasked  streak
	suspect  bool
	evidence reading.Sample
	// paired is set from when both contactors are closed until neither is; alone follows one being open meanwhile.
	paired bool
	alone  streak
}

func (d *diagnosis) judgeOpening() {
	o := &d.contactor.opening
	if d.New(vocab.PackCurrent) {
		d.followLoad()
		if !o.watching && !o.suspect && !o.alone.on && !d.Fresh.Meets(reportedContactorInputs) {
			return
		}
	}
	state, by := d.leastClosed()
	switch {
	case state == "closed":
		o.suspect = o.suspect && !o.watching // one frame is no opening
		o.watching = false
		d.clear(contactorOpenedUnderLoad)
	case o.closed && state != "" && !d.untimed:
		d.beginOpening(state, by)
	case o.watching && d.Samples[o.by].Round > o.round:
		d.confirmOpening()
	}
	o.closed = state == "closed"
	d.judgeDropout()
}

func (d *diagnosis) followLoad() {
	switch o, amperes := &d.contactor.opening, math.Abs(d.Number(vocab.PackCurrent)); {
	case amperes > d.limits.OpenCurrent:
		o.load = d.Samples[vocab.PackCurrent]
	case amperes > noCurrent:
		o.load.State = reading.Unseen
	}
}

// leastClosed is the contactors' state, and the reading that says so. An open pole outweighs a
// closed set only after a second, as it may be told that much later.
func (d *diagnosis) leastClosed() (state string, by vocab.Reading) {
	for _, id := range [...]vocab.Reading{vocab.ContactorPositive, vocab.ContactorNegative} {
		if d.power.closed() && d.Word(id) == "open" && d.Samples[id].At > d.power.since+time.Second {
			return "open", id
		}
	}
	return d.power.set, vocab.ContactorSet
}

func (d *diagnosis) beginOpening(state string, by vocab.Reading) {
	o := &d.contactor.opening
	o.watching, o.by, o.round, o.at, o.underLoad = true, by, d.Samples[by].Round, d.Now, reading.Sample{}
	o.suspect, o.evidence, o.unasked = state == "open", d.Samples[by], streak{}
	if o.load.State == reading.Valid && o.load.Period <= 2*statusLag && d.Now-o.load.At <= statusLag+o.load.Period {
		o.underLoad = o.load
	}
}

// confirmOpening takes a second sample that says the same.
func (d *diagnosis) confirmOpening() {
	o := &d.contactor.opening
	if o.watching = false; o.underLoad.State == reading.Valid {
		d.noteOnce(contactorOpenedUnderLoad, byPhysics, account{evidence: []Evidence{
			{readingOf(vocab.PackCurrent, &o.underLoad, o.underLoad.At), "under " + si.Format(d.limits.OpenCurrent, "A")},
		}})
	}
}

func (d *diagnosis) judgeDropout() {
	o := &d.contactor.opening
	asked := d.Word(vocab.ContactorRequest) == "close"
	// A request to open that is soon followed by another close can fall between two frames.
	o.suspect = o.suspect && asked && (d.power.set != "closing" || d.active(contactorDroppedOut))
	dropped := o.unasked.held(&d.Set, o.suspect, statusLag*2, vocab.ContactorRequest) && !o.watching
	fallen, alone := d.fallenAlone(asked)
	d.note(contactorDroppedOut, testimony(d.alerted(contactorDroppedOut), dropped || alone), facts{}, func() account {
		var a account
		if alone {
			a = a.with(d.evidence(fallen, "closed"), d.evidence(vocab.ContactorRequest, "open, for a contactor to open"))
		} else if dropped {
			a.evidence = []Evidence{{readingOf(o.by, &o.evidence, o.evidence.At), "closed"}}
			a = a.with(d.evidence(vocab.ContactorRequest, "open, for a contactor to open"))
		}
		return a.with(d.alertEvidence(contactorDroppedOut), d.lowVoltageEvidence())
	})
	if e := &d.ledger[contactorDroppedOut.index]; dropped {
		e.first, o.suspect = min(e.first, o.at), !o.closed
	}
}

// fallenAlone returns a contactor that has stayed open, after both were closed, while the other is still held in.
func (d *diagnosis) fallenAlone(asked bool) (fallen vocab.Reading, found bool) {
	o := &d.contactor.opening
	fallen, held := vocab.ContactorPositive, vocab.ContactorNegative
	if d.Word(held) != "closed" {
		fallen, held = held, fallen
	}
	o.paired = d.Word(held) == "closed" && (o.paired || d.Word(fallen) == "closed")
	apart := o.paired && asked && d.Word(fallen) == "open" && !d.untimed
	return fallen, o.alone.held(&d.Set, apart, statusLag*2, fallen, vocab.ContactorRequest)
}
