//go:build !amd64 || purego

package lazy

func walkFastest(w *walkers, cells []int32, text []byte, column int) (int, int) {
	return walkPortable(w, cells, text, column)
}
