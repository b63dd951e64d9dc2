package commands

import (
	"cmp"
	"fmt"

	"github.com/hiprofile/hiprofile/core/dist"
	"github.com/hiprofile/hiprofile/core/profile"
	"github.com/hiprofile/hiprofile/display"
	"github.com/hiprofile/hiprofile/kernel/internal/commands/catalog"
)

func drawSubjects(c *catalog.Call, kind string, subjects []subject) (display.Figure, error) {
	if kind == "auto" {
		kind = usualKind(subjects)
	}
	switch kind {
	case "profile":
		profiles, err := viewsOf(c, subjects, kind+" plot", "profiles", profileOf)
		return display.ProfilePlot(profiles...), err
	case "rank":
		models, err := viewsOf(c, subjects, kind+" plot", "profiles, distributions, fits or estimates", modelOf)
		return display.RankPlot(models...), err
	}
	return display.Figure{}, fmt.Errorf("a %s plot needs lists of numbers or a table", kind)
}

func usualKind(subjects []subject) string {
	if all[*sample](subjects) {
		return "profile"
	}
	return "rank"
}

// all reports whether every subject is a T.
func all[T any](subjects []subject) bool {
	for _, s := range subjects {
		if _, ok := s.Value.(T); !ok {
			return false
		}
	}
	return true
}

// viewsOf converts every subject, or says what the purpose needs instead.
func viewsOf[T any](c *catalog.Call, subjects []subject, purpose, needs string, view func(subject) (T, bool)) ([]T, error) {
	views := make([]T, len(subjects))
	for i, s := range subjects {
		var ok bool
		if views[i], ok = view(s); !ok {
			return nil, fmt.Errorf("a %s needs %s, got %s", purpose, needs, catalog.Describe(c.Catalog.Value(s.Value)))
		}
	}
	return views, nil
}

func profileOf(s subject) (display.Named[profile.Profile], bool) {
	d, ok := s.Value.(*sample)
	if !ok {
		return display.Named[profile.Profile]{}, false
	}
	return display.Named[profile.Profile]{Name: cmp.Or(s.Name, d.Name), Value: d.Profile}, true
}

// modelOf takes a profile for its empirical distribution.
func modelOf(s subject) (model display.Model, ok bool) {
	switch v := s.Value.(type) {
	case *sample:
		model = display.Model{Name: cmp.Or(v.Name, "empirical"), Distribution: dist.Empirical(v.Profile)}
	case modeller:
		model = v.model()
	default:
		return model, false
	}
	model.Name = cmp.Or(s.Name, model.Name)
	return model, true
}
