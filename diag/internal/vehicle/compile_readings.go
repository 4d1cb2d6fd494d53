package vehicle

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"hvdiag/diag/internal/reading"
	"hvdiag/internal/vocab"
)

func (c *compiler) addReadings() error {
	for _, name := range inOrder(c.spec.Readings) {
		id, ok := vocab.ReadingNamed(name.Value)
		if !ok || id.Spec().Derived {
			return name.Errorf("a profile cannot give %q: %s", name.Value, suggest(name.Value, givenReadings()))
		}
		if len(c.spec.Readings[name]) == 0 {
			return name.Errorf("%s has no source: write one after it, such as Message.signal", name.Value)
		}
		c.firstSource[id] = c.sourceCount
		for _, spec := range c.spec.Readings[name] {
			s, err := c.source(name, id.Spec(), spec)
			if err != nil {
				return err
			}
			watched := s.inputs
			if s.when != nil {
				watched = slices.Concat(watched, s.when.slots)
			}
			for _, slot := range watched {
				c.signals[slot].readings.Add(id)
				c.signals[slot].sources = appendNew(c.signals[slot].sources, c.sourceCount)
			}
			if s.hold > 0 {
				c.timed[id] = append(c.timed[id], len(c.sources[id]))
			}
			c.sources[id], c.sourceCount = append(c.sources[id], &s), c.sourceCount+1
		}
	}
	return nil
}

func givenReadings() []string {
	var names []string
	for _, spec := range vocab.Readings() {
		if !spec.Derived {
			names = append(names, spec.Name)
		}
	}
	return names
}

func (c *compiler) source(name Text, of *vocab.Spec, spec SourceSpec) (source, error) {
	s := source{
		worded: of.Worded, otherwise: cmp.Or(spec.Is, spec.Else),
		notAvailable: spec.NotAvailable, ceilings: spec.Ceilings, low: of.Min, high: of.Max,
	}
	s.followsLink = spec.FollowsLink
	at := Text{Line: cmp.Or(spec.Value.Line, spec.When.Line, name.Line)}
	mapped := len(spec.States) > 0
	switch {
	case (spec.Is == "") == (spec.Value.Value == ""), spec.Is != "" && mapped:
		return s, at.Errorf("a source of %s needs either a value, perhaps with states, or the word that it is", of.Name)
	case of.Worded && spec.Is == "" && !mapped:
		return s, at.Errorf("%s is a word: map the signal's values with states", of.Name)
	case !of.Worded && (mapped || s.otherwise != ""):
		return s, at.Errorf("%s is a number: give a value, with no states, else or is", of.Name)
	case len(spec.Range) == 2 && spec.Range[0] < spec.Range[1]:
		s.low, s.high = spec.Range[0], spec.Range[1]
	case len(spec.Range) > 0:
		return s, at.Errorf("range takes the lowest and the highest plausible value: [0, 500]")
	}

	var err error
	if s.condition, err = c.condition(at, spec.When, spec.Hold); err != nil {
		return s, err
	}
	if s.value, err = c.expression(spec.Value); err != nil {
		return s, err
	}
	if from := cmp.Or(s.value, s.when); from != nil {
		s.inputs = from.slots
	}
	if len(s.inputs) == 0 {
		return s, at.Errorf("%s would rest on no signal: name one, as Message.signal, in its value or when", of.Name)
	}

	words := []string{s.otherwise}
	for _, key := range inOrder(spec.States) {
		number, err := strconv.ParseFloat(key.Value, 64)
		if err != nil {
			if number, err = s.value.labelled(key.Value); err != nil {
				return s, key.Errorf("%w", err)
			}
		}
		s.states = append(s.states, state{number, spec.States[key]})
		words = append(words, spec.States[key])
	}
	for _, word := range words {
		if word != "" && of.Words != nil && !slices.Contains(of.Words, vocab.Word(word)) {
			choices := strings.Join(vocab.Strings(of.Words), ", ")
			return s, at.Errorf("%s cannot be %q: use one of %s", of.Name, word, choices)
		}
	}
	return s, nil
}

func (c *compiler) condition(at, when Text, hold time.Duration) (condition, error) {
	e, err := c.expression(when)
	switch {
	case err != nil || hold == 0:
		return condition{when: e}, err
	case e == nil || hold < 0:
		return condition{}, at.Errorf("hold takes a time, such as 500ms, for which the condition in when must last")
	}
	c.holds++
	return condition{e, hold, c.holds - 1}, nil
}

func (c *compiler) addBricks() error {
	for _, spec := range c.spec.Bricks {
		badRange := spec.First < 1 || spec.Last < spec.First || spec.Last > reading.MaxBricks
		if badRange || spec.Step < 0 || spec.Step > reading.MaxBricks {
			return spec.Value.Errorf("bricks need first and last, from 1 to %d", reading.MaxBricks)
		}
		valueTree, valueErr := parse(spec.Value)
		whenTree, whenErr := parse(spec.When)
		if err := cmp.Or(valueErr, whenErr); err != nil {
			return err
		}
		for n := spec.First; n <= spec.Last; n += max(spec.Step, 1) {
			value, valueErr := c.numbered(spec.Value, valueTree, strconv.Itoa(n))
			when, whenErr := c.numbered(spec.When, whenTree, strconv.Itoa(n))
			if err := cmp.Or(valueErr, whenErr); err != nil {
				return err
			}
			if value == nil || len(value.slots) != 1 || c.signals[value.slots[0]].brick != nil {
				return spec.Value.Errorf("each brick needs one signal of its own: write {n} for the number in its name")
			}
			s := &c.signals[value.slots[0]]
			s.brick, s.message.bricks = &brick{n, value, when}, true
		}
	}
	return nil
}
