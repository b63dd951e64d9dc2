package repl

import (
	"context"
	"encoding/json"
)

// Comms opens channels to objects in a live client, such as widgets. Unlike
// the Frontend that gave it, it stays valid, in any cell and in any handler.
type Comms interface {
	// Open opens a channel to a target in the client. The channel is closed
	// when the cell that opened it is run again or deleted, if the client says so.
	Open(target string, data, metadata json.RawMessage, handler CommHandler) Comm
	// Accept lets the client open channels to target; others are closed at once.
	Accept(target string, handler func(Comm) CommHandler)
}

// Comm is one end of a channel.
type Comm interface {
	// ID is the same whenever the same cell opens the channel, so that a
	// notebook that stores it does not change on a rerun.
	ID() string
	// Send and Close do nothing once the channel is closed.
	Send(data json.RawMessage)
	Close()
}

// CommHandler follows the client's end of a channel.
type CommHandler interface {
	// Receive answers a message. It stops soon after ctx is done.
	Receive(ctx context.Context, data json.RawMessage)
	// Closed is called once, whichever end closed the channel.
	Closed()
}
