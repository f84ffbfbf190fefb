package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"
)

// The exit statuses. The last two are what a shell reports for a process that the signal killed.
const (
	statusOK          = 0
	statusLost        = 1
	statusUsage       = 2
	statusInterrupted = 130
	statusClosedPipe  = 141
)

// A lossError ends the command with statusLost. Any other error means statusUsage.
type lossError struct{ error }

func (e lossError) Unwrap() error { return e.error }

// finish reports a command's error, and returns the exit status.
func finish(err error) int {
	switch {
	case err == nil:
		return statusOK
	case isClosedPipe(err):
		return statusClosedPipe
	case errors.Is(err, context.Canceled):
		return statusInterrupted
	}
	warn("%v", err)
	if errors.As(err, new(lossError)) {
		return statusLost
	}
	return statusUsage
}

// warn writes one line to standard error.
func warn(format string, args ...any) {
	fmt.Fprintf(os.Stderr, "cyclocode: "+format+"\n", args...)
}

// usageError adds a pointer to the command's help.
func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nRun '%s --help' for usage", err, cmd.CommandPath())
}

// interruptible returns a context that the first interrupt cancels, for commands that have
// something to finish. A second interrupt ends the process at once.
func interruptible(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(parent)
	signalled, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(signalled, func() {
		stop()
		cancel()
	})
	return ctx, cancel
}

// interruptibleWithin is interruptible for a command that may be stuck in a write. The process
// ends at most grace after the context does.
func interruptibleWithin(parent context.Context, grace time.Duration) (context.Context, func()) {
	ctx, cancel := interruptible(parent)
	disarm := context.AfterFunc(ctx, func() {
		time.Sleep(grace)
		os.Exit(statusInterrupted)
	})
	return ctx, func() {
		disarm()
		cancel()
	}
}
