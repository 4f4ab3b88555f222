package main

import (
	"fmt"
	"strings"

	"github.com/kleene/kleene/internal/grep/glob"
	"github.com/kleene/kleene/internal/grep/input"
	"github.com/kleene/kleene/internal/grep/walk"
)

func compileGlob(pattern string) glob.Glob {
	if bytesLocale() {
		return glob.ShellBytes.Compile(pattern)
	}
	return glob.Shell.Compile(pattern)
}

func (c *config) addFileRule(include bool) func(string) error {
	return func(pattern string) error {
		c.Walk.Files = append(c.Walk.Files, walk.Rule{Glob: compileGlob(pattern), Include: include})
		return nil
	}
}

func (c *config) excludeDir(pattern string) error {
	if trimmed := strings.TrimRight(pattern, "/"); trimmed != "" {
		pattern = trimmed
	}
	c.Walk.Dirs = append(c.Walk.Dirs, walk.Rule{Glob: compileGlob(pattern)})
	return nil
}

func (c *config) excludeFrom(name string) error {
	text, err := readPatternFile(name)
	if err != nil {
		return fmt.Errorf("%s: %s", name, input.Cause(err))
	}
	for line := range strings.Lines(text) {
		if pattern := strings.TrimRight(line, " \t\n\v\f\r"); pattern != "" {
			c.Walk.Files = append(c.Walk.Files, walk.Rule{Glob: compileGlob(pattern)})
		}
	}
	return nil
}

// setDirectories takes any unambiguous start of an action, as GNU grep does.
func (c *config) setDirectories(value string) error {
	switch {
	case len(value) > 2 && strings.HasPrefix("read", value):
		c.Walk.Directories = walk.ReadDirectories
	case len(value) > 2 && strings.HasPrefix("recurse", value):
		c.Walk.Directories = walk.Recurse
	case value != "" && strings.HasPrefix("skip", value):
		c.Walk.Directories = walk.SkipDirectories
	default:
		return fmt.Errorf("invalid argument '%s' for '--directories'; it may be read, recurse, skip", value)
	}
	return nil
}

func (c *config) setDevices(value string) error {
	if c.Walk.Devices = walk.ReadDevices; value == "skip" {
		c.Walk.Devices = walk.SkipDevices
	}
	return nil
}

func (c *config) followLinks(string) error {
	c.Walk.Directories, c.Walk.Follow = walk.Recurse, true
	return nil
}

func (c *config) setMaxDepth(value string) error {
	n, ok := parseCount(value)
	if !ok || n < 0 {
		return fmt.Errorf("%s: invalid depth", value)
	}
	c.Walk.MaxDepth = int(min(n, 1<<30))
	return nil
}
