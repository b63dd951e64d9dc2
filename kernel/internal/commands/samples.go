package commands

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/core/ingest"
	"github.com/hiprofile/hiprofile/core/profile"
	"github.com/hiprofile/hiprofile/display"
	"github.com/hiprofile/hiprofile/kernel/internal/cell/spell"
	"github.com/hiprofile/hiprofile/kernel/internal/commands/catalog"
)

// samples is a cell's Samples: profiles by name, in order.
type samples struct {
	names  []string
	byName map[string]*sample
	// account is set if the samples were read from a file.
	account *ingest.Account
}

// newSamples returns the given samples under their names. The account may be nil.
func newSamples(list []ingest.Sample, account *ingest.Account) (*samples, error) {
	s := &samples{byName: make(map[string]*sample, len(list)), account: account}
	for _, d := range list {
		if s.byName[d.Name] != nil {
			return nil, fmt.Errorf("two samples are named %q", d.Name)
		}
		s.names = append(s.names, d.Name)
		s.byName[d.Name] = &sample{Sample: d, account: account}
	}
	if len(list) == 0 {
		return nil, errors.New("there must be at least one sample")
	}
	return s, nil
}

func (s *samples) Keys() []string { return s.names }

func (s *samples) Lookup(name string) (any, bool) {
	d, found := s.byName[name]
	return d, found
}

func (s *samples) String() string {
	return fmt.Sprintf("<Samples: %s>", plural(len(s.names), "sample"))
}

func (s *samples) Equals(other any) bool {
	t := other.(*samples)
	return maps.EqualFunc(s.byName, t.byName, func(a, b *sample) bool { return a.Equals(b) })
}

func (s *samples) profiles() []display.Named[profile.Profile] {
	named := make([]display.Named[profile.Profile], len(s.names))
	for i, name := range s.names {
		named[i] = display.Named[profile.Profile]{Name: name, Value: s.byName[name].Profile}
	}
	return named
}

func (s *samples) page(*catalog.Call) (display.Page, error) {
	page := display.Samples(s.profiles())
	page.Notes = append(page.Notes, readingNotes(s.account)...)
	return page, nil
}

func samplesGroup() catalog.Group {
	return catalog.Group{
		Title: "Several samples",
		Commands: []catalog.Entry{{
			Name:    "Samples",
			Summary: "Puts profiles together under their names, to estimate and compare them at once.",
			Example: `Samples({"moths": dataset("moths"), "beetles": dataset("beetles")})`,
			Run:     catalog.Func(makeSamples),
		}},
		Classes: []catalog.Class{{
			Name: "Samples", Type: reflect.TypeFor[*samples](),
			Summary:  "Profiles by name, from `read_table` or `Samples`. Like a dict, it has `sites[name]`, `len`, `in` and `for`.",
			Receiver: "sites",
			Example: `sites = Samples({
    "north": Profile(counts={"oak": 31, "ash": 9, "elm": 4, "yew": 2, "box": 1, "fir": 1}),
    "south": Profile(counts={"oak": 12, "ash": 7, "fig": 2, "bay": 2, "elm": 1}),
})`,
			Members: slices.Concat(samplesMethods(), catalog.MappingMembers("sites", "names", "profiles")),
		}},
	}
}

func samplesMethods() []catalog.Entry {
	return []catalog.Entry{
		{
			Name: "estimate", Summary: "The estimates of every sample in one table, computed on all cores.",
			Details: "An empty or degenerate sample is marked, and does not stop the others.",
			Example: `sites.estimate()`,
			Run:     catalog.Method((*samples).estimate),
		},
		{
			Name: "pool", Summary: "The profile of the samples together, with species matched by label.",
			Example: `sites.pool()`,
			Run:     catalog.Method((*samples).pool),
		},
		{
			Name: "select", Summary: "Some of the samples, in the order given.",
			Example: `sites.select(["south"])`,
			Run:     catalog.Method((*samples).choose),
		},
	}
}

func makeSamples(_ *catalog.Call, a struct {
	Profiles starlark.IterableMapping `help:"a Profile for each name"`
}) (*samples, error) {
	var list []ingest.Sample
	for key, value := range starlark.Entries(a.Profiles) {
		d, ok := catalog.Unwrap(value).(*sample)
		if !ok {
			return nil, fmt.Errorf("%s must be a Profile, got %s", catalog.Describe(key), catalog.Describe(value))
		}
		renamed := d.Sample
		renamed.Name = label(key)
		list = append(list, renamed)
	}
	return newSamples(list, nil)
}

func (s *samples) choose(_ *catalog.Call, a struct {
	Names []string `help:"the names of the samples to keep"`
}) (*samples, error) {
	var list []ingest.Sample
	for _, name := range a.Names {
		d := s.byName[name]
		if d == nil {
			return nil, fmt.Errorf("there is no sample %q%s", name, spell.Hint(name, s.names))
		}
		list = append(list, d.Sample)
	}
	return newSamples(list, s.account)
}

func (s *samples) pool(c *catalog.Call, _ catalog.NoArgs) (*sample, error) {
	defer busy(c, "Pooling the samples")()
	return pool("pooled", s.list()...)
}

func (s *samples) list() []*sample {
	list := make([]*sample, len(s.names))
	for i, name := range s.names {
		list[i] = s.byName[name]
	}
	return list
}
