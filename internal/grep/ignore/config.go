package ignore

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/kleene/kleene/internal/grep/glob"
)

// A config is the settings of git that bear on ignoring.
type config struct {
	excludesFile string
	ignoreCase   bool
	workTree     string

	home         string
	repository   repository
	reads        int      // of files, which may include each other
	perWorkTree  bool     // config.worktree is read
	remotes      []string // their addresses
	wantsRemotes bool     // a condition has asked about them
	knownRemotes []string // from an earlier reading
}

const (
	maxConfigReads     = 100  // ends a cycle of includes
	maxConfigVariables = 1000 // bounds the time that a wild GIT_CONFIG_COUNT costs
)

// readConfig reads git's configuration for a repository.
func readConfig(r repository) *config {
	home := os.Getenv("HOME")
	if home == "" {
		home, _ = os.UserHomeDir()
	}
	c := &config{home: home, repository: r}
	c.readAll()
	if c.wantsRemotes { // a condition sees the remotes that come after it too
		c = &config{home: home, repository: r, knownRemotes: c.remotes}
		c.readAll()
	}
	return c
}

// readAll applies git's files and variables, from the weakest to the strongest.
func (c *config) readAll() {
	var global []string
	if xdg := os.Getenv("XDG_CONFIG_HOME"); xdg != "" || c.home != "" {
		xdg = cmp.Or(xdg, filepath.Join(c.home, ".config"))
		c.excludesFile = filepath.Join(xdg, "git", "ignore")
		global = append(global, filepath.Join(xdg, "git", "config"))
	}
	if name, ok := os.LookupEnv("GIT_CONFIG_GLOBAL"); ok {
		global = []string{name}
	} else if c.home != "" {
		global = append(global, filepath.Join(c.home, ".gitconfig"))
	}
	if !isTrue(os.Getenv("GIT_CONFIG_NOSYSTEM")) {
		c.read(cmp.Or(os.Getenv("GIT_CONFIG_SYSTEM"), "/etc/gitconfig"))
	}
	for _, name := range global {
		c.read(name)
	}
	// Only a repository's own files can say how it is laid out.
	c.perWorkTree, c.workTree = false, ""
	c.read(from(c.repository.common, "config"))
	if c.repository.own != c.repository.common {
		c.workTree = "" // that was the main work tree's
	}
	if c.perWorkTree {
		c.read(from(c.repository.own, "config.worktree"))
	}
	count, _ := strconv.Atoi(os.Getenv("GIT_CONFIG_COUNT"))
	for i := range min(count, maxConfigVariables) {
		n := strconv.Itoa(i)
		c.set("", canonicalKey(os.Getenv("GIT_CONFIG_KEY_"+n)), os.Getenv("GIT_CONFIG_VALUE_"+n))
	}
	parseParameters(os.Getenv("GIT_CONFIG_PARAMETERS"), func(key, value string) { c.set("", canonicalKey(key), value) })
}

// canonicalKey puts all of a key but its subsection in lower case.
func canonicalKey(key string) string {
	first, last := strings.IndexByte(key, '.'), strings.LastIndexByte(key, '.')
	if first < 0 {
		return key
	}
	return strings.ToLower(key[:first]) + key[first:last] + strings.ToLower(key[last:])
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
	c.reads++
	if c.reads <= maxConfigReads {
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
	case key == "core.worktree":
		c.workTree = value
	case key == "extensions.worktreeconfig":
		c.perWorkTree = isTrue(value)
	case strings.HasPrefix(key, "remote.") && strings.HasSuffix(key, ".url"):
		c.remotes = append(c.remotes, value)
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

// includeApplies reports whether key is an includeIf.CONDITION.path whose condition holds.
func (c *config) includeApplies(file, key string) bool {
	key, isInclude := strings.CutPrefix(key, "includeif.")
	condition, isPath := strings.CutSuffix(key, ".path")
	if !isInclude || !isPath {
		return false
	}
	switch kind, pattern, _ := strings.Cut(condition, ":"); kind {
	case "gitdir", "gitdir/i":
		return c.isGitDir(file, pattern, kind == "gitdir/i")
	case "onbranch":
		branch, onBranch := strings.CutPrefix(c.repository.head, "refs/heads/")
		g := glob.Git.Compile(withContents(pattern))
		return onBranch && g.Match(branch)
	case "hasconfig":
		pattern, isRemote := strings.CutPrefix(pattern, "remote.*.url:")
		c.wantsRemotes = c.wantsRemotes || isRemote
		g := glob.Git.Compile(pattern)
		return isRemote && slices.ContainsFunc(c.knownRemotes, g.Match)
	}
	return false
}

// withContents makes a pattern that ends in a slash match everything below it.
func withContents(pattern string) string {
	if strings.HasSuffix(pattern, "/") {
		return pattern + "**"
	}
	return pattern
}

// isGitDir reports whether a pattern in a file names the work tree's own folder in the repository.
func (c *config) isGitDir(file, pattern string, foldCase bool) bool {
	pattern = c.expand(pattern)
	switch {
	case strings.HasPrefix(pattern, "./"):
		real, _ := realPath(file)
		pattern = filepath.Dir(cmp.Or(real, file)) + pattern[1:]
	case !filepath.IsAbs(pattern):
		pattern = "**/" + pattern
	}
	pattern = withContents(filepath.ToSlash(pattern))
	if foldCase {
		pattern = lowerGlob(pattern)
	}
	g := glob.Git.Compile(strings.TrimPrefix(pattern, "/"))
	matches := func(dir string, err error) bool {
		if foldCase {
			dir = lower(dir)
		}
		return err == nil && g.Match(strings.TrimPrefix(filepath.ToSlash(dir), "/"))
	}
	// Like git, try where the repository is, and then the way that it was reached.
	return matches(realPath(c.repository.own)) || matches(asReached(c.repository.own))
}

// asReached returns an absolute path that, like the shell's working directory, may go through symbolic links.
func asReached(name string) (string, error) {
	working, err := realPath(".")
	if err == nil && filepath.Dir(name) == working {
		name = filepath.Base(name)
	}
	return filepath.Abs(name)
}

// parseParameters calls set for each setting that git -c has passed on: 'key'='value', 'key=value' or 'key'.
func parseParameters(text string, set func(key, value string)) {
	for strings.HasPrefix(text, "'") {
		var key, value string
		key, text = cutQuoted(text)
		rest, hasValue := strings.CutPrefix(text, "=")
		switch {
		case strings.HasPrefix(text, "='"):
			value, text = cutQuoted(rest)
		case !hasValue && strings.Contains(key, "="):
			key, value, _ = strings.Cut(key, "=")
		default:
			value, text = "true", rest
		}
		set(key, value)
		text = strings.TrimLeft(text, " ")
	}
}

// cutQuoted reads a word in a shell's single quotes, which are closed and reopened around an escaped character.
func cutQuoted(text string) (word, rest string) {
	for {
		part, rest, _ := strings.Cut(text[1:], "'")
		word += part
		if len(rest) < 3 || rest[0] != '\\' || rest[2] != '\'' {
			return word, rest
		}
		word += rest[1:2]
		text = rest[2:]
	}
}

// parseConfig calls set for each setting. In a key, all but the subsection is in lower case.
func parseConfig(text string, set func(key, value string)) {
	text, section := strings.ReplaceAll(text, "\r\n", "\n"), ""
	for {
		text = strings.TrimLeft(text, " \t\n")
		switch {
		case text == "":
			return
		case text[0] == '#' || text[0] == ';':
			_, text, _ = strings.Cut(text, "\n")
		case text[0] == '[':
			var header string
			header, text = cutValue(text[1:], "]")
			name, sub, hasSub := strings.Cut(header, " ")
			section = strings.ToLower(name) + "."
			if hasSub {
				section += strings.TrimLeft(sub, " ") + "."
			}
			text = strings.TrimPrefix(text, "]")
		default:
			key, value := "", "true"
			key, text = cutValue(text, "=#;")
			if strings.HasPrefix(text, "=") {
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
