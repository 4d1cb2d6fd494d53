package vehicle

// ForgetVerdicts has every source worked out afresh.
func (d *Decoder) ForgetVerdicts() { clear(d.verdicts) }
