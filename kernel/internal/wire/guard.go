package wire

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"net"
)

// Limits on what a peer may send. One that goes past them is disconnected.
const (
	maxMessageBytes = 64 << 20
	maxFrames       = 1024
	maxCommandBytes = 8 << 10
)

// The framing of ZMTP 3 (https://rfc.zeromq.org/spec/23/).
const (
	greetingBytes = 64

	flagMore    = 1 << 0
	flagLong    = 1 << 1
	flagCommand = 1 << 2

	shortHeaderBytes = 2
	longHeaderBytes  = 9
)

var errOversized = errors.New("the peer's message is too large")

// guard stands between a connection and zmq4. It reads each frame's header
// first, since zmq4 allocates the declared size unchecked and a failed
// allocation ends the process.
type guard struct {
	net.Conn
	in  *bufio.Reader
	out io.Writer

	// onCommand, once set, takes the commands in place of zmq4, which would
	// answer a PING from the reading goroutine, in the midst of another message.
	onCommand func(command []byte)

	unread       uint64 // bytes up to the next header
	messageBytes uint64
	frames       int
}

func newGuard(conn net.Conn) *guard {
	return &guard{
		Conn:   conn,
		in:     bufio.NewReaderSize(conn, longHeaderBytes+maxCommandBytes),
		out:    conn,
		unread: greetingBytes,
	}
}

func (g *guard) Write(p []byte) (int, error) { return g.out.Write(p) }

func (g *guard) Read(p []byte) (int, error) {
	for g.unread == 0 {
		if err := g.admitFrame(); err != nil {
			return 0, err
		}
	}
	n, err := g.in.Read(p[:min(uint64(len(p)), g.unread)])
	g.unread -= uint64(n)
	return n, err
}

func (g *guard) admitFrame() error {
	flags, headerBytes, size, err := g.peekHeader()
	if err != nil {
		return err
	}
	isCommand, greeted := flags&flagCommand != 0, g.onCommand != nil
	if (isCommand || !greeted) && size > maxCommandBytes {
		return errOversized
	}
	if isCommand && greeted {
		frame, err := g.in.Peek(headerBytes + int(size))
		if err != nil {
			return err
		}
		g.onCommand(frame[headerBytes:])
		_, err = g.in.Discard(len(frame))
		return err
	}

	if size > maxMessageBytes-g.messageBytes || g.frames == maxFrames {
		return errOversized
	}
	g.messageBytes += size
	g.frames++
	if flags&flagMore == 0 {
		g.messageBytes, g.frames = 0, 0
	}
	g.unread = uint64(headerBytes) + size
	return nil
}

func (g *guard) peekHeader() (flags byte, headerBytes int, size uint64, err error) {
	header, err := g.in.Peek(shortHeaderBytes)
	if err != nil {
		return 0, 0, 0, err
	}
	if header[0]&flagLong == 0 {
		return header[0], shortHeaderBytes, uint64(header[1]), nil
	}
	if header, err = g.in.Peek(longHeaderBytes); err != nil {
		return 0, 0, 0, err
	}
	return header[0], longHeaderBytes, binary.BigEndian.Uint64(header[1:]), nil
}
