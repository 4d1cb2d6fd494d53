package vehicle

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"hvdiag/diag/internal/catalogue"
)

// alertName keeps a name fit for a finding's code.
var alertName = regexp.MustCompile(`^\w+$`)

// mostPageBits bounds how many alerts a matrix can raise.
const mostPageBits = 4

func (c *compiler) addAlerts() error {
	spec := &c.spec.Alerts
	named, err := c.messagesNamed(spec.Messages)
	if err != nil {
		return err
	}
	for _, m := range named {
		m.namesAlerts = true
		c.nameAlerts(m)
	}
	for i := range spec.Numbered {
		if err := c.addFamily(&spec.Numbered[i]); err != nil {
			return err
		}
	}
	for _, flag := range spec.Flags {
		if err := c.addFlag(flag); err != nil {
			return err
		}
	}
	if c.later.when, err = c.expression(spec.Later.When); err != nil {
		return err
	}
	return c.rankAlerts()
}

// alert returns the alert of that name, and adds it if it is new.
func (c *compiler) alert(name string) *Alert {
	if c.alertsByName[name] == nil {
		c.alertsByName[name] = &Alert{Name: name}
		c.Alerts = append(c.Alerts, c.alertsByName[name])
	}
	return c.alertsByName[name]
}

// nameAlerts makes an alert of each of a message's signals of one bit.
func (c *compiler) nameAlerts(m *message) {
	for i, s := range m.Signals {
		if s.Length == 1 && !s.Multiplexer {
			c.signals[m.first+i].alert = c.alert(s.Name)
		}
	}
}

func (c *compiler) addFamily(spec *FamilySpec) error {
	if !alertName.MatchString(spec.Prefix.Value) {
		return spec.Prefix.Errorf("numbered alerts need a prefix of letters, digits and _, such as BMS_a")
	}
	f := &family{prefix: spec.Prefix.Value, part: spec.Part, alerts: map[int]*Alert{}}
	for _, ms := range spec.Matrices {
		m, err := c.message(ms.Message)
		if err != nil {
			return err
		}
		m.matrix = &matrix{family: f, first: cmp.Or(ms.First, 1)}
		for _, s := range m.Signals {
			if s.Multiplexer {
				m.matrix.pageBits = s.Length
			}
		}
		if len(m.Signals) == 0 || m.Length > 8 || m.matrix.pageBits > mostPageBits || ms.First < 0 {
			return ms.Message.Errorf("a matrix needs a signal, at most 8 bytes, a page of at most %d bits, "+
				"and a first number above 0", mostPageBits)
		}
		c.nameAlerts(m)
	}
	if spec.Log.Message.Value == "" {
		return nil
	}
	m, err := c.message(spec.Log.Message)
	if err != nil {
		return err
	}
	if bits := spec.Log.NumberBits; bits < 1 || bits > logSetBit || !slices.Equal(m.Lengths, []int{8}) {
		return spec.Log.Message.Errorf("a log needs 8 bytes, and number_bits from 1 to %d", logSetBit)
	}
	m.log = &alertLog{f, spec.Log.NumberBits, spec.Log.Raises}
	return nil
}

func (c *compiler) addFlag(spec FlagSpec) error {
	when, err := c.condition(spec.When, spec.When, spec.Hold)
	if err != nil {
		return err
	}
	if when.when == nil || len(when.when.slots) == 0 || !alertName.MatchString(spec.Name) {
		return spec.When.Errorf("the flag %q needs a name of letters, digits and _, "+
			"and a condition on a signal in when",
			spec.Name)
	}
	for _, m := range when.when.reads {
		m.channel.flags = appendNew(m.channel.flags, len(c.flags))
	}
	c.flags = append(c.flags, flag{when, c.alert(spec.Name)})
	return nil
}

func (c *compiler) rankAlerts() error {
	ranks := []catalogue.Rank{"", catalogue.Fault, catalogue.Warning, catalogue.Info}
	for _, spec := range c.spec.Alerts.Ranks {
		for _, prefix := range spec.Match {
			matching := c.alertsBeginning(prefix.Value)
			if len(matching) == 0 {
				return prefix.Errorf("no alert's name begins with %q: list its message or flag under alerts",
					prefix.Value)
			}
			if !slices.Contains(ranks, catalogue.Rank(spec.Severity)) {
				return prefix.Errorf("severity %q: use fault, warning or info", spec.Severity)
			}
			for _, a := range matching {
				a.Line, a.Ranked = prefix.Line, &catalogue.Entry{
					Code: a.Name, Means: spec.Summary, Joins: spec.Code, Detail: spec.Detail, After: spec.After,
					Rank: catalogue.Rank(spec.Severity), Effect: spec.Effect, Check: spec.Check, Part: spec.Part,
				}
			}
		}
	}
	return nil
}

func (c *compiler) alertsBeginning(prefix string) (alerts []*Alert) {
	for _, a := range c.Alerts {
		if strings.HasPrefix(a.Name, prefix) {
			alerts = append(alerts, a)
		}
	}
	return alerts
}
