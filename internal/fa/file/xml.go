package file

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/machine"
)

// This file takes from JFLAP's XML the elements that bear on a language.

// maxXMLDepth is far more than the four levels of a finite automaton, and enough to find the type of any other machine.
const maxXMLDepth = 64

// The elements that are kept. Notes, labels and places are not.
var (
	itemNames     = []string{"type", "state", "transition", "expression", "production"}
	foreignFields = []string{"pop", "push", "write", "move", "transout"}
	fieldNames    = append([]string{"initial", "final", "from", "to", "read", "left", "right"}, foreignFields...)
)

// An item is a child of <structure>, or in newer files of its <automaton>.
type item struct {
	line     int
	id, name string // its attributes
	text     string
	fields   []itemField
}

type itemField struct{ name, text string }

func (it item) has(name string) bool {
	return slices.ContainsFunc(it.fields, func(f itemField) bool { return f.name == name })
}

func (it item) field(name string) string {
	for _, f := range it.fields {
		if f.name == name {
			return f.text
		}
	}
	return ""
}

func looksLikeXML(text string) bool {
	text = strings.TrimSpace(text)
	return slices.ContainsFunc([]string{"<?xml", "<!", "<structure"}, func(start string) bool { return strings.HasPrefix(text, start) })
}

type xmlReader struct {
	*xml.Decoder
	items     map[string][]item
	count     int64
	depth     int
	maxStates int
}

// readItems returns the items of a JFLAP file by their names.
func readItems(text string, maxStates int) (map[string][]item, *Error) {
	if err := checkAttributes(text); err != nil {
		return nil, err
	}
	r := &xmlReader{Decoder: xml.NewDecoder(strings.NewReader(text)), items: map[string][]item{}, maxStates: maxStates}
	r.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	roots := 0
	_, err := r.content(func(root xml.StartElement) error {
		roots++
		switch {
		case roots > 1:
			return errors.New("the XML goes on after </structure>")
		case root.Name.Local != "structure":
			return errors.New("this XML is not JFLAP's: it starts with <" + clip.Text(root.Name.Local) + ">, not <structure>")
		case attribute(root, "type") != "":
			return errors.New("this is the format of JFLAP 8; fa reads the .jff files of JFLAP 4 to 7")
		}
		_, err := r.content(r.item)
		return err
	})
	if fault, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return nil, errorAt(fault.Line, "bad XML: %s", clip.Text(fault.Msg))
	}
	return r.items, at(r.line(), err)
}

// checkAttributes bounds the attributes of a tag, which the decoder holds all at once. Each has
// an equals sign, and none can have a <.
func checkAttributes(text string) *Error {
	const maxAttributes = 10_000
	line := 1
	for piece := range strings.SplitSeq(text, "<") {
		if strings.Count(piece, "=") > maxAttributes {
			return errorAt(line, "the element has more attributes or equals signs than the limit of %d", maxAttributes)
		}
		line += strings.Count(piece, "\n")
	}
	return nil
}

func (r *xmlReader) line() int {
	line, _ := r.InputPos()
	return line
}

// content reads to the end of the open element, and returns its own text. Each child is left to the function given.
func (r *xmlReader) content(child func(xml.StartElement) error) (string, error) {
	if r.depth > maxXMLDepth {
		return "", errors.New("the XML is nested deeper than the limit of 64 elements")
	}
	var text strings.Builder
	for {
		token, err := r.Token()
		switch t := token.(type) {
		case xml.StartElement:
			r.depth++
			err = child(t)
			r.depth--
		case xml.CharData:
			text.Write(t)
		case xml.Directive:
			err = errors.New("the XML has a DOCTYPE, which JFLAP never writes; fa follows no entity")
		case xml.EndElement:
			return text.String(), nil
		}
		switch {
		case err == io.EOF: // inside an element it is a syntax error instead
			return "", nil
		case err != nil:
			return "", err
		}
	}
}

func (r *xmlReader) skip(xml.StartElement) error {
	_, err := r.content(r.skip)
	return err
}

func (r *xmlReader) item(start xml.StartElement) (err error) {
	name := start.Name.Local
	if name == "automaton" {
		_, err = r.content(r.item)
		return err
	}
	if !slices.Contains(itemNames, name) {
		return r.skip(start)
	}
	r.count++
	if err := machine.CheckEdges(r.count, r.maxStates); err != nil {
		return err
	}
	it := item{line: r.line(), id: attribute(start, "id"), name: attribute(start, "name")}
	it.text, err = r.content(func(child xml.StartElement) error { return r.field(&it, child) })
	r.items[name] = append(r.items[name], it)
	return err
}

func (r *xmlReader) field(it *item, start xml.StartElement) error {
	name := start.Name.Local
	switch {
	case !slices.Contains(fieldNames, name):
		return r.skip(start)
	case it.has(name) && !slices.Contains(foreignFields, name) && attribute(start, "tape") == "":
		return errors.New("<" + name + "> appears twice")
	}
	text, err := r.content(func(inner xml.StartElement) error {
		return errors.New("<" + name + "> holds text, not <" + clip.Text(inner.Name.Local) + ">")
	})
	if !it.has(name) {
		it.fields = append(it.fields, itemField{name, text})
	}
	return err
}

func attribute(start xml.StartElement, name string) string {
	for _, a := range start.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
