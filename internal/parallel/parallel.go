// Package parallel shares a numbered list of tasks among goroutines.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls task for each i below count, on the given number of goroutines, or on one for each core if that is
// not positive. It starts no task once ctx has ended, and returns when none is running.
func Each(ctx context.Context, threads, count int, task func(i int)) {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	var next atomic.Int64
	var group sync.WaitGroup
	work := func() {
		for i := int(next.Add(1)) - 1; i < count && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
			task(i)
		}
	}
	for range min(threads, count) - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
}
