package protocol

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

// comms holds the open channels to objects in clients. It implements
// repl.Comms, for the shell's goroutine only.
type comms struct {
	publish func(parent *request, m message)
	parent  *request // the request being answered
	open    map[string]*comm
	byCell  map[string][]*comm
	targets map[string]func(repl.Comm) repl.CommHandler

	// The cell that runs or ran last, and how many ids it has drawn.
	cellID, code string
	drawn        int
}

type comm struct {
	owner      *comms
	id, target string
	cellID     string
	handler    repl.CommHandler
}

// commContent serves all three kinds of comm message.
type commContent struct {
	ID     string          `json:"comm_id"`
	Target string          `json:"target_name,omitempty"`
	Data   json.RawMessage `json:"data"`
}

func newComms(publish func(*request, message)) *comms {
	return &comms{
		publish: publish,
		open:    make(map[string]*comm),
		byCell:  make(map[string][]*comm),
		targets: make(map[string]func(repl.Comm) repl.CommHandler),
	}
}

// enterCell closes the channels of the outputs that the client has discarded.
func (cs *comms) enterCell(cell cellMetadata, code string) {
	for _, id := range append(cell.Deleted, cell.ID) {
		for _, c := range slices.Backward(slices.Clone(cs.byCell[id])) {
			c.Close()
		}
	}
	cs.cellID, cs.code, cs.drawn = cell.ID, code, 0
}

// newID derives an unused id from the cell's code. A counter would not do: an
// id saved in one cell would name another cell's widget after a restart.
func (cs *comms) newID() string {
	for {
		cs.drawn++
		sum := sha256.Sum256(fmt.Appendf(nil, "%d %s", cs.drawn, cs.code))
		if id := hex.EncodeToString(sum[:16]); cs.open[id] == nil {
			return id
		}
	}
}

func (cs *comms) Open(target string, data, metadata json.RawMessage, handler repl.CommHandler) repl.Comm {
	c := &comm{owner: cs, id: cs.newID(), target: target, cellID: cs.cellID, handler: handler}
	cs.open[c.id] = c
	if c.cellID != "" {
		cs.byCell[c.cellID] = append(cs.byCell[c.cellID], c)
	}
	cs.publish(cs.parent, message{commOpen, commContent{c.id, target, data}, metadata})
	return c
}

func (cs *comms) Accept(target string, handler func(repl.Comm) repl.CommHandler) {
	cs.targets[target] = handler
}

func (c *comm) ID() string { return c.id }

func (c *comm) isOpen() bool { return c.owner.open[c.id] == c }

func (c *comm) Send(data json.RawMessage) {
	if c.isOpen() {
		c.owner.publish(c.owner.parent, message{kind: commMsg, content: commContent{ID: c.id, Data: data}})
	}
}

func (c *comm) Close() {
	if c.isOpen() {
		c.owner.sendClose(c.id)
		c.forget()
	}
}

func (c *comm) forget() {
	cs := c.owner
	delete(cs.open, c.id)
	cs.byCell[c.cellID] = slices.DeleteFunc(cs.byCell[c.cellID], func(other *comm) bool { return other == c })
	if len(cs.byCell[c.cellID]) == 0 {
		delete(cs.byCell, c.cellID)
	}
	c.handler.Closed()
}

func (cs *comms) sendClose(id string) {
	cs.publish(cs.parent, message{kind: commClose, content: commContent{ID: id, Data: emptyObject}})
}

// noReply is the answer to a message that is not a request.
type noReply struct{}

func (cs *comms) clientOpened(content commContent) noReply {
	accept, known := cs.targets[content.Target]
	switch {
	case !known:
		cs.sendClose(content.ID)
	case cs.open[content.ID] == nil:
		c := &comm{owner: cs, id: content.ID, target: content.Target}
		c.handler = accept(c)
		cs.open[c.id] = c
	}
	return noReply{}
}

func (cs *comms) clientClosed(content commContent) noReply {
	if c := cs.open[content.ID]; c != nil {
		c.forget()
	}
	return noReply{}
}

func (s *server) commMessage(ctx context.Context, req *request) (any, error) {
	var content commContent
	if err := req.decode(&content); err != nil {
		return nil, err
	}
	if c := s.comms.open[content.ID]; c != nil {
		ctx, stop := s.interruptible(ctx)
		defer stop()
		c.handler.Receive(ctx, content.Data)
	}
	return noReply{}, nil
}

type commTarget struct {
	Target string `json:"target_name"`
}

type commInfoReply struct {
	outcome
	Comms map[string]commTarget `json:"comms"`
}

func (cs *comms) info(wanted commTarget) commInfoReply {
	reply := commInfoReply{succeeded, make(map[string]commTarget)}
	for id, c := range cs.open {
		if wanted.Target == "" || wanted.Target == c.target {
			reply.Comms[id] = commTarget{c.target}
		}
	}
	return reply
}
