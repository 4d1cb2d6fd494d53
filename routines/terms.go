package routines

import "cmp"

// Terms say what the user knows each input by, such as a flag's name, for the messages that ask for one. A term that
// is left empty is given as the name of its field in Options or Request.
type Terms struct {
	Write, Bindings, Key, Journal, Profile string
	Guided, Duration, Target, Backup       string
}

// filled gives each empty term its default.
func (t Terms) filled() Terms {
	return Terms{
		Write:    cmp.Or(t.Write, "Options.Writer"),
		Bindings: cmp.Or(t.Bindings, "Options.Bindings"),
		Key:      cmp.Or(t.Key, "Options.Key"),
		Journal:  cmp.Or(t.Journal, "Options.Journal"),
		Profile:  cmp.Or(t.Profile, "diag.Options.Profiles"),
		Guided:   cmp.Or(t.Guided, "Request.Guided"),
		Duration: cmp.Or(t.Duration, "Request.Duration"),
		Target:   cmp.Or(t.Target, "Request.Target"),
		Backup:   cmp.Or(t.Backup, "Request.Backup"),
	}
}
