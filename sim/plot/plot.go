// Package plot draws error rates against Eb/N0, with their intervals and bounds.
package plot

import (
	"errors"
	"fmt"
	"io"

	"github.com/cyclocode/cyclocode/sim"
)

// Options configure a figure. The zero value draws word error rates as SVG.
type Options struct {
	PNG      bool
	BER      bool   // draw bit error rates, which have no bounds
	NoBounds bool   // leave out the sphere-packing and ML bounds
	Title    string // the default says what the curves have in common
}

const maxCurves, maxPoints = 24, 10_000

// Draw merges the points as [sim.Merge] does, and writes a figure with a curve for each setup, 24 at most.
//
// A word error rate has its 95% interval; a point without errors is a triangle at the interval's top. A bit error
// rate gets the same interval in proportion, since wrong bits come a word at a time. Each size of code sent by
// BPSK or QPSK over Gaussian noise gets [sim.Limits.SpherePackingBinary], and each code the rate of its ML errors.
func Draw(w io.Writer, points []sim.Point, o Options) error {
	points, err := sim.Merge(points)
	if err != nil {
		return err
	}
	curves := split(points, o.BER)
	switch {
	case len(curves) == 0 && o.BER:
		return errors.New("a figure of bit error rates needs a point with bit errors, and there is none")
	case len(curves) == 0:
		return errors.New("a figure needs a point with words, and there is none")
	case len(curves) > maxCurves || len(points) > maxPoints:
		return fmt.Errorf("a figure holds at most %d curves and %d points, not %d and %d", maxCurves, maxPoints, len(curves), len(points))
	}
	title, labels := names(curves)
	if o.Title != "" {
		title = o.Title
	}
	var all []series
	for i, c := range curves {
		all = append(all, c.series(labels[i], i, o.BER))
	}
	view := extent(all)
	if !o.BER && !o.NoBounds {
		all = append(all, mlBounds(curves)...)
		view = extent(all)
		bounds := spherePackingBounds(curves, view)
		view.includeLeft(bounds)
		all = append(all, bounds...)
	}
	return newFigure(printable(title, 80), all, view, o.BER).render(w, o.PNG)
}
