package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/kleene/kleene/internal/grep/glob"
	"github.com/kleene/kleene/internal/grep/ignore"
	"github.com/kleene/kleene/internal/grep/walk"
)

func (c *config) compileGlob(pattern string) glob.Glob {
	if c.inBytes() {
		return glob.ShellBytes.Compile(pattern)
	}
	return glob.Shell.Compile(pattern)
}

func (c *config) addGlob(foldCase bool) func(string) error {
	return func(pattern string) error {
		c.choosesFiles = true
		if c.Walk.Globs == nil {
			c.Walk.Globs = new(ignore.Globs)
		}
		if err := c.Walk.Globs.Add(pattern, foldCase); err != nil {
			return fmt.Errorf("bad glob '%s': %w", pattern, err)
		}
		if cause := pathGlobDoubt(pattern); cause != "" {
			c.globDoubts = append(c.globDoubts, fmt.Sprintf("%swarning: in the glob '%s', %s", c.origin, pattern, cause))
		}
		return nil
	}
}

// A fileRule is the value of one flag that chooses files, such as --include or --type.
type fileRule struct {
	value           string
	origin          string // "FILE:LINE: " for a default
	include, isFile bool
}

func (c *config) addFileRule(rule fileRule) func(string) error {
	return func(value string) error {
		rule.value = value
		rule.origin = c.origin
		c.fileRules = append(c.fileRules, rule)
		return nil
	}
}

func (c *config) excludeDir(pattern string) error {
	if trimmed := strings.TrimRight(pattern, "/"); trimmed != "" {
		pattern = trimmed
	}
	c.dirRules = append(c.dirRules, fileRule{value: pattern, origin: c.origin})
	return nil
}

// readFileRules comes after all flags, since they say how a file of globs is read and what types there are.
func (c *config) readFileRules() error {
	if c.warns() && c.Walk.Directories == walk.Recurse {
		for _, doubt := range c.globDoubts {
			c.warn(doubt)
		}
	}
	for _, rule := range c.dirRules {
		c.Walk.Dirs = append(c.Walk.Dirs, c.nameRule(rule.origin+"--exclude-dir=", rule.value, false))
	}
	for _, rule := range c.fileRules {
		switch {
		case rule.include:
			c.Walk.Files = append(c.Walk.Files, c.nameRule(rule.origin+"--include=", rule.value, true))
		case !rule.isFile:
			c.Walk.Files = append(c.Walk.Files, c.nameRule(rule.origin+"--exclude=", rule.value, false))
		default:
			if err := c.excludeFrom(rule.value); err != nil {
				return fmt.Errorf("%s%w", rule.origin, err)
			}
		}
	}
	return c.resolveTypes()
}

func (c *config) excludeFrom(name string) error {
	text, err := c.readList(name)
	number := 0
	for line := range strings.Lines(text) {
		number++
		if pattern := strings.TrimRight(line, " \t\n\v\f\r"); pattern != "" {
			c.Walk.Files = append(c.Walk.Files, c.nameRule(fmt.Sprintf("%s:%d: ", name, number), pattern, false))
		}
	}
	return err
}

// nameRule returns the rule for one of GNU grep's globs, which origin comes before in a message.
func (c *config) nameRule(origin, pattern string, include bool) walk.Rule {
	rule := walk.Rule{Glob: c.compileGlob(pattern), Include: include}
	if cause := globDoubt(pattern, &rule, c.Walk.Directories == walk.Recurse); cause != "" {
		rule.Doubt = fmt.Sprintf("%s'%s' matched nothing: %s", origin, pattern, cause)
	}
	return rule
}

// setDirectories takes any unambiguous start of an action, as GNU grep does.
func (c *config) setDirectories(value string) error {
	c.directoriesGiven = true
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
	c.Walk.Devices = walk.ReadDevices
	if value == "skip" {
		c.Walk.Devices = walk.SkipDevices
	}
	return nil
}

func (c *config) followLinks(string) error {
	c.Walk.Directories, c.Walk.Follow = walk.Recurse, true
	return nil
}

func (c *config) obeyGit(string) error {
	c.Walk.Ignore.Everywhere = true
	c.choosesFiles = true
	return nil
}

func (c *config) setMaxDepth(value string) error {
	n, ok := parseCount(value)
	if !ok || n < 0 {
		return fmt.Errorf("%s: invalid depth", value)
	}
	c.Walk.MaxDepth = int(min(n, math.MaxInt))
	c.choosesFiles = true
	return nil
}
