// Tables writes the Markdown tables of the docs.
//
//	go test -bench . ./bench | go run ./bench/tables speed
//	go run ./bench/tables rates docs/results/*.jsonl
package main

import (
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strings"
)

func main() {
	log.SetFlags(0)
	err := errors.New("usage: tables speed < BENCHMARKS, or tables rates RESULTS")
	if len(os.Args) == 2 && os.Args[1] == "speed" {
		err = speedTable(os.Stdout, io.TeeReader(os.Stdin, os.Stderr))
	} else if len(os.Args) > 2 && os.Args[1] == "rates" {
		err = ratesTable(os.Stdout, os.Args[2:])
	}
	if err != nil {
		log.Fatal(err)
	}
}

func writeRow(w io.Writer, cells ...string) { fmt.Fprintf(w, "| %s |\n", strings.Join(cells, " | ")) }

func writeHeader(w io.Writer, cells ...string) {
	writeRow(w, cells...)
	fmt.Fprintln(w, strings.Repeat("|---", len(cells))+"|")
}
