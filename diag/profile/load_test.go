package profile_test

import (
	"testing"

	"hvdiag/diag/profile"
)

func TestEveryBuiltInProfileLoadsCleanly(t *testing.T) {
	for _, name := range profile.Names() {
		p, err := profile.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		if p.Name != name || len(p.Warnings) > 0 {
			t.Errorf("%s is called %s, with warnings %q", name, p.Name, p.Warnings)
		}
	}
}
