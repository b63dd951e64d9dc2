package wire

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"net"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

const (
	// maxBacklog is how many bytes may wait for a peer before it is taken to
	// have stopped reading, and is disconnected. ZeroMQ clients redial.
	maxBacklog = 128 << 20
	// messageOverhead stands for a queued message's bookkeeping, so that empty
	// messages count towards the backlog too.
	messageOverhead = 256
)

// peer is one connection. One goroutine reads it and another writes it;
// senders only add to its queue, so they never wait.
type peer struct {
	link   *guard
	conn   *zmq4.Conn
	buffer *bufio.Writer

	mu       sync.Mutex
	wake     sync.Cond
	queue    []zmq4.Msg
	backlog  int
	draining bool
}

// greet performs the ZMTP handshake.
func greet(ctx context.Context, conn net.Conn, kind zmq4.SocketType) (p *peer, err error) {
	defer func() {
		// zmq4 panics on truncated metadata and on an unknown socket type.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("malformed handshake: %v", cause)
		}
	}()
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()

	p = &peer{link: newGuard(conn), buffer: bufio.NewWriterSize(conn, 32<<10)}
	p.wake.L = &p.mu
	_ = conn.SetDeadline(time.Now().Add(handshakeTimeout))
	if p.conn, err = zmq4.Open(p.link, null.Security(), kind, nil, true, nil); err != nil {
		return nil, err
	}
	p.link.out, p.link.onCommand = p.buffer, p.answerPing
	return p, conn.SetDeadline(time.Time{})
}

// answerPing queues a PONG with the PING's context, which follows two bytes of
// time to live (https://rfc.zeromq.org/spec/37/).
func (p *peer) answerPing(command []byte) {
	if body, ok := bytes.CutPrefix(command, []byte("\x04"+zmq4.CmdPing)); ok && len(body) >= 2 {
		p.enqueue(zmq4.Msg{Type: zmq4.CmdMsg, Frames: [][]byte{bytes.Clone(body[2:])}})
	}
}

// messages yields what the peer sends until the connection ends.
func (p *peer) messages(yield func(frames [][]byte) bool) {
	for {
		msg, err := p.conn.RecvMsg()
		if err != nil || !yield(msg.Frames) {
			return
		}
	}
}

func (p *peer) send(frames [][]byte) { p.enqueue(zmq4.NewMsgFrom(frames...)) }

func (p *peer) enqueue(msg zmq4.Msg) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.backlog > maxBacklog {
		p.draining, p.queue = true, nil
		_ = p.link.Close()
	}
	if !p.draining {
		p.queue = append(p.queue, msg)
		p.backlog += weight(msg)
	}
	p.wake.Signal()
}

func weight(msg zmq4.Msg) int {
	total := messageOverhead
	for _, frame := range msg.Frames {
		total += len(frame)
	}
	return total
}

// drain ends the connection once the queue is written, or its time is up.
func (p *peer) drain() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.draining {
		p.draining = true
		_ = p.link.SetWriteDeadline(time.Now().Add(drainTimeout))
		p.wake.Signal()
	}
}

// write sends the queue until the peer is drained or fails.
func (p *peer) write() {
	defer p.link.Close()
	for {
		msg, last, ok := p.dequeue()
		if !ok {
			return
		}
		var err error
		if msg.Type == zmq4.CmdMsg {
			err = p.conn.SendCmd(zmq4.CmdPong, msg.Frames[0])
		} else {
			err = p.conn.SendMsg(msg)
		}
		if err != nil || last && p.buffer.Flush() != nil {
			return
		}
	}
}

// dequeue waits for a message, and says whether it was the last one queued.
func (p *peer) dequeue() (msg zmq4.Msg, last, ok bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for len(p.queue) == 0 {
		if p.draining {
			return zmq4.Msg{}, false, false
		}
		p.wake.Wait()
	}
	msg, p.queue[0] = p.queue[0], zmq4.Msg{}
	p.queue = p.queue[1:]
	p.backlog -= weight(msg)
	return msg, len(p.queue) == 0, true
}
