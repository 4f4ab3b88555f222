//go:build !linux

package input

const canRemap = false

func (b *Buffer) remap(keep, n int) bool { return false }

func newHugePage() []byte { return make([]byte, hugePage) }
