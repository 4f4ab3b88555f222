//go:build !unix || purego

package input

import "os"

const canMapInPlace = false

func mapFile(*os.File, int64) []byte { return nil }

func unmapFile([]byte) {}

func releasePages([]byte) {}
