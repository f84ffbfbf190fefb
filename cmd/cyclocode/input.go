package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// atMostOneFile is the argument rule of a command that reads [FILE].
func atMostOneFile(cmd *cobra.Command, args []string) error {
	if len(args) > 1 {
		return usageError(cmd, fmt.Errorf("%s reads one file, not %d; name the output with -o", cmd.Name(), len(args)))
	}
	return nil
}

// inputName returns the file that args names, or "-" for standard input.
func inputName(args []string) string {
	if len(args) == 0 {
		return "-"
	}
	return args[0]
}

// openData is openInput for a command whose code may have been read from standard input.
func openData(args []string, codes *codeFlags) (*os.File, error) {
	if inputName(args) == "-" && codes.matrix == "-" {
		return nil, errors.New("standard input cannot hold both the matrix and the data; name a file for one")
	}
	return openInput(args)
}

// openInput opens the file that args names, or standard input if there is none or it is "-".
func openInput(args []string) (*os.File, error) {
	file := os.Stdin
	if name := inputName(args); name != "-" {
		var err error
		if file, err = os.Open(name); err != nil {
			return nil, err
		}
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		file.Close()
		return nil, fmt.Errorf("the input must be a file, and %s is a directory", file.Name())
	}
	enlargePipe(file)
	return file, nil
}

// regularSize returns the length of a regular file, and false for a pipe or a device.
func regularSize(file *os.File) (int64, bool) {
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return 0, false
	}
	return info.Size(), true
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }
