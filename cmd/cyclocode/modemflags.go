package main

import (
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/cyclocode/cyclocode/sim"
	"github.com/cyclocode/cyclocode/stream/soft"
)

var modulations = []string{"bpsk", "qpsk", "8psk", "16qam", "64qam"}

// modemFlags describe a channel, to the command that simulates it and the one that receives from it.
type modemFlags struct {
	cmd        *cobra.Command
	ebn0, esn0 float64
	modulation string
	rayleigh   bool
}

func (f *modemFlags) register(cmd *cobra.Command, verb string) {
	f.cmd = cmd
	flags := cmd.Flags()
	flags.Float64Var(&f.ebn0, "ebn0", 0, "the channel's Eb/N0 in `DB`, for each information bit at the code's rate")
	flags.Float64Var(&f.esn0, "esn0", 0, "the channel's Es/N0 in `DB`, for each point sent")
	flags.StringVar(&f.modulation, "modulation", "", verb+" complex samples of this `MODULATION`: bpsk, qpsk, 8psk, 16qam or 64qam")
	flags.BoolVar(&f.rayleigh, "rayleigh", false, "Rayleigh fading; each complex sample is followed by its gain")
	completeFlag(cmd, "modulation", modulations...)
}

// samples reports whether the data are complex samples, not one value a bit.
func (f *modemFlags) samples() bool { return f.cmd.Flags().Changed("modulation") }

// perBit reports whether the noise level depends on the code's rate.
func (f *modemFlags) perBit() bool { return f.cmd.Flags().Changed("ebn0") }

// options returns the channel for a code of the given rate, whose data are in the given format.
func (f *modemFlags) options(rate float64, format soft.Format) (o sim.ChannelOptions, err error) {
	o = sim.ChannelOptions{EsN0: f.esn0, Rayleigh: f.rayleigh}
	if f.samples() {
		if o.Modulation, err = sim.ParseModulation(f.modulation); err != nil {
			return o, fmt.Errorf("--modulation: %w", err)
		}
	}
	const mostDecibels = 60
	switch perPoint := f.cmd.Flags().Changed("esn0"); {
	case f.perBit() && perPoint:
		return o, errors.New("--ebn0 and --esn0 each set the noise; give only one")
	case !f.perBit() && !perPoint:
		return o, errors.New("the noise level is needed: give --ebn0 or --esn0, in dB")
	case !(math.Abs(f.ebn0+f.esn0) <= mostDecibels):
		return o, fmt.Errorf("the noise level must be from -%d to %[1]d dB, not %g", mostDecibels, f.ebn0+f.esn0)
	case f.samples() && format.Hard():
		return o, fmt.Errorf("--modulation means complex samples, which the format %s cannot hold", format)
	case f.perBit():
		o.EsN0 = sim.EsN0(f.ebn0, rate, o.Modulation)
	}
	return o, nil
}
