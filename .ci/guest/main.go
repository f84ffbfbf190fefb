//go:build linux && amd64

// Guest is the first process of the machine that avx512-test emulates. It runs /test,
// reports how that ended, and stops the machine.
package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"

	"github.com/klauspost/cpuid/v2"
	"golang.org/x/sys/unix"
)

// breakpoint hands control to the debugger of Bochs, whose next command is to quit.
func breakpoint()

func main() {
	status := 0
	var failed *exec.ExitError
	if err := run(); errors.As(err, &failed) && failed.Exited() {
		status = failed.ExitCode()
	} else if err != nil {
		fmt.Println("guest:", err)
		status = 2
	}
	fmt.Printf("guest: exit status %d\n", status)
	_ = unix.IoctlSetInt(1, unix.TCSBRK, 1) // waits for the serial port to drain
	breakpoint()
}

// The file /args holds the test's folder, then its arguments, a line each.
func run() error {
	// Without these the tests would pass on the other kernels, and prove nothing.
	if !cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512BW, cpuid.AVX512DQ, cpuid.AVX512VL) {
		return fmt.Errorf("the CPU must have AVX-512, but has %v", cpuid.CPU.FeatureSet())
	}
	if err := unix.Mount("dev", "/dev", "devtmpfs", 0, ""); err != nil {
		return err
	}
	text, err := os.ReadFile("/args")
	if err != nil {
		return err
	}
	args := strings.Split(strings.TrimSuffix(string(text), "\n"), "\n")
	test := exec.Command("/test", args[1:]...)
	test.Dir, test.Stdout, test.Stderr = args[0], os.Stdout, os.Stdout
	return test.Run()
}
