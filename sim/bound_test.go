package sim

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

func limits(t *testing.T, n, k int, fer float64) Limits {
	t.Helper()
	l, err := Bounds(n, k, fer)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.6g, want %.6g ± %.2g", what, got, want, tolerance)
	}
}

func decibels(ratio float64) float64 { return 10 * math.Log10(ratio) }

func TestBoundsOfThePapersCodes(t *testing.T) {
	for size, want := range map[[2]int]float64{
		{102, 58}: 2.774, {510, 350}: 2.269, {546, 382}: 2.316, {189, 120}: 2.573, {189, 129}: 2.815,
		{273, 189}: 2.637, {155, 100}: 2.763, {155, 105}: 2.925, {126, 90}: 3.284,
	} {
		near(t, "the binary bound", limits(t, size[0], size[1], 1e-3).SpherePackingBinary, want, 0.002)
	}
}

// Two opposite words meet the bound, whatever their length.
func TestOneBitBoundIsThatOfBPSK(t *testing.T) {
	for _, n := range []int{4, 16, 10000} {
		for _, fer := range []float64{0.4, 1e-3, 1e-30} {
			near(t, "the bound", limits(t, n, 1, fer).SpherePacking, decibels(math.Pow(mathext.NormalQuantile(fer), 2)/2), 1e-4)
		}
	}
}

func TestConeAgainstDistributions(t *testing.T) {
	for _, size := range [][2]float64{{4, 3}, {16, 2}, {16, 8}, {16, 15}, {128, 64}, {1000, 900}, {10000, 500}} {
		n, k := size[0], size[1]
		angle := coneAngle(n, k)
		fraction := mathext.RegIncBeta((n-1)/2, 0.5, math.Pow(math.Sin(angle), 2)) / 2
		near(t, "log2 of the cone's part of the sphere", math.Log2(fraction), -k, 1e-6)
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for _, size := range [][2]int{{16, 8}, {16, 15}, {10000, 100}, {10000, 5000}, {10000, 9999}} {
		const trials, fer = 100_000, 0.05
		n, k := float64(size[0]), float64(size[1])
		signal := math.Sqrt(2 * k * math.Pow(10, limits(t, size[0], size[1], fer).SpherePacking/10))
		angle, across, escapes := coneAngle(n, k), distuv.ChiSquared{K: n - 1, Src: rng}, 0.0
		for range trials {
			if math.Atan2(math.Sqrt(across.Rand()), signal+rng.NormFloat64()) > angle {
				escapes++
			}
		}
		near(t, "the rate of escapes", escapes/trials, fer, 4*math.Sqrt(fer/trials))
	}
}

func TestLongCodesApproachCapacity(t *testing.T) {
	l := limits(t, 1e6, 5e5, 0.4)
	near(t, "the bound at rate 1/2", l.SpherePacking, 0, 0.005)
	near(t, "the binary bound", l.SpherePackingBinary, 0.187, 0.005)
	near(t, "the normal approximation", l.NormalApproximation, 0.187, 0.005)
}

func TestBinaryInformationBySampling(t *testing.T) {
	const trials, snr = 200_000, 1.5
	rng := rand.New(rand.NewPCG(2, 2))
	var sum, squares float64
	for range trials {
		y := math.Sqrt(snr) + rng.NormFloat64()
		sent, other := distuv.UnitNormal.Prob(y-math.Sqrt(snr)), distuv.UnitNormal.Prob(y+math.Sqrt(snr))
		information := math.Log2(2 * sent / (sent + other))
		sum, squares = sum+information, squares+information*information
	}
	capacity, dispersion := binaryInformation(snr)
	near(t, "the capacity", capacity, sum/trials, 0.007)
	near(t, "the dispersion", dispersion, squares/trials-sum*sum/trials/trials, 0.02)
}

func TestBoundsAreFiniteAndOrdered(t *testing.T) {
	if testing.Short() {
		t.Skip("a long sweep")
	}
	for _, n := range []int{4, 16, 100, 1000, 10000, 1e6} {
		for _, k := range []int{1, 2, n / 2, n - 1} {
			var easier Limits
			for i, fer := range []float64{0.4, 1e-3, 1e-30} {
				l := limits(t, n, k, fer)
				if !(l.SpherePacking > -20 && l.SpherePackingBinary > l.SpherePacking-1e-6 && l.SpherePackingBinary < 80 && math.Abs(l.NormalApproximation) < 30) ||
					i > 0 && (l.SpherePacking <= easier.SpherePacking || l.NormalApproximation <= easier.NormalApproximation) {
					t.Errorf("(%d, %d) at %v: %+v, after %+v", n, k, fer, l, easier)
				}
				easier = l
			}
		}
	}
	near(t, "the normal approximation", limits(t, 510, 350, 1e-3).NormalApproximation, 2.269, 0.15)
}

func TestBoundsRefuse(t *testing.T) {
	for _, c := range []struct {
		n, k  int
		fer   float64
		cause string
	}{{3, 1, 0.1, "not 3"}, {2e6, 5, 0.1, "not 2000000"}, {16, 16, 0.1, "not 16"}, {16, 0, 0.1, "not 0"}, {16, 8, 1, "not 1"}, {16, 8, math.NaN(), "not NaN"}} {
		if _, err := Bounds(c.n, c.k, c.fer); err == nil || !strings.HasSuffix(err.Error(), c.cause) {
			t.Errorf("%+v gave %v", c, err)
		}
	}
}
