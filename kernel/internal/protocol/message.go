package protocol

import (
	"bytes"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/hiprofile/hiprofile/kernel/internal/wire"
)

const (
	protocolVersion = "5.5"
	delimiter       = "<IDS|MSG>"
	// dateLayout has microseconds: jupyter_client does not parse more digits.
	dateLayout = "2006-01-02T15:04:05.000000Z"
)

var emptyObject = json.RawMessage("{}")

type msgType string

const (
	kernelInfoRequest msgType = "kernel_info_request"
	executeRequest    msgType = "execute_request"
	completeRequest   msgType = "complete_request"
	inspectRequest    msgType = "inspect_request"
	isCompleteRequest msgType = "is_complete_request"
	historyRequest    msgType = "history_request"
	commInfoRequest   msgType = "comm_info_request"
	interruptRequest  msgType = "interrupt_request"
	shutdownRequest   msgType = "shutdown_request"

	inputRequest msgType = "input_request"
	inputReply   msgType = "input_reply"

	commOpen  msgType = "comm_open"
	commMsg   msgType = "comm_msg"
	commClose msgType = "comm_close"

	iopubWelcome      msgType = "iopub_welcome"
	status            msgType = "status"
	executeInput      msgType = "execute_input"
	executeResult     msgType = "execute_result"
	executeError      msgType = "error"
	stream            msgType = "stream"
	displayData       msgType = "display_data"
	updateDisplayData msgType = "update_display_data"
	clearOutput       msgType = "clear_output"
)

// reply returns the type that answers t, if t is a request.
func (t msgType) reply() (msgType, bool) {
	name, ok := strings.CutSuffix(string(t), "_request")
	return msgType(name + "_reply"), ok
}

type header struct {
	ID       string  `json:"msg_id"`
	Session  string  `json:"session"`
	Username string  `json:"username"`
	Date     string  `json:"date"`
	Type     msgType `json:"msg_type"`
	Version  string  `json:"version"`
}

// request is a message from a client, with its return address.
type request struct {
	from     wire.Identity
	envelope [][]byte // the frames before the delimiter
	kind     msgType

	// The JSON frames as they came. The header goes back as each answer's parent.
	header, metadata, content json.RawMessage

	// aborted is set on an execute request that was sent before its client
	// could know that an earlier one had failed.
	aborted bool
}

// message is what the kernel sends. Its content must encode as a JSON object.
type message struct {
	kind     msgType
	content  any
	metadata json.RawMessage
}

// session turns frames into requests and messages into frames.
type session struct {
	signer *signer
	id     string
	sent   atomic.Uint64
}

func newSession(c Connection) (*session, error) {
	signer, err := newSigner(c.SignatureScheme, c.Key)
	if err != nil {
		return nil, err
	}
	return &session{signer: signer, id: strings.ToLower(rand.Text())}, nil
}

func (s *session) newID() string {
	return s.id + "_" + strconv.FormatUint(s.sent.Add(1), 10)
}

func (s *session) decode(from wire.Identity, frames [][]byte) (*request, error) {
	start := slices.IndexFunc(frames, func(frame []byte) bool { return string(frame) == delimiter })
	if start < 0 || len(frames) < start+6 {
		return nil, errors.New("it lacks the frames of a Jupyter message")
	}
	signature, signed := frames[start+1], frames[start+2:start+6]
	if err := s.signer.verify(signature, signed); err != nil {
		return nil, err
	}
	var named struct {
		Type msgType `json:"msg_type"`
	}
	if err := json.Unmarshal(signed[0], &named); err != nil || named.Type == "" {
		return nil, errors.New("its header names no type")
	}
	return &request{
		from: from, envelope: frames[:start], kind: named.Type,
		header: signed[0], metadata: signed[2], content: signed[3],
	}, nil
}

// encode returns the frames of m after those of envelope. The parent may be nil.
func (s *session) encode(envelope [][]byte, parent *request, m message) ([][]byte, error) {
	content, err := marshal(m.content)
	if err != nil {
		return nil, fmt.Errorf("cannot encode %s: %w", m.kind, err)
	}
	head, err := marshal(header{
		ID: s.newID(), Session: s.id, Username: "kernel",
		Date: time.Now().UTC().Format(dateLayout), Type: m.kind, Version: protocolVersion,
	})
	if err != nil {
		return nil, err
	}
	signed := [][]byte{head, emptyObject, emptyObject, content}
	if parent != nil {
		signed[1] = parent.header
	}
	if m.metadata != nil {
		signed[2] = m.metadata
	}
	return slices.Concat(envelope, [][]byte{[]byte(delimiter), s.signer.sign(signed)}, signed), nil
}

// marshal leaves < and > as they are: escaped, they swell SVG and HTML.
func marshal(content any) ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(content)
	return bytes.TrimSuffix(text.Bytes(), []byte("\n")), err
}
