package tally

import (
	"encoding/binary"
	"math"
	"sync"
)

const (
	// inline is the length of the longest key that is held in its slot.
	inline   = 8
	slotSize = 24
)

type slot struct {
	key   uint64 // a short key itself, or the offset of a long one
	count int64
	hash  uint32
	size  uint32 // the key's length plus 1, so that the zero slot is free
}

func (s *slot) isLong() bool { return s.size > inline+1 }

func (s *slot) long(keys []byte) []byte { return keys[s.key:][: s.size-1 : s.size-1] }

func (s *slot) bytes(keys []byte, buffer *[inline]byte) []byte {
	if s.isLong() {
		return s.long(keys)
	}
	binary.LittleEndian.PutUint64(buffer[:], s.key)
	return buffer[:s.size-1]
}

// shard is a hash table with linear probing, at most three quarters full.
type shard struct {
	mu    sync.Mutex
	slots []slot
	keys  []byte
	used  int
}

// drain moves the slots of b into the shard.
func (h *shard) drain(b *batch) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for i := range b.slots {
		if 4*h.used >= 3*len(h.slots) {
			h.grow()
		}
		h.add(&b.slots[i], b.keys)
	}
	b.slots, b.keys = b.slots[:0], b.keys[:0]
}

func (h *shard) add(s *slot, keys []byte) {
	mask := uint32(len(h.slots) - 1)
	for i := s.hash & mask; ; i = (i + 1) & mask {
		at := &h.slots[i]
		if at.hash == s.hash && at.size == s.size {
			if !s.isLong() && at.key == s.key || s.isLong() && string(at.long(h.keys)) == string(s.long(keys)) {
				at.count = Sum(at.count, s.count)
				return
			}
		} else if at.size == 0 {
			*at = *s
			if s.isLong() {
				at.key = uint64(len(h.keys))
				h.keys = append(h.keys, s.long(keys)...)
			}
			h.used++
			return
		}
	}
}

func (h *shard) grow() {
	old := h.slots
	h.slots = make([]slot, max(16, 2*len(old)))
	mask := uint32(len(h.slots) - 1)
	for _, s := range old {
		if s.size == 0 {
			continue
		}
		i := s.hash & mask
		for h.slots[i].size != 0 {
			i = (i + 1) & mask
		}
		h.slots[i] = s
	}
}

// Sum adds two counts. It saturates at a value that no profile accepts, so that
// an overflow ends in an error and not in a wrong count.
func Sum(a, b int64) int64 {
	if sum := a + b; sum >= 0 {
		return sum
	}
	return math.MaxInt64
}
