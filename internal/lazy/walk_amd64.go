//go:build !purego

package lazy

// walkFastest is walkPortable with every row in a register. It notes hits itself.
//
//go:noescape
func walkFastest(w *walkers, cells []int32, text []byte, column int) (stop, lane int)
