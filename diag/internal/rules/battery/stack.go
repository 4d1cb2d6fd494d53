package battery

import (
	"fmt"
	"math"
	"slices"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

const (
	// stackTime outlasts the zeros of a controller that is starting or stopping.
	stackTime = time.Second
	// unmeasuredTime does the same where no brick shows that the controller has begun to measure.
	unmeasuredTime = 4 * time.Second
	// soundBrick is in volts: with a brick above it the pack is being measured.
	soundBrick = 2
	// evenSpread is in volts: bricks that are this close can be counted from the pack's voltage.
	evenSpread = 0.03
)

var stackOpen = ofPack(ledger.Kind{
	Code: vocab.BatteryStackOpen, Severity: ledger.Fault, Effect: vocab.EffectNoRestart,
	Causes: vocab.AnyOf{vocab.AreaPyro},
	Title:  "The pack's voltage is far less than its bricks add up to: the stack is open, or its voltage sense is.",
	Steps: []string{
		"Check that the service disconnect, if there is one, is fitted and latched.",
		"Every part of the stack is still live: only someone trained for live work may open the pack.",
		"Measure across the main fuse, each busbar and the pack's terminals. " +
			"If the terminals have full voltage, check the controller's sense wires.",
	},
})

// stack holds the pack's voltage against its bricks, and counts them.
type stack struct {
	// phosphate is set while the count of bricks is that of an iron-phosphate pack.
	phosphate bool
	// dead is a brick that reads near 0 V among sound ones, if hasDead is set.
	dead    brick
	hasDead bool

	short, nearZero rules.Streak
}

// survey is what the bricks' own voltages add up to at present.
type survey struct {
	sum float64
	// count is that of the current bricks. whole is set if they are all there are.
	count int
	whole bool
	// dead is one that reads near 0 V, or has the number 0. believed is set if that needs no second look.
	dead     brick
	believed bool
}

func surveyBricks(c rules.Context) survey {
	s, bricks := survey{whole: len(c.Bricks()) > 0}, c.Bricks()
	for i := range bricks {
		b := &bricks[i]
		switch current := c.Now() <= b.Expires; {
		case current && b.State == reading.Valid:
			s.sum, s.count = s.sum+b.Volts, s.count+1
		case current && b.State == reading.Implausible && b.Volts < soundBrick && (b.Again || b.Polled):
			s.dead, s.believed = brick{volts: b.Volts, number: i + 1}, b.Polled
		default:
			s.whole = false
		}
		s.whole = s.whole && b.Again && !b.Polled
	}
	return s
}

func (s *stack) follow(c rules.Context) {
	bricks := surveyBricks(c)
	s.findDead(c, bricks)
	if c.Profile().Model().Habits.LeastBricks > 0 {
		s.countBricks(c, bricks)
		s.judgeSum(c, bricks)
	}
}

// findDead looks for a brick whose voltage is too near 0 to be a reading. Among sound ones it is no boot value.
func (s *stack) findDead(c rules.Context, bricks survey) {
	dead, found := bricks.dead, bricks.dead.number > 0 && bricks.count > len(c.Bricks())/2
	if lowest := c.Sample(vocab.BrickMin); !found && lowest.State == reading.Implausible && c.Now() <= lowest.Expires {
		dead = reportedBrick(c, vocab.BrickMin, vocab.BrickMinNumber)
		dead.volts = lowest.Number
		found = dead.volts < soundBrick && c.Number(vocab.BrickMax) > soundBrick
		s.dead, s.hasDead = dead, s.nearZero.Held(c, found, stackTime, vocab.BrickMax) || (found && lowest.Polled)
		return
	}
	s.nearZero.Samples(c, found)
	s.dead, s.hasDead = dead, found && (bricks.believed || c.Now()-s.nearZero.Since >= stackTime)
}

// deadAccount describes a brick that reads near 0 V.
func (s *stack) deadAccount(c rules.Context) ledger.Account {
	account := s.dead.account(true)
	if s.dead.number == 0 {
		account.Summary = fmt.Sprintf("It is at %s.", si.Brick(s.dead.volts))
	}
	account.Summary += " So near 0 V among sound bricks, it is shorted or its sense wire is open."
	lowest := rules.Figure{Name: vocab.BrickMin.String(), Label: vocab.BrickMin.Spec().Label, Unit: "V"}
	return account.With(lowest.Evidence(c.Now(), s.dead.volts, "at least "+si.Brick(c.Limits().BrickMin)))
}

// countBricks tells the chemistry by the count of bricks, once the pack's voltage bears that count out.
func (s *stack) countBricks(c rules.Context, bricks survey) {
	pack, lowest, highest := c.Number(vocab.PackVoltage), c.Number(vocab.BrickMin), c.Number(vocab.BrickMax)
	var count int
	switch {
	case bricks.count > 0 && math.Abs(pack-bricks.sum) < soundBrick, bricks.whole && !c.Valid(vocab.PackVoltage):
		count = len(c.Bricks())
	case len(c.Bricks()) == 0 && atRest(c) && highest-lowest < evenSpread && pack > rules.DeadPack:
		count = int(math.Round(2 * pack / (lowest + highest)))
	default:
		return
	}
	s.phosphate = slices.Contains(c.Profile().Model().Habits.PhosphateBricks, count)
}

// brickLimit is the most that a brick of this pack may have.
func (s *stack) brickLimit(c rules.Context) float64 {
	if s.phosphate {
		return min(c.Limits().BrickMax, c.Limits().PhosphateMax)
	}
	return c.Limits().BrickMax
}

func atRest(c rules.Context) bool {
	return math.Abs(c.Number(vocab.PackCurrent)) <= c.Limits().RestCurrent ||
		(!c.Valid(vocab.PackCurrent) && c.Contactors().Open())
}

// hasCells reports a pack that sends no brick's voltage, but is plainly more than a controller on a bench.
func hasCells(c rules.Context) bool {
	return !c.Seen(vocab.BrickMin) && c.Recognised() && (c.Number(vocab.PackSOC) > 0 || c.Contactors().Closed())
}

func (s *stack) judgeSum(c rules.Context, bricks survey) {
	sum := reading.Sample{Number: bricks.sum, AtLeast: !bricks.whole}
	if bricks.count == 0 {
		sum.Number = float64(c.Profile().Model().Habits.LeastBricks) * c.Number(vocab.BrickMin)
	}
	if sum.Number > 0 {
		sum.Number = math.Round(10*sum.Number) / 10
		c.Derive(vocab.BrickSum, sum, time.Second)
	} else {
		c.Withdraw(vocab.BrickSum)
	}

	pack, full, hold := c.Sample(vocab.PackVoltage), c.Number(vocab.BrickSum), stackTime
	if !c.Valid(vocab.BrickSum) && !pack.Polled && hasCells(c) { // even empty bricks add up to this
		full, hold = float64(c.Profile().Model().Habits.LeastBricks)*c.Limits().BrickMin, unmeasuredTime
	}
	// Bricks and pack are not measured together, so under load only a loss that no load could cause counts.
	least := full / 2
	if atRest(c) {
		least = full * (1 - c.Limits().StackRatio)
	}
	short := c.Number(vocab.PackVoltage) < least && !pack.FollowsLink
	c.Note(stackOpen, ledger.Measured.If(s.short.Held(c, short, hold, vocab.PackVoltage)), func() ledger.Account {
		account := ledger.Account{}.With(
			c.Evidence(vocab.PackVoltage, "at least "+si.Format(least, "V")),
			c.Evidence(vocab.BrickSum, "near the pack voltage"))
		if c.Profile().Has(string(vocab.PartPyro)) {
			account.Summary = "The usual cause is the pyro fuse."
			account.Steps = []string{"Suspect the pyro fuse first: it can be open with no alert. " +
				"Never put an ohmmeter on its squib."}
		}
		return account
	})
}
