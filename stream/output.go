package stream

// output queues content, and runs of zeros that take no memory.
type output struct {
	content []byte
	read    int // bytes of content that have been taken
	runs    []zeroRun
}

type zeroRun struct {
	before int // the index in content that follows the run
	length int64
}

var zeros [32 << 10]byte

func (o *output) write(p []byte)     { o.content = append(o.content, p...) }
func (o *output) writeZeros(n int64) { o.runs = append(o.runs, zeroRun{len(o.content), n}) }

// take removes and returns up to limit bytes, which are good until the next write. It returns none if the queue is empty.
func (o *output) take(limit int) []byte {
	end := len(o.content)
	if len(o.runs) > 0 {
		run := &o.runs[0]
		if end = run.before; o.read == end {
			n := min(run.length, int64(min(limit, len(zeros))))
			if run.length -= n; run.length == 0 {
				o.runs = o.runs[1:]
			}
			return zeros[:n]
		}
	}
	taken := o.content[o.read:][:min(end-o.read, limit)]
	if o.read += len(taken); o.read == len(o.content) && len(o.runs) == 0 {
		o.content, o.read = o.content[:0], 0
	}
	return taken
}
