//go:build !linux

package main

import (
	"errors"
	"os"
	"runtime"
	"syscall"
)

// enlargePipe does nothing: only Linux can resize a pipe.
func enlargePipe(*os.File) {}

func isClosedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // on Windows
	if runtime.GOOS == "windows" {
		return errors.Is(err, brokenPipe) || errors.Is(err, noData)
	}
	return errors.Is(err, syscall.EPIPE)
}
