// Package launcher watches the process that started the kernel, so that a
// crashed Jupyter leaves no kernel behind.
package launcher

import (
	"context"
	"os"
	"strconv"
	"time"
)

const pollInterval = 500 * time.Millisecond

// Watch calls gone if the launcher ends before ctx does. A kernel started by
// hand has no launcher, and Watch returns at once.
func Watch(ctx context.Context, gone func()) {
	id, err := strconv.Atoi(os.Getenv("JPY_PARENT_PID"))
	if err != nil || id <= 0 {
		return
	}
	ended := follow(id)
	for tick := time.Tick(pollInterval); !ended(); {
		select {
		case <-tick:
		case <-ctx.Done():
			return
		}
	}
	gone()
}
