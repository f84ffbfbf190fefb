package kernel

import "unsafe"

// Aligned returns memory that starts on a cache line, so that no vector straddles two.
func Aligned[T int16 | uint32 | float32](n int) []T {
	const line = 64
	size := int(unsafe.Sizeof(T(0)))
	memory := make([]T, n+line/size)
	skip := int(-uintptr(unsafe.Pointer(&memory[0]))%line) / size
	return memory[skip:][:n:n]
}
