package walk

import (
	"errors"
	"slices"
	"strings"

	"github.com/kleene/kleene/internal/grep/ignore"
)

// loadScope finds the rules in force in d, whose children are sorted. An error names its file.
func (d *directory) loadScope(parent *directory, name, path string) (err error) {
	kindOfChild := func(name string) (kind, bool) {
		i, found := slices.BinarySearchFunc(d.children, name, func(c child, name string) int {
			return strings.Compare(c.path[len(d.prefix):], name)
		})
		if !found {
			return kindUnknown, false
		}
		return d.children[i].kind, true
	}
	if _, isTop := kindOfChild(ignore.GitDir); isTop {
		d.scope, err = ignore.Top(path)
	} else if parent == nil {
		d.scope, err = ignore.Inherited(path)
	} else {
		d.scope = parent.scope.Below(name)
	}
	// git does not follow a link to an ignore file.
	if k, found := kindOfChild(ignore.FileName); found && k != kindLink {
		err = errors.Join(err, d.scope.Load(d.prefix+ignore.FileName))
	}
	return err
}
