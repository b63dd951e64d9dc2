package repl

import (
	"context"
	"encoding/json"
)

// Comms opens channels to objects in a live client, such as widgets.
type Comms interface {
	Open(target string, data, metadata json.RawMessage, handler CommHandler) Comm
}

// Comm is one end of a channel. It outlives the cell that opened it.
type Comm interface {
	ID() string
	Send(data json.RawMessage)
	Close()
}

// CommMessage is a message from the client's end of a channel.
type CommMessage struct {
	// ID is the parent of whatever the handler shows.
	ID   string
	Data json.RawMessage
}

// CommHandler answers a message. It stops soon after ctx is done.
type CommHandler func(ctx context.Context, msg CommMessage, out Frontend)
