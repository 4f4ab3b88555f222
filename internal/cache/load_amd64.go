//go:build !race

package cache

// load is an atomic load. On this processor a plain one is, and can take part in addressing.
func load(cell *int32) int32 { return *cell }
