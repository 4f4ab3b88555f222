package matcher

// A gauge decides whether a way of skipping text is paying. It keeps the balance of the time that
// it has saved and spent, by estimate, in nanoseconds. One that falls behind is rested for a stretch
// of text, which doubles each time that it fails again.
type gauge struct {
	balance int
	resting int // bytes
	rest    int // the length of the next rest
}

const (
	minRest = 16 << 10
	maxRest = 16 << 20
)

func (g *gauge) active() bool { return g.resting <= 0 }

func (g *gauge) add(saved, patience int) {
	switch g.balance += saved; {
	case g.balance > 16*patience:
		g.balance, g.rest = 16*patience, 0
	case g.balance < -patience:
		g.rest = min(max(2*g.rest, minRest), maxRest)
		g.balance, g.resting = 0, g.rest
	}
}

// pass counts text that was searched by other means.
func (g *gauge) pass(bytes int) {
	if g.resting > 0 {
		g.resting -= bytes
	}
}
