//go:build !unix

package testgen

import "testing"

// Guarded returns a page of memory. This system gives it no guards.
func Guarded(*testing.T) []byte { return make([]byte, 4096) }
