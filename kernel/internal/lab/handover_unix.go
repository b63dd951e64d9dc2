//go:build unix

package lab

import (
	"fmt"
	"os"
	"syscall"
)

// handOver replaces this process with command, which then gets its signals.
func handOver(command []string) error {
	return fmt.Errorf("cannot start %s: %w", command[0], syscall.Exec(command[0], command, os.Environ()))
}
