package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/cyclocode/cyclocode/code"
)

// codeFlags are the flags that name a code.
type codeFlags struct {
	cmd                                            *cobra.Command
	name, matrix, values, poly, orientation, inner string
}

var innerNames = []string{"parity", "hamming", "simplex"}

func (f *codeFlags) register(cmd *cobra.Command) {
	f.cmd = cmd
	flags := cmd.Flags()
	flags.StringVar(&f.name, "code", code.Default, "a catalogue `NAME`, or a spec such as \"m=6 n=21 cosets=5:23,7:0,9:0\"")
	flags.StringVar(&f.matrix, "matrix", "", "take the code from the parity-check matrix in `FILE`")
	flags.StringVar(&f.values, "values", "", "the `KIND` of the matrix's values: integer, exponent or exponent+1")
	flags.StringVar(&f.poly, "poly", "", "the primitive polynomial `P` of the matrix's field, such as 0x43 (default: the smallest)")
	flags.StringVar(&f.orientation, "orientation", "", "the `ORDER` of the sizes in the matrix's header: symbols-first or checks-first")
	flags.StringVar(&f.inner, "inner", "", "send each symbol in an inner `CODE`: parity, hamming, simplex, or a generator matrix (101,011 or a file)")

	var names []string
	for _, e := range code.Catalogue() {
		names = append(names, e.Name)
	}
	for flag, choices := range map[string][]string{
		"code":        names,
		"values":      {string(code.Integers), string(code.Exponents), string(code.ExponentsPlusOne)},
		"orientation": {string(code.SymbolsFirst), string(code.ChecksFirst)},
	} {
		completeFlag(cmd, flag, choices...)
	}
	_ = cmd.RegisterFlagCompletionFunc("inner", cobra.FixedCompletions(innerNames, cobra.ShellCompDirectiveDefault))
}

// given reports whether the user named a code or an inner code.
func (f *codeFlags) given() bool {
	return slices.ContainsFunc([]string{"code", "matrix", "values", "poly", "orientation", "inner"}, f.cmd.Flags().Changed)
}

// files returns the paths that the flags may have read, which the output must not overwrite.
func (f *codeFlags) files() []string {
	var paths []string
	if f.matrix != "" {
		paths = append(paths, f.matrix)
	}
	if f.inner != "" && !slices.Contains(innerNames, f.inner) {
		paths = append(paths, f.inner)
	}
	return paths
}

func (f *codeFlags) code() (*code.Code, error) {
	c, err := f.outerCode()
	if err != nil || f.inner == "" {
		return c, err
	}
	inner, err := f.innerCode(c.M())
	if err != nil {
		return nil, fmt.Errorf("--inner: %w", err)
	}
	return c.WithInner(inner)
}

func (f *codeFlags) outerCode() (*code.Code, error) {
	changed := f.cmd.Flags().Changed
	switch {
	case changed("matrix") && changed("code"):
		return nil, errors.New("--code and --matrix each name the code; give only one")
	case changed("matrix"):
		return f.matrixCode()
	case changed("poly"):
		return nil, errors.New("--poly goes with --matrix; in a spec, write poly=")
	case changed("values") || changed("orientation"):
		return nil, errors.New("--values and --orientation go with --matrix")
	}
	c, err := code.Parse(f.name)
	if err != nil {
		return nil, fmt.Errorf("--code: %w", err)
	}
	return c, nil
}

func (f *codeFlags) matrixCode() (*code.Code, error) {
	options := code.MatrixOptions{Values: code.Values(f.values), Orientation: code.Orientation(f.orientation)}
	if f.poly != "" {
		poly, err := strconv.ParseUint(f.poly, 0, 31)
		if err != nil || poly == 0 {
			return nil, fmt.Errorf("--poly must be a polynomial written as a number, such as 0x43, not %q", f.poly)
		}
		options.Poly = int(poly)
	}
	file, err := openInput([]string{f.matrix})
	if err != nil {
		return nil, fmt.Errorf("--matrix: %w", err)
	}
	if file != os.Stdin {
		defer file.Close()
	}
	c, err := code.ReadMatrix(file, options)
	switch {
	case errors.Is(err, code.ErrAmbiguousValues):
		return nil, fmt.Errorf("%s: %w; say which with --values integer, exponent or exponent+1", f.matrix, err)
	case errors.Is(err, code.ErrAmbiguousOrientation):
		return nil, fmt.Errorf("%s: %w; say which with --orientation", f.matrix, err)
	case err != nil:
		return nil, fmt.Errorf("%s: %w", f.matrix, err)
	}
	return c, nil
}

// innerCode takes --inner as a name or as rows, and failing that as a file.
func (f *codeFlags) innerCode(m int) (*code.Inner, error) {
	inner, parseErr := code.ParseInner(f.inner, m)
	if parseErr == nil {
		return inner, nil
	}
	file, err := os.Open(f.inner)
	if errors.Is(err, fs.ErrPermission) {
		return nil, err
	} else if err != nil {
		return nil, fmt.Errorf("%w (nor is there such a file)", parseErr)
	}
	defer file.Close()
	if inner, err = code.ReadInner(file, m); err != nil {
		return nil, fmt.Errorf("%s: %w", f.inner, err)
	}
	return inner, nil
}
