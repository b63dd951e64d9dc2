// Package wire provides the three kinds of ZeroMQ socket that a Jupyter kernel
// binds: Router, Publisher and Echo.
//
// It runs zmq4's connections on listeners of its own, because zmq4's stock
// sockets let one silent or stalled peer block all the others, allocate
// whatever size a frame declares, hide subscriptions, and drop queued messages
// on Close. Here each peer has its own goroutines and its own bounded queue.
package wire

import (
	"context"
	"errors"
	"io/fs"
	"net"
	"os"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
)

const (
	handshakeTimeout = 10 * time.Second
	// drainTimeout bounds how long Close waits for peers to take what is queued.
	drainTimeout = time.Second
	acceptRetry  = 50 * time.Millisecond
)

// Listen listens on a "tcp" or "unix" address. It takes over the socket file
// that a killed process left behind.
func Listen(network, address string) (net.Listener, error) {
	if network == "unix" && isStale(address) {
		_ = os.Remove(address) // If it stays, net.Listen says so.
	}
	return net.Listen(network, address)
}

func isStale(path string) bool {
	info, err := os.Lstat(path)
	if err != nil || info.Mode().Type() != fs.ModeSocket {
		return false
	}
	conn, err := net.DialTimeout("unix", path, time.Second)
	if err == nil {
		_ = conn.Close()
	}
	return err != nil
}

// socket accepts peers and serves each on a goroutine of its own.
type socket struct {
	listener net.Listener
	kind     zmq4.SocketType
	serve    func(*peer)

	ctx     context.Context // done once Close is called
	cancel  context.CancelFunc
	running sync.WaitGroup
}

func (s *socket) start(listener net.Listener, kind zmq4.SocketType, serve func(*peer)) {
	s.listener, s.kind, s.serve = listener, kind, serve
	s.ctx, s.cancel = context.WithCancel(context.Background())
	s.running.Go(s.accept)
}

func (s *socket) accept() {
	for {
		conn, err := s.listener.Accept()
		switch {
		case err == nil:
			s.running.Go(func() { s.host(conn) })
		case errors.Is(err, net.ErrClosed):
			return
		default: // Out of descriptors, most likely, until a handshake times out.
			time.Sleep(acceptRetry)
		}
	}
}

func (s *socket) host(conn net.Conn) {
	defer conn.Close()
	p, err := greet(s.ctx, conn, s.kind)
	if err != nil {
		return
	}
	defer context.AfterFunc(s.ctx, p.drain)()
	written := make(chan struct{})
	go func() {
		defer close(written)
		p.write()
	}()
	s.serve(p)
	p.drain()
	<-written
}

// Close stops listening, gives the peers a moment to take what is queued for
// them, and returns when all of the socket's goroutines have ended.
func (s *socket) Close() {
	_ = s.listener.Close()
	s.cancel()
	s.running.Wait()
}
