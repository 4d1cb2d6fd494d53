package tesla3y

import (
	"time"

	"hvdiag/diag/profile"
	"hvdiag/internal/sim/control"
	"hvdiag/internal/sim/vehicle"
	"hvdiag/internal/sim/world"
)

// matrix is a message of alerts, one a bit.
type matrix struct {
	sender world.Node
	layout string
	index  string // its multiplexer; "" if it is flat
	pages  int
}

func matrices(firmware int) []matrix {
	all := []matrix{
		{world.HVC, "HVP_alertMatrix", "HVP_matrixIndex", 2},
		{world.BMS, "BMS_alertMatrix", "BMS_matrixIndex", 5},
		{world.PCS, "PCS_alertMatrix", "PCS_matrixIndex", 2},
		{world.OtherNode, "CP_alertMatrix", "CP_matrixIndex", 2},
	}
	if firmware < pagedAlerts {
		all[0], all[1].pages = matrix{world.HVC, "HVP_alertMatrix_2020", "", 1}, 3
	}
	return all
}

// alerts names those that the matrix sends.
func (m matrix) alerts(p *profile.Profile) (names []string) {
	if layout := p.Message(m.layout); layout != nil {
		for _, s := range layout.Signals {
			if _, page, _ := s.Page(); !s.Multiplexer && int(page) < m.pages {
				names = append(names, s.Name)
			}
		}
	}
	return names
}

func alertNames(firmware int) ([]string, error) {
	p, err := profile.Load(profileName)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, m := range matrices(firmware) {
		names = append(names, m.alerts(p)...)
	}
	return names, nil
}

// conditions says when the controllers raise each alert.
func (b *bus) conditions() map[string]func() bool {
	c, i := &b.control.Watch, &b.control.Isolation
	present := func(why control.Cause) func() bool { return func() bool { return c.Present == why } }
	latched := func(why control.Cause) func() bool { return func() bool { return c.Latch == why } }
	blocked := func() bool { return b.control.BlockedBy() != control.NoCause }
	missed := func(node string) func() bool { return func() bool { return b.w.Notices && b.w.Dead == node } }
	return map[string]func() bool{
		"HVP_w016_PcsMiaFault":           missed("pcs"),
		"HVP_w027_BmsMiaOnHvsFault":      missed("bms"),
		"BMS_a052_SW_PCS_MIA":            missed("pcs"),
		"HVP_w021_PyroMiaFault":          func() bool { return b.w.Notices && b.w.Pyro == "missing" },
		"HVP_w026_HvilFault":             b.control.Interlock.Faulty,
		"HVP_w036_pyroFuseBlown":         func() bool { return b.w.Notices && b.w.Pyro == "blown" },
		"HVP_w028_PackVoltMismatchFault": present(control.StackCause),
		"HVP_w038_CpilFault":             c.ChargePortOpen,
		"HVP_w039_PackContactorFellOpen": latched(control.FellOpenCause),
		"HVP_w041_packCtrCloseBlocked":   blocked,
		"BMS_a017_SW_Brick_OV":           present(control.OvervoltageCause),
		"BMS_a018_SW_Brick_UV":           present(control.UndervoltageCause),
		"BMS_a019_SW_Module_OT":          present(control.TemperatureCause),
		"BMS_a035_SW_Isolation":          i.Latched,
		"BMS_a036_SW_HvpHvilFault":       b.control.Interlock.Faulty,
		"BMS_a081_SW_Ctr_Close_Blocked":  blocked,
		"BMS_a083_SW_Ctr_Close_Failure": func() bool {
			return c.Latch == control.PrechargeCause || c.Latch == control.MismatchCause
		},
		"BMS_a123_SW_Internal_Isolation":    func() bool { return i.Internal },
		"BMS_a129_SW_VSH_Failure":           present(control.HarnessCause),
		"BMS_a142_SW_Isolation_Degradation": func() bool { return i.Degraded },
		"BMS_a151_SW_external_isolation":    func() bool { return i.External },
		"BMS_a165_SW_Pack_Partial_Weld":     func() bool { return c.PositiveWeld != c.NegativeWeld },
		"BMS_a166_SW_Pack_Full_Weld":        func() bool { return c.PositiveWeld && c.NegativeWeld },
		"BMS_a167_SW_FC_Partial_Weld":       func() bool { return c.FastPositiveWeld != c.FastNegativeWeld },
		"BMS_a168_SW_FC_Full_Weld":          func() bool { return c.FastPositiveWeld && c.FastNegativeWeld },
		"PCS_a043_hvBusPrechargeFailure":    latched(control.PrechargeCause),
	}
}

func (b *bus) alerts(script vehicle.Script) {
	conditions := b.conditions()
	for _, m := range matrices(b.w.Firmware) {
		if b.w.Bus == "hv" && m.sender == world.BMS {
			continue
		}
		b.Send(m.sender, m.layout)
		if m.index != "" {
			b.Paged(m.index, 0, m.pages-1)
		}
		for _, name := range m.alerts(b.Definitions) {
			raised := conditions[name]
			if raised != nil || script.Raises(name) {
				b.Flag(name, func() bool { return b.w.Alert == name || (raised != nil && raised()) })
			}
		}
	}
	if b.w.Firmware >= blockReasonLogged {
		b.blockLog()
	}
}

// blockLog is the event frame that gives the reason when closing is blocked, and tells when it no longer is.
func (b *bus) blockLog() {
	const blockedAlert = 41
	logged := control.NoCause
	m := b.Send(world.HVC, "HVP_alertLog")
	b.Paged("HVP_alertID", blockedAlert, blockedAlert)
	m.Period = 100 * time.Millisecond
	m.When = func() bool {
		before := logged
		logged = b.control.BlockedBy()
		return logged != before
	}
	because := func(signal string, why control.Cause) { b.Flag(signal, func() bool { return logged == why }) }
	b.Flag("HVP_alertSet", func() bool { return logged != control.NoCause })
	because("HVP_a041_overVoltage", control.OvervoltageCause)
	because("HVP_a041_underVoltage", control.UndervoltageCause)
	because("HVP_a041_overTemperature", control.TemperatureCause)
	because("HVP_a041_packContactorHw", control.FellOpenCause)
	because("HVP_a041_hvilFault", control.InterlockCause)
	because("HVP_a041_contactorStateWelded", control.WeldCause)
	because("HVP_a041_packVoltageMismatch", control.MismatchCause)
	because("HVP_a041_pyroFault", control.PyroCause)
}
