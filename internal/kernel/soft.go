package kernel

// Marker is the 64 bits that start every frame of a stream, the first one highest. Half of them are ones,
// so its correlation with any constant is zero.
const Marker uint64 = 0x373c4e5fe11628b2

// The range of a loaded value. Sums of the squares of many such values neither overflow nor turn denormal.
const (
	SoftMax = 1e16
	SoftMin = 1e-18
)

// MarkerSlack inflates the energy in Correlate, so that rounding cannot make the variance of a constant negative.
const MarkerSlack = 1 + 1.0/(1<<14)

// Soft holds the kernels that a stream's reader runs on every received value.
// Packed bits are high bit first. Results that come from sums may differ by rounding between instruction sets.
type Soft struct {
	// The loaders fill dst from little-endian values, less offset. They turn NaN and magnitudes under SoftMin
	// into zero, and hold magnitudes to SoftMax. Uint8 takes 128 for zero.
	Float32, Float64, Int16, Int8, Uint8 SoftLoader

	// Moments returns the sums of the values, of their magnitudes and of their squares.
	Moments func(values []float32) (sum, magnitude, energy float32)

	// Scale multiplies each value by gain, and negates it if its bit in flips is 1.
	Scale func(values []float32, flips []byte, gain float32)

	// Signs packs the sign bits of the values, and fills the last byte with zeros.
	Signs func(bits []byte, values []float32)

	// Correlate sets bit i%64 of hits[i/64], counted from the low end, if the square of the correlation
	// coefficient of Marker and values[i:i+64] exceeds threshold. It reads 64·len(hits)+63 values.
	Correlate func(hits []uint64, values []float32, threshold float32)
}

// A SoftLoader converts one type of value.
type SoftLoader func(dst []float32, src []byte, offset float32)
