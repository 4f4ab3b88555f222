//go:build profile

package main

import (
	"log"
	"os"
	"runtime/pprof"
	"time"
)

// profileTime is long enough for a hundred samples or more.
const profileTime = time.Second

// With the tag profile, the first argument names a file for a CPU profile, and the others a search to repeat meanwhile.
func init() {
	file, err := os.Create(os.Args[1])
	if err == nil {
		err = pprof.StartCPUProfile(file)
	}
	if err != nil {
		log.Fatal(err)
	}
	status := exitNone
	for start := time.Now(); time.Since(start) < profileTime && status != exitTrouble; {
		os.Stdout.Seek(0, 0) // so that a file of output stays small
		status = run(os.Args[0], os.Args[2:])
	}
	pprof.StopCPUProfile()
	if err := file.Close(); err != nil {
		log.Fatal(err)
	}
	os.Exit(status)
}
