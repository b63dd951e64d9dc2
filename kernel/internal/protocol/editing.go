package protocol

import (
	"unicode/utf8"

	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

// draft is code that is being typed.
type draft struct {
	Code string `json:"code"`
	// Cursor counts code points. If absent, the cursor is at the end.
	Cursor *int `json:"cursor_pos"`
}

// offset returns the cursor in bytes.
func (d draft) offset() int {
	if d.Cursor != nil {
		points := 0
		for offset := range d.Code {
			if points >= *d.Cursor {
				return offset
			}
			points++
		}
	}
	return len(d.Code)
}

type completeReply struct {
	outcome
	Matches  []string `json:"matches"`
	Start    int      `json:"cursor_start"`
	End      int      `json:"cursor_end"`
	Metadata struct{} `json:"metadata"`
}

func (s *server) complete(d draft) completeReply {
	cursor := d.offset()
	found := s.Interpreter.Complete(d.Code, cursor)
	if len(found.Matches) == 0 {
		found = repl.Completion{Matches: []string{}, Start: cursor, End: cursor}
	}
	return completeReply{
		outcome: succeeded,
		Matches: found.Matches,
		Start:   utf8.RuneCountInString(d.Code[:found.Start]),
		End:     utf8.RuneCountInString(d.Code[:found.End]),
	}
}

type inspectReply struct {
	outcome
	Found bool `json:"found"`
	*bundle
}

func (s *server) inspect(d draft) inspectReply {
	help, found := s.Interpreter.Inspect(d.Code, d.offset())
	return inspectReply{succeeded, found, bundleOf(help)}
}

type isCompleteReply struct {
	Status repl.Completeness `json:"status"`
	Indent *string           `json:"indent,omitempty"`
}

func (s *server) isComplete(d draft) isCompleteReply {
	status, indent := s.Interpreter.IsComplete(d.Code)
	if status == repl.Incomplete {
		return isCompleteReply{status, &indent}
	}
	return isCompleteReply{Status: status}
}
