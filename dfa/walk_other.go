//go:build !amd64 || purego

package dfa

func walkFastest(w *walkers, cells []uint32, text []byte, column int) (int, int) {
	return walkPortable(w, cells, text, column)
}
