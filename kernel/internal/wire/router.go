package wire

import (
	"crypto/rand"
	"net"
	"sync"

	"github.com/go-zeromq/zmq4"
)

// Identity names a peer of a Router. A client that sets its own has the same
// one on each of its sockets, and keeps it when it reconnects.
type Identity string

// Router is a ROUTER socket: it takes messages from many peers, and sends to
// each by its identity.
type Router struct {
	socket
	receive func(from Identity, frames [][]byte)

	mu    sync.Mutex
	peers map[Identity]*peer
}

// NewRouter serves a ROUTER socket on listener. It calls receive for each
// message: in order for one peer, concurrently for several. Close waits for
// those calls.
func NewRouter(listener net.Listener, receive func(from Identity, frames [][]byte)) *Router {
	r := &Router{receive: receive, peers: make(map[Identity]*peer)}
	r.start(listener, zmq4.Router, r.route)
	return r
}

// Send queues a message without waiting, and reports whether the peer is connected.
func (r *Router) Send(to Identity, frames [][]byte) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	p, ok := r.peers[to]
	if ok {
		p.send(frames)
	}
	return ok
}

func (r *Router) route(p *peer) {
	id := Identity(p.conn.Peer.Meta["Identity"])
	if id == "" {
		id = Identity("\x00" + rand.Text()) // ZMTP keeps a leading zero for this.
	}

	// Of two peers with one identity the newer wins: the older is most likely
	// the dead half of a reconnection. It is left open, or a live one would
	// redial and the two would evict each other for ever.
	r.mu.Lock()
	r.peers[id] = p
	r.mu.Unlock()

	for frames := range p.messages {
		r.claimIfVacant(id, p)
		r.receive(id, frames)
	}

	r.mu.Lock()
	defer r.mu.Unlock()
	if r.peers[id] == p {
		delete(r.peers, id)
	}
}

// claimIfVacant gives an identity back to an older peer once the newer has left.
func (r *Router) claimIfVacant(id Identity, p *peer) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.peers[id] == nil {
		r.peers[id] = p
	}
}
