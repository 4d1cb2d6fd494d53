package alerts_test

import (
	"slices"
	"strings"
	"testing"

	"hvdiag/diag"
	"hvdiag/diag/internal/rules/alerts"
	"hvdiag/diag/profile"
)

func TestTheBuiltInCodesNameOnlyWhatThereIs(t *testing.T) {
	for _, list := range profile.AllCodes() {
		for _, e := range list().Entries {
			if err := alerts.CheckEntry(e); err != nil {
				t.Errorf("%s %v", e.Code, err)
			}
			for _, cause := range e.After {
				begins := func(code string) bool { return strings.HasPrefix(code, cause) }
				if cause != "alert." && !slices.ContainsFunc(diag.Codes(), begins) && list().Find(cause) == nil {
					t.Errorf("%s follows from %s, which is no code", e.Code, cause)
				}
			}
		}
	}
}
