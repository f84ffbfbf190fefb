package decode_test

import (
	"bytes"
	"os"
	"slices"
	"testing"

	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/decode"
	"github.com/cyclocode/cyclocode/field"
	. "github.com/cyclocode/cyclocode/internal/testlink"
	"github.com/cyclocode/cyclocode/internal/vectors"
)

func TestThirdPartyMatrices(t *testing.T) {
	for name, values := range map[string]code.Values{
		"beidou/BCNV1_SF2.alist": code.Integers, "beidou/BCNV1_SF3.alist": code.Integers, "beidou/BCNV2.alist": code.Integers,
		"binary/CCSDS_64_128.alist": "", "binary/DEBUG_6_3.alist": "", "binary/n_0100_k_0042_gap_02.alist": "",
		"exponent/LDPC_N576_K288_GF64_d1_exp.alist": code.Exponents, "exponent/N128_K64_GF256.txt": code.Exponents,
		"exponent/N96_K48_GF64.txt": code.Exponents, "exponent-plus-one/Mat24_N48_M24": code.ExponentsPlusOne,
		"integer/divsalar.UNBLDPC.128.64.GF.16.txt": code.Integers, "integer/divsalar.UNBLDPC.128.64.GF.256.txt": code.Integers,
		"integer/q8.sp.6000.4000.3000.1": code.Integers,
	} {
		t.Run(name, func(t *testing.T) {
			c := Must(code.ReadMatrix(bytes.NewReader(Must(os.ReadFile(vectors.ThirdParty(t, name)))), code.MatrixOptions{Values: values}))
			messages, llrs := Words(c, 8, 6, 1)
			for _, effort := range []decode.Effort{decode.Fast, decode.NearML} {
				if b := run(t, c, decode.Options{Effort: effort}, newBatch(c, llrs)); !bytes.Equal(b.Messages, messages) {
					t.Errorf("%v: wrong messages, %+v", effort, b.Results)
				}
			}
		})
	}
}

func TestExportedCodeDecodesTheSame(t *testing.T) {
	c := Must(code.Parse("gf8-63-43"))
	var file bytes.Buffer
	if err := c.WriteMatrix(&file); err != nil {
		t.Fatal(err)
	}
	back := Must(code.ReadMatrix(&file, code.MatrixOptions{}))
	_, llrs := Words(c, 64, 2.5, 2)
	got, want := run(t, back, decode.Options{}, newBatch(back, llrs)), run(t, c, decode.Options{}, newBatch(c, llrs))
	if !slices.Equal(got.Results, want.Results) || !bytes.Equal(got.Messages, want.Messages) {
		t.Error("the results differ")
	}
}

func TestOddMatrices(t *testing.T) {
	// A check of weight 1, a check given twice, a symbol in no check, and a symbol in one.
	pair := []code.Term{{Position: 0, Coefficient: 1}, {Position: 1, Coefficient: 3}, {Position: 4, Coefficient: 2}}
	for m := 2; m <= 8; m += 3 {
		c := Must(code.NewFromChecks(Must(field.New(m, 0)), 5, [][]code.Term{{{Position: 2, Coefficient: 2}}, pair, pair}))
		messages, llrs := Words(c, 16, 14, 3)
		llrs[2*m] = -3
		llrs[0] = 0
		if b := run(t, c, decode.Options{}, newBatch(c, llrs)); !bytes.Equal(b.Messages, messages) || !b.Results[0].Converged {
			t.Errorf("m=%d: got %x, %+v; want %x", m, b.Messages, b.Results[0], messages)
		}
	}
}
