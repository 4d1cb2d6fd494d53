package vehicle

import (
	"cmp"
	"slices"

	"hvdiag/can"
	"hvdiag/can/dbc"
)

// compiler builds a Model. Only the messages that the spec names become part of it,
// so a DBC file of a whole car costs nothing.
type compiler struct {
	*Model
	spec         *Spec
	definitions  []*dbc.Message
	alertsByName map[string]*Alert
}

// usualSignals is room for the largest built-in profile.
const usualSignals = 2048

// Compile checks a spec against its DBC messages. Errors begin with the line.
func Compile(spec *Spec, definitions []*dbc.Message, monitor bool) (*Model, error) {
	model := &Model{Monitor: monitor, Fallback: spec.Fallback, channels: map[Key]*channel{}}
	c := compiler{model, spec, definitions, map[string]*Alert{}}
	signals := 0
	for _, m := range definitions {
		signals += len(m.Signals)
	}
	c.signals = make([]signal, 0, min(signals, usualSignals))
	steps := []func() error{
		c.addECUs, c.addReplies, c.addMessages, c.addAlerts, c.addLayouts, c.addFingerprints,
		c.addReadings, c.addBricks, c.addControllers, c.addVIN, c.addHabits,
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return nil, err
		}
	}
	for _, m := range c.messages {
		c.finish(m)
	}
	c.unread = map[Key]*dbc.Message{}
	for _, m := range slices.Backward(definitions) {
		if m.J1939 {
			c.byPGN.Add(m.ID)
		}
		same := func(used *message) bool { return used.Message == m }
		if key := keyOf(m.ID, m.Extended); !slices.ContainsFunc(c.messages, same) {
			c.unread[key] = m
		}
	}
	return c.Model, nil
}

// finish notes in a message and its channel what depends on its signals.
func (c *compiler) finish(m *message) {
	if m.channel.moves == nil {
		m.channel.moves = make([]bool, c.sourceCount)
	}
	for i := range m.Signals {
		s := &c.signals[m.first+i]
		m.readings.Merge(s.readings)
		for _, source := range s.sources {
			m.channel.moves[source] = true
		}
	}
	if m.reply == nil && m.Jumps == nil && !m.namesAlerts && !m.bricks && m.MessageSpec.Period > 0 && !m.Event {
		m.bits = usedBits(m.Signals, slices.Min(m.Lengths))
	}
}

func (c *compiler) addMessages() error {
	for _, name := range inOrder(c.spec.Messages) {
		m, err := c.message(name)
		if err != nil {
			return err
		}
		if sum := m.Checksum; sum != nil {
			if !slices.Contains([]string{"crc8", "sum", "xor"}, sum.Kind) {
				return name.Errorf("checksum kind %q: use crc8, sum or xor", sum.Kind)
			}
			if sum.Byte < 0 || sum.Byte >= m.Length {
				return name.Errorf("checksum byte %d: %s has bytes 0 to %d", sum.Byte, m.Name, m.Length-1)
			}
			m.guard = newGuard(sum)
		}
		if err := c.addJumps(m); err != nil {
			return err
		}
		if poll := m.Reply; poll != nil {
			badIDs := poll.Request == 0 || poll.Response == 0 || max(poll.Request, poll.Response) > can.MaxExtendedID
			if badIDs || poll.Every <= 0 {
				return name.Errorf("a reply needs the ids request and response, an identifier, and every (such as 1s)")
			}
			c.Polls = append(c.Polls, *poll)
		}
	}
	return nil
}

// message finds a message by name, and makes it part of the model.
func (c *compiler) message(name Text) (*message, error) {
	if i := slices.IndexFunc(c.messages, func(m *message) bool { return m.Name == name.Value }); i >= 0 {
		return c.messages[i], nil
	}
	if i := slices.IndexFunc(c.definitions, func(m *dbc.Message) bool { return m.Name == name.Value }); i >= 0 {
		return c.add(c.definitions[i]), nil
	}
	var names []string
	for _, reply := range inOrder(c.spec.Replies) {
		names = append(names, reply.Value)
	}
	for _, definition := range c.definitions {
		names = append(names, definition.Name)
	}
	return nil, name.Errorf("the DBC files have no message %q: %s", name.Value, suggest(name.Value, names))
}

func (c *compiler) messagesNamed(names []Text) ([]*message, error) {
	messages := make([]*message, len(names))
	for i, name := range names {
		var err error
		if messages[i], err = c.message(name); err != nil {
			return nil, err
		}
	}
	return messages, nil
}

// add makes a DBC message part of the model.
func (c *compiler) add(definition *dbc.Message) *message {
	var spec MessageSpec
	for name, given := range c.spec.Messages {
		if name.Value == definition.Name {
			spec = given
		}
	}
	key := keyOf(definition.ID, definition.Extended)
	if spec.Reply != nil {
		key = KeyOfID(spec.Reply.Response)
	}
	if c.channel(key) == nil {
		c.route(key, c.newChannel())
		c.channel(key).replies = spec.Reply != nil
	}
	m := c.place(definition, c.channel(key))
	if m.MessageSpec = spec; spec.Reply != nil {
		m.reply = pollReply(spec.Reply)
		return m
	}
	if len(m.Lengths) == 0 {
		m.Lengths = []int{m.Length}
	}
	m.MessageSpec.Period = cmp.Or(spec.Period, definition.Period)
	return m
}

func (c *compiler) newChannel() *channel {
	c.channelCount++
	return &channel{index: c.channelCount - 1}
}

func (c *compiler) route(key Key, to *channel) {
	if c.channels[key] = to; key <= can.MaxStandardID {
		c.standard[key] = to
	}
}

// place puts a message on a channel, and gives each of its signals a slot.
func (c *compiler) place(definition *dbc.Message, on *channel) *message {
	m := &message{Message: definition, index: len(c.messages), channel: on, first: len(c.signals), layout: -1}
	on.messages, c.messages = append(on.messages, m), append(c.messages, m)
	for _, s := range m.Signals {
		added := signal{Signal: s, message: m}
		for raw, label := range s.Labels() {
			if label == "SNA" {
				added.sna = append(added.sna, uint64(raw)&(1<<s.Length-1))
			}
		}
		c.signals = append(c.signals, added)
	}
	return m
}

func (c *compiler) addLayouts() error {
	for index, name := range inOrder(c.spec.Layouts) {
		var cases []layoutCase
		for _, spec := range c.spec.Layouts[name] {
			if spec.When.Value == "" {
				return name.Errorf("each case of a layout needs a condition in when")
			}
			use, err := c.messagesNamed(spec.Use)
			if err != nil {
				return err
			}
			for _, m := range use {
				if m.layout >= 0 && m.layout != index {
					return name.Errorf("%s is chosen by two layouts: keep it in one", m.Name)
				}
				m.layout = index
			}
			when, err := c.expression(spec.When)
			if err != nil {
				return err
			}
			for _, m := range when.reads {
				m.channel.evidence = appendNew(m.channel.evidence, index)
			}
			cases = append(cases, layoutCase{use, when})
		}
		c.layouts = append(c.layouts, cases)
	}
	return nil
}

func (c *compiler) addFingerprints() error {
	for _, spec := range c.spec.Recognise {
		messages, err := c.messagesNamed(spec.Messages)
		if err != nil {
			return err
		}
		when, err := c.expression(spec.When)
		if err != nil {
			return err
		}
		others, err := c.messagesNamed(spec.Any)
		if err != nil {
			return err
		}
		for _, m := range others {
			c.addFingerprint(append(slices.Clip(messages), m), when, spec.Partial)
		}
		if len(others) == 0 && len(messages) > 0 {
			c.addFingerprint(messages, when, spec.Partial)
		}
	}
	return nil
}

func (c *compiler) addFingerprint(messages []*message, when *expression, partial string) {
	match := WholeBus
	for _, m := range messages {
		if m.reply != nil {
			match = PartialBus // broadcasts may yet show more
		}
	}
	if partial != "" {
		match = PartialBus
	}
	if match == WholeBus {
		c.wholeOnCondition = c.wholeOnCondition || when != nil
		for _, m := range messages {
			m.marksWhole = true
		}
	}
	c.fingerprints = append(c.fingerprints, fingerprint{messages, when, partial, match})
}

func (c *compiler) addControllers() error {
	for _, name := range inOrder(c.spec.Controllers) {
		m, err := c.message(c.spec.Controllers[name])
		if err != nil {
			return err
		}
		sends := []*message{m}
		for _, other := range c.messages {
			listed := slices.ContainsFunc(sends, func(m *message) bool { return m.channel == other.channel })
			if m.Sender != "" && other.Sender == m.Sender && !other.Event && other.reply == nil && !listed {
				sends = append(sends, other)
			}
		}
		c.Controllers = append(c.Controllers, Controller{name.Value, m, sends})
	}
	return nil
}

func appendNew[T comparable](list []T, items ...T) []T {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}
