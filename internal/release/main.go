// Command release builds an archive of fgrep, flex and fa for each platform, with their manual
// pages and completions, and a file of checksums. Run it from the project's root.
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const (
	allPlatforms = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64"
	stamp        = "github.com/kleene/kleene/internal/cli.release"
)

var commands = []string{"fgrep", "flex", "fa"}

// An entry is a file of an archive.
type entry struct {
	path string
	mode fs.FileMode
	data []byte
}

func main() {
	dir := flag.String("o", "dist", "write the archives to this `folder`")
	version := flag.String("version", "devel", "the version, for the archives' names and --version")
	platforms := flag.String("platforms", allPlatforms, "GOOS/GOARCH pairs")
	flag.Parse()
	if err := release(*dir, *version, strings.Split(*platforms, ",")); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(dir, version string, platforms []string) error {
	if version == "" || strings.ContainsAny(version, ` /\'"`) {
		return fmt.Errorf("the version %q cannot be part of a file's name", version)
	}
	scratch, err := os.MkdirTemp("", "kleene-release")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	common, err := documents(filepath.Join(scratch, "host"), version)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	var sums []byte
	for _, platform := range platforms {
		goos, goarch, ok := strings.Cut(platform, "/")
		if !ok {
			return fmt.Errorf("the platform %q is not GOOS/GOARCH", platform)
		}
		name := strings.Join([]string{"kleene", version, goos, goarch}, "-")
		if err := build(filepath.Join(scratch, name), version, "GOOS="+goos, "GOARCH="+goarch); err != nil {
			return err
		}
		programs, err := read(filepath.Join(scratch, name), "bin", 0o755)
		if err != nil {
			return err
		}
		pack, file := tarGzip, name+".tar.gz"
		if goos == "windows" {
			pack, file = zipped, name+".zip"
		}
		archive, err := pack(name, append(programs, common...))
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, file), archive, 0o666); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), file)
		fmt.Println(filepath.Join(dir, file))
	}
	return os.WriteFile(filepath.Join(dir, "SHA256SUMS"), sums, 0o666)
}

func build(dir, version string, env ...string) error {
	cmd := exec.Command("go", "build", "-trimpath", "-ldflags", "-s -w -X "+stamp+"="+version, "-o", dir+string(filepath.Separator), "./cmd/...")
	cmd.Env, cmd.Stderr = append(append(os.Environ(), "CGO_ENABLED=0"), env...), os.Stderr
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("go build %s: %w", strings.Join(env, " "), err)
	}
	return nil
}

// documents returns what every archive holds. The commands, built in dir, write their own pages and completions.
func documents(dir, version string) ([]entry, error) {
	if err := build(dir, version, "GOOS=", "GOARCH="); err != nil {
		return nil, err
	}
	entries, err := read("docs", "docs", 0o644)
	if err != nil {
		return nil, err
	}
	for _, name := range []string{"README.md", "LICENSE"} {
		data, err := os.ReadFile(name)
		if err != nil {
			return nil, err
		}
		entries = append(entries, entry{name, 0o644, data})
	}
	for _, command := range commands {
		for _, file := range [][2]string{
			{"man", "man/man1/%s.1"}, {"complete-bash", "completions/%s.bash"},
			{"complete-zsh", "completions/_%s"}, {"complete-fish", "completions/%s.fish"},
		} {
			data, err := exec.Command(filepath.Join(dir, command), "--generate", file[0]).Output()
			if err != nil {
				return nil, fmt.Errorf("%s --generate %s: %w", command, file[0], err)
			}
			entries = append(entries, entry{fmt.Sprintf(file[1], command), 0o644, data})
		}
	}
	return entries, nil
}

// read returns the files under dir as entries under prefix.
func read(dir, prefix string, mode fs.FileMode) (entries []entry, err error) {
	files := os.DirFS(dir)
	err = fs.WalkDir(files, ".", func(path string, d fs.DirEntry, err error) error {
		if err != nil || d.IsDir() {
			return err
		}
		data, err := fs.ReadFile(files, path)
		entries = append(entries, entry{prefix + "/" + path, mode, data})
		return err
	})
	return entries, err
}
