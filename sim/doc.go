// Package sim measures error rates, and says how good they could be.
//
// A [Channel] turns bits into noisy samples or LLRs. Everything random follows from a seed,
// and is the same for any number of threads.
package sim
