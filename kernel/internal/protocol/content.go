package protocol

import (
	"encoding/json"

	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

// outcome begins the content of every reply.
type outcome struct {
	Status string `json:"status"`
	*failure
}

var succeeded = outcome{Status: "ok"}

func failed(err error) outcome { return outcome{"error", failureOf(err)} }

// failure is an error as a reply or an output reports it.
type failure struct {
	Name      string   `json:"ename"`
	Value     string   `json:"evalue"`
	Traceback []string `json:"traceback"`
}

func failureOf(err error) *failure {
	cause := repl.ErrorOf(err)
	return &failure{cause.Kind, cause.Message, cause.Traceback}
}

// bundle is a repl.Bundle as it is sent.
type bundle struct {
	Data     map[string]json.RawMessage `json:"data"`
	Metadata map[string]json.RawMessage `json:"metadata"`
}

func bundleOf(b repl.Bundle) *bundle {
	b = b.Filled()
	return &bundle{b.Data, b.Metadata}
}

type displayContent struct {
	*bundle
	Transient transient `json:"transient"`
}

type transient struct {
	DisplayID string `json:"display_id,omitempty"`
}

type resultContent struct {
	*bundle
	Count int `json:"execution_count"`
}

type streamContent struct {
	Name repl.Stream `json:"name"`
	Text string      `json:"text"`
}

type clearContent struct {
	Wait bool `json:"wait"`
}

type statusContent struct {
	State string `json:"execution_state"`
}

var (
	busy = message{kind: status, content: statusContent{"busy"}}
	idle = message{kind: status, content: statusContent{"idle"}}
)
