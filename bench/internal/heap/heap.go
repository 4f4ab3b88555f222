// Package heap measures the memory that a program holds.
package heap

import "runtime"

// Live returns the bytes of the objects that can be reached.
func Live() int64 {
	runtime.GC()
	runtime.GC() // the first only moves what pools hold aside
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}
