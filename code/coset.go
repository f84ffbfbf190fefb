package code

import (
	"fmt"
	"slices"

	"github.com/cyclocode/cyclocode/field"
)

// Cosets returns the binary cyclotomic cosets mod n, in order of their leaders.
// Each is s, 2s, 4s, … from its leader s, which is its smallest member.
func Cosets(n int) ([][]int, error) {
	if err := checkLength(n); err != nil {
		return nil, err
	}
	return cosets(n), nil
}

func cosets(n int) [][]int {
	var all [][]int
	seen := make([]bool, n)
	for s := range n {
		if seen[s] {
			continue
		}
		members := coset(n, s)
		for _, e := range members {
			seen[e] = true
		}
		all = append(all, members)
	}
	return all
}

func coset(n, s int) []int {
	members := []int{s}
	for e := 2 * s % n; e != s; e = 2 * e % n {
		members = append(members, e)
	}
	return members
}

// Idempotent returns the cyclotomic idempotent mod xⁿ+1 that starts with β^power·x^leader. Each further term is
// the square of the one before. The squares must come round to the first term, so β^power has to lie in
// GF(2^gcd(m, size of the coset)). The result has n coefficients.
func Idempotent(f *field.Field, n, leader, power int) (field.Polynomial, error) {
	if err := checkLength(n); err != nil {
		return nil, err
	}
	e := make(field.Polynomial, n)
	if err := setIdempotent(f, e, leader, power); err != nil {
		return nil, err
	}
	return e, nil
}

// setIdempotent writes the terms of a cyclotomic idempotent into u, which has n coefficients.
func setIdempotent(f *field.Field, u field.Polynomial, leader, power int) error {
	n := len(u)
	if leader < 0 || leader >= n {
		return fmt.Errorf("a coset leader must be from 0 to n−1 = %d, not %d", n-1, leader)
	}
	members := coset(n, leader)
	if smallest := slices.Min(members); smallest != leader {
		return fmt.Errorf("a coset is named by its smallest member: %d lies in the coset of %d", leader, smallest)
	}
	if step := powerStep(f, len(members)); power%step != 0 {
		return fmt.Errorf("coset %d, of size %d, cannot carry the coefficient β^%d: it must lie in GF(%d), so its power must be a multiple of %d",
			leader, len(members), power, 1<<gcd(f.M(), len(members)), step)
	}
	coefficient := f.Exp(power)
	for _, e := range members {
		u[e] = coefficient
		coefficient = f.Mul(coefficient, coefficient)
	}
	return nil
}

// powerStep returns the step between the powers of β that a coset of the given size can carry.
func powerStep(f *field.Field, size int) int {
	return (f.Size() - 1) / (1<<gcd(f.M(), size) - 1)
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
