package draw

import (
	"bufio"
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kleene/kleene/internal/fa/layout"
	"github.com/kleene/kleene/internal/fa/notation"
)

// Lengths are in centimetres.
const (
	charWidth  = 0.19 // of typewriter type at 10 pt
	lineHeight = 0.42
	minRadius  = 0.45 // of a state, as the automata library draws it
	maxTeXSize = 500  // TeX's largest dimension is 575
)

// A picture is a drawing with a place for each node. Points are complex numbers.
type picture struct {
	*Drawing
	centres []complex128
	radius  float64 // of the largest node
}

// TikZ writes the drawing as a picture for LaTeX.
func (d *Drawing) TikZ(w *bufio.Writer) error {
	p, err := d.place()
	if err != nil {
		return err
	}
	w.WriteString("% Needs \\usepackage{tikz} and \\usetikzlibrary{automata}.\n")
	w.WriteString("\\begin{tikzpicture}[>=stealth, auto, font=\\ttfamily, align=center, initial text={}]\n")
	for i, n := range d.nodes {
		fmt.Fprintf(w, "  \\node[%s] (n%d) at (%.2f, %.2f) {%s};\n", p.nodeStyle(n), i, real(p.centres[i]), imag(p.centres[i]), texLines(n.lines))
	}
	for i, route := range p.routes() {
		e := d.edges[i]
		if d.tree {
			fmt.Fprintf(w, "  \\draw (n%d) -- (n%d);\n", e.from, e.to)
		} else {
			fmt.Fprintf(w, "  \\path[->] (n%d) edge%s node%s {%s} (n%d);\n", e.from, route, labelStyle(e), texText(e.label), e.to)
		}
	}
	w.WriteString("\\end{tikzpicture}\n")
	return nil
}

// labelStyle lays a long label along its edge, where it keeps clear of its neighbours.
func labelStyle(e edge) string {
	const maxUpright = 2 // characters
	if e.from != e.to && utf8.RuneCountInString(e.label) > maxUpright {
		return "[sloped]"
	}
	return ""
}

// width returns the room that a text takes once it is set.
func width(text string) float64 {
	chars := 0
	for _, r := range notation.Printable(text) {
		if canSet(r) {
			chars++
		} else {
			chars += len(fmt.Sprintf(`\x{%x}`, r))
		}
	}
	return charWidth * float64(chars)
}

func (p *picture) nodeStyle(n node) string {
	if p.tree {
		return "draw, rounded corners"
	}
	style := "state, inner sep=1pt"
	if n.start {
		style += ", initial"
	}
	if n.final {
		style += ", accepting"
	}
	return style
}

func (d *Drawing) place() (*picture, error) {
	if max(len(d.edges), len(d.nodes)) > maxLaidOut {
		return nil, fmt.Errorf("the drawing has more nodes or edges than the limit of %d for TikZ; use --format dot", maxLaidOut)
	}
	p := &picture{Drawing: d, radius: minRadius}
	for _, n := range d.nodes {
		for _, line := range n.lines {
			p.radius = max(p.radius, math.Hypot(width(line), lineHeight*float64(len(n.lines)))/2)
		}
	}
	const minGap, loopRoom, levelHeight = 1.6, 1.7, 1.2
	gap := minGap
	for _, e := range d.edges {
		gap = max(gap, width(e.label)+minGap-charWidth)
	}
	across, down := 2*p.radius+gap, 3*p.radius+loopRoom+gap-minGap
	if d.tree {
		across, down = 2*p.radius+charWidth, levelHeight
	}
	for _, place := range d.places() {
		if max((place.X+1)*across, place.Y*down) > maxTeXSize {
			return nil, fmt.Errorf("the drawing is larger than the limit of %d cm for TikZ; use --format dot", maxTeXSize)
		}
		p.centres = append(p.centres, complex(place.X*across, 0-place.Y*down))
	}
	return p, nil
}

// places puts an automaton in columns, and a tree in levels with each node over the middle of its operands.
func (d *Drawing) places() []layout.Point {
	if !d.tree {
		return layout.Columns(d.graph)
	}
	children := make([][]int, len(d.nodes))
	for _, e := range d.edges {
		children[e.from] = append(children[e.from], e.to)
	}
	return layout.Levels(children)
}

// routes returns each edge's options: a loop on the state's freest side, or else the least bend that
// misses the other states and the edges already drawn between the same two.
func (p *picture) routes() []string {
	routes := make([]string, len(p.edges))
	directions := make([][]complex128, len(p.nodes)) // in which edges leave each node or come to it
	joined := map[[2]int]bool{}
	for _, e := range p.edges {
		joined[[2]int{e.from, e.to}] = true
	}
	taken := map[[3]int]bool{}
	for i, e := range p.edges {
		if e.from == e.to {
			continue
		}
		bend := p.bend(e, func(bend int) bool {
			// The way back needs the other side, and a bend to its right is this edge's bend to the left.
			return taken[[3]int{e.from, e.to, bend}] || taken[[3]int{e.to, e.from, -bend}] || bend == 0 && joined[[2]int{e.to, e.from}]
		})
		taken[[3]int{e.from, e.to, bend}] = true
		out, in := tangents(p.centres[e.from], p.centres[e.to], bend)
		directions[e.from] = append(directions[e.from], out)
		directions[e.to] = append(directions[e.to], in)
		switch {
		case bend > 0:
			routes[i] = fmt.Sprintf("[bend left=%d]", bend)
		case bend < 0:
			routes[i] = fmt.Sprintf("[bend right=%d, swap]", -bend) // which keeps the label outside the curve
		}
	}
	for i, e := range p.edges {
		if e.from != e.to {
			continue
		}
		if p.nodes[e.from].start {
			directions[e.from] = append(directions[e.from], -1)
		}
		side := freestSide(directions[e.from])
		directions[e.from] = append(directions[e.from], side.direction)
		routes[i] = "[loop " + side.name + "]"
	}
	return routes
}

// bend returns degrees to the left. If no curve misses every state, it takes the one that misses by most.
func (p *picture) bend(e edge, isTaken func(bend int) bool) (best int) {
	const enough = 0.3 // between a curve and a state, for a label to fit
	bestRoom := math.Inf(-1)
	for _, bend := range []int{0, 15, -15, 25, -25, 35, -35, 45, -45, 60, -60, 75, -75} {
		if isTaken(bend) {
			continue
		}
		room := p.clearance(e, bend)
		if room >= enough {
			return bend
		}
		if room > bestRoom {
			best = bend
			bestRoom = room
		}
	}
	return best
}

// tangents returns the directions from its two ends in which a bent edge lies.
func tangents(from, to complex128, bend int) (out, in complex128) {
	along := cmplx.Phase(to - from)
	angle := float64(bend) * math.Pi / 180
	return cmplx.Rect(1, along+angle), cmplx.Rect(1, along+math.Pi-angle)
}

// clearance returns how near a bent edge comes to a state that it does not join.
func (p *picture) clearance(e edge, bend int) float64 {
	const (
		reach   = 0.3915 // of a control point from its end, as a share of the distance between the ends, in TikZ
		samples = 24
	)
	from, to := p.centres[e.from], p.centres[e.to]
	out, in := tangents(from, to, bend)
	from += out * complex(p.radius, 0)
	to += in * complex(p.radius, 0)
	arm := complex(reach*cmplx.Abs(to-from), 0)
	nearest := math.Inf(1) // squared
	for sample := range samples {
		t := complex((float64(sample)+0.5)/samples, 0)
		u := 1 - t
		point := u*u*u*from + 3*u*u*t*(from+arm*out) + 3*u*t*t*(to+arm*in) + t*t*t*to
		for n, centre := range p.centres {
			if n != e.from && n != e.to {
				gap := point - centre
				nearest = min(nearest, real(gap)*real(gap)+imag(gap)*imag(gap))
			}
		}
	}
	return math.Sqrt(nearest) - p.radius
}

type loopSide struct {
	name      string
	direction complex128
}

// freestSide returns the first side that no edge is near, or else the one furthest from them.
func freestSide(directions []complex128) (best loopSide) {
	const enough = math.Pi / 4
	bestRoom := -1.0
	for _, side := range []loopSide{{"above", 1i}, {"below", -1i}, {"right", 1}, {"left", -1}} {
		room := math.Pi
		for _, direction := range directions {
			room = min(room, math.Abs(cmplx.Phase(direction/side.direction)))
		}
		if room >= enough {
			return side
		}
		if room > bestRoom {
			best = side
			bestRoom = room
		}
	}
	return best
}

// texLines puts each line in braces, so that none is taken for an option of the \\ before it.
func texLines(lines []string) string {
	if len(lines) == 1 {
		return texText(lines[0])
	}
	var groups []string
	for _, line := range lines {
		groups = append(groups, "{"+texText(line)+"}")
	}
	return strings.Join(groups, `\\`)
}

var texSymbols = map[rune]string{
	'#': `\#`, '$': `\$`, '%': `\%`, '&': `\&`, '_': `\_`, '{': `\{`, '}': `\}`, ' ': `\ `,
	'\\': `\textbackslash{}`, '~': `\textasciitilde{}`, '^': `\textasciicircum{}`,
	'<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'"': `\symbol{34}`, '`': `{}\symbol{96}`, // babel and ligatures would change these
	'ε': `$\varepsilon$`, '∅': `$\emptyset$`, 'α': `$\alpha$`, 'β': `$\beta$`, 'γ': `$\gamma$`, 'δ': `$\delta$`,
	'λ': `$\lambda$`, 'Λ': `$\Lambda$`, 'Σ': `$\Sigma$`,
}

// texLetters are those beyond ASCII that LaTeX can set without a package.
const texLetters = "àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿßÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝ"

func canSet(r rune) bool {
	return r <= unicode.MaxASCII || texSymbols[r] != "" || strings.ContainsRune(texLetters, r)
}

// texText spells text so that TeX only prints it. A character that would stop pdfLaTeX appears as its escape.
func texText(text string) string {
	var b strings.Builder
	for _, r := range notation.Printable(text) {
		switch {
		case texSymbols[r] != "":
			b.WriteString(texSymbols[r])
		case canSet(r):
			b.WriteRune(r)
		default:
			fmt.Fprintf(&b, `\textbackslash{}x\{%x\}`, r)
		}
	}
	return b.String()
}
