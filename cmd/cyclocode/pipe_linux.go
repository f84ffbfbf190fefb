package main

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// enlargePipe asks for the largest pipe buffer that Linux grants by default, so that the
// commands of a pipeline wait for each other less often. Anything but a pipe refuses, harmlessly.
func enlargePipe(file *os.File) {
	const size = 1 << 20
	conn, err := file.SyscallConn()
	if err != nil {
		return
	}
	_ = conn.Control(func(fd uintptr) {
		if now, err := unix.FcntlInt(fd, unix.F_GETPIPE_SZ, 0); err == nil && now < size {
			_, _ = unix.FcntlInt(fd, unix.F_SETPIPE_SZ, size)
		}
	})
}

func isClosedPipe(err error) bool { return errors.Is(err, unix.EPIPE) }
