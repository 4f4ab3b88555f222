package walk

import (
	"slices"
	"strings"
)

// types has a line for each file type: its names, a colon, and its patterns.
const types = `ada: *.adb *.ads
agda: *.agda *.lagda
asciidoc: *.adoc *.asc *.asciidoc
asm: *.S *.asm *.s
asp: *.ascx *.asp *.aspx
astro: *.astro
avro: *.avdl *.avpr *.avsc
awk: *.awk
bash: *.bash *.sh .bash_aliases .bash_login .bash_logout .bash_profile .bashrc .profile
bat batch: *.bat *.cmd
bazel: *.bazel *.bzl BUILD MODULE.bazel WORKSPACE
bicep: *.bicep
bitbake: *.bb *.bbappend *.bbclass
brotli: *.br
bzip2: *.bz2 *.tbz2
c: *.[chH] *.[chH].in
cabal: *.cabal
clojure: *.clj *.cljc *.cljs *.edn
cmake: *.cmake CMakeLists.txt
cobol: *.cbl *.cob *.cpy
coffeescript: *.coffee
config: *.cfg *.conf *.config *.ini
coq: *.v
cpp c++: *.[ChH] *.[ch]pp *.[ch]xx *.cc *.hh *.inl
crystal: *.cr *.ecr
cs csharp: *.cs
cshtml: *.cshtml *.razor
csproj: *.csproj
css: *.css *.scss
csv: *.csv *.tsv
cuda: *.cu *.cuh
cue: *.cue
cython: *.pxd *.pxi *.pyx
d: *.d
dart: *.dart
devicetree dts: *.dts *.dtsi *.dtso
dhall: *.dhall
diff: *.diff *.patch
docker: *.dockerfile Containerfile Dockerfile Dockerfile.*
dockercompose: compose.y*ml docker-compose.*.y*ml docker-compose.y*ml
dot: *.dot *.gv
elisp: *.el
elixir: *.eex *.ex *.exs *.heex
elm: *.elm
erb: *.erb
erlang: *.erl *.hrl
fennel: *.fnl
fish: *.fish
fortran: *.[fF] *.[fF]77 *.[fF]90 *.[fF]95
fsharp: *.fs *.fsi *.fsx
gdscript: *.gd
gleam: *.gleam
glsl: *.comp *.frag *.geom *.glsl *.vert
gn: *.gn *.gni
go: *.go
gomod: go.mod go.sum go.work
gradle: *.gradle *.gradle.kts
graphql: *.gql *.graphql
groovy: *.gradle *.groovy Jenkinsfile
gzip: *.gz *.tgz
h: *.h *.hh *.hpp
haml: *.haml
handlebars hbs: *.handlebars *.hbs
haskell: *.hs *.hsc *.lhs
haxe: *.hx
hcl: *.hcl
hlsl: *.hlsl *.hlsli
hs: *.hs *.lhs
html: *.htm *.html
idris: *.idr *.lidr
ini: *.ini
java: *.java *.jsp *.properties
jinja: *.j2 *.jinja *.jinja2
js javascript: *.cjs *.js *.jsx *.mjs *.vue
json: *.json *.jsonl *.ndjson
jsonl: *.jsonl *.ndjson
jsonnet: *.jsonnet *.libsonnet
julia: *.jl
jupyter: *.ipynb
kotlin: *.kt *.kts
lean: *.lean
less: *.less
lex: *.l *.lex
license: COPYING* COPYRIGHT* LICEN[CS]E* NOTICE* UNLICEN[CS]E*
lisp: *.el *.lisp *.lsp *.scm
llvm: *.ll
lock: *.lock package-lock.json pnpm-lock.yaml
log: *.log
lua: *.lua
m4: *.ac *.m4
make: *.mak *.mk GNUmakefile [Mm]akefile [Mm]akefile.am [Mm]akefile.in
man: *.[1-9]
matlab: *.m
md markdown: *.markdown *.md *.mdx
meson: meson.build meson.options meson_options.txt
minified: *.min.css *.min.html *.min.js
ml: *.ml
msbuild: *.csproj *.fsproj *.proj *.props *.sln *.targets *.vbproj *.vcxproj
nim: *.nim *.nimble *.nims
nix: *.nix
objc: *.h *.m *.mm
objcpp: *.h *.mm
ocaml: *.ml *.mli *.mll *.mly
odin: *.odin
org: *.org
pascal: *.dpr *.inc *.lpr *.pas *.pp
pdf: *.pdf
perl: *.pl *.pm *.t
php: *.php *.phtml
po: *.po *.pot
pod: *.pod
postscript: *.eps *.ps
powershell: *.ps1 *.psd1 *.psm1
prisma: *.prisma
prolog: *.P *.pl *.pro *.prolog
proto protobuf: *.proto
ps: *.ps1 *.ps1xml *.psd1 *.psm1
puppet: *.epp *.pp
purs: *.purs
py python: *.py *.pyi
qmake: *.prf *.pri *.pro
qml: *.qml
r: *.[Rr] *.[Rr]md
racket: *.rkt
raku: *.p6 *.pm6 *.raku *.rakumod *.rakutest
readme: *README README*
reasonml: *.re *.rei
rescript: *.res *.resi
robot: *.robot
rst: *.rst
ruby: *.gemspec *.rake *.rb Gemfile Rakefile
rust: *.rs
sass: *.sass *.scss
scala: *.sbt *.scala
scheme: *.scm *.sld *.ss
sh shell: *.bash *.ksh *.sh *.zsh .bash_profile .bashrc .profile .zshrc
slim: *.slim
sml: *.sig *.sml
solidity: *.sol
spec: *.spec
sql: *.psql *.sql
stylus: *.styl
sv systemverilog: *.sv *.svh *.v
svelte: *.svelte
svg: *.svg
swift: *.swift
swig: *.i *.swg
systemd: *.automount *.mount *.path *.service *.slice *.socket *.swap *.target *.timer
tcl: *.tcl
templ: *.templ
tex: *.bib *.cls *.sty *.tex
texinfo: *.texi *.texinfo
tf terraform: *.tf *.tfvars
thrift: *.thrift
toml: *.toml Cargo.lock
ts typescript: *.cts *.mts *.ts *.tsx
twig: *.twig
txt: *.txt
typst: *.typ
v: *.v *.vsh
vala: *.vala *.vapi
vb: *.vb
verilog: *.sv *.svh *.v *.vh
vhdl: *.vhd *.vhdl
vim: *.vim .vimrc
vimscript: *.vim .gvimrc .vimrc _vimrc gvimrc vimrc
vue: *.vue
wasm: *.wast *.wat
wgsl: *.wgsl
xml: *.dtd *.xml *.xsd *.xsl *.xslt
xz: *.txz *.xz
yacc: *.y
yaml: *.yaml *.yml
zig: *.zig
zsh: *.zsh .zlogin .zlogout .zprofile .zshenv .zshrc
zstd: *.zst *.zstd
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
