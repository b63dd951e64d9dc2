package commands

import (
	"cmp"
	"errors"
	"fmt"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/display"
	"github.com/hiprofile/hiprofile/kernel/internal/commands/catalog"
)

// subject is a value of one of the table's classes, with the name under which
// plot or compare shows it.
type subject = display.Named[any]

var errNotSubject = errors.New("is not a profile, a distribution, a fit or estimates")

// subjectsOf flattens values, lists of them and dicts of them. With an error it
// returns the subjects before the fault.
func subjectsOf(values []starlark.Value, labels []string) (subjects []subject, err error) {
	add := func(name string, v starlark.Value) error {
		if catalog.Unwrap(v) == nil {
			return fmt.Errorf("%s %w", catalog.Describe(v), errNotSubject)
		}
		subjects = append(subjects, subject{Name: name, Value: catalog.Unwrap(v)})
		return nil
	}
	for _, v := range values {
		if dict, ok := v.(starlark.IterableMapping); ok {
			for key, item := range starlark.Entries(dict) {
				err = cmp.Or(err, add(label(key), item))
			}
		} else if isList(v) && starlark.Len(v) > 0 {
			err = catalog.Each(v, func(item starlark.Value) error { return add("", item) })
		} else {
			err = add("", v)
		}
		if err != nil {
			return subjects, err
		}
	}
	if len(subjects) == 0 {
		return nil, errors.New("there is nothing to show: the dict is empty")
	}
	return subjects, relabel(subjects, labels)
}

// relabel names the values as labels= says, if it was given.
func relabel[T any](values []display.Named[T], labels []string) error {
	if labels != nil && len(labels) != len(values) {
		return fmt.Errorf("labels has %s for %s", plural(len(labels), "name"), plural(len(values), "value"))
	}
	for i, name := range labels {
		values[i].Name = name
	}
	return nil
}
