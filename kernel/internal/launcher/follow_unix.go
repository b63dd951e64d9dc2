//go:build unix

package launcher

import (
	"errors"
	"os"
	"syscall"
)

// follow returns a test of whether the process with this id has ended.
func follow(pid int) (ended func() bool) {
	absent := func() bool { return errors.Is(syscall.Kill(pid, 0), syscall.ESRCH) }
	parent := os.Getppid()
	switch {
	case parent == pid:
		// An orphan's parent changes at once, even if no one reaps the launcher.
		return func() bool { return os.Getppid() != pid }
	case !absent():
		return absent // A wrapper script stands in between.
	default:
		// The launcher is outside our sandbox, or died before we looked.
		return func() bool { return parent == 1 || os.Getppid() != parent }
	}
}
