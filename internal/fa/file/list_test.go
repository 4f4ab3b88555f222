package file

import (
	"strings"
	"testing"
)

// listed has its transitions from line 3, between the start p and the accepting q.
func listed(transitions string) string { return "start: p\nfinal: q\n" + transitions }

const tuple = "M = (Q, Σ, δ, p, F)\nQ = {p, q}\nΣ = {a, b}\nF = {q}\n"

var listSamples = []sample{
	{"ab*", listed("δ(p, a) = q\nδ(q, b) = q"), ""},
	{"ab*", listed("delta(p,a)={q}; DELTA(q,b)=q; delta(q,a)=∅  # none"), ""},
	{"ab*", listed("(p, a) -> q, (q, b) → q."), ""},
	{"ab*", listed("p, a -> q\nq --b--> q"), ""},
	{"ab*", listed("p a q\nq b q"), ""},
	{"ab*", listed("p,a,q\nq;b;q;"), ""},
	{"ab*", listed("δ = {(p, a, q),\n((q, b), q)}"), ""},
	{"ab*", "p -> q : a\nq -> q : b\nInitial state: p\nSet of accepting states: {q}", ""},
	{"a*", listed("δ(p, a) = {p, q}\nδ(p, ε) = q"), ""},
	{`[0-9#,(]`, listed("δ(p, 0-9) = q\nδ(p, #) = q\nδ(p, ,) = q\nδ(p, \"(\") = q"), ""},
	{"#+", listed("p --#--> q\nq - # -> q\nq a - # none"), ""},
	{"a+", "start: {p}\nfinal: {{p,q}}\nδ({p}, a) = {p,q}\nδ({p, q}, a) = {p,q}", ""},
	{"a", "start: q₀\nfinal: q_1\nδ(q_{0}, a) = q1", ""},
	{"ab*", tuple + "δ(p, a) = q    δ(q, b) = q", ""},
	{"ab*", "M = ({p, q}, {a, b}, δ, p, {q}), where\n1. δ(p, a) = q\n2. δ(q, b) = q", ""},
	{"ab*", "A = (Σ, Q, p, F, δ)\nQ = {p, q}\nΣ = {a, b}\nF = {q}\nδ(p, a) = q\nδ(q, b) = q", ""},
	{"a", "$M = (Q, \\Sigma, \\delta, q_0, F)$ \\\\\n$F = \\{q_{1}\\}$\n$\\delta(q_0, a) = q_1$", ""},
	{"ab*", tuple + "\nδ | a | b\n--+---+--\np | q |\nq | - | q", ""},
	{"ab*", tuple + "δ:\n     a  b\n->p  q  ∅\n *q  ∅  {q}", ""},
	{"ab*", "start: p\nstate a b\np q -\nq - q\nfinal: q", ""},
	{"a*a", "start: p\n| δ | a |\n|---|---|\n| p | {p, q} |\n| *q | |", ""},
	{"0*1", "start: A\nfinal: B\nA 0 A\nA 1 B", ""},
	{"a+", listed("δ(p, a) = p\nδ(p, a) = q"), "has another value on line"},
	{"a", listed("δ(p, a) = q\nδ(q, a) = qq"), `"qq" has no transition`},
	{"a", listed("δ(p, a) = q\nδ(q, a) = dead"), ""},
	{"a", "start: p\nfinal: q, Q\nδ(p, a) = q", `"Q" is in no transition`},
	{"0e", listed("δ(p, 0) = r\nδ(r, e) = q"), "e is a symbol"},
}

var listFaults = []fault{
	{"δ(p, a) = q\nfinal: q", "f:1: the file does not give the start state"},
	{"start: p\nδ(p, a) = q", "f:1: the file does not give the accepting states"},
	{"start: p\nfinal:\nδ(p, a) = q", "f:2: nothing is given for the accepting states"},
	{"Exercise 3\n" + listed("δ(p, a) = q"), "f:1: \"Exercise 3\" is neither a transition"},
	{listed("start: q\nδ(p, a) = q"), "f:3: line 1 has given the start state already"},
	{listed("p,q"), `f:3: "p,q" is neither a transition`},
	{listed("p -> q"), `f:3: "p->q" has no symbol`},
	{listed("δ(p, a) ="), "f:3: the transition from p has no target"},
	{listed("δ(p, a) = q r"), "f:3: \"q r\" is not one state"},
	{listed("δ(p, a, Z) = (q, Z)"), "f:3: a transition takes a state and a symbol"},
	{listed("δ(p, a) = {q"), "f:3: the bracket is never closed"},
	{listed("δ = " + strings.Repeat("{", 20)), "f:3: brackets are nested deeper than the limit of 16"},
	{tuple + "δ(p, a) = q9", `f:5: "q9" is not among the states on line 2`},
	{tuple + "δ(p, c) = q", `f:5: "c" is not in the alphabet on line 3`},
	{tuple + "δ a b\n*p q q\nq q q", "f:6: the table's marks and line 4 disagree about the accepting states"},
	{tuple + "δ a b\np q q\nq q", `f:7: state "q" has 1 cell`},
	{"P = (Q, Σ, Γ, δ, p, Z, F)", "f:1: the tuple has 7 parts"},
}

func TestLists(t *testing.T)      { checkSamples(t, listSamples) }
func TestListFaults(t *testing.T) { checkFaults(t, listFaults) }

func FuzzList(f *testing.F) { fuzzReader(f, looksLikeList, readList) }
