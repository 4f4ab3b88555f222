package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/kleene/kleene/bench/internal/corpus"
)

// A grepPeer is another grep, with the flags that make it do what fgrep does.
type grepPeer struct {
	name              string
	command           string
	always, tree, ere []string
}

func installedPeers() (peers []grepPeer) {
	for _, p := range []grepPeer{
		{"ripgrep", "rg", []string{"--no-config", "-uu"}, nil, nil},
		{"ugrep", "ugrep", nil, []string{"-rI"}, []string{"-E"}},
		{"GNU grep", "grep", nil, []string{"-rI"}, []string{"-E"}},
	} {
		if version, err := exec.Command(p.command, "--version").Output(); err == nil {
			first, _, _ := strings.Cut(string(version), "\n")
			fmt.Println("-", first)
			peers = append(peers, p)
		}
	}
	return peers
}

// grep times fgrep beside the other greps, and beside a program that only reads the file.
func (s *suite) grep() error {
	peers, columns := installedPeers(), []string{"workload", "fgrep, ms"}
	if len(peers) == 0 {
		return errors.New("none of rg, ugrep and grep is installed")
	}
	reader, err := s.build("read", "github.com/kleene/kleene/bench/read")
	if err != nil {
		return err
	}
	for _, p := range peers {
		columns = append(columns, p.name)
	}
	fmt.Println()
	header(append(columns, "speed-up", "time over reading")...)
	var ratios []float64
	for _, w := range grepWorkloads {
		if !strings.Contains(w.name, s.only) {
			continue
		}
		commands, cells, err := s.entrants(w, peers)
		if err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
		medians, err := s.race(s.runs, append(commands, []string{reader, commands[0][len(commands[0])-1]})...)
		if err != nil {
			return err
		}
		best := timeLimit
		for i, median := range medians[:len(commands)] {
			if commands[i] != nil {
				if cells[i] = millis(median); i > 0 {
					best = min(best, median)
				}
			}
		}
		ratio := best.Seconds() / medians[0].Seconds()
		ratios, s.bars = append(ratios, ratio), append(s.bars, bar{"fgrep over the fastest other grep", w.name, ratio})
		row(slices.Concat([]string{w.name}, cells, []string{times(ratio), times(medians[0].Seconds() / medians[len(commands)].Seconds())})...)
	}
	summarize(ratios)
	return nil
}

// entrants returns fgrep's command and each peer's. A peer that is too slow or gives another answer
// has no command but a note. It is an error if no peer gives fgrep's answer.
func (s *suite) entrants(w grepWorkload, peers []grepPeer) (commands [][]string, notes []string, err error) {
	args, err := s.arguments(w)
	if err != nil {
		return nil, nil, err
	}
	var want uint64
	agreed := 0
	for i, p := range append([]grepPeer{{command: s.fgrep, tree: []string{"-rI"}}}, peers...) {
		if w.text != "" {
			p.tree = nil
		}
		if w.words > 0 {
			p.ere = nil
		}
		argv, note := slices.Concat([]string{p.command}, p.always, p.tree, p.ere, args), ""
		_, runErr := s.time(argv)
		got, err := s.answer(w.text != "")
		switch {
		case err != nil || i == 0 && runErr != nil:
			return nil, nil, errors.Join(err, runErr)
		case i == 0:
			want = got
		case runErr == errTooSlow:
			argv, note = nil, "over "+timeLimit.String()
		case runErr != nil:
			argv, note = nil, "fails"
		case got != want:
			argv, note = nil, "differs"
		default:
			agreed++
		}
		commands, notes = append(commands, argv), append(notes, note)
	}
	if agreed == 0 && slices.Contains(notes, "differs") {
		return nil, nil, errors.New("no peer gives fgrep's answer")
	}
	return commands, notes, nil
}

// arguments ends with the file or folder to search.
func (s *suite) arguments(w grepWorkload) ([]string, error) {
	if w.text == "" {
		dir, err := corpus.SourceDir()
		return append(slices.Clip(w.args), dir), err
	}
	path, err := s.file(w.text, s.megabytes)
	if err != nil || w.words == 0 {
		return append(slices.Clip(w.args), path), err
	}
	text, err := corpus.Text(w.text, min(s.megabytes, 32)<<20)
	if err != nil {
		return nil, err
	}
	list := filepath.Join(s.dir, fmt.Sprint("words-", w.words))
	err = os.WriteFile(list, []byte(strings.Join(corpus.Words(text, 8, w.words), "\n")+"\n"), 0o666)
	return append(slices.Clip(w.args), "-F", "-f", list, path), err
}

// input compares reading with mapping. The kernel caches a file that was written
// at once in large pages, and one that grew by small appends in small ones.
func (s *suite) input() error {
	text, err := corpus.Text(corpus.Log, s.megabytes<<20)
	if err != nil {
		return err
	}
	commands := [][]string{
		{s.fgrep}, {s.fgrep, "--no-mmap"}, {s.fgrep, "--mmap"},
		{s.fgrep, "-j1"}, {s.fgrep, "--no-mmap", "-j1"}, {s.fgrep, "--mmap", "-j1"},
	}
	columns := []string{"file written", "default, ms", "read", "mapped", "default, `-j1`", "read, `-j1`", "mapped, `-j1`"}
	if _, err := exec.LookPath("rg"); err == nil {
		commands, columns = append(commands, []string{"rg", "--no-mmap"}, []string{"rg", "--mmap"}), append(columns, "ripgrep, read", "ripgrep, mapped")
	}
	path := filepath.Join(s.dir, "appended.txt")
	for i := range commands {
		commands[i] = append(commands[i], "-c", "level=panic", path)
	}
	header(columns...)
	for _, piece := range []int{len(text), 1000} {
		if err := errors.Join(os.RemoveAll(path), writeFile(path, text, piece)); err != nil {
			return err
		}
		medians, err := s.race(s.runs, commands...)
		if err != nil {
			return err
		}
		name := "at once"
		if piece < len(text) {
			name = fmt.Sprint("in appends of ", piece, " bytes")
		}
		row(append([]string{name}, eachMillis(medians)...)...)
	}
	return nil
}

// startup compares a search of a tiny file with Go programs that do next to nothing.
func (s *suite) startup() error {
	var commands [][]string
	for i, body := range []string{
		"func main() {}",
		"import \"fmt\"\nfunc main() { fmt.Println(`hello`) }",
		"import (\"regexp/syntax\"; _ \"github.com/klauspost/compress/zstd\")\nfunc main() { syntax.Parse(`a`, 0) }",
	} {
		source := filepath.Join(s.dir, "main.go")
		if err := os.WriteFile(source, []byte("package main\n"+body+"\n"), 0o666); err != nil {
			return err
		}
		program, err := s.build(fmt.Sprint("trivial", i), source)
		if err != nil {
			return err
		}
		commands = append(commands, []string{program})
	}
	tiny := filepath.Join(s.dir, "tiny.txt")
	if err := os.WriteFile(tiny, []byte("hello\nworld\n"), 0o666); err != nil {
		return err
	}
	medians, err := s.race(100*s.runs, append(commands, []string{s.fgrep, "hello", tiny}, []string{s.fgrep, `h\w+o$`, tiny})...)
	if err != nil {
		return err
	}
	header("program", "ms", "time over the empty program")
	for i, name := range []string{"empty Go program", "Go program that prints a line", "Go program with `regexp/syntax` and zstd", "`fgrep hello`", "`fgrep 'h\\w+o$'`"} {
		row(name, millis(medians[i]), times(medians[i].Seconds()/medians[0].Seconds()))
	}
	return nil
}

func eachMillis(durations []time.Duration) (cells []string) {
	for _, d := range durations {
		cells = append(cells, millis(d))
	}
	return cells
}
