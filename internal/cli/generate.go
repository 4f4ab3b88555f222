package cli

import "strings"

// GenerateFlag returns the row for --generate, which stores in *p the argument for Command.Generate.
func GenerateFlag(p *string) Flag {
	return Flag{
		Long: "generate", Value: "KIND", Yields: true, Set: Text(p),
		Choices: []string{"man", "complete-bash", "complete-zsh", "complete-fish"},
		Help:    "print the manual page (man) or a shell's completions (complete-bash, complete-zsh, complete-fish)",
	}
}

// Generate returns the file that a value of --generate asks for.
func (c *Command) Generate(kind string) string {
	var b strings.Builder
	switch kind {
	case "man":
		c.writeMan(&b)
	case "complete-bash":
		c.writeBash(&b)
	case "complete-zsh":
		c.writeZsh(&b)
	case "complete-fish":
		c.writeFish(&b)
	}
	return b.String()
}

// Words returns a Suggest function for a fixed list.
func Words(words ...string) func() []string { return func() []string { return words } }

// word returns a word of the synopsis: 0 is the program's name, and 1 a subcommand's.
func (c *Command) word(i int) string { return strings.Fields(c.Usage)[i] }

// shown returns the flags that have help and can be completed.
func (c *Command) shown() (flags []*Flag) {
	for f := range c.flags() {
		if f.Help != "" && f.Short != Digits {
			flags = append(flags, f)
		}
	}
	return flags
}

// spellings returns the flag's names, with their dashes.
func (f *Flag) spellings() (names []string) {
	if f.Short != 0 {
		names = append(names, "-"+string(f.Short))
	}
	for _, long := range []string{f.Long, f.Alias} {
		if long != "" {
			names = append(names, "--"+long)
		}
	}
	return names
}

// offers returns the values to complete, with spaces between them. They are plain words.
func (f *Flag) offers() string {
	if f.Suggest != nil {
		return strings.Join(f.Suggest(), " ")
	}
	return strings.Join(f.Choices, " ")
}

func (f *Flag) takesFile() bool { return f.Value == "FILE" }
