package cell

import (
	"math"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/fault"
)

const heapCheckInterval = 20 * time.Millisecond

// heapLimit is GOMEMLIMIT if that is set, or else a third of the memory of the
// machine or container. The rest is room for a list that is copied as it grows.
var heapLimit = sync.OnceValue(func() uint64 {
	if limit := debug.SetMemoryLimit(-1); limit != math.MaxInt64 {
		return uint64(limit)
	}
	memory, err := memlimit.FromSystem()
	if err != nil {
		memory = 12 << 30
	}
	if allowed, err := memlimit.FromCgroup(); err == nil {
		memory = min(memory, allowed)
	}
	return memory / 3
})

func heapSize() uint64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// watchHeap calls stop if the heap outgrows its limit before done is called,
// since running out of memory would end the process.
func watchHeap(limit func() uint64, stop func(cause error)) (done func()) {
	finished := make(chan struct{})
	// Most cells end before the first look.
	first := time.AfterFunc(heapCheckInterval, func() {
		// The variables may already fill the heap, and the user must still be able to save or delete them.
		allowed := max(limit(), heapSize()+limit()/16)
		ticker := time.NewTicker(heapCheckInterval)
		defer ticker.Stop()
		for {
			select {
			case <-finished:
				return
			case <-ticker.C:
			}
			if heapSize() > allowed && liveHeapSize() > allowed-allowed/16 {
				stop(fault.Memory.Errorf("stopped at the limit of %d MiB of memory; your variables are kept, and del x frees one", limit()>>20))
				return
			}
		}
	})
	return func() {
		first.Stop()
		close(finished)
	}
}

func liveHeapSize() uint64 {
	runtime.GC()
	return heapSize()
}
