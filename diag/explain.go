package diag

import (
	"cmp"
	"slices"
	"strings"

	"hvdiag/diag/internal/catalogue"
	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/diag/internal/rules/alerts"
	"hvdiag/diag/profile"
	"hvdiag/internal/vocab"
)

// mostNearest is how many codes are offered in place of one that is not known.
const mostNearest = 6

// Explanation is what a code means on one make or generation. Severity, Effect, Causes and NextSteps are this
// project's judgement, not the maker's.
type Explanation struct {
	// Code is a finding's code, an alert's identifier or a trouble code. Vehicle is "" for a finding's.
	Code, Vehicle string
	Meaning       string
	// Known says where the meaning comes from, such as "known by its name alone".
	Known string
	// Severity is "" for an alert that has no rank.
	Severity            Severity
	Effect, Check, Part string
	// Finding is the code under which a report lists it. Like is that of a finding that the simulator can show and
	// that is the same or alike, if there is one.
	Finding, Like               string
	Causes, NextSteps, Routines []string
}

// Explain says what a finding's code, a car's alert or a trouble code means, however it is typed: on each make that
// has it, or on those of the profiles. If it is not known, nearest has the codes that may have been meant.
func Explain(code string, profiles ...*profile.Profile) (found, nearest []Explanation) {
	code = strings.TrimSpace(code)
	for _, area := range []vocab.Area{vocab.AreaAlert, vocab.AreaCode} {
		if typed := vocab.Code(code); strings.EqualFold(string(typed.Area()), string(area)) && typed.Name() != "" {
			code = string(typed.Name())
		}
	}
	x := newExplainer(profiles)
	if kind, ok := ledger.Defined(vocab.Code(strings.ToLower(code))); ok {
		return []Explanation{x.finding(kind)}, nil
	}
	for _, look := range []func(string) []Explanation{x.listed, x.shownAs, x.named} {
		if found = look(code); found != nil {
			return found, nil
		}
	}
	return nil, x.nearest(code)
}

// explainer looks codes up for some vehicles, or for all.
type explainer struct {
	profiles []*profile.Profile
	lists    []*catalogue.List
}

func newExplainer(profiles []*profile.Profile) explainer {
	x, lists := explainer{profiles: profiles}, profile.AllCodes()
	if len(profiles) > 0 {
		lists = nil
	}
	for _, p := range profiles {
		lists = slices.Concat(lists, p.Model().Codes, p.Model().LaterCodes)
	}
	for _, list := range lists {
		x.lists = append(x.lists, list())
	}
	return x
}

// of narrows an explainer for all vehicles to the one that a list of codes has its title from, if there is one.
func (x explainer) of(list *catalogue.List) explainer {
	if len(x.profiles) == 0 {
		all, _ := profile.BuiltIn() // a test loads them all
		otherMake := func(p *profile.Profile) bool { return p.Title != list.Title }
		x.profiles = slices.DeleteFunc(slices.Clone(all), otherMake)
	}
	return x
}

func (x explainer) listed(code string) (found []Explanation) {
	for _, list := range x.lists {
		if e := list.Find(code); e != nil && !e.IsFinding() {
			found = append(found, x.of(list).entry(e, list.Title, e.Name(code)))
		}
	}
	return found
}

func (x explainer) shownAs(code string) (found []Explanation) {
	for _, list := range x.lists {
		for _, e := range list.ShownAs(code) {
			found = append(found, x.of(list).entry(e, list.Title, e.Code))
		}
	}
	return found
}

// named finds an alert that only a profile has.
func (x explainer) named(code string) (found []Explanation) {
	profiles, key := x.profiles, catalogue.KeyOf(code)
	if len(profiles) == 0 {
		profiles, _ = profile.BuiltIn() // a test loads them all
	}
	for _, p := range profiles {
		for _, a := range p.Model().Alerts {
			if catalogue.KeyOf(a.Name) == key {
				found = append(found, x.entry(cmp.Or(a.Ranked, catalogue.Unranked(a.Name)), p.Title, a.Name))
			}
		}
	}
	return found
}

func (x explainer) nearest(typed string) []Explanation {
	type candidate struct {
		distance int
		Explanation
	}
	var candidates []candidate
	for _, code := range ledger.Codes() {
		kind, _ := ledger.Defined(code)
		explained := x.finding(kind)
		if distance, ok := (&catalogue.Entry{Code: explained.Code, Means: explained.Meaning}).Distance(typed); ok {
			candidates = append(candidates, candidate{distance, explained})
		}
	}
	for _, list := range x.lists {
		for _, e := range list.Entries {
			if distance, ok := e.Distance(typed); ok && !e.IsFinding() {
				candidates = append(candidates, candidate{distance, x.entry(e, list.Title, e.Code)})
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return a.distance - b.distance })
	closest := candidates[:min(len(candidates), mostNearest)]
	return exportAll(closest, func(c candidate) Explanation { return c.Explanation })
}

// aboutFinding returns what the catalogue adds to one of our own findings.
func aboutFinding(code vocab.Code) *catalogue.Entry {
	return cmp.Or(profile.AllCodes().Find(string(code)), &catalogue.Entry{})
}

func (x explainer) finding(kind ledger.Kind) Explanation {
	about := aboutFinding(kind.Code)
	kind.Title, kind.Steps = cmp.Or(about.Meaning(), kind.Title), slices.Concat(about.Steps, kind.Steps)
	explained := x.kind(kind, true)
	explained.Code, explained.Finding, explained.Like = string(kind.Code), string(kind.Code), string(kind.Code)
	explained.Causes = slices.Clone(about.Causes)
	return explained
}

func (x explainer) entry(e *catalogue.Entry, vehicle, name string) Explanation {
	area, like := vocab.AreaAlert, cmp.Or(e.Joins, e.Near)
	if catalogue.KeyOf(name).IsTroubleCode() {
		area = vocab.AreaCode
	}
	kind := alerts.KindOf(e)
	if area == vocab.AreaCode && e.Clearable() {
		kind.Steps = rules.WithClearCodes(kind.Steps)
	}
	explained := x.kind(kind, area == vocab.AreaAlert)
	explained.Code, explained.Vehicle, explained.Known = name, vehicle, e.Known.Plain()
	explained.Finding, explained.Like = string(cmp.Or(e.Joins, area.Code(vocab.Word(name)))), string(like)
	if explained.Causes = slices.Clone(e.Causes); e.Causes == nil {
		explained.Causes = slices.Clone(aboutFinding(like).Causes)
	}
	if joined, ok := ledger.Defined(e.Joins); ok && explained.Meaning == "" {
		explained.Meaning = x.finding(joined).Meaning
	}
	if e.Rank == "" && like == "" {
		explained.Severity = ""
	}
	return explained
}

// kind explains what every code has. Routines are offered as the profiles allow, or with none as routines says.
func (x explainer) kind(k ledger.Kind, routines bool) Explanation {
	offered := func(routine string) bool {
		clears := routine == rules.ClearCodesRoutine
		if len(x.profiles) == 0 {
			return routines || clears
		}
		return slices.ContainsFunc(x.profiles, func(p *profile.Profile) bool {
			return clears && p.Model().HasOwnCodes() || !clears && p.Model().Routines.Has(routine)
		})
	}
	explained := Explanation{
		Meaning: k.Title, Severity: Severity(k.Severity),
		Effect: string(k.Effect), Check: string(k.Check), Part: string(k.Part),
	}
	explained.NextSteps, explained.Routines = rules.WordSteps(k.Steps, offered)
	return explained
}
