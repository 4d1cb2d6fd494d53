package ledger

import (
	"maps"
	"slices"
)

// found returns a copy of each entry that has been present, with the car's own codes made part of the findings that
// they mean. Where no rule has made that finding, the code makes it, so none is ever lost.
func (l *Ledger) found() (found []*Entry) {
	for i := range l.entries {
		if e := &l.entries[i]; e.Count > 0 && e.Kind.Joins == "" {
			found = append(found, new(*e))
		}
	}
	for i := range l.entries {
		code := &l.entries[i]
		if code.Count == 0 || code.Kind.Joins == "" {
			continue
		}
		host := hostOf(code, found)
		if host == nil {
			host = &Entry{Kind: defined[code.Kind.Joins], Count: code.Count, First: code.First, Last: code.Last}
			host.Account = &Account{Summary: code.Kind.Title, Stored: code.Account.Stored}
			found = append(found, host)
		}
		host.absorb(code)
	}
	return found
}

// hostOf returns the finding that one of the car's codes is part of, or nil. A rule that listens to alerts may have
// given it a sharper code than the one it joins, as hvil.lid_open is sharper than hvil.open.
func hostOf(code *Entry, found []*Entry) *Entry {
	joins := code.Kind.Joins
	heard := defined[joins].JoinsAlerts && !code.Account.Stored
	for _, fits := range []func(*Entry) bool{
		func(e *Entry) bool { return e.cites(string(code.Kind.Code)) },
		func(e *Entry) bool { return e.Kind.Code == joins },
		func(e *Entry) bool {
			return heard && e.Kind.Code.Area() == joins.Area() && e.Basis&Reported != 0 && e.Last >= code.First
		},
	} {
		if i := slices.IndexFunc(found, fits); i >= 0 {
			return found[i]
		}
	}
	return nil
}

func (e *Entry) cites(name string) bool {
	return slices.ContainsFunc(e.Account.Evidence, func(evidence Evidence) bool { return evidence.Name == name })
}

func (e *Entry) absorb(code *Entry) {
	account := *e.Account
	account.Evidence = slices.Clip(account.Evidence)
	for _, evidence := range code.Account.Evidence {
		if !e.cites(evidence.Name) {
			account.Evidence = append(account.Evidence, evidence)
		}
	}
	if len(code.Account.Detail) > 0 {
		account.Detail = maps.Clone(code.Account.Detail)
		maps.Copy(account.Detail, e.Account.Detail)
	}
	account.Blames = slices.Concat(account.Blames, code.Account.Blames)
	e.Account, e.Basis, e.joined = &account, e.Basis|Reported, append(e.joined, code.Kind.Code)
	if code.Active && !e.Kind.JoinsAlerts {
		e.Active, e.Last = true, max(e.Last, code.Last)
	}
}
