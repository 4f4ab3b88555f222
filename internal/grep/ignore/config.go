package ignore

import (
	"cmp"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/kleene/kleene/internal/grep/glob"
)

// A config is the settings of git that bear on ignoring.
type config struct {
	excludesFile string
	ignoreCase   bool

	home, repository string
	reads            int // of files, which may include each other
}

const maxConfigReads = 100

// readConfig reads git's configuration files and variables, from the weakest to the strongest.
func readConfig(repository string) *config {
	c := &config{home: os.Getenv("HOME"), repository: repository}
	if c.home == "" {
		c.home, _ = os.UserHomeDir()
	}
	var global []string
	if xdg := os.Getenv("XDG_CONFIG_HOME"); xdg != "" || c.home != "" {
		xdg = cmp.Or(xdg, filepath.Join(c.home, ".config"))
		c.excludesFile, global = filepath.Join(xdg, "git", "ignore"), append(global, filepath.Join(xdg, "git", "config"))
	}
	if name, ok := os.LookupEnv("GIT_CONFIG_GLOBAL"); ok {
		global = []string{name}
	} else if c.home != "" {
		global = append(global, filepath.Join(c.home, ".gitconfig"))
	}
	if !isTrue(os.Getenv("GIT_CONFIG_NOSYSTEM")) {
		c.read(cmp.Or(os.Getenv("GIT_CONFIG_SYSTEM"), "/etc/gitconfig"))
	}
	for _, name := range append(global, from(repository, "config")) {
		c.read(name)
	}
	count, _ := strconv.Atoi(os.Getenv("GIT_CONFIG_COUNT"))
	for i := range min(count, 1000) {
		n := strconv.Itoa(i)
		c.set("", strings.ToLower(os.Getenv("GIT_CONFIG_KEY_"+n)), os.Getenv("GIT_CONFIG_VALUE_"+n))
	}
	return c
}

func isTrue(value string) bool {
	switch strings.ToLower(value) {
	case "true", "yes", "on":
		return true
	}
	n, _ := strconv.Atoi(value)
	return n != 0
}

// read applies one file. Like git, it passes over one that it may not read.
func (c *config) read(name string) {
	if c.reads++; c.reads <= maxConfigReads {
		text, _ := readText(name)
		parseConfig(text, func(key, value string) { c.set(name, key, value) })
	}
}

// set applies one setting of a file.
func (c *config) set(file, key, value string) {
	switch {
	case key == "core.excludesfile":
		c.excludesFile = c.expand(value)
	case key == "core.ignorecase":
		c.ignoreCase = isTrue(value)
	case key == "include.path" || c.includeApplies(file, key):
		dir, _ := filepath.Split(file)
		c.read(from(dir, c.expand(value)))
	}
}

func (c *config) expand(path string) string {
	if strings.HasPrefix(path, "~/") {
		return c.home + path[1:]
	}
	return path
}

// includeApplies reports whether key is an includeIf.gitdir:PATTERN.path that names this repository.
func (c *config) includeApplies(file, key string) bool {
	condition, isPath := strings.CutSuffix(key, ".path")
	kind, pattern, _ := strings.Cut(condition, ":")
	if !isPath || kind != "includeif.gitdir" && kind != "includeif.gitdir/i" {
		return false
	}
	switch pattern = c.expand(pattern); {
	case strings.HasPrefix(pattern, "./"):
		real, _ := realPath(file)
		pattern = filepath.Dir(cmp.Or(real, file)) + pattern[1:]
	case !filepath.IsAbs(pattern):
		pattern = "**/" + pattern
	}
	if pattern = filepath.ToSlash(pattern); strings.HasSuffix(pattern, "/") {
		pattern += "**"
	}
	foldCase := strings.HasSuffix(kind, "/i")
	if foldCase {
		pattern = lowerGlob(pattern)
	}
	g := glob.Git.Compile(strings.TrimPrefix(pattern, "/"))
	matches := func(repository string, err error) bool {
		if foldCase {
			repository = lower(repository)
		}
		return err == nil && g.Match(strings.TrimPrefix(filepath.ToSlash(repository), "/"))
	}
	// Like git, try where the repository is, and then the way that it was reached.
	return matches(realPath(c.repository)) || matches(filepath.Abs(c.repository))
}

// parseConfig calls set for each setting. In a key, all but the subsection is in lower case.
func parseConfig(text string, set func(key, value string)) {
	text, section := strings.ReplaceAll(text, "\r\n", "\n"), ""
	for {
		switch text = strings.TrimLeft(text, " \t\n"); {
		case text == "":
			return
		case text[0] == '#' || text[0] == ';':
			_, text, _ = strings.Cut(text, "\n")
		case text[0] == '[':
			var header string
			header, text = cutValue(text[1:], "]")
			name, sub, hasSub := strings.Cut(header, " ")
			if section = strings.ToLower(name) + "."; hasSub {
				section += strings.TrimLeft(sub, " ") + "."
			}
			text = strings.TrimPrefix(text, "]")
		default:
			key, value := "", "true"
			if key, text = cutValue(text, "=#;"); strings.HasPrefix(text, "=") {
				value, text = cutValue(text[1:], "#;")
			}
			set(section+strings.ToLower(key), value)
		}
	}
}

// cutValue unquotes text up to the end of its line, or to one of stops outside quotes.
func cutValue(text, stops string) (value, rest string) {
	var out []byte
	quoted, solid, i := false, 0, 0 // out[solid:] is trailing space
	for ; i < len(text) && text[i] != '\n' && (quoted || strings.IndexByte(stops, text[i]) < 0); i++ {
		switch b := text[i]; {
		case b == '"':
			quoted = !quoted
		case b == '\\' && i+1 < len(text):
			i++
			if k := strings.IndexByte("ntb", text[i]); k >= 0 {
				out = append(out, "\n\t\b"[k])
			} else if text[i] != '\n' {
				out = append(out, text[i])
			}
		case quoted || b != ' ' && b != '\t':
			out = append(out, b)
		default:
			if len(out) > 0 {
				out = append(out, ' ')
			}
			continue
		}
		solid = len(out)
	}
	return string(out[:solid]), text[i:]
}
