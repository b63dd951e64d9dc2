package wire

import (
	"net"

	"github.com/go-zeromq/zmq4"
)

// Echo is a REP socket that sends every message back, as a heartbeat does.
type Echo struct{ socket }

// NewEcho serves an Echo on listener.
func NewEcho(listener net.Listener) *Echo {
	e := new(Echo)
	e.start(listener, zmq4.Rep, func(p *peer) {
		for frames := range p.messages {
			p.send(frames)
		}
	})
	return e
}
