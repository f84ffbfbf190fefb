package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cyclocode/cyclocode/decode"
)

type decodeCommand struct {
	codes                            codeFlags
	modem                            modemFlags
	raw, bitLLRs                     bool
	scale                            softScale
	maxFill                          int64
	format, positive, effort, onLoss *string
	report                           string
	output                           *string
	threads                          *int
}

func newDecodeCommand() *cobra.Command {
	d := new(decodeCommand)
	cmd := &cobra.Command{
		Use:   "decode [FILE]",
		Short: "Turn soft or hard bits back into bytes",
		Long: `Decode turns received values back into bytes.

A framed stream needs no flags: decode finds its frames anywhere in the input, and
works out the code and the values' format, sign and scale. Bytes that cannot be
repaired are named, and the exit status is 1.

With --raw it reads bare codewords, by default as f32 LLRs, ln P(0)/P(1), and writes
each one's message, or its best guess at it.`,
		Example: `  demodulator | cyclocode decode > photo.jpg
  cyclocode decode pass.sigmf-meta --report frames.jsonl -o telemetry.bin
  cyclocode decode --raw --code gf64-21-15 --format i8 --positive 1 --scale 0.1 words.soft
  cyclocode decode --raw --code gf64-21-15 --modulation 64qam --ebn0 11 samples.cf32`,
		Args: atMostOneFile,
		RunE: d.run,
	}
	d.codes.register(cmd)
	d.modem.register(cmd, "with --raw, read")
	flags := cmd.Flags()
	flags.BoolVar(&d.raw, "raw", false, "read bare codewords, with no framing")
	flags.BoolVar(&d.bitLLRs, "bit-llrs", false, "with --modulation, decode from bit LLRs even where symbol likelihoods say more")
	d.format = choiceFlag(cmd, "format", "auto", "the input's `FORMAT`", append([]string{"auto"}, softFormats...)...)
	d.positive = choiceFlag(cmd, "positive", "auto", "the `BIT` that a positive value means", "auto", "0", "1")
	flags.Var(&d.scale, "scale", "a value times `X` is its LLR; auto measures it (default auto, or 1 with --raw)")
	d.effort = effortFlag(cmd)
	d.onLoss = choiceFlag(cmd, "on-loss", "zeros", "`WHAT` to do about bytes that cannot be repaired", "zeros", "skip", "stop")
	flags.Int64Var(&d.maxFill, "max-fill", 64<<20, "let zeros exceed the input's size by at most `BYTES`")
	flags.StringVar(&d.report, "report", "", "write a JSON line for each frame, or raw codeword, to `FILE`")
	d.output, d.threads = outputFlag(cmd), threadsFlag(cmd)
	return cmd
}

func (d *decodeCommand) check(cmd *cobra.Command) error {
	switch {
	case d.maxFill < 1:
		return fmt.Errorf("--max-fill must be 1 or more, not %d; for no zeros, give --on-loss skip", d.maxFill)
	case d.report == "-" && (*d.output == "" || *d.output == "-"):
		return errors.New("the report and the data cannot both go to standard output; name a file for one")
	case !d.raw:
		return refuseFlags(cmd, "needs --raw", "matrix", "modulation", "ebn0", "esn0", "rayleigh", "bit-llrs")
	case !d.modem.samples():
		if err := refuseFlags(cmd, "goes with --modulation", "ebn0", "esn0", "rayleigh", "bit-llrs"); err != nil {
			return err
		}
	case cmd.Flags().Changed("positive"), cmd.Flags().Changed("scale") && d.scale == 0:
		return errors.New("--modulation fixes what each point means, so it goes with neither --positive nor --scale auto")
	}
	return refuseFlags(cmd, "is for framed streams, and cannot go with --raw", "on-loss", "max-fill")
}

func (d *decodeCommand) run(cmd *cobra.Command, args []string) error {
	if err := d.check(cmd); err != nil {
		return err
	}
	// A framed stream names its own code, but a wrong one here is still a mistake.
	c, err := d.codes.code()
	if err != nil {
		return err
	}
	effort, err := decode.ParseEffort(*d.effort)
	if err != nil {
		return err
	}
	in, err := openSoftInput(args, softFormat(*d.format), &d.codes)
	if err != nil {
		return err
	}
	inUse := append(d.codes.files(), in.files...)
	out, err := openOutput(*d.output, inUse...)
	if err != nil {
		return err
	}
	report, err := openReport(d.report, append(inUse, out.file.Name()))
	if err != nil {
		return out.finish(err)
	}
	if d.raw {
		err = d.decodeRaw(cmd, out.textOnly(), in, c, effort, report)
	} else {
		err = d.decodeStream(out, in, effort, report)
	}
	return out.finish(report.finish(err))
}
