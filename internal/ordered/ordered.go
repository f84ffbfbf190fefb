// Package ordered works on jobs in parallel and hands them back in order.
//
// A fixed number of jobs go round and round, so buffers kept in a job are reused and memory stays flat.
package ordered

import (
	"context"
	"runtime"
)

// Workers returns the number of workers for a Threads option: every core if it is not positive.
func Workers(threads int) int {
	if threads <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return threads
}

// A Pipeline joins one producer, which calls Acquire, Submit and Finish, to one consumer, which calls Next.
// It has no goroutine but those of the jobs under way.
type Pipeline[Job any] struct {
	work     func(worker int, job *Job)
	idle     chan int // workers with no job
	free     chan *slot[Job]
	queue    chan *slot[Job]
	unmade   int // jobs that Acquire may still allocate
	acquired *slot[Job]
	consumed *slot[Job]
}

type slot[Job any] struct {
	job  Job
	done chan struct{}
}

// New returns a Pipeline that calls work for each job. No two calls at a time get the same worker,
// a number from 0 to workers-1, so it can index scratch memory.
func New[Job any](workers int, work func(worker int, job *Job)) *Pipeline[Job] {
	// One job waits for each worker, so that a slow job at the head does not idle the rest at once.
	jobs := 2*workers + 2
	p := &Pipeline[Job]{
		work:   work,
		idle:   make(chan int, workers),
		free:   make(chan *slot[Job], jobs),
		queue:  make(chan *slot[Job], jobs),
		unmade: jobs,
	}
	for worker := range workers {
		p.idle <- worker
	}
	return p
}

// Acquire returns a job to fill: a zero one, or one that the consumer is done with.
// It returns nil if ctx ends first.
func (p *Pipeline[Job]) Acquire(ctx context.Context) *Job {
	if ctx.Err() != nil {
		return nil
	}
	if len(p.free) == 0 && p.unmade > 0 {
		p.unmade--
		p.free <- &slot[Job]{done: make(chan struct{}, 1)}
	}
	select {
	case p.acquired = <-p.free:
		return &p.acquired.job
	case <-ctx.Done():
		return nil
	}
}

// Submit queues the job that Acquire last returned. It does not block.
func (p *Pipeline[Job]) Submit() {
	s := p.acquired
	p.queue <- s
	go func() {
		worker := <-p.idle
		p.work(worker, &s.job)
		p.idle <- worker
		s.done <- struct{}{}
	}()
}

// Finish says that no more jobs will be submitted.
func (p *Pipeline[Job]) Finish() { close(p.queue) }

// Next waits for the oldest job and returns it; it is the consumer's until the next call.
// Next returns nil after the last job, or if ctx ends first.
func (p *Pipeline[Job]) Next(ctx context.Context) *Job {
	if p.consumed != nil {
		p.free <- p.consumed
		p.consumed = nil
	}
	select {
	case s, ok := <-p.queue:
		if !ok {
			return nil
		}
		select {
		case <-s.done:
			p.consumed = s
			return &s.job
		case <-ctx.Done():
		}
	case <-ctx.Done():
	}
	return nil
}
