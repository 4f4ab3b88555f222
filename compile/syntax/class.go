package syntax

import (
	"strings"
	"sync"
	"unicode"
)

// A class is a named set of characters, in one of its variants.
type class struct {
	name     string
	property bool // the name is Unicode's, as looseName gives it, and not POSIX's
	ascii    bool
	negated  bool
	fold     Fold
}

// classes caches each known class that has been asked for, as a Set.
var classes sync.Map

func (c class) set() (set Set, ok bool) {
	if cached, ok := classes.Load(c); ok {
		return cached.(Set), true
	}
	switch {
	case c.property:
		set = propertySet(c.name)
	case c.ascii:
		set = asciiClass(c.name)
	default:
		set = unicodeClass(c.name)
	}
	if set == nil {
		return nil, false
	}
	if set = c.fold.close(set); c.negated {
		set = set.Complement()
	}
	c.name = strings.Clone(c.name) // or the cache would keep the whole pattern
	classes.Store(c, set)
	return set, true
}

// asciiClass returns a POSIX class as the C locale has it, or nil.
func asciiClass(name string) Set {
	switch name {
	case "alnum":
		return Set{{'0', '9'}, {'A', 'Z'}, {'a', 'z'}}
	case "alpha":
		return Set{{'A', 'Z'}, {'a', 'z'}}
	case "ascii":
		return Set{{0, 0x7F}}
	case "blank":
		return Set{{'\t', '\t'}, {' ', ' '}}
	case "cntrl":
		return Set{{0, 0x1F}, {0x7F, 0x7F}}
	case "digit":
		return Set{{'0', '9'}}
	case "graph":
		return Set{{'!', '~'}}
	case "lower":
		return Set{{'a', 'z'}}
	case "print":
		return Set{{' ', '~'}}
	case "punct":
		return Set{{'!', '/'}, {':', '@'}, {'[', '`'}, {'{', '~'}}
	case "space":
		return Set{{'\t', '\r'}, {' ', ' '}}
	case "upper":
		return Set{{'A', 'Z'}}
	case "word":
		return Bytes.WordSet()
	case "xdigit":
		return Set{{'0', '9'}, {'A', 'F'}, {'a', 'f'}}
	}
	return nil
}

// unicodeClass returns a POSIX class as the GNU C library's C.UTF-8 locale has it, or nil.
func unicodeClass(name string) Set {
	noBreakSpaces := Set{{0xA0, 0xA0}, {0x2007, 0x2007}, {0x202F, 0x202F}}
	switch name {
	case "alnum":
		return unicodeWord().Minus(Set{{'_', '_'}})
	case "alpha": // with the digits of other scripts, since digit may hold only 0 to 9
		return unicodeWord().Minus(Set{{'0', '9'}, {'_', '_'}})
	case "blank":
		return tableSet(unicode.Zs).Minus(noBreakSpaces).Union(asciiClass(name))
	case "cntrl":
		return tableSet(unicode.Cc, unicode.Zl, unicode.Zp)
	case "graph":
		return unicodeClass("print").Minus(unicodeClass("space"))
	case "lower": // with the title-case digraphs, which have an upper case too
		digraphs := Set{{'ǅ', 'ǅ'}, {'ǈ', 'ǈ'}, {'ǋ', 'ǋ'}, {'ǲ', 'ǲ'}}
		return tableSet(unicode.Ll, unicode.Other_Lowercase).Union(digraphs)
	case "print":
		return tableSet(unicode.Cn, unicode.Cc, unicode.Cs, unicode.Zl, unicode.Zp).Complement()
	case "punct":
		return unicodeClass("graph").Minus(unicodeClass("alnum"))
	case "space":
		return tableSet(unicode.Z).Minus(noBreakSpaces).Union(asciiClass(name))
	case "upper":
		return tableSet(unicode.Lu, unicode.Lt, unicode.Other_Uppercase)
	case "word":
		return unicodeWord()
	}
	return asciiClass(name)
}

// looseName drops what Unicode ignores in the name of a property: case, blanks, - and _.
func looseName(name string) string {
	return strings.Map(func(r rune) rune {
		if r == ' ' || r == '-' || r == '_' {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

// propertySet returns the general category, script or binary property of that loose name, or nil.
func propertySet(name string) Set {
	key, value, found := strings.Cut(name, "=")
	switch {
	case !found:
	case key == "sc" || key == "script":
		return findTable(unicode.Scripts, value)
	case key == "gc" || key == "generalcategory":
		return categorySet(value)
	}
	switch name {
	case "any":
		return anyChar
	case "ascii":
		return asciiClass(name)
	case "assigned":
		return tableSet(unicode.Cn).Complement()
	case "alphabetic":
		return tableSet(unicode.L, unicode.Nl, unicode.Other_Alphabetic)
	case "lowercase":
		return tableSet(unicode.Ll, unicode.Other_Lowercase)
	case "uppercase":
		return tableSet(unicode.Lu, unicode.Other_Uppercase)
	case "idstart":
		return identifierSet()
	case "idcontinue":
		return identifierSet(unicode.Mn, unicode.Mc, unicode.Nd, unicode.Pc, unicode.Other_ID_Continue)
	}
	if set := categorySet(name); set != nil {
		return set
	}
	if set := findTable(unicode.Scripts, name); set != nil {
		return set
	}
	return findTable(unicode.Properties, name)
}

// identifierSet returns the characters that may start an identifier, and those of the extra tables.
func identifierSet(extra ...*unicode.RangeTable) Set {
	set := tableSet(append(extra, unicode.L, unicode.Nl, unicode.Other_ID_Start)...)
	return set.Minus(tableSet(unicode.Pattern_Syntax, unicode.Pattern_White_Space))
}

func categorySet(name string) Set {
	if name == "l&" {
		name = "lc"
	}
	if set := findTable(unicode.Categories, name); set != nil {
		return set
	}
	for alias, short := range unicode.CategoryAliases {
		if looseName(alias) == name {
			return tableSet(unicode.Categories[short])
		}
	}
	return nil
}

func findTable(tables map[string]*unicode.RangeTable, name string) Set {
	for key, table := range tables {
		if name != "" && key[0]|0x20 == name[0] && looseName(key) == name {
			return tableSet(table)
		}
	}
	return nil
}
