package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/spf13/cobra"
)

// outputFlag adds -o to cmd.
func outputFlag(cmd *cobra.Command) *string {
	return cmd.Flags().StringP("output", "o", "", "write to `FILE`, not to standard output")
}

// An output is standard output or a named file. A file keeps its old content until the first
// Write, or a finish without error, so a run that fails at the start destroys nothing.
type output struct {
	file    *os.File
	stale   bool  // the file still holds its old content
	created bool  // the file is new, and nothing has been written to it
	err     error // of the first write that failed
}

// openOutput opens path, or standard output if it is "" or "-". It refuses any of the files
// that the command has in use, which are paths or, for "-", standard input.
func openOutput(path string, inUse ...string) (*output, error) {
	o := &output{file: os.Stdout}
	if path != "" && path != "-" {
		_, err := os.Lstat(path)
		o.created = errors.Is(err, fs.ErrNotExist)
		if o.file, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o666); err != nil {
			return nil, err
		}
		_, o.stale = regularSize(o.file)
	}
	for _, other := range inUse {
		if o.isSameFile(other) {
			return nil, o.finish(fmt.Errorf("the output must not overwrite a file in use, and %s is one", o.file.Name()))
		}
	}
	enlargePipe(o.file)
	return o, nil
}

func (o *output) isSameFile(path string) bool {
	theirs, err := os.Stat(path)
	if path == "-" {
		theirs, err = os.Stdin.Stat()
	}
	if err != nil {
		return false
	}
	ours, err := o.file.Stat()
	return err == nil && (ours.Mode().IsRegular() || isBlockDevice(ours)) && os.SameFile(ours, theirs)
}

func isBlockDevice(info fs.FileInfo) bool { return info.Mode().Type() == fs.ModeDevice }

var errBinaryToTerminal = errors.New("refusing to write binary data to a terminal; redirect the output or name a file with -o")

// refuseTerminal returns an error if binary data would go to a terminal.
func (o *output) refuseTerminal() error {
	if isTerminal(o.file) {
		return errBinaryToTerminal
	}
	return nil
}

func (o *output) Write(p []byte) (int, error) {
	if len(p) == 0 || o.begin() != nil {
		return 0, o.err
	}
	n, err := o.file.Write(p)
	return n, o.fail(err)
}

// Seek and WriteAt let a container go back to its header. A failure only means that it cannot.
func (o *output) Seek(offset int64, whence int) (int64, error) { return o.file.Seek(offset, whence) }

func (o *output) WriteAt(p []byte, offset int64) (int, error) { return o.file.WriteAt(p, offset) }

func (o *output) begin() error {
	o.created = false
	if o.stale {
		o.stale = false
		return o.fail(o.file.Truncate(0))
	}
	return o.err
}

// fail keeps the first error. Output that could not be written is lost data.
func (o *output) fail(err error) error {
	if err != nil && o.err == nil {
		o.err = lossError{err}
	}
	return o.err
}

// finish closes the output of a run that ended with runErr, and returns the command's error.
func (o *output) finish(runErr error) error {
	if runErr == nil {
		_ = o.begin()
	}
	if o.file != os.Stdout {
		_ = o.fail(o.file.Close())
	}
	if o.created {
		_ = os.Remove(o.file.Name())
	}
	if o.err != nil {
		return o.err
	}
	return runErr
}
