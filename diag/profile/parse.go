package profile

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"hvdiag/can/dbc"
	"hvdiag/diag/internal/vehicle"
	"hvdiag/internal/document"
)

// version is that of the YAML form.
const version = 1

// file is a profile's YAML.
type file struct {
	Version  int                      `yaml:"version"`
	Name     string                   `yaml:"name"`
	Title    string                   `yaml:"title"`
	Caveat   string                   `yaml:"caveat"`
	Codes    []vehicle.Text           `yaml:"codes"`
	Monitor  bool                     `yaml:"monitor"`
	DBC      []vehicle.Text           `yaml:"dbc"`
	Bindings vehicle.Text             `yaml:"bindings"`
	Parts    []vehicle.Text           `yaml:"parts"`
	Circuit  Circuit                  `yaml:"circuit"`
	Limits   map[vehicle.Text]float64 `yaml:"limits"`
	// Files holds the text of files that the profile names, so that it can be passed on in one piece.
	Files        map[string]string `yaml:"files"`
	vehicle.Spec `yaml:",inline"`
}

// parse builds a profile from the YAML file of that name; origin is what errors call it.
func parse(origin, name string, read func(name string) ([]byte, error)) (*Profile, error) {
	text, err := read(name)
	if err != nil {
		return nil, fmt.Errorf("cannot read the profile: %w", err)
	}
	var f file
	if err := document.Decode(text, version, &f); err != nil {
		return nil, fmt.Errorf("profile %s: %w", origin, err)
	}
	p, err := f.build(func(name string) ([]byte, error) {
		if text, held := f.Files[name]; held {
			return []byte(text), nil
		}
		return read(name)
	}, dbc.Parse)
	if err != nil {
		return nil, fmt.Errorf("profile %s: %w", origin, err)
	}
	return p, nil
}

// parseDBC is dbc.Parse, or gives its result sooner.
type parseDBC func(name string, text []byte) (*dbc.Database, error)

func (f *file) build(read func(name string) ([]byte, error), parse parseDBC) (*Profile, error) {
	switch {
	case f.Name == "":
		return nil, errors.New("it has no name: add one, such as name: my-car")
	case len(f.DBC) == 0 && len(f.ECUs) == 0:
		return nil, errors.New("it names no DBC file: add dbc: [my-car.dbc]")
	case !slices.Contains([]string{"", "boost", "resistor"}, f.Circuit.Precharge):
		return nil, fmt.Errorf("circuit's precharge is %q: use boost or resistor", f.Circuit.Precharge)
	}
	for field, value := range reflect.ValueOf(f.Circuit).Fields() {
		if value.CanFloat() && value.Float() < 0 {
			return nil, fmt.Errorf("circuit's %s is under 0: give its size, or leave it out", field.Tag.Get("yaml"))
		}
	}
	p := &Profile{
		Name: f.Name, Title: cmp.Or(f.Title, f.Name), Caveat: f.Caveat, Monitor: f.Monitor,
		Limits: DefaultLimits(), Circuit: f.Circuit,
	}
	for name, value := range f.Limits {
		if _, err := p.Limits.Set(name.Value, value); err != nil {
			return nil, name.Errorf("%w", err)
		}
	}
	for _, part := range f.Parts {
		if !slices.Contains(parts, part.Value) {
			return nil, part.Errorf("there is no part %q: use %s", part.Value, strings.Join(parts, ", "))
		}
		p.parts = append(p.parts, part.Value)
	}
	for _, name := range f.DBC {
		if err := p.addDBC(name.Value, read, parse); err != nil {
			return nil, name.Errorf("%w", err)
		}
	}
	var err error
	if f.Bindings.Value != "" {
		if p.Bindings, err = read(f.Bindings.Value); err != nil {
			return nil, f.Bindings.Errorf("cannot read the bindings: %w", err)
		}
	}
	if p.model, err = vehicle.Compile(&f.Spec, p.Messages, f.Monitor); err != nil {
		return nil, err
	}
	if p.model.Codes, err = p.loadCodes(f.Codes, read); err != nil {
		return nil, err
	}
	if p.model.LaterCodes, err = p.loadCodes(f.Alerts.Later.Codes, read); err != nil {
		return nil, err
	}
	p.model.TakeRoutines(p.Bindings, p.Circuit.DividerTop > 0)
	for _, poll := range p.model.Polls {
		p.Polls = append(p.Polls, Poll(poll))
	}
	return p, nil
}

func (p *Profile) addDBC(name string, read func(name string) ([]byte, error), parse parseDBC) error {
	text, err := read(name)
	if err != nil {
		return fmt.Errorf("cannot read the DBC file, whose path counts from the profile's folder: %w", err)
	}
	database, err := parse(name, text)
	if err != nil {
		return err
	}
	for _, m := range database.Messages {
		if p.Message(m.Name) != nil {
			return fmt.Errorf("%s has a message %s, and so has an earlier DBC file: rename one", name, m.Name)
		}
	}
	p.Messages = append(p.Messages, database.Messages...)
	p.Warnings = append(p.Warnings, database.Warnings...)
	return nil
}
