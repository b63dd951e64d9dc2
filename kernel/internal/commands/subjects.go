package commands

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/display"
	"github.com/hiprofile/hiprofile/kernel/internal/cell"
	"github.com/hiprofile/hiprofile/kernel/internal/commands/catalog"
)

// subject is a value of one of the table's classes, with the name under which
// plot or compare shows it.
type subject = display.Named[any]

const maxSubjects = 1000

var errNotSubject = errors.New("is not a profile, a distribution, a fit or estimates")

// subjectsOf flattens values, lists of them and dicts of them. With an error it
// returns the subjects before the fault.
func subjectsOf(c *catalog.Call, values []starlark.Value, labels []string) (subjects []subject, err error) {
	add := func(name string, v starlark.Value) error {
		if catalog.Unwrap(v) == nil {
			return fmt.Errorf("%s %w", catalog.Describe(v), errNotSubject)
		}
		if len(subjects) == maxSubjects {
			return fmt.Errorf("at most %s values can be shown together", display.Count(maxSubjects))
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
			for item := range starlark.Elements(v.(starlark.Iterable)) {
				if err = add("", item); err != nil {
					break
				}
			}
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
	nameSubjects(c, subjects)
	return subjects, relabel(subjects, labels)
}

// nameSubjects gives each unnamed subject its own name. Where that does not
// tell it from the others, the variable that holds it does, or its position.
func nameSubjects(c *catalog.Call, subjects []subject) {
	uses := map[string]int{}
	mixed := !all[*sample](subjects) && !all[estimated](subjects)
	for i, s := range subjects {
		subjects[i].Name = cmp.Or(s.Name, ownName(s.Value, mixed))
		uses[subjects[i].Name]++
	}
	variables := cell.Of(c.Thread).Variables()
	names := variables.Keys()
	for i, s := range subjects {
		if len(subjects) == 1 || s.Name != "" && uses[s.Name] == 1 {
			continue
		}
		mark := fmt.Sprint("#", i+1)
		if j := slices.IndexFunc(names, func(name string) bool { return catalog.Unwrap(variables[name]) == s.Value }); j >= 0 {
			mark = names[j]
		}
		if s.Name != "" {
			mark = s.Name + " (" + mark + ")"
		}
		subjects[i].Name = mark
	}
}

// ownName is that of the sample among its like, and among other kinds of value
// says what the distribution is.
func ownName(value any, mixed bool) string {
	var name, kind string
	switch v := value.(type) {
	case modeller:
		return v.model().Name
	case *sample:
		name, kind = v.Name, "empirical"
	case *estimates:
		name, kind = v.name, "estimate"
	}
	if mixed {
		return kind
	}
	return name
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
