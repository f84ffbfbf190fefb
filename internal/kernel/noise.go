package kernel

// NoiseGroup is the number of values that the noise kernels make in one step.
const NoiseGroup = 32

// The constants of Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011).
const (
	PhiloxRounds      = 10
	PhiloxMultiplier0 = 0xd2511f53
	PhiloxMultiplier1 = 0xcd9e8d57
)

// A PhiloxKey holds the two key words of each round.
type PhiloxKey [PhiloxRounds][2]uint32

// NewPhiloxKey expands a seed, whose low half is the first key word.
func NewPhiloxKey(seed uint64) (key PhiloxKey) {
	for r := range uint32(PhiloxRounds) {
		key[r] = [2]uint32{uint32(seed) + r*0x9e3779b9, uint32(seed>>32) + r*0xbb67ae85}
	}
	return key
}

// Noise holds the kernels of the simulated channel. Every instruction set gives the same bits.
// Uniform and Normal take whole groups only.
type Noise struct {
	// Uniform fills words with groups of random bits, from the given group of a stream on. Group g is made of
	// the Philox blocks with counters (8g+i, stream), i < 8: the first two words of each, then the last two of each.
	Uniform func(words []uint32, key *PhiloxKey, stream, group uint64)

	// Normal turns uniform words into as many standard normal values, by the Box-Muller transform of words
	// j and j+16 of each group. The radius takes 42 bits, and so reaches 7.7; the angle takes 22.
	Normal func(values []float32, words []uint32)

	// Antipodal multiplies each value by deviation, then adds mean if its bit is 0 and subtracts it if not.
	// The bits are packed, high bit first.
	Antipodal func(values []float32, bits []byte, mean, deviation float32)
}
