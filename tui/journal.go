package tui

import (
	tea "charm.land/bubbletea/v2"

	"hvdiag/routines"
)

// journal is what routines have done, in this run of the program and before it.
type journal struct {
	path string
	journalMsg
	// warnings say what the routines of this run may have left active.
	warnings []string
}

// journalMsg holds the latest runs, and those that never ended.
type journalMsg struct {
	records, unfinished []*routines.Record
	err                 error
}

// read returns the command that reads the file afresh.
func (j *journal) read() tea.Cmd {
	path := j.path
	return func() tea.Msg {
		history, err := routines.ReadJournal(path)
		if err != nil {
			return journalMsg{err: err}
		}
		return journalMsg{records: history.Records, unfinished: history.Unfinished()}
	}
}

// around puts the journal's notices around those of the source: its warnings come before all else.
func (j *journal) around(source noticeList) (list noticeList) {
	for _, warning := range j.warnings {
		list.add(warning, urgent)
	}
	list = append(list, source...)
	for _, record := range j.unfinished {
		list.add(record.Notice(), urgent)
	}
	list.addError(j.err, passing)
	return list
}
