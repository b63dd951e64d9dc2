package protocol

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

// A cell can fail sooner than the rest of a Run All arrives. Its reply is held
// until no cell has come for abortQuiet, but for abortTimeout at most.
const (
	abortQuiet   = 100 * time.Millisecond
	abortTimeout = 2 * time.Second
)

var errAborted = &repl.Error{Kind: "ExecutionAborted", Message: "not run, because an earlier cell failed"}

type executeContent struct {
	Code            string            `json:"code"`
	Silent          bool              `json:"silent"`
	StoreHistory    bool              `json:"store_history"`
	UserExpressions map[string]string `json:"user_expressions"`
	AllowStdin      bool              `json:"allow_stdin"`
	StopOnError     bool              `json:"stop_on_error"`
}

// cellMetadata is what notebook editors add to an execute request.
type cellMetadata struct {
	ID      string   `json:"cellId"`
	Deleted []string `json:"deletedCells"`
}

func (r *request) cell() (metadata cellMetadata) {
	_ = json.Unmarshal(r.metadata, &metadata) // It is optional, and no standard fixes its form.
	return metadata
}

type executeInputContent struct {
	Code  string `json:"code"`
	Count int    `json:"execution_count"`
}

type executeReply struct {
	outcome
	Count           *int                  `json:"execution_count"`
	UserExpressions map[string]evaluation `json:"user_expressions,omitzero"`
	Payload         []struct{}            `json:"payload,omitzero"`
}

// evaluation is the value of a user expression, or its failure.
type evaluation struct {
	outcome
	*bundle
}

func (s *server) execute(ctx context.Context, req *request) (any, error) {
	content := executeContent{StoreHistory: true, AllowStdin: true, StopOnError: true}
	err := req.decode(&content)
	switch {
	case req.aborted && req.cell().ID != "":
		// An editor would put the count beside the cell, as if it had run.
		return executeReply{outcome: failed(errAborted)}, nil
	case req.aborted:
		err = errAborted
	}
	if err != nil {
		return executeReply{outcome: failed(err), Count: new(s.count)}, nil
	}

	ctx, stop := s.interruptible(ctx)
	defer stop()
	if err := s.runCell(ctx, req, content); err != nil {
		if content.StopOnError && !content.Silent {
			s.abortQueuedCells()
		}
		return executeReply{outcome: failed(err), Count: new(s.count)}, nil
	}
	return executeReply{succeeded, new(s.count), s.evaluate(ctx, req, content.UserExpressions), []struct{}{}}, nil
}

func (s *server) runCell(ctx context.Context, req *request, content executeContent) error {
	cell := repl.Cell{Name: "In[ ]", Code: content.Code}
	recorded := content.StoreHistory && !content.Silent
	if recorded {
		s.count++
		cell.Name = fmt.Sprintf("In[%d]", s.count)
	}
	out := s.newFrontend(req, content.Silent, content.AllowStdin)
	out.publish(message{kind: executeInput, content: executeInputContent{content.Code, s.count}})

	s.comms.enterCell(req.cell(), content.Code)

	result, err := s.run(ctx, cell, out)
	switch {
	case err != nil:
		out.finish(message{kind: executeError, content: failureOf(err)})
	case result != nil:
		out.finish(message{kind: executeResult, content: resultContent{bundleOf(*result), s.count}})
	default:
		out.finish()
	}
	if recorded {
		s.history.add(s.count, content.Code, result)
	}
	return err
}

func (s *server) run(ctx context.Context, cell repl.Cell, out repl.Frontend) (result *repl.Bundle, err error) {
	err = s.contain(func() (err error) {
		result, err = s.Interpreter.Execute(ctx, cell, out)
		return err
	})
	return result, err
}

func (s *server) evaluate(ctx context.Context, req *request, expressions map[string]string) map[string]evaluation {
	values := make(map[string]evaluation, len(expressions))
	for _, name := range slices.Sorted(maps.Keys(expressions)) {
		out := s.newFrontend(req, true, false)
		result, err := s.run(ctx, repl.Cell{Name: name, Code: expressions[name]}, out)
		out.finish()
		switch {
		case err != nil:
			values[name] = evaluation{outcome: failed(err)}
		case result != nil:
			values[name] = evaluation{succeeded, bundleOf(*result)}
		default:
			values[name] = evaluation{succeeded, bundleOf(repl.Text(""))}
		}
	}
	return values
}

// abortQueuedCells marks the cells that come before a failure is reported.
// Other requests keep their turn and are answered.
func (s *server) abortQueuedCells() {
	timeout := time.After(abortTimeout)
	quiet := time.NewTimer(abortQuiet)
	for waiting := true; waiting; {
		select {
		case req := <-s.shell.requests:
			s.backlog = append(s.backlog, req)
			if req.kind == executeRequest {
				quiet.Reset(abortQuiet)
			}
		case <-quiet.C:
			waiting = len(s.shell.requests) > 0
			quiet.Reset(abortQuiet)
		case <-timeout:
			waiting = false
		}
	}
	for _, req := range s.backlog {
		req.aborted = req.kind == executeRequest
	}
}
