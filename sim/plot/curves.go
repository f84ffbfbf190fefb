package plot

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/cyclocode/cyclocode/sim"
)

// A curve holds the points of one setup, at least one, by rising Eb/N0.
type curve []sim.Point

// split cuts merged points into curves, and leaves out those with nothing to draw.
func split(points []sim.Point, ber bool) (curves []curve) {
	for _, p := range points {
		if p.Words == 0 || ber && (p.BER() == 0 || p.WordErrors == 0) {
			continue
		}
		if len(curves) == 0 || curves[len(curves)-1][0].Setup != p.Setup {
			curves = append(curves, nil)
		}
		curves[len(curves)-1] = append(curves[len(curves)-1], p)
	}
	return curves
}

func (c curve) series(label string, index int, ber bool) series {
	s := measuredSeries(label, index)
	for _, p := range c {
		m := mark{x: p.EbN0, y: p.FER()}
		m.low, m.high = p.Interval()
		if ber {
			scale := p.BER() / p.FER()
			m.y, m.low, m.high = m.y*scale, m.low*scale, m.high*scale
		}
		if p.WordErrors == 0 {
			s.ceilings = append(s.ceilings, mark{x: m.x, y: m.high})
		} else {
			s.marks = append(s.marks, m)
		}
	}
	return s
}

func codeName(s sim.Setup) string {
	name := s.Code
	if strings.Contains(name, "u=") {
		name = printable(name, 32)
	}
	if s.Inner != "" {
		name += " + " + printable(s.Inner, 24)
	}
	return name
}

// traits describes a setup, a phrase for each way in which two can differ.
func traits(s sim.Setup) []string {
	modulation := strings.NewReplacer("16", "16-", "64", "64-", "8", "8-").Replace(strings.ToUpper(s.Modulation.String()))
	channel, input := "Gaussian noise", ""
	if s.Rayleigh {
		channel = "Rayleigh fading"
	}
	if s.Likelihoods {
		input = "symbol likelihoods"
	} else if s.Modulation.Bits() > 2 && s.Effort != "" {
		input = "bit LLRs"
	}
	if s.Bits == 0 {
		modulation, channel = "", "" // the file did not say
	}
	return []string{codeName(s), s.Effort, modulation, channel, input}
}

func join(phrases []string) string {
	return strings.Join(slices.DeleteFunc(phrases, func(s string) bool { return s == "" }), ", ")
}

// names puts what all the curves share in the title, and the rest in their labels.
func names(curves []curve) (title string, labels []string) {
	shared := traits(curves[0][0].Setup)
	if len(curves) == 1 {
		shared[1] = ""
	}
	for _, c := range curves {
		for i, trait := range traits(c[0].Setup) {
			if trait != shared[i] {
				shared[i] = ""
			}
		}
	}
	for _, c := range curves {
		own := traits(c[0].Setup)
		for i := range own {
			own[i] = strings.TrimPrefix(own[i], shared[i])
		}
		labels = append(labels, cmp.Or(join(own), codeName(c[0].Setup)))
	}
	return join(shared), labels
}

// printable returns one line of at most the given length, fit for XML.
func printable(s string, length int) string {
	runes := []rune(strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, s))
	if len(runes) > length {
		runes = append(runes[:length-1], '…')
	}
	return string(runes)
}

// mlBounds returns the rate of ML errors for each code and channel, from the curve whose errors are most often ML errors.
func mlBounds(curves []curve) (bounds []series) {
	var links []sim.Setup
	best, shares := map[sim.Setup]int{}, map[sim.Setup]float64{}
	for i, c := range curves {
		var ml, all float64
		for _, p := range c {
			ml, all = ml+float64(p.MLErrors), all+float64(p.WordErrors)
		}
		link := c[0].Setup
		link.Effort, link.Likelihoods = "", false
		if ml > 0 && ml/all > shares[link] {
			if shares[link] == 0 {
				links = append(links, link)
			}
			best[link], shares[link] = i, ml/all
		}
	}
	_, labels := names(curves)
	for _, link := range links {
		s := boundSeries("ML lower bound", true)
		if len(links) > 1 {
			s.label += ": " + labels[best[link]]
			s.line.Color = palette(best[link])
		}
		for _, p := range curves[best[link]] {
			if p.MLErrors > 0 {
				s.marks = append(s.marks, mark{x: p.EbN0, y: float64(p.MLErrors) / float64(p.Words)})
			}
		}
		bounds = append(bounds, s)
	}
	return bounds
}

// spherePackingBounds returns the bound for each size of code that has one, over the height of the view.
func spherePackingBounds(curves []curve, view box) (bounds []series) {
	var sizes [][2]int
	var owners []int
	for i, c := range curves {
		size := [2]int{c[0].Bits, c[0].MessageBits}
		if c[0].Modulation.Bits() > 2 || c[0].Rayleigh || slices.Contains(sizes, size) {
			continue
		}
		const steps = 24
		s, top := boundSeries(fmt.Sprintf("Sphere packing (%d, %d), binary", size[0], size[1]), false), min(view.top, 0.39)
		for step := range steps + 1 {
			fer := top * math.Pow(view.bottom/top, float64(step)/steps)
			if limits, err := sim.Bounds(size[0], size[1], fer); err == nil {
				s.marks = append(s.marks, mark{x: limits.SpherePackingBinary, y: fer})
			}
		}
		if len(s.marks) > 0 {
			sizes, owners, bounds = append(sizes, size), append(owners, i), append(bounds, s)
		}
	}
	if len(bounds) > 1 {
		for i, owner := range owners {
			bounds[i].line.Color = palette(owner)
		}
	}
	return bounds
}
