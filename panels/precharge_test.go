package panels_test

import (
	"testing"

	"hvdiag/panels"
)

func TestAPauseIsNormalOnlyWhereTheProfileSaysSo(t *testing.T) {
	read(engine(t, nil, 0, "tesla-3y").Snapshot(), large.of(panels.Precharge)).shows(t, "A pause near 60 V is normal.")
	read(engine(t, nil, 0, "bench").Snapshot(), large.of(panels.Precharge)).lacks(t, "pause")
}
