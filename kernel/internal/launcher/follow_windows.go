package launcher

import "syscall"

// follow returns a test of whether the process with this handle has ended.
func follow(handle int) (ended func() bool) {
	return func() bool {
		event, err := syscall.WaitForSingleObject(syscall.Handle(handle), 0)
		return err == nil && event == syscall.WAIT_OBJECT_0
	}
}
