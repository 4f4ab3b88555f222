package main

import (
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

//go:embed testdata/hyperscan.c
var driverSource string

// A hyperscan is the driver of that library, built in a folder.
type hyperscan struct{ dir string }

func (h hyperscan) path(name string) string { return filepath.Join(h.dir, name) }

func (h hyperscan) build() error {
	cc := exec.Command("cc", "-O2", "-o", h.path("driver"), "-x", "c", "-", "-lhs")
	cc.Stdin = strings.NewReader(driverSource)
	if out, err := cc.CombinedOutput(); err != nil {
		return fmt.Errorf("it needs a C compiler and the library's headers: %w\n%s", err, out)
	}
	return nil
}

func (h hyperscan) measure(w workload, block int) (r result, err error) {
	if err := os.WriteFile(h.path("rules"), []byte(strings.Join(w.rules, "\n")), 0o600); err != nil {
		return r, err
	}
	if err := os.WriteFile(h.path("text"), w.text, 0o600); err != nil {
		return r, err
	}
	out, err := exec.Command(h.path("driver"), h.path("rules"), h.path("text"), strconv.Itoa(block)).CombinedOutput()
	if err != nil {
		return r, fmt.Errorf("%w: %s", err, strings.TrimSpace(string(out)))
	}
	_, err = fmt.Sscan(string(out), &r.seconds, &r.checksum)
	return r, err
}
