package sim

import (
	"slices"
	"time"

	"hvdiag/diag/profile"
)

// matrix is a message of alerts, one a bit.
type matrix struct {
	sender node
	layout string
	index  string // its multiplexer; "" if it is flat
	pages  int
}

func teslaMatrices(firmware int) []matrix {
	all := []matrix{
		{hvcNode, "HVP_alertMatrix", "HVP_matrixIndex", 2},
		{bmsNode, "BMS_alertMatrix", "BMS_matrixIndex", 5},
		{pcsNode, "PCS_alertMatrix", "PCS_matrixIndex", 2},
		{otherNode, "CP_alertMatrix", "CP_matrixIndex", 2},
	}
	if firmware < pagedAlerts {
		all[0], all[1].pages = matrix{hvcNode, "HVP_alertMatrix_2020", "", 1}, 3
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

func teslaAlertNames(firmware int) ([]string, error) {
	p, err := profile.Load(tesla)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, m := range teslaMatrices(firmware) {
		names = append(names, m.alerts(p)...)
	}
	return names, nil
}

// teslaConditions says when the controllers raise each alert.
func (v *vehicle) teslaConditions() map[string]func() bool {
	c, i := &v.control, &v.isolation
	present := func(why cause) func() bool { return func() bool { return c.present == why } }
	latched := func(why cause) func() bool { return func() bool { return c.latch == why } }
	blocked := func() bool { return v.blockedBy() != noCause }
	return map[string]func() bool{
		"HVP_w021_PyroMiaFault":             func() bool { return v.Notices && v.Pyro == "missing" },
		"HVP_w026_HvilFault":                v.interlock.faulty,
		"HVP_w036_pyroFuseBlown":            func() bool { return v.Notices && v.Pyro == "blown" },
		"HVP_w038_CpilFault":                v.chargePortOpen,
		"HVP_w039_PackContactorFellOpen":    latched(fellOpenCause),
		"HVP_w041_packCtrCloseBlocked":      blocked,
		"BMS_a017_SW_Brick_OV":              present(overvoltageCause),
		"BMS_a018_SW_Brick_UV":              present(undervoltageCause),
		"BMS_a019_SW_Module_OT":             present(temperatureCause),
		"BMS_a035_SW_Isolation":             i.latched,
		"BMS_a036_SW_HvpHvilFault":          v.interlock.faulty,
		"BMS_a081_SW_Ctr_Close_Blocked":     blocked,
		"BMS_a083_SW_Ctr_Close_Failure":     func() bool { return c.latch == prechargeCause || c.latch == mismatchCause },
		"BMS_a123_SW_Internal_Isolation":    func() bool { return i.internal },
		"BMS_a129_SW_VSH_Failure":           present(harnessCause),
		"BMS_a142_SW_Isolation_Degradation": func() bool { return i.degraded },
		"BMS_a151_SW_external_isolation":    func() bool { return i.external },
		"BMS_a165_SW_Pack_Partial_Weld":     func() bool { return c.positiveWeld != c.negativeWeld },
		"BMS_a166_SW_Pack_Full_Weld":        func() bool { return c.positiveWeld && c.negativeWeld },
		"BMS_a167_SW_FC_Partial_Weld":       func() bool { return c.fastPositiveWeld != c.fastNegativeWeld },
		"BMS_a168_SW_FC_Full_Weld":          func() bool { return c.fastPositiveWeld && c.fastNegativeWeld },
		"PCS_a043_hvBusPrechargeFailure":    latched(prechargeCause),
	}
}

func (b *builder) teslaAlerts() {
	v, conditions := b.vehicle, b.teslaConditions()
	for _, m := range teslaMatrices(b.Firmware) {
		if b.Bus == "hv" && m.sender == bmsNode {
			continue
		}
		b.send(m.sender, m.layout)
		if m.index != "" {
			b.paged(m.index, 0, m.pages-1)
		}
		for _, name := range m.alerts(b.definitions) {
			raised := conditions[name]
			if raised != nil || slices.Contains(b.named, name) {
				b.flag(name, func() bool { return v.Alert == name || (raised != nil && raised()) })
			}
		}
	}
	if b.Firmware >= blockReasonLogged {
		b.blockLog()
	}
}

// blockLog is the event frame that gives the reason when closing is blocked, and tells when it no longer is.
func (b *builder) blockLog() {
	const blockedAlert = 41
	v, logged := b.vehicle, noCause
	m := b.send(hvcNode, "HVP_alertLog")
	b.paged("HVP_alertID", blockedAlert, blockedAlert)
	m.period = 100 * time.Millisecond
	m.when = func() bool {
		before := logged
		logged = v.blockedBy()
		return logged != before
	}
	because := func(signal string, why cause) { b.flag(signal, func() bool { return logged == why }) }
	b.flag("HVP_alertSet", func() bool { return logged != noCause })
	because("HVP_a041_overVoltage", overvoltageCause)
	because("HVP_a041_underVoltage", undervoltageCause)
	because("HVP_a041_overTemperature", temperatureCause)
	because("HVP_a041_packContactorHw", fellOpenCause)
	because("HVP_a041_hvilFault", interlockCause)
	because("HVP_a041_contactorStateWelded", weldCause)
	because("HVP_a041_packVoltageMismatch", mismatchCause)
	because("HVP_a041_pyroFault", pyroCause)
}
