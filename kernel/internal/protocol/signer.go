package protocol

import (
	"crypto/hmac"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"sync"
)

// rememberedSignatures is how far back a repeated message is recognised.
const rememberedSignatures = 1 << 16

var (
	errSignature = errors.New("its signature is wrong")
	errReplayed  = errors.New("it repeats an earlier message")
)

// fingerprint is enough of a signature to tell it from all others.
type fingerprint [16]byte

// signer signs and checks the four JSON frames of a message. With an empty key
// it does neither.
type signer struct {
	key     []byte
	newHash func() hash.Hash

	mu    sync.Mutex
	seen  map[fingerprint]bool
	order []fingerprint // oldest first
}

func newSigner(scheme, key string) (*signer, error) {
	s := &signer{key: []byte(key), seen: make(map[fingerprint]bool)}
	switch scheme {
	case "hmac-sha256", "":
		s.newHash = sha256.New
	case "hmac-sha384":
		s.newHash = sha512.New384
	case "hmac-sha512":
		s.newHash = sha512.New
	default:
		return nil, fmt.Errorf("signature scheme %q is not offered; use hmac-sha256, hmac-sha384 or hmac-sha512", scheme)
	}
	return s, nil
}

func (s *signer) sign(frames [][]byte) []byte {
	if len(s.key) == 0 {
		return nil
	}
	return hex.AppendEncode(nil, s.digest(frames))
}

func (s *signer) digest(frames [][]byte) []byte {
	mac := hmac.New(s.newHash, s.key)
	for _, frame := range frames {
		mac.Write(frame)
	}
	return mac.Sum(nil)
}

func (s *signer) verify(signature []byte, frames [][]byte) error {
	if len(s.key) == 0 {
		return nil
	}
	digest := s.digest(frames)
	if !hmac.Equal(signature, hex.AppendEncode(nil, digest)) {
		return errSignature
	}

	s.mu.Lock()
	defer s.mu.Unlock()
	id := fingerprint(digest)
	if s.seen[id] {
		return errReplayed
	}
	if len(s.order) == rememberedSignatures {
		delete(s.seen, s.order[0])
		s.order = s.order[1:]
	}
	s.seen[id] = true
	s.order = append(s.order, id)
	return nil
}
