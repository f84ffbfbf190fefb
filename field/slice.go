package field

import (
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/cyclocode/cyclocode/asm"
	"github.com/cyclocode/cyclocode/internal/kernel"
)

// MulSlice sets dst[i] = c·src[i] for each i of src, on the default instruction set of package asm.
// The slices may be the same, but must not otherwise overlap. It panics if dst is shorter than src.
func (f *Field) MulSlice(dst, src []byte, c byte) {
	checkSlices(dst, src)
	sliceKernels().Mul(dst, src, f.times(c))
}

// MulAddSlice adds c·src[i] to dst[i] for each i of src, on the default instruction set of package asm.
// The slices may be the same, but must not otherwise overlap. It panics if dst is shorter than src.
func (f *Field) MulAddSlice(dst, src []byte, c byte) {
	checkSlices(dst, src)
	if c != 0 {
		sliceKernels().MulAdd(dst, src, f.times(c))
	}
}

func checkSlices(dst, src []byte) {
	if len(dst) < len(src) {
		panic(fmt.Sprintf("field: dst must hold the %d elements of src, not %d", len(src), len(dst)))
	}
}

// A bad CYCLOCODE_ISA cannot be reported from here. Every instruction set gives the same products, so plain Go stands in.
var sliceKernels = sync.OnceValue(func() *kernel.Field {
	set, err := asm.Kernels("")
	if err != nil {
		set, _ = asm.Kernels(asm.Generic)
	}
	return &set.Field
})

// products holds, for each polynomial in use, multiplication by every element.
var products [2 << MaxM]atomic.Pointer[[256]kernel.ByteMap]

func (f *Field) times(c byte) *kernel.ByteMap {
	maps := products[f.poly].Load()
	if maps == nil {
		maps = new([256]kernel.ByteMap)
		for a := range f.Size() {
			var images [8]byte
			for j := range f.m {
				images[j] = f.Mul(byte(a), 1<<j)
			}
			maps[a] = kernel.NewByteMap(images)
		}
		products[f.poly].Store(maps)
	}
	return &maps[c]
}
