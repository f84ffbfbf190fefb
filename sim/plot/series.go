package plot

import (
	"image/color"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A mark is a rate y at an Eb/N0 x, and its interval unless high is zero.
type mark struct{ x, y, low, high float64 }

// A series is one line of the figure, and its entry in the legend.
type series struct {
	label    string
	marks    []mark
	ceilings []mark // where no error was seen, and the rate is below y
	line     draw.LineStyle
	shape    draw.GlyphDrawer // nil for a bare line
}

// palette returns colours that colour-blind readers can tell apart, after Okabe and Ito.
func palette(i int) color.Color {
	colours := [...]uint32{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000}
	c := colours[i%len(colours)]
	return color.RGBA{R: uint8(c >> 16), G: uint8(c >> 8), B: uint8(c), A: 0xff}
}

func measuredSeries(label string, i int) series {
	shapes := [...]draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.SquareGlyph{}}
	return series{label: label, line: draw.LineStyle{Color: palette(i), Width: 1.5}, shape: shapes[i%len(shapes)]}
}

func boundSeries(label string, measured bool) series {
	if measured {
		return series{label: label, line: draw.LineStyle{Color: color.Gray{Y: 0x60}, Width: 1.1, Dashes: []vg.Length{1.5, 2}}, shape: draw.CrossGlyph{}}
	}
	return series{label: label, line: draw.LineStyle{Color: ink, Width: 1.2, Dashes: []vg.Length{6, 3}}}
}

func (s *series) glyph(c *draw.Canvas, at vg.Point) {
	if s.shape != nil {
		c.DrawGlyph(draw.GlyphStyle{Color: s.line.Color, Radius: 2.6, Shape: s.shape}, at)
	}
}

// Plot implements gonum's Plotter.
func (s *series) Plot(c draw.Canvas, p *gonum.Plot) {
	toX, toY := p.Transforms(&c)
	at := func(x, y float64) vg.Point { return vg.Point{X: toX(x), Y: toY(y)} }
	thin := func(lines ...[]vg.Point) {
		c.StrokeLines(draw.LineStyle{Color: s.line.Color, Width: 0.8}, c.ClipLinesY(lines...)...)
	}
	var path []vg.Point
	for _, m := range s.marks {
		path = append(path, at(m.x, m.y))
	}
	c.StrokeLines(s.line, c.ClipLinesXY(path)...)
	serif := vg.Point{X: 2.5}
	for i, m := range s.marks {
		if m.high > 0 {
			low, high := at(m.x, m.low), at(m.x, m.high)
			thin([]vg.Point{low, high}, []vg.Point{low.Sub(serif), low.Add(serif)}, []vg.Point{high.Sub(serif), high.Add(serif)})
		}
		s.glyph(&c, path[i])
	}
	for _, m := range s.ceilings {
		top := at(m.x, m.y)
		thin([]vg.Point{top.Sub(serif), top.Add(serif), top.Sub(vg.Point{Y: 5}), top.Sub(serif)})
	}
}

// Thumbnail implements gonum's Thumbnailer.
func (s *series) Thumbnail(c *draw.Canvas) {
	c.StrokeLine2(s.line, c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
	s.glyph(c, c.Center())
}
