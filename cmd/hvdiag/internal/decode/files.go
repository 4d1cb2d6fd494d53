package decode

import (
	"fmt"

	"hvdiag/can"
	"hvdiag/can/dbc"
	"hvdiag/internal/j1939"
)

// Files is the Catalogue of the user's DBC files. Of two that define an id, the later one holds.
type Files struct {
	// Messages are those in use.
	Messages []*dbc.Message
	// Warnings tell of bad lines, and of ids that several files define.
	Warnings []string

	standard [can.MaxStandardID + 1][]*dbc.Message
	extended map[uint32][]*dbc.Message
	byPGN    j1939.Index
}

// LoadFiles reads DBC files.
func LoadFiles(paths []string) (*Files, error) {
	files := &Files{extended: map[uint32][]*dbc.Message{}}
	var all []*dbc.Message
	for _, path := range paths {
		d, err := dbc.Load(path)
		if err != nil {
			return nil, err
		}
		files.Warnings, all = append(files.Warnings, d.Warnings...), append(all, d.Messages...)
		replaced := 0
		for _, m := range d.Messages {
			if d.Find(m.ID, m.Extended) == m && files.add(m) {
				replaced++
			}
		}
		if replaced > 0 {
			const overlap = "%s: %d of its ids are in an earlier DBC file too, and its own definitions are used"
			files.Warnings = append(files.Warnings, fmt.Sprintf(overlap, path, replaced))
		}
	}
	for _, m := range all {
		if files.find(m.ID, m.Extended)[0] == m {
			files.Messages = append(files.Messages, m)
			if m.J1939 {
				files.byPGN.Add(m.ID)
			}
		}
	}
	return files, nil
}

func (files *Files) add(m *dbc.Message) (replaced bool) {
	replaced = files.find(m.ID, m.Extended) != nil
	if m.Extended {
		files.extended[m.ID] = []*dbc.Message{m}
	} else {
		files.standard[m.ID] = []*dbc.Message{m}
	}
	return replaced
}

func (files *Files) find(id uint32, extended bool) []*dbc.Message {
	if extended || id > can.MaxStandardID {
		return files.extended[id]
	}
	return files.standard[id]
}

// Layouts returns a frame's one definition, or none.
func (files *Files) Layouts(f *can.Frame) []*dbc.Message {
	layouts := files.find(f.ID, f.Is(can.Extended))
	if layouts == nil && f.Is(can.Extended) {
		if defined, ok := files.byPGN.Find(f.ID); ok {
			return files.extended[defined]
		}
	}
	return layouts
}
