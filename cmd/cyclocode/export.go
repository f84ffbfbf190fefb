package main

import "github.com/spf13/cobra"

func newExportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export",
		Short: "Write a code's parity-check matrix as alist",
		Long: `Export writes a code's parity-check matrix as a padded alist: binary for GF(2),
and otherwise q-ary, with the values as integers. A cyclic code has all n of its
checks, and its columns are in sending order. An inner code is left out.

An alist cannot name the field's polynomial. Where that is not the smallest
primitive one, a comment after the last row gives it, and --matrix reads it.`,
		Example: `  cyclocode export --code gf2-273-191 -o dsc273.alist
  cyclocode export --matrix N96_K48_GF64.txt --values exponent`,
		Args: cobra.NoArgs,
	}
	var flags codeFlags
	flags.register(cmd)
	path := outputFlag(cmd)
	cmd.RunE = func(*cobra.Command, []string) error {
		c, err := flags.code()
		if err != nil {
			return err
		}
		out, err := openOutput(*path, flags.files()...)
		if err != nil {
			return err
		}
		return out.finish(c.WriteMatrix(out))
	}
	return cmd
}
