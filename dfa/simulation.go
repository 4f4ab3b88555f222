package dfa

import (
	"github.com/kleene/kleene/internal/bitnfa"
	"github.com/kleene/kleene/internal/nfa"
	"github.com/kleene/kleene/internal/scan"
)

// A Simulation searches by running the NFA itself, in time proportional to the text times
// the automaton and in memory proportional to the automaton. It is not safe for concurrent use.
type Simulation struct {
	_    [0]func() // keeps the type from being comparable
	mode scan.Mode
	pike *nfa.Pike
	bits *bitnfa.NFA // if not nil, skips the text in which no match ends
}

const maxBitNFABytes = 8 << 20

// Simulation returns the simulation of the same automaton. It is the same one at each call.
func (d *Lazy) Simulation() *Simulation {
	if d.simulation == nil {
		e := d.source.ENFA
		d.simulation = &Simulation{
			mode: scan.Mode(d.mode),
			pike: nfa.NewProgram(e).Pike(),
			bits: bitnfa.New(e, d.source.Columns, maxBitNFABytes),
		}
	}
	return d.simulation
}

// Search is [Lazy.Search], except that it always knows where its match starts.
func (m *Simulation) Search(text []byte, from, pause int, anchored bool) (start, end, stop int) {
	return offsetsOf(m.search(&scan.Input{Text: text, From: from, PauseAfter: pause, Anchored: anchored}))
}

func (m *Simulation) search(in *scan.Input) scan.Result {
	if m.bits == nil {
		return m.pike.Search(in, m.mode, nil)
	}
	r := m.bits.Search(in)
	if !r.Found() {
		return r
	}
	if m.mode == scan.Earliest {
		r.Status = scan.Match
		return r
	}
	rest := scan.Whole(in.Text, r.Start)
	rest.Anchored = in.Anchored
	return m.pike.Search(&rest, m.mode, nil)
}

// Continue finds the next match in the text of the last call, which must have found one; from is
// that match's end or the character after it. It does not follow again the threads that failed
// beyond that match, so a whole series of calls takes linear time.
func (m *Simulation) Continue(text []byte, from int) (start, end int) {
	in := scan.Whole(text, from)
	start, end, _ = offsetsOf(m.pike.Continue(&in, m.mode, nil))
	return start, end
}
