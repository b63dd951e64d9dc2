// Package tally counts byte strings on many goroutines, in memory that follows the
// number of distinct ones.
//
// One table is shared, in shards. Each goroutine gathers keys by shard and adds
// them a batch at a time, so that locks are rare and the cache misses of a batch
// overlap. The table holds no pointers for the garbage collector to follow.
package tally

import (
	"encoding/binary"
	"hash/maphash"
	"iter"
	"runtime"

	"github.com/hiprofile/hiprofile/core/profile"
)

const (
	shardBits = 6

	batchKeys  = 512
	batchBytes = 32 << 10

	// maxKept is the size in bytes of the largest table that outlives the reading.
	maxKept = 256 << 20
)

// Tally is a count for each key.
type Tally struct {
	seed    maphash.Seed
	shards  [1 << shardBits]shard
	workers []Worker
}

// New returns an empty Tally with a Worker for each core.
func New() *Tally {
	t := &Tally{seed: maphash.MakeSeed(), workers: make([]Worker, runtime.GOMAXPROCS(0))}
	for i := range t.workers {
		t.workers[i].tally = t
	}
	return t
}

// Workers returns the number of workers.
func (t *Tally) Workers() int { return len(t.workers) }

// Worker returns worker i, which one goroutine at a time may use.
func (t *Tally) Worker(i int) *Worker { return &t.workers[i] }

// Worker adds to a Tally.
type Worker struct {
	tally   *Tally
	batches [1 << shardBits]batch
}

// batch is the slots waiting for one shard, with the long keys that they refer to.
type batch struct {
	slots []slot
	keys  []byte
}

// Add adds count, which is not negative, to that of key.
func (w *Worker) Add(key []byte, count int64) {
	hash := maphash.Bytes(w.tally.seed, key)
	index := hash >> (64 - shardBits)
	b := &w.batches[index]
	s := slot{hash: uint32(hash), size: uint32(len(key)) + 1, count: count}
	switch {
	case len(key) > inline:
		s.key = uint64(len(b.keys))
		b.keys = append(b.keys, key...)
	case cap(key) >= inline:
		s.key = binary.LittleEndian.Uint64(key[:inline]) & (1<<(8*len(key)) - 1)
	default:
		for i, c := range key {
			s.key |= uint64(c) << (8 * i)
		}
	}
	b.slots = append(b.slots, s)
	if len(b.slots) == batchKeys || len(b.keys) >= batchBytes {
		w.tally.shards[index].drain(b)
	}
}

// flush empties all batches. The methods that call it need the workers idle.
func (t *Tally) flush() {
	for w := range t.workers {
		for i := range t.shards {
			t.shards[i].drain(&t.workers[w].batches[i])
		}
	}
}

// each yields the slots of positive count, with keys that are valid for the call.
func (t *Tally) each(yield func([]byte, *slot) bool) {
	var buffer [inline]byte
	for i := range t.shards {
		shard := &t.shards[i]
		for j := range shard.slots {
			if s := &shard.slots[j]; s.count > 0 && !yield(s.bytes(shard.keys, &buffer), s) {
				return
			}
		}
	}
}

// All yields the keys of positive count in no particular order. A key is valid
// only until the next.
func (t *Tally) All() iter.Seq2[[]byte, int64] {
	t.flush()
	return func(yield func([]byte, int64) bool) {
		t.each(func(key []byte, s *slot) bool { return yield(key, s.count) })
	}
}

// Edit calls edit for each key, and moves its count to the key returned, which
// may be the same, or drops it if that is empty. Tidying the distinct keys
// afterwards is far cheaper than tidying each as it comes.
func (t *Tally) Edit(edit func(key []byte, count int64) []byte) {
	t.flush()
	moved := New()
	for key, s := range t.each {
		if edited := edit(key, s.count); len(edited) == 0 {
			s.count = 0
		} else if string(edited) != string(key) {
			moved.Worker(0).Add(edited, s.count)
			s.count = 0
		}
	}
	for key, count := range moved.All() {
		t.Worker(0).Add(key, count)
	}
}

// Profile returns the profile of the counts, and the keys with their counts, or
// nil in their place if they take too much memory to keep.
func (t *Tally) Profile() (profile.Profile, iter.Seq2[string, int64], error) {
	var histogram Histogram
	for _, count := range t.All() {
		histogram.Add(count)
	}
	p, err := histogram.Profile()
	clear(t.workers)
	size := 0
	for i := range t.shards {
		size += len(t.shards[i].slots)*slotSize + cap(t.shards[i].keys)
	}
	if err != nil || size > maxKept {
		return p, nil, err
	}
	return p, func(yield func(string, int64) bool) {
		t.each(func(key []byte, s *slot) bool { return yield(string(key), s.count) })
	}, nil
}
