package plot

import (
	"bytes"
	"cmp"
	"io"
	"math"
	"slices"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Sizes are in points. A page grows downwards if the legend has to go there.
const pageWidth, pageHeight, margin, legendPadding = 520, 380, 10, 6

// A figure lays out the title, the axes and the legend.
type figure struct {
	title, quantity string
	lines           []series
	axes            *gonum.Plot
	key             gonum.Legend
}

func newFigure(title string, lines []series, view box, ber bool) *figure {
	f := &figure{title: title, quantity: "Frame error rate", lines: lines, axes: frame(view), key: legend()}
	if ber {
		f.quantity = "Bit error rate"
	}
	for i := range lines {
		f.axes.Add(&lines[len(lines)-1-i]) // the first lies on top
		f.key.Add(printable(lines[i].label, 72), &lines[i])
	}
	return f
}

func axesArea(c vg.Canvas, below vg.Length) draw.Canvas {
	return draw.Canvas{Canvas: c, Rectangle: vg.Rectangle{
		Min: vg.Point{X: margin, Y: below + margin},
		Max: vg.Point{X: pageWidth - 2*margin, Y: below + pageHeight - 3*margin},
	}}
}

func (f *figure) legendSize() vg.Point {
	return f.key.Rectangle(draw.Canvas{}).Size().Add(vg.Point{X: 2 * legendPadding, Y: 2 * legendPadding})
}

// freeCorner returns the legend's lower left in a corner of the axes that falling curves leave empty, if there is one.
func (f *figure) freeCorner() (at vg.Point, found bool) {
	data, size, inset := f.axes.DataCanvas(axesArea(nil, 0)), f.legendSize(), vg.Point{X: 6, Y: 6}
	toX, toY := f.axes.Transforms(&data)
	var lines [][]vg.Point
	for _, s := range f.lines {
		var path []vg.Point
		for _, m := range slices.Concat(s.marks, s.ceilings) {
			at := vg.Point{X: toX(m.x), Y: toY(m.y)}
			path = append(path, at)
			lines = append(lines, []vg.Point{{X: at.X, Y: toY(cmp.Or(m.low, m.y))}, {X: at.X, Y: toY(cmp.Or(m.high, m.y))}})
		}
		lines = append(lines, path)
	}
	for _, at := range []vg.Point{data.Min.Add(inset), data.Max.Sub(inset).Sub(size)} {
		room := draw.Canvas{Rectangle: vg.Rectangle{Min: at.Sub(inset), Max: at.Add(size).Add(inset)}}
		if size.X < 0.7*data.Size().X && size.Y < 0.7*data.Size().Y && len(room.ClipLinesXY(lines...)) == 0 {
			return at, true
		}
	}
	return vg.Point{X: data.Min.X, Y: margin}, false
}

func (f *figure) render(w io.Writer, png bool) error {
	size, below := f.legendSize(), vg.Length(0)
	corner, inside := f.freeCorner()
	if !inside {
		below = size.Y + margin
	}
	var canvas vg.CanvasWriterTo = vgsvg.New(pageWidth, pageHeight+below)
	if png {
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(pageWidth, pageHeight+below), vgimg.UseDPI(180))}
	}
	page, area := draw.New(canvas), axesArea(canvas, below)
	fill(page, page.Rectangle)
	f.axes.Draw(area)

	data, heading := f.axes.DataCanvas(area), f.axes.Title.TextStyle
	setFont(&heading, 13)
	heading.Font.Size *= min(1, data.Size().X/heading.Width(f.title))
	page.FillText(heading, vg.Point{X: data.Center().X, Y: page.Max.Y - margin}, f.title)
	side := f.axes.Y.Label.TextStyle
	side.Rotation, side.YAlign = math.Pi/2, draw.YTop
	page.FillText(side, vg.Point{X: margin, Y: data.Center().Y}, f.quantity)

	key := draw.Canvas{Canvas: canvas, Rectangle: vg.Rectangle{Min: corner, Max: corner.Add(size)}}
	fill(page, key.Rectangle)
	outline(page, key.Rectangle, 0xcc)
	f.key.Draw(draw.Crop(key, legendPadding, -legendPadding, legendPadding, -legendPadding))

	var file bytes.Buffer
	if _, err := canvas.WriteTo(&file); err != nil {
		return err
	}
	content := file.Bytes()
	if !png {
		// Few viewers have the font that the text was measured in. These have the same widths.
		const family = `style="font-family:Liberation Sans`
		content = bytes.ReplaceAll(content, []byte(family), []byte(family+",Arial,Helvetica,sans-serif"))
	}
	_, err := w.Write(content)
	return err
}
