//go:build !purego && !race

package cache

const hasGlideAssembly = true

//go:noescape
func glideActionsAVX2(columns *Columns, cells *int32, text []byte, at int, s, limit State, registers []int) (state State, stop int, loops bool)

//go:noescape
func glideFlagsAVX2(columns *Columns, cells *int32, text []byte, at int, s, limit State, registers []int) (state State, stop int, loops bool)
