package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kleene/kleene/internal/grep/glob"
	"github.com/kleene/kleene/internal/grep/walk"
)

func compileGlob(pattern string) glob.Glob {
	if bytesLocale() {
		return glob.ShellBytes.Compile(pattern)
	}
	return glob.Shell.Compile(pattern)
}

// A fileRule is the value of one --include, --exclude or --exclude-from.
type fileRule struct {
	value           string
	include, isFile bool
}

func (c *config) addFileRule(rule fileRule) func(string) error {
	return func(value string) error {
		rule.value = value
		c.fileRules = append(c.fileRules, rule)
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

// readFileRules comes after all flags, since they say how a file of globs is read.
func (c *config) readFileRules() error {
	for _, rule := range c.fileRules {
		if !rule.isFile {
			c.Walk.Files = append(c.Walk.Files, walk.Rule{Glob: compileGlob(rule.value), Include: rule.include})
			continue
		}
		text, err := c.readList(rule.value)
		if err != nil {
			return err
		}
		for line := range strings.Lines(text) {
			if pattern := strings.TrimRight(line, " \t\n\v\f\r"); pattern != "" {
				c.Walk.Files = append(c.Walk.Files, walk.Rule{Glob: compileGlob(pattern)})
			}
		}
	}
	return nil
}

// addType puts the types to search before those to skip, which therefore win.
func (c *config) addType(include bool) func(string) error {
	return func(name string) error {
		types := walk.Types()
		i := slices.IndexFunc(types, func(t walk.Type) bool { return t.Name == name })
		if i < 0 {
			return fmt.Errorf("unknown file type '%s'; --type-list shows them all", name)
		}
		for _, pattern := range types[i].Patterns {
			at := len(c.Walk.Types)
			if include {
				at = 0
			}
			c.Walk.Types = slices.Insert(c.Walk.Types, at, walk.Rule{Glob: compileGlob(pattern), Include: include})
		}
		return nil
	}
}

func typeNames() (names []string) {
	for _, t := range walk.Types() {
		names = append(names, t.Name)
	}
	return names
}

func typeList() string {
	var list strings.Builder
	for _, t := range walk.Types() {
		list.WriteString(t.Name + ": " + strings.Join(t.Patterns, ", ") + "\n")
	}
	return list.String()
}

// setDirectories takes any unambiguous start of an action, as GNU grep does.
func (c *config) setDirectories(value string) error {
	switch c.directoriesGiven = true; {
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
