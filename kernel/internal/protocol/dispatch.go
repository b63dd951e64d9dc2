package protocol

import (
	"context"
	"encoding/json"
	"fmt"
	"net"
	"runtime/debug"
	"sync/atomic"

	"github.com/hiprofile/hiprofile/kernel/internal/wire"
)

// loggedDrops keeps a client with the wrong key from filling the log.
const loggedDrops = 50

// channel is a socket with the queue of the sound requests that came on it.
type channel struct {
	*wire.Router
	name     string
	requests chan *request
}

func (s *server) newChannel(ctx context.Context, name string, listener net.Listener) *channel {
	c := &channel{name: name, requests: make(chan *request, queueLength)}
	var dropped atomic.Int64
	c.Router = wire.NewRouter(listener, func(from wire.Identity, frames [][]byte) {
		req, err := s.session.decode(from, frames)
		if err != nil {
			if dropped.Add(1) <= loggedDrops {
				s.Log.Printf("dropped a message on the %s channel: %v", name, err)
			}
			return
		}
		select {
		case c.requests <- req:
		case <-ctx.Done():
		}
	})
	return c
}

// send sends m to the client that made req, and reports whether it could.
func (s *server) send(c *channel, req *request, m message) bool {
	frames, err := s.session.encode(req.envelope, req, m)
	if err != nil {
		s.Log.Print(err)
		return false
	}
	return c.Send(req.from, frames)
}

// handler acts on a message and returns the content of the reply, if its type has one.
type handler func(ctx context.Context, req *request) (reply any, err error)

func (s *server) shellHandlers() map[msgType]handler {
	return map[msgType]handler{
		executeRequest:    s.execute,
		kernelInfoRequest: answer(s.kernelInfo),
		completeRequest:   answer(s.complete),
		inspectRequest:    answer(s.inspect),
		isCompleteRequest: answer(s.isComplete),
		historyRequest:    answer(s.history.answer),
		commInfoRequest:   answer(s.comms.info),
		commOpen:          answer(s.comms.clientOpened),
		commClose:         answer(s.comms.clientClosed),
		commMsg:           s.commMessage,
		shutdownRequest:   answer(shutdown), // Clients before 5.4 send it here.
	}
}

func (s *server) controlHandlers() map[msgType]handler {
	return map[msgType]handler{
		kernelInfoRequest: answer(s.kernelInfo),
		shutdownRequest:   answer(shutdown),
		interruptRequest: answer(func(struct{}) outcome {
			s.interrupt()
			return succeeded
		}),
	}
}

// answer makes a handler of a function from a request's content to its reply's.
func answer[Request, Reply any](reply func(Request) Reply) handler {
	return func(_ context.Context, req *request) (any, error) {
		var content Request
		if err := req.decode(&content); err != nil {
			return nil, err
		}
		return reply(content), nil
	}
}

func (r *request) decode(content any) error {
	if err := json.Unmarshal(r.content, content); err != nil {
		return fmt.Errorf("malformed %s: %w", r.kind, err)
	}
	return nil
}

// dispatch answers one message. Whatever its handler does, the client gets
// busy, a reply if it made a request, and idle: clients hang without them.
func (s *server) dispatch(ctx context.Context, c *channel, handlers map[msgType]handler, req *request) {
	s.publish(req, busy)
	var reply any
	err := s.contain(func() (err error) {
		handle, ok := handlers[req.kind]
		if !ok {
			return fmt.Errorf("%s is not served on the %s channel", req.kind, c.name)
		}
		reply, err = handle(ctx, req)
		return err
	})
	if err != nil {
		s.Log.Print(err)
		reply = failed(err)
	}
	if kind, ok := req.kind.reply(); ok {
		s.send(c, req, message{kind: kind, content: reply})
	}
	s.publish(req, idle)

	if req.kind == shutdownRequest && err == nil {
		s.shutDown()
	}
}

// contain turns a panic into an error, so that a bug does not cost the user's variables.
func (s *server) contain(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			s.Log.Printf("panic: %v\n%s", cause, debug.Stack())
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return work()
}

type shutdownContent struct {
	Restart bool `json:"restart"`
}

type shutdownReply struct {
	outcome
	shutdownContent
}

// shutdown only echoes the request: restarting is the launcher's work.
func shutdown(content shutdownContent) shutdownReply { return shutdownReply{succeeded, content} }
