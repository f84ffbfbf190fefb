package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/cyclocode/cyclocode/code"
)

func newCodesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "codes",
		Short: "List the catalogue of codes",
		Long: `Codes lists the codes that --code takes by name, shortest first.

Eb/N0 is where the default decoder loses one codeword in a thousand, with BPSK over
white Gaussian noise: lower is better. Speed is that of --effort fast at that point,
as a ratio to the default code. Both are stored measurements.`,
		Example: `  cyclocode codes
  cyclocode codes --json`,
		Args: cobra.NoArgs,
	}
	asJSON := cmd.Flags().Bool("json", false, "write a JSON object for each code")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		var list []*codeJSON
		for _, e := range code.Catalogue() {
			c, err := code.Parse(e.Name)
			if err != nil {
				return err
			}
			j := newCodeJSON(c)
			j.EbN0, j.Speed = e.EbN0, e.Speed
			list = append(list, j)
		}
		slices.SortStableFunc(list, func(a, b *codeJSON) int { return cmp.Or(a.Bits-b.Bits, a.MessageBits-b.MessageBits) })
		if !*asJSON {
			return writeCatalogue(cmd.OutOrStdout(), list)
		}
		for _, j := range list {
			if err := j.write(cmd.OutOrStdout()); err != nil {
				return err
			}
		}
		return nil
	}
	return cmd
}

func writeCatalogue(w io.Writer, list []*codeJSON) error {
	measured := func(format string, v float64) string {
		if v == 0 {
			return "-"
		}
		return fmt.Sprintf(format, v)
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintf(table, "%-16s\tbits\tmessage\trate\tweight\tBCH bound\tEb/N0 (dB)\tspeed\t\n", "name")
	for _, j := range list {
		note := ""
		if j.Name == code.Default {
			note = "  default"
		}
		fmt.Fprintf(table, "%-16s\t%d\t%d\t%.3f\t%d\t%d\t%s\t%s\t%s\n",
			j.Name, j.Bits, j.MessageBits, j.Rate, j.Weight, *j.BCHBound, measured("%.2f", j.EbN0), measured("%.2g", j.Speed), note)
	}
	return table.Flush()
}
