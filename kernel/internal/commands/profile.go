package commands

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"reflect"
	"slices"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/core/dist"
	"github.com/hiprofile/hiprofile/core/ingest"
	"github.com/hiprofile/hiprofile/core/profile"
	"github.com/hiprofile/hiprofile/display"
	"github.com/hiprofile/hiprofile/kernel/internal/commands/catalog"
)

// sample is a cell's Profile: a profile with what is known of its origin.
type sample struct {
	ingest.Sample
	// account is set if the sample was read from a file.
	account *ingest.Account
	// source is set if it is a built-in data set.
	source *dataset
}

func newSample(p profile.Profile, err error) (*sample, error) {
	if err != nil {
		return nil, err
	}
	return &sample{Sample: ingest.Sample{Profile: p}}, nil
}

func (d *sample) String() string        { return d.Profile.String() }
func (d *sample) Equals(other any) bool { return d.Profile.Equal(other.(*sample).Profile) }

func (d *sample) page(*catalog.Call) (display.Page, error) {
	page := display.Profile(d.Profile)
	if d.Name != "" {
		page.Title += ": " + d.Name
	}
	if d.source != nil {
		page.Notes = append(page.Notes, d.source.about+" "+d.source.citation)
	}
	page.Notes = append(page.Notes, readingNotes(d.account)...)
	return page, nil
}

// readingNotes say how a file was read. The account may be nil.
func readingNotes(account *ingest.Account) []string {
	if account == nil {
		return nil
	}
	return display.Reading(*account)
}

func (s *session) profileGroup() catalog.Group {
	return catalog.Group{
		Title: "Profiles",
		Commands: []catalog.Entry{
			{
				Name:    "Profile",
				Summary: "Makes a profile: how many species were seen once, twice and so on.",
				Details: "Give one of `prevalences`, `counts` and `sequence`. A published table often leaves out its commonest species: " +
					"state what is known of them, and `estimate()` describes the whole sample.",
				Example: `Profile("1^2 2^2 5^1")
Profile({1: 2, 2: 2, 5: 1})
Profile(counts={"a": 5, "b": 2, "r": 2, "c": 1, "d": 1})
Profile(sequence="abracadabra")`,
				Run: catalog.Func(makeProfile),
			},
			{
				Name:    "pattern",
				Summary: "Replaces each symbol of a sequence by its rank of first appearance.",
				Example: `pattern("abracadabra")`,
				Run:     catalog.Func(makePattern),
			},
		},
		Classes: []catalog.Class{{
			Name: "Profile", Type: reflect.TypeFor[*sample](),
			Summary:  "A sample, reduced to how many species (or words, reads, or symbols of any kind) were seen how often. `str(d)` is its notation.",
			Receiver: "d", Example: `d = Profile(sequence="abracadabra")`,
			Arithmetic: "d.add(other) joins two samples by label",
			Members:    slices.Concat(profileAttributes(), s.fitMethods(), estimateMethods(), profileMethods()),
		}},
	}
}

func profileAttributes() []catalog.Entry {
	return []catalog.Entry{
		{
			Name: "name", Summary: "The name of the sample or data set, or None.",
			Run: catalog.Attr(func(d *sample) *string { return unless(d.Name, "") }),
		},
		{
			Name: "n", Summary: "The number of observations listed.",
			Run: catalog.Attr(func(d *sample) int64 { return d.Profile.N() }),
		},
		{
			Name: "distinct", Summary: "The number of distinct species listed.",
			Run: catalog.Attr(func(d *sample) int64 { return d.Profile.Distinct() }),
		},
		{
			Name: "prevalences", Summary: "A new dict from each multiplicity to the number of species seen that often; changing it leaves the profile as it is.",
			Run: catalog.Attr((*sample).prevalences),
		},
		{
			Name: "omitted_distinct", Summary: "How many of the commonest species the table leaves out, or None if that is unknown.",
			Run: catalog.Attr(func(d *sample) *int64 { return unless(d.Profile.Omitted().Distinct, profile.Unknown) }),
		},
		{
			Name: "omitted_n", Summary: "How many observations those species had, or None if that is unknown.",
			Run: catalog.Attr(func(d *sample) *int64 { return unless(d.Profile.Omitted().N, profile.Unknown) }),
		},
		{
			Name: "counts", Summary: "A dict from the label of each species to its count, commonest first, or None if the labels are not known.",
			Run: catalog.Attr((*sample).labelledCounts), NoJSON: true,
		},
	}
}

func profileMethods() []catalog.Entry {
	return []catalog.Entry{
		{
			Name: "empirical", Summary: "The maximum-likelihood distribution, which gives each species its share of the sample.",
			Example: `d.empirical().levels`,
			Run: catalog.Method(func(d *sample, _ *catalog.Call, _ catalog.NoArgs) (*distribution, error) {
				return &distribution{dist.Empirical(d.Profile), "empirical", d.Profile}, d.checkNotEmpty()
			}),
		},
		{
			Name: "add", Summary: "The profile of this sample and another together, such as a second field season.",
			Details: "Symbols are matched by label, so both must have labels: from a dict of counts, a sequence or a file.",
			Example: `d.add(Profile(counts={"a": 3, "z": 1}))`,
			Run:     catalog.Method((*sample).add),
		},
		{
			Name: "subsample", Summary: "The profile of some of the observations, drawn without replacement.",
			Example: `d.subsample(6, seed=1)`,
			Run: catalog.Method(func(d *sample, c *catalog.Call, a drawArgs) (*sample, error) {
				defer busy(c, "Drawing the subsample")()
				return newSample(d.Profile.Subsample(c.Context, a.N, a.Seed))
			}),
		},
		{
			Name: "with_prevalence", Summary: "The profile with one prevalence replaced, such as the number of singletons.",
			Example: `d.with_prevalence(1, 10)  # ten singletons`,
			Run: catalog.Method(func(d *sample, _ *catalog.Call, a struct {
				Multiplicity int64 `min:"1" help:"how often the species were seen"`
				Prevalence   int64 `min:"0" help:"how many such species there are to be"`
			}) (*sample, error) {
				return newSample(d.Profile.WithPrevalence(a.Multiplicity, a.Prevalence))
			}),
		},
		{
			Name: "rarefy", Summary: "The expected number of distinct species in m of the observations.",
			Example: `d.rarefy(5)`,
			Run: catalog.Method(func(d *sample, _ *catalog.Call, a struct {
				M int64 `min:"0" help:"how many observations to keep, up to n"`
			}) (float64, error) {
				return d.Profile.Rarefy(a.M)
			}),
		},
		{
			Name: "save", Summary: "Writes the listed multiplicities and prevalences as CSV, which `read` takes back.",
			Example: `d.save("profile.csv")`,
			Run:     catalog.Method((*sample).save),
		},
		{
			Name: "canonical_pattern", Summary: "The pattern in which each symbol's appearances are together, the commonest first.",
			Example: `d.canonical_pattern()`,
			Run: catalog.Method(func(d *sample, _ *catalog.Call, _ catalog.NoArgs) ([]int, error) {
				return d.Profile.CanonicalPattern()
			}),
		},
		{
			Name: "pattern_count", Summary: "The number of patterns that have this profile.",
			Example: `d.pattern_count()`,
			Run: catalog.Method(func(d *sample, _ *catalog.Call, _ catalog.NoArgs) (*big.Int, error) {
				return d.Profile.PatternCount()
			}),
		},
	}
}

// checkNotEmpty refuses a sample of only zeros, which a table may hold.
func (d *sample) checkNotEmpty() error {
	if d.Profile.N() == 0 {
		return fmt.Errorf("sample %q is empty: it has no observations", d.Name)
	}
	return nil
}

func (d *sample) prevalences() *starlark.Dict {
	dict := starlark.NewDict(d.Profile.Len())
	for _, class := range d.Profile.Classes() {
		put(dict, starlark.MakeInt64(class.Multiplicity), starlark.MakeInt64(class.Prevalence))
	}
	return dict
}

func (d *sample) save(_ *catalog.Call, a pathArgs) (none, error) {
	t := display.Table{Columns: []string{"multiplicity", "prevalence"}}
	for _, class := range d.Profile.Classes() {
		t.Rows = append(t.Rows, []display.Cell{display.Int(class.Multiplicity), display.Int(class.Prevalence)})
	}
	return nil, a.writeCSV(t)
}

func (d *sample) labelledCounts() *starlark.Dict {
	if d.Counts == nil {
		return nil
	}
	counts := map[string]int64{}
	for label, count := range d.Counts {
		counts[label] += count // 7 and "7" are two symbols with one label.
	}
	dict := starlark.NewDict(len(counts))
	for _, label := range slices.SortedFunc(maps.Keys(counts), func(a, b string) int {
		return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b))
	}) {
		put(dict, starlark.String(label), starlark.MakeInt64(counts[label]))
	}
	return dict
}

func (d *sample) add(_ *catalog.Call, a struct {
	Other *sample `help:"the further observations"`
}) (*sample, error) {
	return pool("", d, a.Other)
}

// pool returns the sample that has the observations of all the given ones.
func pool(name string, samples ...*sample) (*sample, error) {
	parts := make([]ingest.Sample, len(samples))
	for i, d := range samples {
		switch {
		case d.Profile.Truncated():
			return nil, errors.New("a table that leaves out its commonest species cannot be joined to another")
		case d.Counts == nil && d.Profile.N() > 0:
			return nil, errors.New("a profile without labels does not tell which species it shares with another; " +
				`make each with Profile(counts={"label": count}), or read it from a file that names them`)
		}
		parts[i] = d.Sample
	}
	pooled, err := ingest.Pool(name, parts...)
	return &sample{Sample: pooled}, err
}
