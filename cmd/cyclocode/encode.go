package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/cyclocode/cyclocode/stream"
)

type encodeCommand struct {
	codes   codeFlags
	raw     bool
	repair  percent
	flush   time.Duration
	output  *string
	threads *int
}

func newEncodeCommand() *cobra.Command {
	e := &encodeCommand{repair: stream.DefaultRepair}
	cmd := &cobra.Command{
		Use:   "encode [FILE]",
		Short: "Turn bytes into coded bits",
		Long: `Encode turns bytes into coded bits, packed high bit first.

The result is a framed stream, which names its own code, has a check on every
frame and repair frames for those that fail, and ends with its length and digest.
With --raw it is bare codewords, for those who bring their own framing.`,
		Example: `  cyclocode encode photo.jpg -o photo.cyc
  tail -f log | cyclocode encode --code gf64-21-15 --repair 20 | modem
  cyclocode encode --raw --matrix h.alist packets.bin -o words.bin`,
		Args: atMostOneFile,
		RunE: e.run,
	}
	e.codes.register(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&e.raw, "raw", false, "write bare codewords, with no framing")
	flags.Var(&e.repair, "repair", "add this `PERCENT` of repair frames, from 0 to 100")
	flags.DurationVar(&e.flush, "flush", 80*time.Millisecond, "send a short frame when live input has waited this `TIME`; 0 never does")
	e.output, e.threads = outputFlag(cmd), threadsFlag(cmd)
	return cmd
}

func (e *encodeCommand) check(cmd *cobra.Command) error {
	switch {
	case e.flush < 0:
		return fmt.Errorf("--flush must be 0 or more, not %v", e.flush)
	case !e.raw:
		return refuseFlags(cmd, "needs --raw: a framed stream cannot describe a matrix", "matrix")
	case e.repair == 0:
		return nil
	}
	return refuseFlags(cmd, "is for framed streams, and cannot go with --raw", "repair")
}

func (e *encodeCommand) run(cmd *cobra.Command, args []string) error {
	if err := e.check(cmd); err != nil {
		return err
	}
	c, err := e.codes.code()
	if err != nil {
		return err
	}
	in, err := openData(args, &e.codes)
	if err != nil {
		return err
	}
	out, err := openOutput(*e.output, append(e.codes.files(), inputName(args))...)
	if err != nil {
		return err
	}
	if err := out.refuseTerminal(); err != nil {
		return out.finish(err)
	}
	if e.raw {
		return out.finish(encodeRaw(cmd.Context(), out, in, c, *e.threads))
	}

	options := stream.WriterOptions{Code: c, Threads: *e.threads}
	if e.repair == 0 {
		options.Repair = stream.NoRepair
	} else if cmd.Flags().Changed("repair") {
		options.Repair = float64(e.repair)
	}
	w, err := stream.NewWriter(out, options)
	if err != nil {
		return out.finish(err)
	}
	return out.finish(e.send(cmd.Context(), w, in))
}

// send copies in to w. Only input that reached its end gets the mark that says so: after an
// interrupt or a failed read, a receiver gets what was read, and learns that it is not all.
func (e *encodeCommand) send(ctx context.Context, w *stream.Writer, in *os.File) error {
	ctx, stop := interruptibleWithin(ctx, time.Second)
	defer stop()
	patience := e.flush
	if _, regular := regularSize(in); regular {
		patience = 0
	}
	if err := copyLive(ctx, w, in, patience); !errors.Is(err, io.EOF) {
		_ = w.Flush()
		return err
	}
	return w.Close()
}
