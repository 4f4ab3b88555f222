package job

import (
	"cmp"
	"sync"

	"github.com/kleene/kleene/internal/grep/walk"
)

const (
	window       = 512     // files between the walk and the output
	stride       = 64      // files that one spell of walking finds
	maxLingering = 16      // directories held open for files in the queue
	heldPerLane  = 2 << 20 // bytes of output that may wait for their turn
)

// A queue hands files to lanes and concludes them in the order of the walk.
//
// No goroutine is set aside for walking or printing. A lane walks on when the queue runs low, while
// the others search. The file that is next to be concluded has the turn: its lane may print, and
// when it is done concludes it and any after it that are ready.
type queue struct {
	walker *walk.Walker
	lanes  int           // the most that may run
	ended  chan struct{} // closed when done is set

	mu       sync.Mutex // guards the rest
	changed  sync.Cond
	slots    [window]*slot // file i is in slots[i%window]
	walked   int64         // files found
	claimed  int64         // files handed out
	turn     int64         // files concluded
	held     int           // bytes of output that wait
	started  int           // lanes
	walking  bool
	dry      bool // the walk is over
	done     bool
	complete bool // it is done because every file is concluded
}

type slot struct {
	walk.Entry
	outcome
	weight int // its share of queue.held
	ready  bool
}

// run returns when the last file is concluded, or the job ends early.
func (j *job) run(walker *walk.Walker, lanes int) {
	j.walker, j.lanes, j.started, j.ended = walker, lanes, 1, make(chan struct{})
	j.changed.L = &j.mu
	j.heldBytes = cmp.Or(j.heldBytes, lanes*heldPerLane)
	j.mu.Lock()
	j.walk()
	if j.dry && j.walked == 1 {
		j.lanes = 1
	}
	j.mu.Unlock()
	if j.lanes == 1 {
		j.work()
		return
	}
	go j.work()
	<-j.ended
}

// work is the life of a lane.
func (j *job) work() {
	l := newLane(j)
	j.mu.Lock()
	defer j.mu.Unlock()
	for !j.done {
		waiting := j.walked - j.claimed
		switch {
		case waiting > 1 && j.started < j.lanes:
			j.started++
			go j.work()
		case !j.dry && !j.walking && j.walked-j.turn <= window-stride &&
			(waiting == 0 || waiting < stride && j.walker.Lingering() < maxLingering):
			j.walk()
		case waiting > 0:
			index, s := j.claimed, j.slots[j.claimed%window]
			j.claimed++
			j.mu.Unlock()
			l.process(index, s)
			j.mu.Lock()
			s.ready = true
			if index == j.turn {
				j.advance()
			}
		case j.dry && j.turn == j.walked:
			j.complete = true
			j.end()
		default:
			j.changed.Wait()
		}
	}
}

// walk finds some more files. The caller holds j.mu, as for advance and end.
func (j *job) walk() {
	j.walking = true
	next, more := j.walked, true
	j.mu.Unlock()
	for limit := next + stride; next < limit; {
		s := j.slots[next%window]
		if s == nil {
			s = new(slot)
			j.slots[next%window] = s
		}
		more = j.walker.Next(&s.Entry)
		if !more {
			break
		}
		next++
		if j.walker.Lingering() >= maxLingering {
			break
		}
	}
	j.mu.Lock()
	j.walked, j.walking, j.dry = next, false, !more
	j.changed.Broadcast()
}

// advance concludes the files that are ready and next in order.
func (j *job) advance() {
	for !j.done && j.turn < j.claimed && j.slots[j.turn%window].ready {
		s := j.slots[j.turn%window]
		j.mu.Unlock()
		more := j.conclude(s.Name, &s.outcome)
		j.mu.Lock()
		j.held -= s.weight
		*s = slot{}
		j.turn++
		if !more {
			j.end()
		}
	}
	j.changed.Broadcast()
}

func (q *queue) end() {
	q.done = true
	close(q.ended)
	q.changed.Broadcast()
}

// await waits until file number index has the turn or, if n is positive, there is room to hold n
// more bytes of its output. It reports which; neither, if the job has ended.
func (j *job) await(index int64, n int) (turn, room bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	for !j.done {
		if index == j.turn {
			return true, false
		}
		if n > 0 && n <= j.heldBytes-j.held {
			j.held += n
			j.slots[index%window].weight += n
			return false, true
		}
		j.changed.Wait()
	}
	return false, false
}
