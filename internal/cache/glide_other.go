//go:build !amd64 || purego || race

package cache

const hasGlideAssembly = false

// Glide names these, but never calls them here.

func glideActionsAVX2(*Columns, *int32, []byte, int, State, State, []int) (State, int, bool) {
	panic("cache: no assembly")
}

func glideFlagsAVX2(*Columns, *int32, []byte, int, State, State, []int) (State, int, bool) {
	panic("cache: no assembly")
}
