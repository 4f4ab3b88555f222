package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/grep/search"
)

func (c *config) addPatterns(isFile bool) func(string) error {
	return func(value string) error {
		c.patterns = append(c.patterns, patternSource{value, isFile})
		return nil
	}
}

func (c *config) addAnd(value string) error {
	c.query.And = append(c.query.And, strings.Split(value, "\n"))
	return nil
}

func (c *config) addNot(value string) error {
	c.query.Not = append(c.query.Not, strings.Split(value, "\n")...)
	return nil
}

func (c *config) setCase(ignore, smart bool) func(string) error {
	return func(string) error {
		c.query.Syntax.IgnoreCase, c.query.SmartCase = ignore, smart
		c.caseUndone = false
		return nil
	}
}

// setNoIgnore leaves the flag's meaning open, since GNU grep takes it for --no-ignore-case.
func (c *config) setNoIgnore(string) error {
	c.noIgnore, c.caseUndone = true, true
	return nil
}

func (c *config) setReplace(value string) error {
	c.Print.Replace = append([]byte{}, value...) // never nil, even if empty
	return nil
}

func (c *config) setMaxColumns(value string) error {
	n, ok := parseCount(value)
	if !ok || n < 0 {
		return fmt.Errorf("%s: invalid number of columns", value)
	}
	c.Print.MaxColumns = n
	return nil
}

func (c *config) setBacktrackLimit(value string) error {
	n, ok := parseCount(value)
	if !ok || n < 1 {
		return fmt.Errorf("%s: invalid number of steps", value)
	}
	c.query.BacktrackLimit = n
	return nil
}

func (c *config) dialect(d syntax.Dialect) func(string) error {
	return func(string) error {
		if c.dialectGiven && c.query.Syntax.Dialect != d {
			return errors.New("conflicting matchers specified: give only one of -E, -F, -G, -P and --lex")
		}
		c.query.Syntax.Dialect = d
		c.dialectGiven = true
		return nil
	}
}

// parseCount reads a decimal number. One too large to hold is as good as the largest.
func parseCount(value string) (n int64, ok bool) {
	n, err := strconv.ParseInt(strings.TrimLeft(value, " \t"), 10, 64)
	return n, err == nil || errors.Is(err, strconv.ErrRange)
}

func contextLength(p *int64) func(string) error {
	return func(value string) error {
		n, ok := parseCount(value)
		if !ok || n < 0 {
			return fmt.Errorf("%s: invalid context length argument", value)
		}
		*p = n
		return nil
	}
}

func (c *config) setMaxCount(value string) error {
	n, ok := parseCount(value)
	if !ok {
		return fmt.Errorf("%s: invalid max count", value)
	}
	c.Search.MaxCount = n
	return nil
}

func (c *config) setThreads(value string) error {
	n, ok := parseCount(value)
	if !ok || n < 0 {
		return fmt.Errorf("%s: invalid number of threads", value)
	}
	c.Search.Threads = int(min(n, maxThreads))
	return nil
}

func (c *config) setSeparator(value string) error {
	c.Print.Separator, c.noSeparator = value, false
	return nil
}

func (c *config) setBinary(value string) error {
	c.Search.Binary = map[string]search.Binary{
		"binary": search.BinaryReport, "text": search.BinaryText, "without-match": search.BinarySkip,
	}[value]
	return nil
}

func (c *config) setColor(value string) error {
	switch strings.ToLower(value) {
	case "always", "yes", "force":
		c.color = "always"
	case "never", "no", "none":
		c.color = "never"
	case "", "auto", "tty", "if-tty":
		c.color = "auto"
	default:
		if !c.gnu {
			return fmt.Errorf("invalid argument '%s' for '--color'; it may be always, never, auto", value)
		}
		c.help = true
	}
	return nil
}
