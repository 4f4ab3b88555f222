// Package layout places the states of an automaton, for the formats that have no layout of their own.
package layout

import (
	"slices"

	"github.com/kleene/kleene/compile"
)

// A Point is in columns from the left and rows from the top.
type Point struct{ X, Y float64 }

// Columns places each state by its distance from the starts, with each column centred. Within
// a column states come in the order in which they are reached, so few edges cross.
func Columns(g *compile.Graph) []Point {
	places := make([]Point, g.Len())
	seen := make([]bool, g.Len())
	var heights []float64
	var queue []int32
	reach := func(s int32, column int) {
		if seen[s] {
			return
		}
		seen[s] = true
		if column == len(heights) {
			heights = append(heights, 0)
		}
		places[s] = Point{float64(column), heights[column]}
		heights[column]++
		queue = append(queue, s)
	}
	spread := func() {
		for ; len(queue) > 0; queue = queue[1:] {
			for _, e := range g.Edges[queue[0]] {
				reach(e.To, int(places[queue[0]].X)+1)
			}
		}
	}
	for _, s := range g.Starts {
		reach(s, 0)
	}
	spread()
	for s := range int32(g.Len()) { // those that no word reaches
		reach(s, 0)
		spread()
	}
	tallest := slices.Max(heights)
	for s := range places {
		places[s].Y += (tallest - heights[int(places[s].X)]) / 2
	}
	return places
}

// Levels places a tree whose root is node 0: each leaf in a column of its own, and any other node
// over the middle of its children.
func Levels(children [][]int) []Point {
	places := make([]Point, len(children))
	var leaves float64
	var place func(n int, level float64)
	place = func(n int, level float64) {
		first := leaves
		if len(children[n]) == 0 {
			leaves++
		}
		for _, child := range children[n] {
			place(child, level+1)
		}
		places[n] = Point{(first + leaves - 1) / 2, level}
	}
	place(0, 0)
	return places
}
