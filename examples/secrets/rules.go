package main

// A rule's first group is the secret.
type rule struct{ name, pattern string }

var rules = []rule{
	{"private key", `(-----BEGIN (?:[A-Z]+ )?PRIVATE KEY-----)`},
	{"cloud access key", `\b((?:AKIA|ASIA)[A-Z2-7]{16})\b`},
	{"forge token", `\b(gh[opsu]_[0-9A-Za-z]{36})\b`},
	{"web token", `\b(eyJ[\w-]{10,}\.eyJ[\w-]{10,}\.[\w-]{20,})`},
	{"password in a URL", `(?i)\b[a-z][a-z0-9+]*://[^\s:/@]+:([^\s:/@$<{]{6,})@[\w.-]+`},
	{"assigned secret", `(?i)(?:password|passwd|secret|api_?key)\w{0,20}["']?[ \t]*(?::=|[:=])[ \t]*["']([^\s"'$<{]{12,})["']`},
}
