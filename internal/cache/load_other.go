//go:build !amd64 || race

package cache

import "sync/atomic"

func load(cell *int32) int32 { return atomic.LoadInt32(cell) }
