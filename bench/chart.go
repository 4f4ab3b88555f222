package main

import (
	"fmt"
	"html"
	"math"
	"slices"
)

// A bar is one speed-up. Neighbouring bars with the same title share a panel.
type bar struct {
	title, name string
	ratio       float64
}

const (
	panelWidth = 440
	labelWidth = 165
	barsWidth  = 215
	barPitch   = 19
	topMargin  = 48
)

// drawChart returns an SVG of the bars, on logarithmic axes that start from "as fast as the peer".
func drawChart(bars []bar) []byte {
	var body []byte
	panels, tallest := 0, 0
	for ; len(bars) > 0; panels++ {
		n := slices.IndexFunc(bars, func(b bar) bool { return b.title != bars[0].title })
		if n < 0 {
			n = len(bars)
		}
		body, tallest, bars = drawPanel(body, panels*panelWidth, bars[:n]), max(tallest, n), bars[n:]
	}
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12">
<rect width="100%%" height="100%%" fill="white"/>
%s</svg>
`, panels*panelWidth, topMargin+tallest*barPitch+10, body)
}

func drawPanel(svg []byte, left int, bars []bar) []byte {
	least, most := 1.0, 10.0
	for _, b := range bars {
		least, most = min(least, b.ratio), max(most, b.ratio)
	}
	x := func(ratio float64) float64 {
		return float64(left+labelWidth) + barsWidth*math.Log(ratio/least)/math.Log(most/least)
	}
	svg = fmt.Appendf(svg, "<text x=\"%d\" y=\"18\" font-weight=\"bold\">%s</text>\n", left+labelWidth, html.EscapeString(bars[0].title))
	for tick := 1.0; tick <= most; tick *= 10 {
		svg = fmt.Appendf(svg, "<path d=\"M%.1f %dv%d\" stroke=\"#ccc\"/><text x=\"%.1[1]f\" y=\"%[4]d\" text-anchor=\"middle\" fill=\"#666\">%.0[5]f×</text>\n",
			x(tick), topMargin-4, len(bars)*barPitch+4, topMargin-9, tick)
	}
	for i, b := range bars {
		y, colour := topMargin+i*barPitch, "#2a6fb0"
		if b.ratio < 1 {
			colour = "#c0392b"
		}
		from, to := x(min(b.ratio, 1)), x(max(b.ratio, 1))
		svg = fmt.Appendf(svg, "<text x=\"%d\" y=\"%d\" text-anchor=\"end\">%s</text>", left+labelWidth-8, y+11, html.EscapeString(b.name))
		svg = fmt.Appendf(svg, "<rect x=\"%.1f\" y=\"%d\" width=\"%.1f\" height=\"14\" fill=\"%s\"/>", from, y, to-from, colour)
		svg = fmt.Appendf(svg, "<text x=\"%.1f\" y=\"%d\">%s</text>\n", to+4, y+11, times(b.ratio))
	}
	return svg
}
