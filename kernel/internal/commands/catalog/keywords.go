package catalog

import (
	"reflect"

	"go.starlark.net/starlark"
)

// Keyword is an argument given by name.
type Keyword struct {
	Name  string
	Value starlark.Value
}

// Keywords is a parameter that takes all other keyword arguments, in order.
type Keywords []Keyword

// Options is a parameter that takes keyword arguments named after the fields
// of the argument struct T. Unlike an embedded T, it tells which were given.
type Options[T any] []Keyword

type optionsOf interface{ optionsType() reflect.Type }

func (Options[T]) optionsType() reflect.Type { return reflect.TypeFor[T]() }

// Apply returns base with the given options changed.
func (o Options[T]) Apply(c *Catalog, base T) (T, error) {
	s := c.newSignature(o.optionsType())
	for _, option := range o {
		p := s.param(option.Name)
		if p == nil {
			return base, s.unknown(option.Name)
		}
		if err := p.set(reflect.ValueOf(&base).Elem(), option.Value); err != nil {
			return base, err
		}
	}
	return base, nil
}
