package wire

import (
	"bytes"
	"net"
	"slices"
	"sync"

	"github.com/go-zeromq/zmq4"
)

// In ZMTP 3.0 a subscriber's message is one of these bytes and then a topic.
const (
	unsubscribe = 0
	subscribe   = 1
)

// Limits on a peer's subscriptions. One that goes past them is disconnected.
const (
	maxTopics     = 256
	maxTopicBytes = 1024
)

// Publisher is an XPUB socket: it sends each message to the peers that have
// subscribed to a prefix of its first frame.
type Publisher struct {
	socket
	welcome    func(topic []byte) [][]byte
	subscribed chan struct{}
	announce   func()

	mu     sync.Mutex
	topics map[*peer][][]byte
}

// NewPublisher serves an XPUB socket on listener. Each subscription is answered
// first with the message that welcome returns, unless that is nil.
func NewPublisher(listener net.Listener, welcome func(topic []byte) [][]byte) *Publisher {
	p := &Publisher{welcome: welcome, subscribed: make(chan struct{}), topics: make(map[*peer][][]byte)}
	p.announce = sync.OnceFunc(func() { close(p.subscribed) })
	p.start(listener, zmq4.XPub, p.follow)
	return p
}

// Subscribed is closed by the first subscription. Until then, whatever is
// published is lost.
func (p *Publisher) Subscribed() <-chan struct{} { return p.subscribed }

// Publish queues a message for its subscribers without waiting.
func (p *Publisher) Publish(frames [][]byte) {
	matches := func(topic []byte) bool { return bytes.HasPrefix(frames[0], topic) }
	p.mu.Lock()
	defer p.mu.Unlock()
	for subscriber, topics := range p.topics {
		if slices.ContainsFunc(topics, matches) {
			subscriber.send(frames)
		}
	}
}

func (p *Publisher) follow(subscriber *peer) {
	for frames := range subscriber.messages {
		if len(frames[0]) > 0 && !p.update(subscriber, frames[0][0], frames[0][1:]) {
			break
		}
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	delete(p.topics, subscriber)
}

// update applies a subscriber's message and reports whether it is within the limits.
func (p *Publisher) update(subscriber *peer, action byte, topic []byte) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	topics := p.topics[subscriber]
	switch action {
	case unsubscribe:
		p.topics[subscriber] = slices.DeleteFunc(topics, func(t []byte) bool { return bytes.Equal(t, topic) })
	case subscribe:
		if len(topics) == maxTopics || len(topic) > maxTopicBytes {
			return false
		}
		p.topics[subscriber] = append(topics, topic)
		if greeting := p.welcome(topic); greeting != nil {
			subscriber.send(greeting)
		}
		p.announce()
	}
	return true
}
