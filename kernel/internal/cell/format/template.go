package format

import (
	"regexp"
	"strconv"
	"strings"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/fault"
)

var (
	// fieldSyntax matches {argument.attribute[key]!conversion:spec}, whose spec may hold fields one deep.
	fieldSyntax = regexp.MustCompile(`^\{([^{}.\[!:]*)((?:\.[^{}.\[!:]+|\[[^\]]+\])*)(?:!([^{}:]))?(?::((?:[^{}]|\{[^{}]*\})*))?\}`)
	stepSyntax  = regexp.MustCompile(`\.([^.\[]+)|\[([^\]]+)\]`)
)

// Template is Python's template.format(*args, **kwargs).
func Template(template string, args starlark.Tuple, kwargs []starlark.Tuple) (string, error) {
	return (&arguments{positional: args, named: kwargs}).expand(template)
}

type arguments struct {
	positional starlark.Tuple
	named      []starlark.Tuple
	automatic  int  // The number of {} so far.
	numbered   bool // There has been a field such as {0}.
}

func (a *arguments) expand(template string) (string, error) {
	var out strings.Builder
	for {
		i := strings.IndexAny(template, "{}")
		if i < 0 {
			return out.String() + template, nil
		}
		out.WriteString(template[:i])
		brace, rest := template[i:i+1], template[i+1:]
		if strings.HasPrefix(rest, brace) {
			out.WriteString(brace)
			template = rest[1:]
			continue
		}
		m := fieldSyntax.FindStringSubmatch(template[i:])
		if m == nil {
			return "", fault.Value.Errorf("a %s in the string belongs to no field; write it twice for a brace", brace)
		}
		text, err := a.field(m[1], m[2], m[3], m[4])
		if err == nil {
			err = fault.CheckLength(float64(out.Len() + len(text)))
		}
		if err != nil {
			return "", err
		}
		out.WriteString(text)
		template = template[i+len(m[0]):]
	}
}

func (a *arguments) field(name, steps, conversion, spec string) (string, error) {
	v, err := a.lookup(name)
	if err != nil {
		return "", err
	}
	for _, step := range stepSyntax.FindAllStringSubmatch(steps, -1) {
		if attribute, key := step[1], step[2]; attribute != "" {
			v, err = attr(v, attribute)
		} else if index, notIndex := strconv.Atoi(key); notIndex == nil {
			v, err = item(v, starlark.MakeInt(index))
		} else {
			v, err = item(v, starlark.String(key))
		}
		if err != nil {
			return "", err
		}
	}
	if spec, err = a.expand(spec); err != nil {
		return "", err
	}
	return Field(v, conversion, spec)
}

func (a *arguments) lookup(name string) (starlark.Value, error) {
	index, notIndex := strconv.Atoi(name)
	switch {
	case name == "":
		index = a.automatic
		a.automatic++
	case notIndex == nil && index >= 0:
		a.numbered = true
	default:
		for _, pair := range a.named {
			if pair[0] == starlark.String(name) {
				return pair[1], nil
			}
		}
		return nil, fault.Key.Errorf("format was given no argument named %s", name)
	}
	if a.numbered && a.automatic > 0 {
		return nil, fault.Value.Errorf("number all of the string's fields, or none")
	}
	if index >= len(a.positional) {
		return nil, fault.Index.Errorf("the string has more fields than format has arguments")
	}
	return a.positional[index], nil
}

func attr(v starlark.Value, name string) (starlark.Value, error) {
	if object, ok := v.(starlark.HasAttrs); ok {
		if value, err := object.Attr(name); value != nil || err != nil {
			return value, err
		}
	}
	return nil, fault.Attribute.Errorf("%s has no attribute %s", TypeName(v), name)
}

func item(v, key starlark.Value) (starlark.Value, error) {
	switch v := v.(type) {
	case starlark.Mapping:
		value, found, err := v.Get(key)
		if err == nil && !found {
			err = fault.Key.Errorf("there is no key %s", Brief(key, 80))
		}
		return value, err
	case starlark.Indexable:
		if i, err := starlark.AsInt32(key); err == nil {
			if i < 0 || i >= v.Len() {
				return nil, fault.Index.Errorf("there is no item %d", i)
			}
			return v.Index(i), nil
		}
	}
	return nil, fault.Type.Errorf("%s has no item %s", TypeName(v), Brief(key, 80))
}
