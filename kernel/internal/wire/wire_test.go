package wire

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"net"
	"os"
	"reflect"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

// patience bounds waits that only a failing test sits out.
const patience = time.Minute

func listen(t *testing.T) net.Listener {
	t.Helper()
	listener, err := Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	return listener
}

func dial(t *testing.T, listener net.Listener) net.Conn {
	t.Helper()
	conn, err := net.Dial(listener.Addr().Network(), listener.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	_ = conn.SetDeadline(time.Now().Add(patience))
	return conn
}

type client struct {
	*zmq4.Conn
	t *testing.T
}

func connect(t *testing.T, listener net.Listener, kind zmq4.SocketType, id string) client {
	t.Helper()
	conn, err := zmq4.Open(dial(t, listener), null.Security(), kind, zmq4.SocketIdentity(id), false, nil)
	if err != nil {
		t.Fatal(err)
	}
	return client{conn, t}
}

func framesOf(texts ...string) [][]byte { return zmq4.NewMsgFromString(texts).Frames }

func (c client) send(texts ...string) {
	c.t.Helper()
	if err := c.SendMsg(zmq4.NewMsgFromString(texts)); err != nil {
		c.t.Fatal(err)
	}
}

func (c client) expect(texts ...string) {
	c.t.Helper()
	msg, err := c.RecvMsg()
	if err != nil || !slices.EqualFunc(msg.Frames, framesOf(texts...), bytes.Equal) {
		c.t.Fatalf("received %.200v, %v; want %.200q", msg, err, texts)
	}
}

// expectEnd reads until the other end hangs up.
func expectEnd(t *testing.T, conn net.Conn) {
	t.Helper()
	if _, err := io.Copy(io.Discard, conn); errors.Is(err, os.ErrDeadlineExceeded) {
		t.Fatal("the connection stayed open")
	}
}

// newMirror serves a router that sends each message back to its sender's identity.
func newMirror(t *testing.T, listener net.Listener) *Router {
	ready := make(chan struct{})
	var r *Router
	r = NewRouter(listener, func(from Identity, frames [][]byte) {
		<-ready
		r.Send(from, frames)
	})
	close(ready)
	t.Cleanup(r.Close)
	return r
}

func newWelcomingPublisher(t *testing.T, listener net.Listener) *Publisher {
	p := NewPublisher(listener, func(topic []byte) [][]byte { return framesOf(string(topic), "welcome") })
	t.Cleanup(p.Close)
	return p
}

func subscriber(t *testing.T, listener net.Listener, topic string) client {
	c := connect(t, listener, zmq4.Sub, "")
	c.send("\x01" + topic)
	c.expect(topic, "welcome")
	return c
}

func TestRouterAnswersEachPeer(t *testing.T) {
	listener := listen(t)
	r := newMirror(t, listener)
	dial(t, listener) // It never says a word.
	var clients []client
	for i, id := range []string{"", "", "named"} {
		clients = append(clients, connect(t, listener, zmq4.Dealer, id))
		clients[i].send("from", "", strconv.Itoa(i))
	}
	for i, c := range clients {
		c.expect("from", "", strconv.Itoa(i))
	}
	if r.Send("stranger", framesOf("lost")) {
		t.Error("Send reports a peer that never connected")
	}
}

func TestNewerPeerTakesTheIdentity(t *testing.T) {
	listener := listen(t)
	newMirror(t, listener)
	older := connect(t, listener, zmq4.Dealer, "twin")
	older.send("first")
	older.expect("first")
	newer := connect(t, listener, zmq4.Dealer, "twin")
	newer.send("second")
	newer.expect("second")
	older.send("third")
	newer.expect("third")
}

func TestPublisherFollowsSubscriptions(t *testing.T) {
	listener := listen(t)
	p := newWelcomingPublisher(t, listener)
	select {
	case <-p.Subscribed():
		t.Fatal("subscribed before anyone came")
	default:
	}
	all, some := subscriber(t, listener, ""), subscriber(t, listener, "st")
	<-p.Subscribed()
	p.Publish(framesOf("error", "1"))
	p.Publish(framesOf("status", "2"))
	all.expect("error", "1")
	all.expect("status", "2")
	some.expect("status", "2")

	some.send("\x00st")
	some.send("\x01er")
	some.expect("er", "welcome")
	p.Publish(framesOf("status", "3"))
	p.Publish(framesOf("error", "4"))
	some.expect("error", "4")
}

func TestLaggardIsDroppedAndOthersGetEverything(t *testing.T) {
	listener := listen(t)
	p := newWelcomingPublisher(t, listener)
	laggard, healthy := subscriber(t, listener, ""), subscriber(t, listener, "small")
	bulk := make([]byte, 1<<20)
	const rounds = 2 * maxBacklog >> 20
	for i := range rounds {
		p.Publish([][]byte{[]byte("large"), bulk})
		p.Publish(framesOf("small", strconv.Itoa(i)))
	}
	for i := range rounds {
		healthy.expect("small", strconv.Itoa(i))
	}
	for range 2 * rounds {
		if _, err := laggard.RecvMsg(); err != nil {
			return
		}
	}
	t.Error("everything was queued for a peer that did not read")
}

func TestCloseDeliversWhatIsQueuedDespiteAStalledPeer(t *testing.T) {
	listener := listen(t)
	p := newWelcomingPublisher(t, listener)
	subscriber(t, listener, "large")
	reader := subscriber(t, listener, "last")
	dial(t, listener)
	p.Publish([][]byte{[]byte("large"), make([]byte, 32<<20)})
	p.Publish(framesOf("last", "idle"))
	p.Close()
	reader.expect("last", "idle")
}

func TestPingIsAnsweredBetweenMessages(t *testing.T) {
	listener := listen(t)
	newMirror(t, listener)
	c := connect(t, listener, zmq4.Dealer, "")
	long := string(bytes.Repeat([]byte("x"), 100_000))
	for range 20 {
		c.send(long, "end")
		if err := c.SendCmd(zmq4.CmdPing, []byte("\x00\x0acontext")); err != nil {
			t.Fatal(err)
		}
	}
	for range 20 {
		c.expect(long, "end")
		want := zmq4.Cmd{Name: zmq4.CmdPong, Body: []byte("context")}
		if got, err := c.RecvCmd(); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("received %q, %v; want %q", got, err, want)
		}
	}
}

func longHeader(flags byte, size uint64) []byte {
	return binary.BigEndian.AppendUint64([]byte{flags | flagLong}, size)
}

func TestBadPeersAreDisconnected(t *testing.T) {
	greeting := make([]byte, greetingBytes)
	copy(greeting, "\xff\x00\x00\x00\x00\x00\x00\x00\x00\x7f\x03\x00NULL")
	ready := func(metadata string) []byte {
		return slices.Concat(greeting, []byte{flagCommand, byte(6 + len(metadata))}, []byte("\x05READY"+metadata))
	}
	greeted := ready("\x0bSocket-Type\x00\x00\x00\x06DEALER")

	listener := listen(t)
	newMirror(t, listener)
	for name, sent := range map[string][]byte{
		"another protocol":    bytes.Repeat([]byte("GET / HTTP/1.1\r\n"), 8),
		"truncated metadata":  ready("\x03ab"),
		"unknown socket type": ready("\x0bSocket-Type\x00\x00\x00\x03ODD"),
		"wrong socket type":   ready("\x0bSocket-Type\x00\x00\x00\x03PUB"),
		"huge handshake":      slices.Concat(greeting, longHeader(flagCommand, 1<<36)),
		"huge frame":          slices.Concat(greeted, longHeader(0, 1<<36)),
		"overflowing frame":   slices.Concat(greeted, []byte{flagMore, 1, 0}, longHeader(0, 1<<64-1)),
		"huge command":        slices.Concat(greeted, longHeader(flagCommand, 1<<20)),
		"huge message":        slices.Concat(greeted, []byte{flagMore, 1, 0}, longHeader(0, maxMessageBytes)),
		"endless message":     slices.Concat(greeted, bytes.Repeat([]byte{flagMore, 0}, maxFrames+1)),
	} {
		t.Run(name, func(t *testing.T) {
			conn := dial(t, listener)
			if _, err := conn.Write(sent); err != nil {
				t.Fatal(err)
			}
			expectEnd(t, conn)
			c := connect(t, listener, zmq4.Dealer, "")
			c.send("still there")
			c.expect("still there")
		})
	}
}

func TestListenTakesOverOnlyAStaleSocketFile(t *testing.T) {
	t.Chdir(t.TempDir()) // A socket's path is limited to about 100 bytes.
	const path = "kernel-1"
	first, err := net.ListenUnix("unix", &net.UnixAddr{Name: path})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Listen("unix", path); err == nil {
		t.Fatal("took over a socket in use")
	}
	first.SetUnlinkOnClose(false)
	first.Close()

	second, err := Listen("unix", path)
	if err != nil {
		t.Fatal(err)
	}
	defer NewEcho(second).Close()
	c := connect(t, second, zmq4.Req, "")
	c.send("", "ping")
	c.expect("", "ping")

	if err := os.WriteFile("notes-1", []byte("mine"), 0o644); err != nil {
		t.Fatal(err)
	}
	if _, err := Listen("unix", "notes-1"); err == nil {
		t.Error("took over an ordinary file")
	}
}
