// Package sim measures error rates, and says how good they could be.
//
// A [Channel] turns bits into noisy samples or LLRs. A [Simulator] sends random messages through one and
// counts a decoder's errors, and [Merge] adds up the counts of several machines. Everything random follows
// from a seed, and is the same for any number of threads. [Bounds] gives the limits to compare with.
package sim
