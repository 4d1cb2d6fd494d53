package tui

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"charm.land/bubbles/v2/filepicker"
	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"

	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/plain"
	"hvdiag/internal/prose"
)

// logPicker is the dialog that chooses a log. Bubbles' file picker lists one folder and keeps the cursor in it.
// Changing folder is done here, since the picker cannot tell of one that is unreadable, nor go to another drive.
type logPicker struct {
	switcher *switcher
	files    filepicker.Model
	problem  error
}

// pickerCursor begins the selected row of the picker's view. The others begin with a space.
const pickerCursor = ">"

func newLogPicker(sw *switcher) *logPicker {
	p := &logPicker{switcher: sw}
	home, _ := os.UserHomeDir()
	for _, folder := range []string{sw.folder, ".", home} {
		if folder != "" && p.enter(folder) {
			break
		}
	}
	return p
}

// enter lists a folder. If it cannot, the last one stays.
func (p *logPicker) enter(folder string) bool {
	if folder, p.problem = filepath.Abs(folder); p.problem != nil {
		return false
	}
	if _, p.problem = os.ReadDir(folder); p.problem != nil {
		return false
	}
	inert := lipgloss.NewStyle().Transform(plain.Text)
	files := filepicker.New()
	files.CurrentDirectory, files.Cursor = folder, pickerCursor
	files.AutoHeight, files.ShowPermissions, files.ShowSize = false, false, false
	files.Styles = filepicker.Styles{File: inert, Symlink: inert, Selected: inert,
		Directory: lipgloss.NewStyle().Transform(func(name string) string { return plain.Text(name) + separator })}
	files.SetHeight(p.files.Height())
	p.files, _ = files.Update(files.Init()())
	p.switcher.folder = folder
	return true
}

const separator = string(filepath.Separator)

func (p *logPicker) move(by int) {
	key := tea.KeyPressMsg{Code: tea.KeyDown}
	if by < 0 {
		key.Code, by = tea.KeyUp, -by
	}
	for range by {
		before := p.files.HighlightedPath()
		if p.files, _ = p.files.Update(key); p.files.HighlightedPath() == before {
			break
		}
	}
	p.problem = nil
}

// moveTo puts the cursor on a path, or else on the last entry.
func (p *logPicker) moveTo(path string) {
	for before := ""; p.files.HighlightedPath() != path && p.files.HighlightedPath() != before; p.move(1) {
		before = p.files.HighlightedPath()
	}
}

// up goes to the folder above, or from the top of a drive to the list of drives.
func (p *logPicker) up() {
	from := p.files.CurrentDirectory
	if parent := filepath.Dir(from); parent != from {
		if p.enter(parent) {
			p.moveTo(from)
		}
	} else if roots := drives(); len(roots) > 0 {
		choice := &menu{dialogs: p.switcher.dialogs, title: "Drives"}
		for _, root := range roots {
			choice.items = append(choice.items, item{name: root, choose: func() { p.open(root) }})
		}
		p.switcher.dialogs.open(choice)
	}
}

// open enters a folder, or connects to a file.
func (p *logPicker) open(path string) {
	p.switcher.dialogs.open(p)
	switch info, err := os.Stat(path); {
	case err != nil:
		p.problem = err
	case info.IsDir():
		p.enter(path)
	case !info.Mode().IsRegular():
		p.problem = fmt.Errorf("%s is a device or a pipe, not a log file", filepath.Base(path))
	default:
		p.problem = nil
		p.switcher.connect(path, p)
	}
}

func (p *logPicker) askForPath() {
	ask := newPrompt("Open a log", "Type or paste the path of a log, a folder or a drive.")
	ask.back = binding{keys: "esc", label: "esc", hint: "back", do: only(func() { p.switcher.dialogs.open(p) })}
	ask.submit = func(typed string) { p.open(resolvePath(typed, p.files.CurrentDirectory)) }
	p.switcher.dialogs.open(ask)
}

// resolvePath reads a path as people type it, and as file managers copy it: in quotes, from ~, or a drive's letter.
func resolvePath(typed, folder string) string {
	if last := len(typed) - 1; last > 0 && typed[0] == typed[last] && strings.ContainsAny(typed[:1], `"'`) {
		typed = typed[1:last]
	}
	home, err := os.UserHomeDir()
	switch volume := filepath.VolumeName(typed); {
	case err == nil && (typed == "~" || strings.HasPrefix(filepath.ToSlash(typed), "~/")):
		return filepath.Join(home, typed[1:])
	case volume != "" && volume == typed:
		return typed + separator
	case volume != "" || filepath.IsAbs(typed):
		return typed
	}
	return filepath.Join(folder, typed)
}

func (p *logPicker) keys() []binding {
	path := p.files.HighlightedPath()
	return []binding{
		{keys: "up|k down|j", label: "↑ ↓", hint: "select", do: either(p.move)},
		{keys: "pgup pgdown", do: either(func(by int) { p.move(by * p.files.Height()) })},
		{keys: "home|g end|G", do: either(func(by int) { p.move(by * math.MaxInt) })},
		{keys: "enter|right|l", label: "enter", hint: "open", do: only(func() { p.open(path) }), off: path == ""},
		{keys: "left|h|backspace", label: "←", hint: "up", do: only(p.up)},
		{keys: "/", label: "/", hint: "type a path", do: only(p.askForPath)},
		p.switcher.backKey(),
	}
}

func (p *logPicker) page(pen canvas.Pen, width, height int) page {
	const otherRows = 4 // the folder and the selected file, each with a rule
	if rows := height - otherRows; rows != p.files.Height() {
		path := p.files.HighlightedPath()
		p.files.SetHeight(rows)
		p.files, _ = p.files.Update(tea.KeyPressMsg{Code: 'g', Text: "g"}) // to the top, for it to scroll afresh
		problem := p.problem
		p.moveTo(path)
		p.problem = problem
	}
	folder := pen.In(ink.Strong, p.files.CurrentDirectory)
	if over := folder.Width() - width; over > 0 {
		folder = canvas.Join(pen.In(ink.Muted, "…"), folder.Cut(over+1, folder.Width()))
	}
	lines := append([]canvas.Line{folder.AsKey("left"), rule(pen, width)}, p.rows(pen, width)...)
	return page{title: "Open a log", tone: ink.Accent, lines: lines,
		pinned: []canvas.Line{rule(pen, width), p.describe(pen)}}
}

// rows are the picker's, in the screen's inks. A click selects one, and a click on the selected one opens it.
func (p *logPicker) rows(pen canvas.Pen, width int) []canvas.Line {
	lines := make([]canvas.Line, p.files.Height())
	if p.files.HighlightedPath() == "" {
		lines[0] = pen.In(ink.Muted, "  This folder is empty.")
		return lines
	}
	rows := strings.Split(p.files.View(), "\n")
	selected := slices.IndexFunc(rows, func(row string) bool { return strings.HasPrefix(row, pickerCursor) })
	for y, row := range rows[:min(len(rows), len(lines))] {
		switch {
		case y == selected:
			name := strings.TrimPrefix(row, pickerCursor+" ")
			if info, err := os.Lstat(p.files.HighlightedPath()); err == nil && info.IsDir() {
				name += separator
			}
			lines[y] = listName(pen, name, true, width).AsKey("enter")
		case row != "":
			in := ink.Plain
			if strings.HasSuffix(row, separator) {
				in = ink.Accent
			}
			lines[y] = pen.Fit(pen.In(in, row), width).OnClick(func() { p.move(y - selected) })
		}
	}
	return lines
}

// describe tells what went wrong, or else of the selected file.
func (p *logPicker) describe(pen canvas.Pen) canvas.Line {
	if pathErr, ok := errors.AsType[*fs.PathError](p.problem); ok { // the cause first, since a path can fill the row
		return pen.In(ink.Bad, fmt.Sprintf("✗ Cannot open it (%v): %s", plain.Cause(pathErr), pathErr.Path))
	} else if p.problem != nil {
		return pen.In(ink.Bad, "✗ "+p.problem.Error())
	}
	info, err := os.Stat(p.files.HighlightedPath())
	if err != nil || info.IsDir() {
		return nil
	}
	size := prose.Count(int((info.Size()+999)/1000), "kilobyte")
	return pen.In(ink.Muted, size+", "+info.ModTime().Format("2 Jan 2006 15:04"))
}
