package opening

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/kleene/kleene/internal/perl/program"
	"github.com/kleene/kleene/internal/simd"
)

// What the parts of a filter cost, in nanoseconds.
const (
	probesCost      = 0.05 // for each byte
	setCost         = 0.07
	fingerprintCost = 0.04 // for each byte and column

	blockCost = 16 // leaving the kernel at a block that has hits
	thinCost  = 8
	checkCost = 4 // the tables, for one offset
)

// maxKernelColumns is the most columns that vectors test.
const maxKernelColumns = 4

// New returns the filter that suits texts like a sample, or nil if the program has too many ways to begin.
func New(p *program.Program, sample []byte) *Filter {
	e := explore(p)
	if e == nil || e.lo == e.hi {
		return nil
	}
	f := &Filter{behind: origin - e.lo, ahead: max(e.hi-origin, 1), shortest: e.shortest - origin}
	if len(e.paths) == 0 {
		return f
	}
	c := chooser{sample: sample, lo: e.lo, hi: e.hi}
	for i, path := range e.paths {
		bucket := i * len(c.buckets[0]) / len(e.paths) // neighbours share most of their way
		for column, set := range path {
			c.buckets[column][bucket] = c.buckets[column][bucket].Union(set)
			c.unions[column] = c.unions[column].Union(set)
		}
	}
	c.fillTables(f)
	c.chooseKernels(f)
	return f
}

// A chooser picks the columns of a window that say most about a sample.
type chooser struct {
	sample  []byte
	lo, hi  int
	buckets [simd.MaxSpan][8]simd.ByteSet
	unions  window
}

// fillTables takes the columns whose bytes are the rarest.
func (c *chooser) fillTables(f *Filter) {
	var counts [256]int
	for _, b := range c.sample {
		counts[b]++
	}
	var weights [simd.MaxSpan]int
	var columns []int
	for column := c.lo; column < c.hi; column++ {
		columns = append(columns, column)
		for _, set := range c.buckets[column] {
			for b := range set.All() {
				weights[column] += counts[b] + 1
			}
		}
	}
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(weights[a], weights[b]) })
	for i := range f.tables {
		column := columns[i%len(columns)]
		f.offsets[i] = column - origin
		for bucket, set := range c.buckets[column] {
			for b := range set.All() {
				f.tables[i][b] |= 1 << bucket
			}
		}
	}
}

// chooseKernels tries each kind of kernel on the sample.
func (c *chooser) chooseKernels(f *Filter) {
	exact := c.mostTelling(c.unions, maxKernelColumns)
	var thinners []column
	for _, index := range exact {
		thinners = append(thinners, column{simd.NewRun(c.unions[index], 1), index - origin, 1})
	}
	least := -1.0
	try := func(scan column, thinners []column, byteCost float64) {
		trial := *f
		trial.scan = scan
		trial.thinners = thinners
		cost := byteCost*float64(len(c.sample)) + trial.hitCost(c.sample)
		if least < 0 || cost < least {
			least = cost
			*f = trial
		}
	}
	try(c.probes(), thinners, probesCost)
	try(thinners[0], thinners[1:], setCost)
	for n := 2; n <= len(exact); n++ {
		try(c.fingerprint(exact[:n]), thinners, fingerprintCost*float64(n))
	}
}

// hitCost returns what the filter spends on a text outside its first kernel.
func (f *Filter) hitCost(text []byte) (cost float64) {
	for from := f.behind + f.scan.shift; from < len(text); {
		base, hits, next := f.scan.kernel.Scan(text, from)
		if hits == 0 {
			break
		}
		if bits.OnesCount64(hits) >= crowded {
			cost += thinCost * float64(len(f.thinners))
		}
		cost += blockCost + checkCost*float64(bits.OnesCount64(f.thin(text, base-f.scan.shift, hits)))
		from = next
	}
	return cost
}

// probes returns the kernel that tests the bits that all the bytes of a column share, in three columns.
func (c *chooser) probes() column {
	var tests [simd.MaxSpan]simd.Probe
	var passed window
	for index := c.lo; index < c.hi; index++ {
		all, some := byte(0xFF), byte(0)
		for b := range c.unions[index].All() {
			all &= b
			some |= b
		}
		tests[index] = simd.Probe{Mask: ^(all ^ some), Value: all}
		for b := range 256 {
			if byte(b)&tests[index].Mask == all {
				passed[index].Add(byte(b))
			}
		}
	}
	var probes [3]simd.Probe
	chosen := c.leastPassing(passed, len(probes), 1)
	first := slices.Min(chosen)
	for i := range probes {
		index := chosen[i%len(chosen)]
		probes[i] = tests[index]
		probes[i].Offset = index - first
	}
	return column{simd.NewProbes(probes), first - origin, slices.Max(chosen) - first + 1}
}

func (c *chooser) fingerprint(chosen []int) column {
	first := slices.Min(chosen)
	var offsets []int
	var sets [][8]simd.ByteSet
	for _, index := range chosen {
		offsets = append(offsets, index-first)
		sets = append(sets, c.buckets[index])
	}
	return column{simd.NewFingerprint(offsets, sets), first - origin, slices.Max(chosen) - first + 1}
}

// mostTelling returns up to n columns, each of which rules out a good part of what those before it pass.
func (c *chooser) mostTelling(sets window, n int) []int {
	const mostKept = 0.8
	return c.leastPassing(sets, n, mostKept)
}

// leastPassing returns from one to n columns. Each passes the fewest of the offsets of the sample that those
// before it pass, or among equals the fewest of all, and no greater share of them than mostKept.
func (c *chooser) leastPassing(sets window, n int, mostKept float64) (chosen []int) {
	blocks := max(len(c.sample)-len(sets), 0) / block
	var passes [simd.MaxSpan][]uint64
	left := slices.Repeat([]uint64{^uint64(0)}, blocks)
	var alone [simd.MaxSpan]int
	for index := c.lo; index < c.hi; index++ {
		kernel := simd.NewRun(sets[index], 1)
		passes[index] = make([]uint64, blocks)
		for i := range blocks {
			passes[index][i] = mask(kernel, c.sample[i*block+index:][:block])
		}
		alone[index] = countBoth(left, passes[index]) + sets[index].Len()
	}
	for remaining := blocks * block; len(chosen) < n; {
		best, fewest := -1, 0
		for index := c.lo; index < c.hi; index++ {
			count := countBoth(left, passes[index])
			if !slices.Contains(chosen, index) && (best < 0 || cmp.Or(count-fewest, alone[index]-alone[best]) < 0) {
				best, fewest = index, count
			}
		}
		if best < 0 || len(chosen) > 0 && float64(fewest) > mostKept*float64(remaining) {
			break
		}
		chosen = append(chosen, best)
		remaining = fewest
		for i := range left {
			left[i] &= passes[best][i]
		}
	}
	return chosen
}

func countBoth(a, b []uint64) (count int) {
	for i := range a {
		count += bits.OnesCount64(a[i] & b[i])
	}
	return count
}

// Cost estimates the nanoseconds that the filter takes on a text, and counts the runs of offsets that pass.
func (f *Filter) Cost(text []byte) (cost float64, runs int) {
	if f.scan.kernel == nil {
		return 0, 0
	}
	var c Cursor
	c.Reset()
	for from := 0; ; {
		at, final := f.Next(&c, text, from)
		if final {
			return setCost*float64(len(text)) + f.hitCost(text), runs
		}
		if at > from {
			runs++
		}
		from = at + 1
	}
}
