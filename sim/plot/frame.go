package plot

import (
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var ink = color.Gray{Y: 0x22}

// exponentWidth is the room between the labels of the decades, which all read 10, and the axis.
const exponentWidth = 13

// A box is the part of the plane that a figure shows. Its top and bottom are powers of ten.
type box struct{ left, right, bottom, top float64 }

func extent(all []series) box {
	b := box{left: math.Inf(1), right: math.Inf(-1), bottom: 1}
	for _, s := range all {
		for _, m := range slices.Concat(s.marks, s.ceilings) {
			b = box{min(b.left, m.x), max(b.right, m.x), min(b.bottom, m.y), max(b.top, m.y)}
		}
	}
	b.top = min(1, math.Pow10(int(math.Ceil(math.Log10(b.top)))))
	b.bottom = min(b.top/10, math.Pow10(int(math.Floor(math.Log10(b.bottom/1.1)))))
	return b
}

// includeLeft widens the box until the lower half of each bound shows.
func (b *box) includeLeft(bounds []series) {
	for _, s := range bounds {
		b.left = min(b.left, s.marks[len(s.marks)/2].x)
	}
}

func setFont(style *text.Style, size vg.Length) {
	style.Font, style.Color = font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, ink
}

// frame returns the axes and the grid.
func frame(view box) *gonum.Plot {
	p := gonum.New()
	// The blank keeps room for a label that the figure draws. On a log axis gonum's own adds a wide gap above the grid.
	p.X.Label.Text, p.Y.Label.Text = "Eb/N0 (dB)", " "
	for _, axis := range []*gonum.Axis{&p.X, &p.Y} {
		setFont(&axis.Label.TextStyle, 11.5)
		setFont(&axis.Tick.Label, 10.5)
		axis.Padding, axis.Label.Padding = 0, 6
		axis.Tick.Length, axis.Tick.Color, axis.Color = 4, color.Transparent, color.Transparent
	}
	p.Y.Tick.Length = exponentWidth
	across, down := decibelTicks(view), decadeTicks(view)
	p.X.Min, p.X.Max, p.X.Tick.Marker = across[0].Value, across[len(across)-1].Value, across
	p.Y.Min, p.Y.Max, p.Y.Tick.Marker, p.Y.Scale = view.bottom, view.top, down, gonum.LogScale{}
	p.Add(grid{across, down})
	return p
}

func legend() gonum.Legend {
	key := gonum.NewLegend()
	setFont(&key.TextStyle, 10.5)
	key.Left, key.ThumbnailWidth, key.Padding, key.YPosition = true, 26, 3, draw.PosCenter
	return key
}

// decibelTicks returns at most a dozen round labels, and a line between each two. The ends clear the data.
func decibelTicks(view box) (ticks gonum.ConstantTicks) {
	step := 50.0
	for _, finer := range []float64{20, 10, 5, 2, 1, 0.5, 0.2, 0.1} {
		if view.right-view.left <= 10*finer {
			step = finer
		}
	}
	decimals := 0
	if step < 1 {
		decimals = 1
	}
	for i := int(math.Floor(2*view.left/step - 0.2)); i <= int(math.Ceil(2*view.right/step+0.2)); i++ {
		tick := gonum.Tick{Value: float64(i) * step / 2}
		if i%2 == 0 {
			tick.Label = strconv.FormatFloat(tick.Value, 'f', decimals, 64)
		}
		ticks = append(ticks, tick)
	}
	return ticks
}

func decadeTicks(view box) (ticks gonum.ConstantTicks) {
	bottom, top := int(math.Round(math.Log10(view.bottom))), int(math.Round(math.Log10(view.top)))
	for e := bottom; e <= top; e++ {
		ticks = append(ticks, gonum.Tick{Value: math.Pow10(e), Label: "10"})
		for digit := 2; digit < 10 && e < top && top-bottom <= 10; digit++ {
			ticks = append(ticks, gonum.Tick{Value: float64(digit) * math.Pow10(e)})
		}
	}
	return ticks
}

// A grid draws a line for each tick, fainter for those without a label, then a border and the decades' exponents.
type grid struct{ across, down gonum.ConstantTicks }

// Plot implements gonum's Plotter.
func (g grid) Plot(c draw.Canvas, p *gonum.Plot) {
	toX, toY := p.Transforms(&c)
	for _, minor := range []bool{true, false} {
		style := draw.LineStyle{Color: color.Gray{Y: 0xcc}, Width: 0.6}
		if minor {
			style = draw.LineStyle{Color: color.Gray{Y: 0xed}, Width: 0.5}
		}
		for _, tick := range g.across {
			if tick.IsMinor() == minor {
				c.StrokeLine2(style, toX(tick.Value), c.Min.Y, toX(tick.Value), c.Max.Y)
			}
		}
		for _, tick := range g.down {
			if tick.IsMinor() == minor {
				c.StrokeLine2(style, c.Min.X, toY(tick.Value), c.Max.X, toY(tick.Value))
			}
		}
	}
	outline(c, c.Rectangle, 0x77)

	small := p.Y.Tick.Label
	small.Font.Size, small.XAlign = 8, draw.XLeft
	for _, tick := range g.down {
		if !tick.IsMinor() {
			exponent := strings.Replace(strconv.Itoa(int(math.Round(math.Log10(tick.Value)))), "-", "−", 1)
			c.FillText(small, vg.Point{X: c.Min.X - exponentWidth - 3, Y: toY(tick.Value) + 4.5}, exponent)
		}
	}
}

func outline(c draw.Canvas, r vg.Rectangle, grey uint8) {
	c.SetLineStyle(draw.LineStyle{Color: color.Gray{Y: grey}, Width: 0.7})
	c.Stroke(r.Path())
}

func fill(c draw.Canvas, r vg.Rectangle) {
	c.SetColor(color.White)
	c.Fill(r.Path())
}
