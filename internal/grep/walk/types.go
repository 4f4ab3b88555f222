package walk

import (
	"slices"
	"strings"
)

// types has a line for each file type: its names, a colon, and its patterns.
const types = `asm: *.S *.asm *.s
awk: *.awk
bazel: *.bazel *.bzl BUILD MODULE.bazel WORKSPACE
c: *.[chH] *.[chH].in
clojure: *.clj *.cljc *.cljs *.edn
cmake: *.cmake CMakeLists.txt
config: *.cfg *.conf *.config *.ini
cpp c++: *.[ChH] *.[ch]pp *.[ch]xx *.cc *.hh *.inl
cs csharp: *.cs
css: *.css *.scss
csv: *.csv *.tsv
dart: *.dart
diff: *.diff *.patch
docker: *.dockerfile Containerfile Dockerfile Dockerfile.*
dot: *.dot *.gv
elixir: *.eex *.ex *.exs *.heex
erlang: *.erl *.hrl
fish: *.fish
fortran: *.[fF] *.[fF]77 *.[fF]90 *.[fF]95
go: *.go
gomod: go.mod go.sum go.work
gradle: *.gradle *.gradle.kts
graphql: *.gql *.graphql
haskell: *.hs *.hsc *.lhs
html: *.htm *.html
java: *.java *.jsp *.properties
js javascript: *.cjs *.js *.jsx *.mjs *.vue
json: *.json *.jsonl *.ndjson
julia: *.jl
kotlin: *.kt *.kts
lex: *.l *.lex
lisp: *.el *.lisp *.lsp *.scm
log: *.log
lua: *.lua
make: *.mak *.mk GNUmakefile [Mm]akefile [Mm]akefile.am [Mm]akefile.in
man: *.[1-9]
md markdown: *.markdown *.md *.mdx
nix: *.nix
objc: *.h *.m *.mm
ocaml: *.ml *.mli *.mll *.mly
perl: *.pl *.pm *.t
php: *.php *.phtml
powershell: *.ps1 *.psd1 *.psm1
proto protobuf: *.proto
py python: *.py *.pyi
r: *.[Rr] *.[Rr]md
rst: *.rst
ruby: *.gemspec *.rake *.rb Gemfile Rakefile
rust: *.rs
scala: *.sbt *.scala
sh shell: *.bash *.ksh *.sh *.zsh .bash_profile .bashrc .profile .zshrc
sql: *.psql *.sql
svelte: *.svelte
swift: *.swift
tex: *.bib *.cls *.sty *.tex
tf terraform: *.tf *.tfvars
toml: *.toml Cargo.lock
ts typescript: *.cts *.mts *.ts *.tsx
txt: *.txt
vim: *.vim .vimrc
vue: *.vue
xml: *.dtd *.xml *.xsd *.xsl *.xslt
yacc: *.y
yaml: *.yaml *.yml
zig: *.zig
`

// A Type is a kind of file, known by its name.
type Type struct {
	Name     string
	Patterns []string
}

// Types returns every type, under each of its names.
func Types() (all []Type) {
	for line := range strings.Lines(types) {
		names, patterns, _ := strings.Cut(line, ":")
		for name := range strings.FieldsSeq(names) {
			all = append(all, Type{name, strings.Fields(patterns)})
		}
	}
	slices.SortFunc(all, func(a, b Type) int { return strings.Compare(a.Name, b.Name) })
	return all
}
