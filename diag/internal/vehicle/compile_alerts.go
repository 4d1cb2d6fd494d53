package vehicle

import (
	"regexp"
	"slices"
	"strings"
)

// alertName keeps a flag's name fit for a finding's code.
var alertName = regexp.MustCompile(`^\w+$`)

func (c *compiler) addAlerts() error {
	matrices, err := c.messagesNamed(c.spec.Alerts.Messages)
	if err != nil {
		return err
	}
	indexes := map[string]int{}
	alert := func(name string) int {
		if _, known := indexes[name]; !known {
			indexes[name] = len(c.Alerts)
			c.Alerts = append(c.Alerts, Alert{Name: name})
		}
		return indexes[name]
	}
	for _, m := range matrices {
		m.matrix = true
		for i, s := range m.Signals {
			if s.Length == 1 && !s.Multiplexer {
				c.signals[m.first+i].alert = alert(s.Name)
			}
		}
	}
	for _, spec := range c.spec.Alerts.Flags {
		when, err := c.condition(spec.When, spec.When, spec.Hold)
		if err != nil {
			return err
		}
		if when.when == nil || len(when.when.slots) == 0 || !alertName.MatchString(spec.Name) {
			return spec.When.Errorf("the flag %q needs a name of letters, digits and _, and a condition on a signal in when", spec.Name)
		}
		for _, m := range when.when.reads {
			m.flags = append(m.flags, len(c.flags))
		}
		c.flags = append(c.flags, flag{when, alert(spec.Name)})
	}
	return c.rankAlerts()
}

func (c *compiler) rankAlerts() error {
	for _, spec := range c.spec.Alerts.Ranks {
		for _, prefix := range spec.Match {
			matching := c.alertsBeginning(prefix.Value)
			if len(matching) == 0 {
				return prefix.Errorf("no alert's name begins with %q: list its message or flag under alerts", prefix.Value)
			}
			if spec.Severity != "" && !slices.Contains([]string{"fault", "warning", "info"}, spec.Severity) {
				return prefix.Errorf("severity %q: use fault, warning or info", spec.Severity)
			}
			for _, i := range matching {
				c.Alerts[i].Rank, c.Alerts[i].Line = spec.Rank, prefix.Line
			}
		}
	}
	return nil
}

func (c *compiler) alertsBeginning(prefix string) []int {
	var indexes []int
	for i := range c.Alerts {
		if strings.HasPrefix(c.Alerts[i].Name, prefix) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}
