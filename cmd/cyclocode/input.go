package main

import (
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

// openInput opens the file that args names, or standard input if there is none or it is "-".
func openInput(args []string) (*os.File, error) {
	file := os.Stdin
	if len(args) > 0 && args[0] != "-" {
		var err error
		if file, err = os.Open(args[0]); err != nil {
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
