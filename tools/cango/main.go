// Command cango does the work of "hvdiag decode --format jsonl" as one would write it with can-go
// and the standard library, to be measured beside it:
//
//	go run ./tools/cango DBC CANDUMP-LOG > OUT
package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"strconv"
	"strings"

	"go.einride.tech/can"
	"go.einride.tech/can/pkg/dbc"
	"go.einride.tech/can/pkg/descriptor"
)

type record struct {
	Time    float64            `json:"time_s"`
	ID      string             `json:"id"`
	Message string             `json:"message"`
	Signals map[string]float64 `json:"signals"`
	Labels  map[string]string  `json:"labels,omitempty"`
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: cango DBC CANDUMP-LOG > OUT")
	}
	messages, err := load(os.Args[1])
	if err == nil {
		err = run(messages, os.Args[2])
	}
	if err != nil {
		log.Fatal(err)
	}
}

// load builds descriptors from a DBC. can-go's own code for that is internal.
func load(path string) (map[uint32]*descriptor.Message, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	parser := dbc.NewParser(path, text)
	if err := parser.Parse(); err != nil {
		return nil, err
	}
	var db descriptor.Database
	messages := map[uint32]*descriptor.Message{}
	for _, def := range parser.Defs() {
		switch def := def.(type) {
		case *dbc.MessageDef:
			m := &descriptor.Message{Name: string(def.Name), ID: def.MessageID.ToCAN()}
			for _, s := range def.Signals {
				m.Signals = append(m.Signals, &descriptor.Signal{
					Name: string(s.Name), Start: uint8(s.StartBit), Length: uint8(s.Size), Scale: s.Factor,
					Offset:      s.Offset,
					IsBigEndian: s.IsBigEndian, IsSigned: s.IsSigned,
					IsMultiplexer: s.IsMultiplexerSwitch, IsMultiplexed: s.IsMultiplexed,
					MultiplexerValue: uint(s.MultiplexerSwitch),
				})
			}
			db.Messages, messages[m.ID] = append(db.Messages, m), m
		case *dbc.ValueDescriptionsDef:
			if s, ok := db.Signal(def.MessageID.ToCAN(), string(def.SignalName)); ok {
				for _, v := range def.ValueDescriptions {
					s.ValueDescriptions = append(s.ValueDescriptions,
						&descriptor.ValueDescription{Value: int64(v.Value), Description: v.Description})
				}
			}
		}
	}
	return messages, nil
}

func run(messages map[uint32]*descriptor.Message, path string) error {
	in, err := os.Open(path)
	if err != nil {
		return err
	}
	defer in.Close()
	lines, out := bufio.NewScanner(in), bufio.NewWriterSize(os.Stdout, 64<<10)
	encoder := json.NewEncoder(out)
	for lines.Scan() {
		words := strings.Fields(lines.Text())
		var f can.Frame
		if len(words) != 3 || f.UnmarshalString(words[2]) != nil || messages[f.ID] == nil {
			continue
		}
		r := decode(messages[f.ID], f.Data)
		if r.Time, err = strconv.ParseFloat(strings.Trim(words[0], "()"), 64); err != nil {
			return err
		}
		if err := encoder.Encode(r); err != nil {
			return err
		}
	}
	return errors.Join(lines.Err(), out.Flush())
}

func decode(m *descriptor.Message, data can.Data) record {
	r := record{ID: fmt.Sprintf("%03X", m.ID), Message: m.Name, Signals: map[string]float64{},
		Labels: map[string]string{}}
	var page uint64
	if multiplexer, ok := m.MultiplexerSignal(); ok {
		page = multiplexer.UnmarshalUnsigned(data)
	}
	for _, s := range m.Signals {
		if s.IsMultiplexed && uint64(s.MultiplexerValue) != page {
			continue
		}
		raw := float64(s.UnmarshalUnsigned(data))
		if s.IsSigned {
			raw = float64(s.UnmarshalSigned(data))
		}
		r.Signals[s.Name] = raw*s.Scale + s.Offset // UnmarshalPhysical would clamp
		if label, ok := s.UnmarshalValueDescription(data); ok {
			r.Labels[s.Name] = label
		}
	}
	return r
}
