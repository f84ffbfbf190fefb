package main

import (
	"fmt"
	"runtime"
	"strconv"

	"github.com/spf13/cobra"
)

const maxThreads = 1024

// threadsFlag adds --threads to cmd. Once flags are parsed, the count is at least 1.
func threadsFlag(cmd *cobra.Command) *int {
	count := min(runtime.GOMAXPROCS(0), maxThreads)
	flag := cmd.Flags().VarPF((*threadCount)(&count), "threads", "", "share the work among `N` threads (default: one for each core)")
	flag.DefValue = "0" // keeps this machine's count out of help and man pages
	return &count
}

type threadCount int

func (t *threadCount) String() string { return strconv.Itoa(int(*t)) }
func (t *threadCount) Type() string   { return "int" }

func (t *threadCount) Set(s string) error {
	n, err := strconv.Atoi(s)
	if err != nil || n < 1 || n > maxThreads {
		return fmt.Errorf("it must be a whole number from 1 to %d", maxThreads)
	}
	*t = threadCount(n)
	return nil
}
