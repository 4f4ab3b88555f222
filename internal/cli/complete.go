package cli

import (
	"fmt"
	"strings"
)

// quote quotes text for bash and zsh.
func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

// bashStart finds the flag whose value is being typed. Bash splits --flag=value into three words.
const bashStart = `_kleene_%s() {
	local cur=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD-1]} attached= words= i
	COMPREPLY=()
	for ((i = 1; i < COMP_CWORD; i++)); do
		[[ ${COMP_WORDS[i]} == -- ]] && return
	done
	if [[ $cur == = ]]; then
		cur= attached==
	elif [[ $flag == = ]]; then
		flag=${COMP_WORDS[COMP_CWORD-2]} attached==
	fi
`

func (c *Command) writeBash(b *strings.Builder) {
	fmt.Fprintf(b, bashStart, c.word(0))
	if len(c.Subcommands) == 0 {
		c.writeBashFlags(b, "\t")
	} else {
		b.WriteString("\tcase $COMP_CWORD:${COMP_WORDS[1]} in\n")
		var names []string
		for _, sub := range c.Subcommands {
			names = append(names, sub.word(1))
		}
		fmt.Fprintf(b, "\t1:[!-]* | 1:) words=%s ;;\n", quote(strings.Join(names, " ")))
		for _, sub := range c.Subcommands {
			fmt.Fprintf(b, "\t*:%s)\n", sub.word(1))
			sub.writeBashFlags(b, "\t\t")
			b.WriteString("\t\t;;\n")
		}
		b.WriteString("\t*)\n")
		c.writeBashFlags(b, "\t\t")
		b.WriteString("\t\t;;\n\tesac\n")
	}
	b.WriteString("\tCOMPREPLY=($(compgen -W \"$words\" -- \"$cur\"))\n}\n")
	fmt.Fprintf(b, "complete -o default -o bashdefault -F _kleene_%s %[1]s\n", c.word(0))
}

// writeBashFlags sets words. Where they are empty, bash completes file names.
func (c *Command) writeBashFlags(b *strings.Builder, indent string) {
	b.WriteString(indent + "case $flag$attached in\n")
	var all []string
	for _, f := range c.shown() {
		if all = append(all, f.spellings()...); f.Value == "" {
			continue
		}
		var cases []string
		for _, name := range f.spellings() {
			if cases = append(cases, name+"="); !f.Optional {
				cases = append(cases, name)
			}
		}
		fmt.Fprintf(b, "%s%s) words=%s ;;\n", indent, strings.Join(cases, " | "), quote(f.offers()))
	}
	fmt.Fprintf(b, "%s*) [[ $cur == -* ]] && words=%s ;;\n%[1]sesac\n", indent, quote(strings.Join(all, " ")))
}

// writeZsh writes a file that works both when it is found on $fpath and when it is sourced.
func (c *Command) writeZsh(b *strings.Builder) {
	fmt.Fprintf(b, "#compdef %s\n\n_%[1]s() {\n", c.word(0))
	operands := "*:file:_files"
	if len(c.Subcommands) > 0 {
		b.WriteString("\tcase $((CURRENT > 2)):$words[2] in\n")
		var names []string
		for _, sub := range c.Subcommands {
			names = append(names, sub.word(1))
			fmt.Fprintf(b, "\t1:%s)\n\t\tshift words\n\t\t((CURRENT--))\n", sub.word(1))
			sub.writeZshFlags(b, "\t\t", operands)
			b.WriteString("\t\treturn\n\t\t;;\n")
		}
		b.WriteString("\tesac\n")
		operands = "1:command:(" + strings.Join(names, " ") + ")"
	}
	c.writeZshFlags(b, "\t", operands)
	fmt.Fprintf(b, "}\n\nif [[ $funcstack[1] == _%s ]]; then\n\t_%[1]s \"$@\"\nelse\n\tcompdef _%[1]s %[1]s\nfi\n", c.word(0))
}

func (c *Command) writeZshFlags(b *strings.Builder, indent, operands string) {
	escape := strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`, ":", `\:`)
	b.WriteString(indent + "_arguments -s -S : \\\n")
	for _, f := range c.shown() {
		action := " "
		if offers := f.offers(); offers != "" {
			action = "(" + offers + ")"
		} else if f.takesFile() {
			action = "_files"
		}
		for _, name := range f.spellings() {
			join, value := "", ""
			if long := strings.HasPrefix(name, "--"); f.Value != "" {
				switch value = ":" + f.Value + ":" + action; {
				case f.Optional && long:
					join, value = "=-", ":"+value
				case f.Optional:
					join, value = "-", ":"+value
				case long:
					join = "="
				default:
					join = "+"
				}
			}
			b.WriteString(indent + "\t" + quote("*"+name+join+"["+escape.Replace(f.Help)+"]"+value) + " \\\n")
		}
	}
	b.WriteString(indent + "\t" + quote(operands) + "\n")
}

func quoteFish(text string) string {
	return "'" + strings.NewReplacer(`\`, `\\`, "'", `\'`).Replace(text) + "'"
}

func (c *Command) writeFish(b *strings.Builder) {
	start := "complete -c " + c.word(0)
	if len(c.Subcommands) == 0 {
		c.writeFishFlags(b, start)
		return
	}
	c.writeFishFlags(b, start+" -n __fish_use_subcommand")
	for _, sub := range c.Subcommands {
		summary, _, _ := strings.Cut(sub.Summary, "\n")
		fmt.Fprintf(b, "%s -n __fish_use_subcommand -f -a %s -d %s\n", start, sub.word(1), quoteFish(summary))
		sub.writeFishFlags(b, start+" -n '__fish_seen_subcommand_from "+sub.word(1)+"'")
	}
}

func (c *Command) writeFishFlags(b *strings.Builder, start string) {
	for _, f := range c.shown() {
		b.WriteString(start)
		for _, name := range f.spellings() {
			if long, ok := strings.CutPrefix(name, "--"); ok {
				b.WriteString(" -l " + long)
			} else {
				b.WriteString(" -s " + name[1:])
			}
		}
		switch {
		case f.takesFile():
			b.WriteString(" -r")
		case f.Optional:
			b.WriteString(" -f")
		case f.Value != "":
			b.WriteString(" -x")
		}
		if offers := f.offers(); offers != "" {
			b.WriteString(" -a " + quoteFish(offers))
		}
		b.WriteString(" -d " + quoteFish(f.Help) + "\n")
	}
}
