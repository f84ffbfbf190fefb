package code

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cyclocode/cyclocode/field"
)

// An atom is a cyclotomic idempotent: the index of its coset in a sumSpace, and its leading power of β.
// A sum is its atoms in rising order.
type atom int32

func newAtom(coset, power int) atom { return atom(coset<<8 | power) }
func (a atom) coset() int           { return int(a >> 8) }
func (a atom) power() int           { return int(a & 0xff) }

// A sumTree has a node for each sum, below the sum that lacks its last atom.
//
// Only the least of the equivalent sums is wanted. The parent of such a sum is the least of its kind too,
// so any other node is dropped with all that lies below it.
type sumTree struct {
	*sumSpace
	field    *field.Field
	options  SearchOptions
	best     *ranking
	tails    [][]float64
	atoms    [][]atom     // by coset
	spectra  [][]spectrum // likewise
	cosetOf  []int        // by exponent
	halvings []int        // by exponent: what turns its power of β into its leader's
}

func newSumTree(s *sumSpace, o SearchOptions, best *ranking) (*sumTree, error) {
	splitting, err := field.NewSplitting(o.M, o.Poly, s.n)
	if err != nil {
		return nil, err
	}
	f := splitting.Base()
	t := &sumTree{
		sumSpace: s, field: f, options: o, best: best, tails: s.tailSums(),
		atoms: make([][]atom, len(s.cosets)), spectra: make([][]spectrum, len(s.cosets)),
		cosetOf: make([]int, s.n), halvings: make([]int, s.n),
	}
	spectra := newIdempotentSpectra(splitting)
	for c, members := range s.cosets {
		for i, e := range members {
			t.cosetOf[e], t.halvings[e] = c, 1<<((f.M()-i%f.M())%f.M())
		}
		for power := 0; power < f.Size()-1; power += powerStep(f, len(members)) {
			t.atoms[c] = append(t.atoms[c], newAtom(c, power))
			t.spectra[c] = append(t.spectra[c], spectra.of(members, power))
		}
	}
	return t, nil
}

func (t *sumTree) spectrum(a atom) spectrum {
	return t.spectra[a.coset()][a.power()*t.choices[a.coset()]/(t.field.Size()-1)]
}

// image appends to dst the sum u(x^multiplier).
func (t *sumTree) image(dst, sum []atom, multiplier int) []atom {
	for _, a := range sum {
		e := t.cosets[a.coset()][0] * multiplier % t.n
		dst = append(dst, newAtom(t.cosetOf[e], a.power()*t.halvings[e]%(t.field.Size()-1)))
	}
	slices.Sort(dst)
	return dst
}

// A searchTask is a piece of a search. Its work is in the units of sumSpace.size.
type searchTask struct {
	work float64
	run  func(context.Context)
}

// wholeTasks cuts the tree of sums up to the given weight into some hundreds of pieces, or more.
func (t *sumTree) wholeTasks(weight int) []searchTask {
	weight = min(weight, t.maxWeight)
	grain := max(t.size(weight)/256, 1<<12)
	var tasks []searchTask
	var total float64
	add := func(sum []atom, work float64, run func(*walker)) {
		sum, total = slices.Clone(sum), total+work
		tasks = append(tasks, searchTask{work, func(ctx context.Context) { run(t.newWalker(ctx, sum)) }})
	}
	top := t.newWalker(context.Background(), nil)
	var cut func(first, room int)
	cut = func(first, room int) {
		// The subtrees shrink from one coset to the next, so the small ones come last, and go in batches.
		for c := first; c < len(t.cosets) && len(t.cosets[c]) <= room; {
			end := c + 1
			for end < len(t.cosets) && t.tails[c][room]-t.tails[end+1][room] <= grain {
				end++
			}
			from, work := c, t.tails[c][room]-t.tails[end][room]
			if c = end; work <= grain {
				add(top.sum, work, func(w *walker) { w.descend(from, end, room) })
				continue
			}
			for _, a := range t.atoms[from] {
				top.push(a)
				if top.isLeast() && !top.has4Cycle() {
					add(top.sum, 1, (*walker).examine)
					cut(end, room-len(t.cosets[from]))
				}
				top.pop()
			}
		}
	}
	cut(0, weight)
	for i := range tasks {
		tasks[i].work *= t.size(weight) / total
	}
	return tasks
}

// sampleTasks draws sums, each with the same chance, and examines those heavier than the given weight.
func (t *sumTree) sampleTasks(covered int, count float64) []searchTask {
	tasks := make([]searchTask, int(min(math.Ceil(count/1024), 1024)))
	share := count / float64(len(tasks))
	for i := range tasks {
		tasks[i] = searchTask{share, func(ctx context.Context) {
			rng := rand.New(rand.NewPCG(uint64(t.n), uint64(i)))
			w := t.newWalker(ctx, nil)
			for drawn := 0.0; drawn < share && !w.cancelled(); drawn++ {
				if w.draw(rng) > covered {
					w.examine()
				}
			}
		}}
	}
	return tasks
}
