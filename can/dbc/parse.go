package dbc

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	cango "go.einride.tech/can/pkg/dbc"

	"hvdiag/internal/plain"
)

const (
	// maxSize is the largest file that is read, in bytes. Makers' own files reach a few MiB.
	maxSize = 32 << 20
	// maxDefinitions is the most messages and signals in a file, together. Makers' have some 10,000.
	maxDefinitions = 1 << 17
	// maxWarnings is how many warnings are spelled out; the rest are counted.
	maxWarnings = 100
)

// Load reads and parses a DBC file.
func Load(path string) (*Database, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > maxSize {
		return nil, tooLarge(plain.Text(path))
	}
	text, err := readFile(path)
	if err != nil {
		err = plain.Cause(err)
		return nil, fmt.Errorf("cannot read the DBC file %s: %w; check the path", plain.Text(path), err)
	}
	return Parse(path, text)
}

func readFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(io.LimitReader(f, maxSize+1))
}

func tooLarge(name string) error {
	return fmt.Errorf("%s is over the limit of %d MiB for a DBC file: keep only the messages that you need", name,
		maxSize>>20)
}

// Parse reads a DBC file's text, in UTF-8, UTF-16 or Windows-1252; name is for messages.
// It fails only if the text is no DBC file at all, or has more than 32 MiB or 131,072 messages
// and signals.
func Parse(name string, text []byte) (*Database, error) {
	name = plain.Text(name)
	if len(text) > maxSize {
		return nil, tooLarge(name)
	}
	p := parser{
		byID:    map[uint32]*draft{},
		layouts: map[[2]string]*cango.SignalDef{},
		lines:   map[*Signal]int{},
		tables:  map[string]map[int64]string{},
		nodes:   map[string]string{},
	}
	for s := range statements(toUTF8(text)) {
		if err := p.read(s); err != nil {
			p.warn(s.line, "line skipped: %v", err)
		}
		if max(len(p.drafts), len(p.byID))+len(p.lines) > maxDefinitions {
			return nil, fmt.Errorf("%s is over the limit of %d messages and signals for a DBC file: "+
				"keep only those that you need", name, maxDefinitions)
		}
	}
	if !p.recognised {
		return nil, fmt.Errorf("%s is not a DBC file: it has no VERSION, BU_ or BO_ line; "+
			"export the database in DBC format", name)
	}
	return p.finish(name), nil
}

// parser gathers a file's statements.
type parser struct {
	section    string // the last keyword
	recognised bool   // the text is a DBC file

	drafts   []*draft
	byID     map[uint32]*draft // by key
	current  *draft            // the one that SG_ lines belong to
	layouts  map[[2]string]*cango.SignalDef
	lines    map[*Signal]int
	tables   map[string]map[int64]string // VAL_TABLE_
	nodes    map[string]string           // long names by short
	period   time.Duration               // of messages that state none
	protocol protocol

	warnings []warning
	unlisted int // warnings beyond maxWarnings
}

// draft is a message that is still being read.
type draft struct {
	Message
	line      int
	named     map[string][]*Signal // by the name on the SG_ line, which pages may share
	hasPeriod bool
	format    string // the attribute VFrameFormat
}

type warning struct {
	line int
	text string
}

func (p *parser) warn(line int, format string, args ...any) {
	if len(p.warnings) == maxWarnings {
		p.unlisted++
		return
	}
	p.warnings = append(p.warnings, warning{line, fmt.Sprintf(format, args...)})
}

func (p *parser) read(s *statement) error {
	keyword, args := s.words[0].text, s.words[1:]
	oneLine, known := keywords[keyword]
	if len(args) == 0 && !oneLine && (p.section == "NS_" || p.section == "BU_") {
		return nil // these two may list their names one to a line
	}
	if !known {
		return p.unknown(s)
	}
	p.section = keyword
	if keyword == "BO_" {
		return p.message(s)
	}
	if s.flaw != "" {
		return errors.New(s.flaw)
	}
	switch keyword {
	case "VERSION", "BU_":
		p.recognised = true
	case "SG_":
		return p.signal(s)
	case "CM_":
		return p.comment(args)
	case "VAL_":
		return p.labels(args)
	case "VAL_TABLE_":
		return p.table(args)
	case "BA_":
		return p.attribute(args)
	case "BA_DEF_":
		p.protocol.define(args)
	case "BA_DEF_DEF_":
		return p.attributeDefault(args)
	case "SIG_VALTYPE_":
		return p.valueType(args)
	case "SG_MUL_VAL_":
		return p.multiplexing(args)
	}
	return nil
}

func (p *parser) finish(name string) *Database {
	d := &Database{byID: make(map[uint32]*Message, len(p.drafts))}
	for _, draft := range p.drafts {
		m := &draft.Message
		draft.named = nil
		m.Sender = cmp.Or(p.nodes[m.Sender], m.Sender)
		if !draft.hasPeriod {
			m.Period = p.period
		}
		for _, s := range m.link() {
			p.warn(p.lines[s], "signal %s skipped: nothing says which multiplexer selects it; "+
				"mark one signal M, or add an SG_MUL_VAL_ line", brief(s.Name))
		}
		if m.J1939 = m.Extended && p.protocol.isJ1939(draft.format); m.J1939 {
			d.byPGN.Add(m.ID)
		}
		d.Messages = append(d.Messages, m)
		d.byID[key(m.ID, m.Extended)] = m
	}
	slices.SortStableFunc(p.warnings, func(a, b warning) int { return cmp.Compare(a.line, b.line) })
	for _, w := range p.warnings {
		d.Warnings = append(d.Warnings, fmt.Sprintf("%s:%d: %s", name, w.line, w.text))
	}
	if p.unlisted > 0 {
		d.Warnings = append(d.Warnings, fmt.Sprintf("%s: and %d more warnings", name, p.unlisted))
	}
	return d
}

// brief quotes a word from the file for a message.
func brief(text string) string {
	const limit = 64 // characters
	return fmt.Sprintf("%.*q", limit, text)
}
