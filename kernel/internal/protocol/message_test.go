package protocol

import (
	"errors"
	"slices"
	"strconv"
	"testing"
)

func newTestSession(t *testing.T, key string) *session {
	t.Helper()
	s, err := newSession(Connection{Key: key})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestSignatureMatchesRFC4231(t *testing.T) {
	frames := [][]byte{[]byte("what do ya "), []byte("want "), nil, []byte("for nothing?")}
	const want = "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843"
	if got := newTestSession(t, "Jefe").signer.sign(frames); string(got) != want {
		t.Errorf("signature = %s, want %s", got, want)
	}
}

func TestDecodeRefusesAlteredAndRepeatedMessages(t *testing.T) {
	s := newTestSession(t, "secret")
	frames, err := s.encode([][]byte{[]byte("route")}, nil, message{kind: executeRequest, content: draft{Code: "1"}})
	if err != nil {
		t.Fatal(err)
	}
	for i := 1; i < len(frames); i++ {
		altered := slices.Clone(frames)
		altered[i] = append(slices.Clone(frames[i]), ' ')
		if _, err := s.decode("client", altered); err == nil {
			t.Errorf("took a message with frame %d altered", i)
		}
		if _, err := s.decode("client", frames[:i]); err == nil {
			t.Errorf("took a message cut to %d frames", i)
		}
	}
	req, err := s.decode("client", frames)
	if err != nil || req.kind != executeRequest || string(req.envelope[0]) != "route" {
		t.Fatalf("decoded %+v, %v", req, err)
	}
	if _, err := s.decode("client", frames); !errors.Is(err, errReplayed) {
		t.Errorf("a repeat gave %v", err)
	}
}

func TestSignerForgetsOnlyTheOldest(t *testing.T) {
	signer := newTestSession(t, "secret").signer
	verify := func(i int) error {
		frames := [][]byte{[]byte(strconv.Itoa(i))}
		return signer.verify(signer.sign(frames), frames)
	}
	for i := range rememberedSignatures + 1 {
		if err := verify(i); err != nil {
			t.Fatal(err)
		}
	}
	if len(signer.seen) != rememberedSignatures || !errors.Is(verify(1), errReplayed) {
		t.Errorf("%d signatures are remembered, and the second gives %v", len(signer.seen), verify(1))
	}
}
