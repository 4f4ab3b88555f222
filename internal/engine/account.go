package engine

import "github.com/kleene/kleene/internal/cache"

// An account decides whether a way of skipping text is paying. It keeps the balance of the time that
// the way has saved and spent, by estimate. One that falls behind is suspended for a stretch
// of text, which doubles each time that it fails again. The zero value is active.
type account struct {
	balance    cache.Nanos
	suspended  int32 // bytes
	suspension int32 // the length of the last
}

const (
	minSuspension = 16 << 10
	maxSuspension = 16 << 20
	// Savings count up to this many times the patience, so a way that turns bad is soon found out.
	maxSavings = 16
)

func (a *account) active() bool { return a.suspended <= 0 }

func (a *account) add(saved, patience cache.Nanos) {
	a.balance += saved
	switch {
	case a.balance > maxSavings*patience:
		a.balance = maxSavings * patience
		a.suspension = 0
	case a.balance < -patience:
		a.suspension = min(max(2*a.suspension, minSuspension), maxSuspension)
		a.suspended = a.suspension
		a.balance = 0
	}
}

// pass counts text that was searched by other means.
func (a *account) pass(bytes int) {
	if a.suspended > 0 {
		a.suspended -= int32(min(bytes, maxSuspension))
	}
}
