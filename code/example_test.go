package code_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/field"
)

// The paper's example: a code of length 21 over GF(64), as the sum of three cyclotomic idempotents.
func Example() {
	const m, n = 6, 21
	splitting, err := field.NewSplitting(m, 0, n)
	if err != nil {
		log.Fatal(err)
	}
	f := splitting.Base()
	fmt.Printf("m′ = %d, r = %d, l = %d, p(x) = %#x\n", splitting.Degree(), splitting.R(), splitting.L(), f.Poly())

	u := make(field.Polynomial, n)
	for leader, power := range map[int]int{5: 23, 7: 0, 9: 0} {
		e, err := code.Idempotent(f, n, leader, power)
		if err != nil {
			log.Fatal(err)
		}
		for i := range u {
			u[i] ^= e[i]
		}
	}
	c, err := code.NewCyclic(f, n, u)
	if err != nil {
		log.Fatal(err)
	}
	algebra := c.Algebra()
	fmt.Println("u(x) =", f.Format(u))
	fmt.Println("U(z) =", algebra.Transform)
	fmt.Printf("k = %d, %d ≤ d ≤ %d\n", c.K(), algebra.BCHBound, algebra.UpperBound)
	// Output:
	// m′ = 6, r = 3, l = 1, p(x) = 0x43
	// u(x) = β^23x^5 + x^7 + x^9 + β^46x^10 + β^43x^13 + x^14 + x^15 + β^53x^17 + x^18 + β^58x^19 + β^29x^20
	// U(z) = [0 0 0 0 0 0 1 1 1 1 0 1 0 0 0 0 0 0 0 0 1]
	// k = 15, 5 ≤ d ≤ 5
}

func ExampleSearch() {
	found, err := code.Search(context.Background(), code.SearchOptions{M: 1, MinN: 73, MaxWeight: 9, No4Cycles: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(found[0].Spec)
	// Output: m=1 poly=0x3 n=73 k=45 cosets=1:0
}

func ExampleCode_Distances() {
	c, err := code.Parse("gf4-51-29")
	if err != nil {
		log.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	_, bits := c.Distances(ctx, 0)
	fmt.Println(bits.Lower, bits.Upper, c.Contains(bits.Witness))
	// Output: 8 8 true
}

func ExampleReadMatrix() {
	const alist = "3 2\n2 2\n1 2 1\n2 2\n1\n1 2\n2\n1 2\n2 3\n"
	c, err := code.ReadMatrix(strings.NewReader(alist), code.MatrixOptions{})
	if err != nil {
		log.Fatal(err)
	}
	word := []byte{1, 0, 0}
	c.Complete(word)
	fmt.Printf("%v %d\n", c, word)
	// Output: GF(2) (3,1) [1 1 1]
}
