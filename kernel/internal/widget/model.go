package widget

import (
	"context"
	"encoding/json"

	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

const modelTarget = "jupyter.widget"

var protocolVersion = json.RawMessage(`{"version":"2.1.0"}`)

// module is a JavaScript package of models and views.
type module struct{ name, version string }

var (
	baseModule     = module{"@jupyter-widgets/base", "2.0.0"}
	controlsModule = module{"@jupyter-widgets/controls", "2.0.0"}
	outputModule   = module{"@jupyter-widgets/output", "1.0.0"}
)

// classNames begins every state. What a state leaves out takes the class's default.
type classNames struct {
	Model        string `json:"_model_name"`
	ModelModule  string `json:"_model_module"`
	ModelVersion string `json:"_model_module_version"`
	View         string `json:"_view_name"`
	ViewModule   string `json:"_view_module"`
	ViewVersion  string `json:"_view_module_version"`
}

func (c classNames) class() classNames { return c }

func (m module) class(name string) classNames {
	return classNames{name + "Model", m.name, m.version, name + "View", m.name, m.version}
}

// styleClass names a style, all of which share one view.
func styleClass(name string) classNames {
	c := controlsModule.class(name)
	c.View, c.ViewModule, c.ViewVersion = "StyleView", baseModule.name, baseModule.version
	return c
}

// state is a struct that encodes as a model's attributes.
type state interface{ class() classNames }

// model is the kernel's half of one widget.
type model struct {
	panel *panel
	comm  repl.Comm
	state state
	// control is nil unless the user can change the model.
	control Control
}

// reference is how one model's state names another model.
type reference string

func (m *model) reference() reference { return reference("IPY_MODEL_" + m.comm.ID()) }

type kernelMessage struct {
	Method  string      `json:"method,omitempty"`
	State   any         `json:"state"`
	Buffers [0]struct{} `json:"buffer_paths"`
}

type clientMessage struct {
	Method string          `json:"method"`
	State  json.RawMessage `json:"state"`
}

// set replaces the state, here and in the client.
func (m *model) set(s state) {
	m.state = s
	m.comm.Send(encode(kernelMessage{Method: "update", State: s}))
}

func (m *model) Receive(ctx context.Context, data json.RawMessage) {
	var msg clientMessage
	if json.Unmarshal(data, &msg) != nil {
		return
	}
	switch {
	case msg.Method == "request_state":
		m.set(m.state)
	case msg.Method == "update" && m.control != nil:
		m.update(ctx, msg.State)
	}
}

func (m *model) update(ctx context.Context, attributes json.RawMessage) {
	var wanted setting
	if json.Unmarshal(attributes, &wanted) != nil || wanted.Value == nil && wanted.Index == nil {
		return
	}
	// The echo keeps other clients in step, and the sender waits for it before
	// it heeds theirs.
	m.comm.Send(encode(kernelMessage{Method: "echo_update", State: wanted}))
	accepted := m.control.set(wanted)
	m.state = m.control.state(m.panel.looks[m.control])
	if accepted {
		m.panel.redraw(ctx)
	} else {
		m.set(m.state)
	}
}

func (m *model) Closed() { m.panel.close() }

// encode cannot fail on this package's messages: their numbers are finite.
func encode(message any) json.RawMessage {
	data, _ := json.Marshal(message)
	return data
}
