package commands

import (
	"cmp"
	"fmt"

	"github.com/hiprofile/hiprofile/core/dist"
	"github.com/hiprofile/hiprofile/core/estimate"
	"github.com/hiprofile/hiprofile/core/profile"
	"github.com/hiprofile/hiprofile/display"
	"github.com/hiprofile/hiprofile/kernel/internal/commands/catalog"
)

const modelNeeds = "profiles, distributions, fits, or estimates of tables that leave nothing out"

func drawSubjects(c *catalog.Call, kind string, subjects []subject) (display.Figure, error) {
	if kind == "auto" {
		kind = usualKind(subjects)
	}
	switch kind {
	case "profile":
		profiles, err := viewsOf(c, subjects, kind+" plot", "profiles", profileOf)
		return display.ProfilePlot(profiles...), err
	case "rank":
		models, err := viewsOf(c, subjects, kind+" plot", modelNeeds, modelOf)
		return display.RankPlot(models...), err
	case "trace", "check":
		return drawDiagnostic(kind, subjects)
	case "rarefaction", "coverage", "diversity":
		return drawCurves(c, kind, subjects)
	}
	return display.Figure{}, fmt.Errorf("a %s plot needs lists of numbers or a table", kind)
}

func usualKind(subjects []subject) string {
	if all[*sample](subjects) {
		return "profile"
	}
	if all[estimated](subjects) {
		return "rarefaction"
	}
	return "rank"
}

func drawDiagnostic(kind string, subjects []subject) (display.Figure, error) {
	f, ok := subjects[0].Value.(*fit)
	if !ok || len(subjects) > 1 {
		return display.Figure{}, fmt.Errorf("a %s plot needs exactly one fit", kind)
	}
	var t *table
	var err error
	if kind == "check" {
		t, err = f.check(0.95)
	} else {
		t, err = f.trace()
	}
	if err != nil {
		return display.Figure{}, err
	}
	return t.figure()
}

func drawCurves(c *catalog.Call, kind string, subjects []subject) (display.Figure, error) {
	samples, err := estimatesOf(c, kind, subjects)
	if err != nil {
		return display.Figure{}, err
	}
	var t *table
	if kind == "diversity" {
		t, err = diversity(c, samples, nil)
	} else {
		t, err = curve(c, samples, curveArgs{By: kind})
	}
	if err != nil {
		return display.Figure{}, err
	}
	return t.figure()
}

// estimatesOf returns the subjects' estimates, and makes those of profiles.
func estimatesOf(c *catalog.Call, kind string, subjects []subject) (namedRows, error) {
	if !all[estimated](subjects) {
		profiles, err := viewsOf(c, subjects, kind+" plot", "either profiles or estimates", profileOf)
		if err != nil {
			return nil, err
		}
		return estimateAll(c, profiles, estimate.Options{})
	}
	var named namedRows
	for _, s := range subjects {
		each := s.Value.(estimated).each()
		if _, single := s.Value.(*estimates); single {
			each[0].Name = s.Name
		}
		named = append(named, each...)
	}
	return named, nil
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
	return display.Named[profile.Profile]{Name: s.Name, Value: d.Profile}, true
}

// modelOf takes a profile for its empirical distribution.
func modelOf(s subject) (model display.Model, ok bool) {
	switch v := s.Value.(type) {
	case *sample:
		model = display.Model{Name: "empirical", Distribution: dist.Empirical(v.Profile), Data: v.Profile}
	case *estimates:
		if v.Distribution == nil {
			return model, false
		}
		model = display.Model{Name: "estimate", Distribution: *v.Distribution, Data: v.Data}
	case modeller:
		model = v.model()
	default:
		return model, false
	}
	model.Name = cmp.Or(s.Name, model.Name)
	return model, true
}
