//go:build !amd64 || purego || race

package cache

const hasGlideAssembly = false

// Glide names these, but never calls them here.
var glideActionsAVX2, glideFlagsAVX2 func(*Columns, *int32, []byte, int, State, State, []int) (State, int, bool)
