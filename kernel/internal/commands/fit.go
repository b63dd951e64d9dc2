package commands

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/core/likelihood"
	"github.com/hiprofile/hiprofile/core/pml"
	"github.com/hiprofile/hiprofile/display"
	"github.com/hiprofile/hiprofile/kernel/internal/commands/catalog"
)

// fit is a cell's Fit. It is the one value that changes: run advances it.
type fit struct {
	*pml.Fit
	data *sample
}

func (f *fit) title() string { return cmp.Or(optionsOf(f.Options()).String(), "high-profile") }

func (f *fit) Equals(other any) bool { return f == other }

func (f *fit) model() display.Model {
	return display.Model{Name: f.title(), Distribution: f.Distribution(), Data: f.Data()}
}

func (f *fit) String() string {
	state := "not converged"
	if f.Converged() {
		state = "converged"
	}
	text := fmt.Sprintf("%s, %s, %s; %s", f.Method(), plural(f.Steps(), "step"), state, shape(f.Distribution()))
	if options := optionsOf(f.Options()).String(); options != "" {
		text += "; " + options
	}
	return "<Fit: " + text + ">"
}

func (f *fit) page(*catalog.Call) (display.Page, error) { return display.Fit(f.Fit), nil }

func (f *fit) logProb(c *catalog.Call) (likelihood.Result, error) {
	defer busy(c, "Computing the likelihood")()
	return f.LogProb(c.Context)
}

// fitMethods are those of a Profile.
func (s *session) fitMethods() []catalog.Entry {
	return []catalog.Entry{
		{
			Name: "fit", Summary: "Finds the high-profile distribution: the one that makes this profile most likely.",
			Details: "It is the paper's estimator, and can have infinite support and entropy; `estimate()` gives the recommended figures. " +
				"For a truncated table it describes the listed part. Stop loses nothing: `last_fit()` has the fit.",
			Example: `d.fit()
d.fit(max_support=26)  # the letters of the alphabet`,
			Run: catalog.Method(s.fit),
		},
		boundsMethod(),
	}
}

func (s *session) fitGroup() catalog.Group {
	return catalog.Group{
		Title:   "Fits",
		Summary: "`d.fit()` finds the distribution that makes the profile `d` most likely, and keeps the search alive for later cells.",
		Commands: slices.Concat(s.whatIfCommands(), []catalog.Entry{
			{
				Name: "last_fit", Summary: "The fit that was last made, run or loaded, even if it was stopped or never given a name.",
				Example: `dataset("beetles").fit(steps=20)
f = last_fit()`,
				Run: catalog.Func(s.lastFit),
			},
			{
				Name: "load_fit", Summary: "Restores a saved fit, which continues exactly where it was.",
				Example: `dataset("beetles").fit(steps=20).save("beetles.fit")
load_fit("beetles.fit").run(20)`,
				Run: catalog.Func(s.loadFit),
			},
			uniformLimitCommand(),
		}),
		Classes: []catalog.Class{
			{
				Name: "Fit", Type: reflect.TypeFor[*fit](),
				Summary:  "What `d.fit()` gives: a distribution with the live state of the search for it.",
				Receiver: "f", Example: `f = dataset("beetles").fit()`,
				Members: slices.Concat(shapeAttributes(), fitAttributes(), s.liveMethods(), predictionMethods()),
			},
			sweepClass(),
			boundsClass(),
		},
	}
}

func fitAttributes() []catalog.Entry {
	return []catalog.Entry{
		{
			Name: "distribution", Summary: "The Distribution as it stands, which later steps do not change.", NoJSON: true,
			Run: catalog.Attr(func(f *fit) *distribution { return &distribution{f.Distribution(), f.title(), f.Data()} }),
		},
		{
			Name: "missing_mass", Summary: "The expected probability of all the species not seen.",
			Run: catalog.Attr((*fit).MissingMass),
		},
		{
			Name: "logprob", Summary: "The natural logarithm of the probability of one pattern with the data's profile.",
			Run: catalog.SlowAttr(func(f *fit, c *catalog.Call) (float64, error) {
				result, err := f.logProb(c)
				return result.LogProb, err
			}),
		},
		{
			Name: "logprob_se", Summary: "Its standard error: 0 if it is exact, and None for an approximation with no error estimate.",
			Run: catalog.SlowAttr(func(f *fit, c *catalog.Call) (float64, error) {
				result, err := f.logProb(c)
				return result.StdErr, err
			}),
		},
		{
			Name: "method", Summary: "How it was obtained, such as the theorem that gives it.",
			Run: catalog.Attr(func(f *fit) string { return string(f.Method()) }),
		},
		{
			Name: "status", Summary: "A sentence on what is known: proved optimal, the best found, or why it has not converged.",
			Run: catalog.Attr((*fit).Status),
		},
		{Name: "proved", Summary: "Whether the distribution is known to be the optimum.", Run: catalog.Attr((*fit).Proved)},
		{Name: "converged", Summary: "Whether the convergence rule is met.", Run: catalog.Attr((*fit).Converged)},
		{Name: "steps", Summary: "The number of EM steps so far.", Run: catalog.Attr((*fit).Steps)},
		{
			Name: "trace", Summary: "The course of the search, as a Table with a plot.", NoJSON: true,
			Run: catalog.SlowAttr(func(f *fit, _ *catalog.Call) (*table, error) { return f.trace() }),
		},
		{Name: "data", Summary: "The Profile that was fitted.", Run: catalog.Attr(func(f *fit) *sample { return f.data })},
		{
			Name: "min_prob", Summary: "The floor on the probabilities, which `min_prob=\"auto\"` may have chosen, or None.",
			Run: catalog.Attr(func(f *fit) *float64 { return unless(f.MinProb(), 0) }),
		},
		{
			Name: "options", Summary: "A dict of the options that are not at their defaults.",
			Run: catalog.Attr(func(f *fit) *starlark.Dict {
				dict := new(starlark.Dict)
				for _, option := range optionsOf(f.Options()).changed() {
					put(dict, starlark.String(option.Name), option.Value)
				}
				return dict
			}),
		},
	}
}

func (s *session) liveMethods() []catalog.Entry {
	return []catalog.Entry{
		{
			Name: "run", Summary: "Continues the same chain, in place, and gives the fit.",
			Details: "25, 20 and 15 steps equal 60 steps bit for bit, whatever happens in between.",
			Example: `f.run(200)`,
			Run:     catalog.Method(s.run),
		},
		{
			Name: "refit", Summary: "What if? Makes a new fit with other options or data, starting warm from this one, which stays unchanged.",
			Example: `f.refit(max_support=300)
f.refit(f.data.with_prevalence(1, 60))`,
			Run: catalog.Method(s.refit),
		},
		{
			Name: "save", Summary: "Writes the whole state to a file, for `load_fit`.",
			Example: `f.save("beetles.fit")`,
			Run:     catalog.Method((*fit).save),
		},
	}
}

func predictionMethods() []catalog.Entry {
	return []catalog.Entry{
		{
			Name: "new_species", Summary: "The expected number of new species in m further observations.",
			Example: `f.new_species(f.data.n)  # as much again`,
			Run: catalog.Method(func(f *fit, _ *catalog.Call, a furtherArgs) (float64, error) {
				return f.NewSpecies(float64(a.M)), nil
			}),
		},
		{
			Name: "probability", Summary: "The expected probability of a species that was seen count times.",
			Example: `f.probability(1)  # less than the 1/237 of maximum likelihood`,
			Run: catalog.Method(func(f *fit, _ *catalog.Call, a struct {
				Count int64 `min:"0" help:"how often the species was seen"`
			}) (float64, error) {
				if n := f.Data().N(); a.Count > n {
					return 0, fmt.Errorf("count must be at most the sample's size, %d, got %d", n, a.Count)
				}
				return f.Probability(a.Count), nil
			}),
		},
		{
			Name: "check", Summary: "The observed against the expected profile, as a table and a plot with bands.",
			Example: `f.check()`,
			Run: catalog.Method(func(f *fit, _ *catalog.Call, a struct {
				Level fractionArg `default:"0.95" help:"the level of the bands"`
			}) (*table, error) {
				return f.check(float64(a.Level))
			}),
		},
	}
}

func (f *fit) trace() (*table, error) { return tableOf(display.Trace(f.Fit), nil) }

func (f *fit) check(level float64) (*table, error) {
	bins, err := f.Check(level)
	if err != nil {
		return nil, err
	}
	return tableOf(display.Check(bins, level), nil)
}
