// Package widget shows controls that redraw a result, as ipywidgets 8 models
// (https://github.com/jupyter-widgets/ipywidgets/blob/main/packages/schema/messages.md).
// The views are drawn by the widget extension of the user's front end.
package widget

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

// maxPanels is how many panels stay live; past it the oldest is closed. Each
// holds its function and its last result, and not every client says when it
// has discarded one.
const maxPanels = 100

const controlTarget = "jupyter.widget.control"

// Manager holds the live panels of one kernel. Its zero value is ready to use.
type Manager struct {
	panels []*panel // oldest first
}

func (m *Manager) add(p *panel, comms repl.Comms) {
	comms.Accept(controlTarget, func(comm repl.Comm) repl.CommHandler { return controlChannel{m, comm} })
	if len(m.panels) == maxPanels {
		m.panels[0].close()
	}
	m.panels = append(m.panels, p)
}

func (m *Manager) remove(p *panel) {
	m.panels = slices.DeleteFunc(m.panels, func(other *panel) bool { return other == p })
}

// controlChannel gives a page that was reloaded the state of all models at once.
type controlChannel struct {
	manager *Manager
	comm    repl.Comm
}

type savedModel struct {
	Name    string `json:"model_name"`
	Module  string `json:"model_module"`
	Version string `json:"model_module_version"`
	State   state  `json:"state"`
}

func (c controlChannel) Receive(_ context.Context, data json.RawMessage) {
	var msg clientMessage
	if json.Unmarshal(data, &msg) != nil || msg.Method != "request_states" {
		return
	}
	states := make(map[string]savedModel)
	for _, p := range c.manager.panels {
		for _, m := range p.models {
			class := m.state.class()
			states[m.comm.ID()] = savedModel{class.Model, class.ModelModule, class.ModelVersion, m.state}
		}
	}
	c.comm.Send(encode(struct {
		Method  string                `json:"method"`
		States  map[string]savedModel `json:"states"`
		Buffers [0]struct{}           `json:"buffer_paths"`
	}{Method: "update_states", States: states}))
}

func (controlChannel) Closed() {}
