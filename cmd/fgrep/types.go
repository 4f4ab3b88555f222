package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/kleene/kleene/internal/grep/glob"
	"github.com/kleene/kleene/internal/grep/walk"
)

// allTypes stands for every type at once.
const allTypes = "all"

func (c *config) knownTypes() []walk.Type {
	if c.types == nil {
		c.types = walk.Types()
	}
	return c.types
}

// findType returns where a type is among the known ones, or where it belongs.
func (c *config) findType(name string) (int, bool) {
	return slices.BinarySearchFunc(c.knownTypes(), name, func(t walk.Type, name string) int { return strings.Compare(t.Name, name) })
}

// typePatterns returns the globs of a type.
func (c *config) typePatterns(name string) (patterns []string, err error) {
	if name == allTypes {
		for _, t := range c.knownTypes() {
			patterns = append(patterns, t.Patterns...)
		}
		return patterns, nil
	}
	i, found := c.findType(name)
	if !found {
		return nil, fmt.Errorf("unknown file type '%s'; --type-list shows them all", name)
	}
	return c.types[i].Patterns, nil
}

func (c *config) addTypeDefinition(definition string) error {
	c.typeDefinitions = append(c.typeDefinitions, fileRule{value: definition, origin: c.origin})
	return nil
}

// defineTypes comes after all flags, since a type on the command line may include one of the defaults.
func (c *config) defineTypes() error {
	for _, definition := range c.typeDefinitions {
		if err := c.defineType(definition.value); err != nil {
			return fmt.Errorf("%s%w", definition.origin, err)
		}
	}
	return nil
}

// defineType reads NAME:GLOB, or NAME:include:TYPE,TYPE.
func (c *config) defineType(definition string) error {
	name, patterns, err := c.parseType(definition)
	if err != nil {
		return fmt.Errorf("bad type '%s': %w", definition, err)
	}
	i, found := c.findType(name)
	if !found {
		c.types = slices.Insert(c.types, i, walk.Type{Name: name})
	}
	c.types[i].Patterns = append(c.types[i].Patterns, patterns...)
	return nil
}

func (c *config) parseType(definition string) (name string, patterns []string, err error) {
	name, pattern, _ := strings.Cut(definition, ":")
	isOdd := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("+-_", r)
	}
	if name == "" || pattern == "" || name == allTypes || strings.ContainsFunc(name, isOdd) {
		return "", nil, errors.New("write NAME:GLOB or NAME:include:TYPE,TYPE, where NAME is a word other than all")
	}
	if others, ok := strings.CutPrefix(pattern, "include:"); ok {
		for other := range strings.SplitSeq(others, ",") {
			more, err := c.typePatterns(other)
			if err != nil {
				return "", nil, err
			}
			patterns = append(patterns, more...)
		}
		return name, patterns, nil
	}
	patterns, err = glob.Expand(pattern)
	if bad, ok := errors.AsType[*glob.Error](err); ok {
		bad.Offset += len(name) + len(":")
	}
	if slices.ContainsFunc(patterns, func(p string) bool { return strings.Contains(p, "/") || strings.Contains(p, ",*") }) {
		err = errors.New("a type has globs for a file's last name, and several go in braces: *.{a,b}")
	}
	return name, patterns, err
}

func (c *config) addType(include bool) func(string) error {
	return func(name string) error {
		c.choosesFiles = true
		c.typeRules = append(c.typeRules, fileRule{value: name, include: include, origin: c.origin})
		return nil
	}
}

// resolveTypes puts the types to search before those to skip, which therefore win.
func (c *config) resolveTypes() error {
	var searched, skipped walk.Filter
	for _, rule := range c.typeRules {
		patterns, err := c.typePatterns(rule.value)
		if err != nil {
			return fmt.Errorf("%s%w", rule.origin, err)
		}
		for _, pattern := range patterns {
			if rule.include {
				searched = append(searched, walk.Rule{Glob: c.compileGlob(pattern), Include: true})
			} else {
				skipped = append(skipped, walk.Rule{Glob: c.compileGlob(pattern)})
			}
		}
	}
	c.Walk.Types = append(searched, skipped...)
	return nil
}

func typeNames() (names []string) {
	for _, t := range walk.Types() {
		names = append(names, t.Name)
	}
	return names
}

func (c *config) listTypes() string {
	var list strings.Builder
	for _, t := range c.knownTypes() {
		list.WriteString(t.Name + ": " + strings.Join(t.Patterns, ", ") + "\n")
	}
	return list.String()
}
