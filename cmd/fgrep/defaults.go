package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/kleene/kleene/internal/cli"
	"github.com/kleene/kleene/internal/grep/input"
)

// configVariable names the file of default flags.
const configVariable = "FGREP_CONFIG_PATH"

// readDefaults applies a file in ripgrep's format: one argument a line, with no quoting, and comments after #.
func (c *config) readDefaults(name string) error {
	text, err := (&input.Opener{First: 4096, Access: input.Copied}).ReadText(input.Path{Name: name})
	if err != nil {
		return fmt.Errorf("%s: %s; it is the file that %s names", name, input.Cause(err), configVariable)
	}
	if wide := input.GuessUTF16(text); wide != "" {
		text = input.EncodingNamed(wide).Decode(text)
	}
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n")
	command := c.command()
	var args []string // a flag that waits for its value on the next line, and then that value
	for i, line := range lines {
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' {
			continue
		}
		c.origin = fmt.Sprintf("%s:%d: ", name, i+1)
		args = append(args, line)
		err = c.applyDefault(command, args)
		if err == nil {
			args = nil
		} else if !errors.Is(err, cli.ErrNoValue) {
			break
		}
	}
	if err != nil {
		return fmt.Errorf("%s%w", c.origin, err)
	}
	c.endDefaults()
	return nil
}

// endDefaults forgets what a flag implies only when it is typed for one search.
func (c *config) endDefaults() {
	c.origin = ""
	c.dialectGiven = false     // the command line may choose another
	c.directoriesGiven = false // or ask for a tree
	c.choosesFiles = false     // or every search of a pipe would search the directory in its place
	c.caseUndone = false       // here --no-ignore abbreviates nothing
}

// applyDefault applies one flag of the file, with its value.
func (c *config) applyDefault(command *cli.Command, args []string) error {
	flag, _, _ := strings.Cut(args[0], "=")
	if strings.HasPrefix(flag, "-") && strings.ContainsAny(flag, " \t") {
		return fmt.Errorf("'%s' is more than one argument; write --flag=value, or put each on a line of its own", args[0])
	}
	operands, err := command.Parse(args)
	switch {
	case err != nil:
		return err
	case len(operands) > 0 || args[0] == "--":
		return fmt.Errorf("'%s' is not a flag", args[0])
	case c.patterns != nil || c.files || c.typeList || c.help || c.version || c.generate != "":
		return fmt.Errorf("'%s' cannot be a default; give it on the command line", args[0])
	}
	return nil
}
