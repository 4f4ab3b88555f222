package main

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/matcher"
)

// These run matcher's side of the workloads, for go test -cpuprofile.

func BenchmarkLibrary(b *testing.B) { benchmarkAll(b, libraryWorkloads, syntax.Go) }

func BenchmarkPerl(b *testing.B) { benchmarkAll(b, perlWorkloads, syntax.Perl) }

func benchmarkAll(b *testing.B, workloads []libraryWorkload, dialect syntax.Dialect) {
	for _, w := range workloads {
		b.Run(w.name, func(b *testing.B) {
			text, parts, err := w.input()
			require.NoError(b, err)
			re, err := matcher.Options{Dialect: dialect}.Compile(w.pattern)
			require.NoError(b, err)
			work := onEach[library](re, w.use.call, parts)
			if w.use.lean != nil {
				work = onEach(re, w.use.lean, parts)
			}
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				work()
			}
		})
	}
}
