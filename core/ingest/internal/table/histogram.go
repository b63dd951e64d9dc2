package table

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hiprofile/hiprofile/core/ingest/internal/number"
	"github.com/hiprofile/hiprofile/core/ingest/internal/reading"
	"github.com/hiprofile/hiprofile/core/ingest/internal/tally"
	"github.com/hiprofile/hiprofile/core/ingest/internal/vocab"
	"github.com/hiprofile/hiprofile/core/profile"
)

var (
	// ntCard writes its estimates of the numbers of k-mers, F1, and of distinct
	// ones, F0, above the histogram. Older versions write the bins as f1, f2.
	ntCardMoment = regexp.MustCompile(`^F[01]$`)
	prefixedBin  = regexp.MustCompile(`^f\d+$`)
	openBin      = regexp.MustCompile(`(?i)^(?:(?:>=?|≥|over|more than) ?\d+|\d+ ?(?:\+|or more|and over)|more)$`)
)

func (t *table) isNtCard() bool {
	return len(t.columns) == 2 && len(t.body) > 2 && t.body[0].at(0) == "F1" && t.body[1].at(0) == "F0"
}

// numberColumns returns the free columns of numbers, without row numbers if two
// others remain.
func (t *table) numberColumns(p *plan) []*column {
	numeric := filter(t.free(p), func(c *column) bool {
		return c.isNumeric() || c.all(prefixedBin.MatchString) || c.index == 0 && t.isNtCard()
	})
	if others := without(numeric, withRole(numeric, vocab.Identifier)); len(others) > 1 && t.header.line > 0 {
		return others
	}
	return numeric
}

// detectHistogram sets the kind if the table is a histogram. Two columns of numbers
// alone may as well be identifiers and counts, so it asks unless something tells.
func (t *table) detectHistogram(p *plan) error {
	named := len(t.columns) == 2 && len(withRole(t.columns, vocab.Multiplicity)) == 1 && len(withRole(t.columns, vocab.Prevalence)) == 1
	if p.kind == "" && (named || t.Histogram || t.isNtCard()) {
		p.kind = reading.Profile
	}
	numeric := t.numberColumns(p)
	texts := filter(t.free(p), func(c *column) bool { return c.isText() && c.role != vocab.Remark })
	if p.kind == reading.Profile || p.kind == reading.Observations || p.labels != nil || p.counts != nil || len(numeric) < 2 {
		return nil
	}
	multiplicities, prevalences := withRole(numeric, vocab.Multiplicity), withRole(numeric, vocab.Prevalence)
	first, second := numeric[0], numeric[1]
	keyed := len(without(texts, withRole(texts, vocab.Sample, vocab.Site, vocab.Grouping), filter(texts, func(c *column) bool { return !c.varies() }))) == 0
	counting := func(c *column) bool { return c.role == vocab.Count || c.role == vocab.Amount }
	binning := counting(first) || first.isLetter() || first.role == vocab.Unknown
	pair := len(numeric) == 2 && len(filter(texts, (*column).varies)) == 0 && p.orientation == undecided && p.sample == nil
	switch {
	case p.kind == "" && keyed && (len(multiplicities) > 0 && (len(prevalences) > 0 || first == multiplicities[0]) ||
		len(prevalences) > 0 && (binning || t.named("m") != nil)),
		p.kind == "" && pair && counting(first) && counting(second) && first.isUnique():
		p.kind = reading.Profile
	case !pair || !first.isUnique() || first.fractions+second.fractions > 0:
	case t.header.line == 0 && (p.kind == reading.Counts || t.smallest(first) > maxFirstBin):
		p.labels, p.counts = numeric[:1], numeric[1:]
	case p.kind == "" && (t.header.line == 0 || first.ascends() && t.smallest(first) <= 2 && t.mayBeBins(first)):
		return fmt.Errorf(`two columns of numbers have two readings: say kind="profile" if %s holds multiplicities and %s their prevalences, `+
			`or kind="counts" if they are species and their counts`, phrase(first), phrase(second))
	}
	return nil
}

// maxFirstBin is above the least multiplicity of any histogram.
const maxFirstBin = 100

// mayBeBins reports whether the name of a column leaves open that it holds multiplicities.
func (t *table) mayBeBins(c *column) bool {
	role := vocab.RoleOf(c.name)
	return c.name != "" && !role.NamesSpecies() && !role.NamesSamples() && role != vocab.Time &&
		(role != vocab.Identifier || strings.EqualFold(c.name, "index"))
}

func (t *table) planHistogram(p *plan) error {
	if p.orientation == samplesInRows {
		return errors.New(`samples="rows" does not apply to a profile, whose rows are multiplicities`)
	}
	if t.isNtCard() {
		t.result.Format = "ntCard histogram"
	}
	if keys := filter(t.free(p), func(c *column) bool { return c.role.NamesSamples() && hasValues(c) }); len(keys) > 0 && len(t.columns) > 2 {
		t.suggest(p, &p.sample, keys[0])
	}
	t.suggest(p, &p.counts, withRole(t.columns, vocab.Prevalence)...)
	t.suggest(p, &p.labels, withRole(t.columns, vocab.Multiplicity)...)
	t.suggest(p, &p.labels, t.named("m"))
	numeric := t.numberColumns(p)
	if p.labels == nil && len(numeric) > 0 {
		p.labels, numeric = numeric[:1], numeric[1:]
	}
	if p.counts == nil {
		// Running sums and percentages often stand beside the prevalences.
		p.counts = filter(numeric, func(c *column) bool { return len(numeric) == 1 || !c.role.Describes() && c.role != vocab.Total })
		if named := withRole(p.counts, vocab.Count, vocab.Amount, vocab.Species); len(named) > 0 {
			p.counts = named
		}
	}
	switch {
	case len(p.labels) != 1 || len(p.counts) == 0:
		return fmt.Errorf("a profile needs multiplicities and prevalences: name their columns with labels= and counts= among %s", phrase(t.columns...))
	case len(p.counts) > 1 && (p.sample != nil || t.header.line == 0 && p.orientation == undecided && t.request.Counts == nil):
		return fmt.Errorf(`any of %s may hold the prevalences: name one with counts=, or say samples="columns" if each is a sample`, phrase(p.counts...))
	case p.sample == nil && t.request.Labels == nil && t.repetition(p.labels) > 0:
		return fmt.Errorf("the multiplicities in %s repeat: if that is so, and they are to be summed, confirm it with labels=%s",
			phrase(p.labels...), reading.Quote(p.labels[0].title()))
	}
	return nil
}

// bins is the histogram of one sample.
type bins struct {
	classes []profile.Class
	unseen  int64 // the prevalence given for multiplicity 0
	open    int64 // that of a bin such as ">20"
	sum     int64
}

func (t *table) readHistogram(ctx context.Context, p *plan) error {
	var names tally.Axis
	samples := make(map[int]*bins)
	rows := sieve{table: t}
	var totals incidents
	err := t.Each(ctx, 1, func(_, line int, cells [][]byte) error {
		if ok, err := rows.passes(line, cells); !ok {
			return err
		}
		label := nameAt(cells, p.labels)
		for _, c := range p.counts {
			name := nameAt(cells, p.sample)
			if len(p.counts) > 1 {
				name = c.title()
			}
			i, isNew := names.Index(name)
			if isNew {
				samples[i] = new(bins)
			}
			prevalence, class := t.style.Parse(cellAt(cells, c))
			switch {
			case class != number.Count && class != number.Blank:
				return badCell(line, "", c, cellAt(cells, c), class)
			case (label == "" || vocab.RoleOf(label) == vocab.Total) && prevalence == samples[i].sum:
				if c == p.counts[0] {
					totals.add(line)
				}
			case ntCardMoment.MatchString(label) || class == number.Blank && (classOf(label) == number.Blank || isFootnote(label)):
			default:
				if class := samples[i].add(t.style, label, prevalence); class != number.Count {
					return badCell(line, "", p.labels[0], []byte(label), class)
				}
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	rows.report()
	totals.report(t.result.Notef, "Dropped the total in %s.")
	if t.isNtCard() {
		t.result.Notef("Skipped the estimates F0 and F1.")
	}
	for i, name := range names.Names {
		sample, err := samples[i].finish(name, t.result)
		if err != nil {
			return err
		}
		t.result.Samples = append(t.result.Samples, sample)
	}
	return nil
}

// add adds a bin, and returns the class of its label if that is not a multiplicity.
func (b *bins) add(style number.Style, label string, prevalence int64) number.Class {
	if prefixedBin.MatchString(label) {
		label = label[1:]
	}
	multiplicity, class := style.Parse([]byte(label))
	switch {
	case class == number.Text && openBin.MatchString(label):
		b.open = tally.Sum(b.open, prevalence)
	case class != number.Count:
		return class
	case multiplicity == 0:
		b.unseen = tally.Sum(b.unseen, prevalence)
	default:
		b.classes = append(b.classes, profile.Class{Multiplicity: multiplicity, Prevalence: prevalence})
	}
	b.sum = tally.Sum(b.sum, prevalence)
	return number.Count
}

func (b *bins) finish(name string, result *reading.Result) (sample reading.Sample, err error) {
	sample.Name = name
	warn := func(format string, args ...any) {
		if name != "" {
			format, args = "Sample %s: "+format, append([]any{reading.Quote(name)}, args...)
		}
		result.Warnf(format, args...)
	}
	if b.unseen > 0 {
		warn("Dropped the row for multiplicity 0, with prevalence %d: what was not seen is not an observation.", b.unseen)
	}
	if !slices.ContainsFunc(b.classes, func(c profile.Class) bool { return c.Prevalence > 0 }) {
		return sample, nil
	}
	if sample.Profile, err = profile.New(b.classes...); err != nil {
		return sample, err
	}
	slices.SortFunc(b.classes, func(x, y profile.Class) int { return cmp.Compare(x.Multiplicity, y.Multiplicity) })
	if step := binWidth(b.classes); step > 1 {
		warn("The multiplicities go up in steps of %d. If the rows are bins of that width, the results mean nothing.", step)
	}
	if b.open > 0 {
		warn("The last bin is pooled, so its %d species were recorded as left out.", b.open)
		sample.Profile, err = sample.Profile.WithOmitted(profile.Omitted{Distinct: b.open, N: profile.Unknown})
	} else if last := b.classes[len(b.classes)-1]; looksPooled(b.classes) {
		warn("The last bin (multiplicity %d, prevalence %d) looks pooled: it may hold all that were seen at least that often, and then n is too small.",
			last.Multiplicity, last.Prevalence)
	}
	return sample, err
}

// binWidth returns the step between the multiplicities if it is even, or else 0.
func binWidth(classes []profile.Class) int64 {
	if len(classes) < 5 {
		return 0
	}
	step := classes[1].Multiplicity - classes[0].Multiplicity
	for i := 2; i < len(classes); i++ {
		if classes[i].Multiplicity-classes[i-1].Multiplicity != step {
			return 0
		}
	}
	return step
}

// looksPooled reports whether the last of the ascending classes stands far above
// those before it, or at a multiplicity where counting programs stop by default.
func looksPooled(classes []profile.Class) bool {
	const kmcLimit, jellyfishLimit, before = 255, 10001, 3
	if len(classes) <= before {
		return false
	}
	last := classes[len(classes)-1]
	if last.Prevalence > 0 && (last.Multiplicity == kmcLimit || last.Multiplicity == jellyfishLimit) {
		return true
	}
	previous := float64(classes[len(classes)-2].Prevalence)
	var mean float64
	for _, c := range classes[len(classes)-1-before : len(classes)-1] {
		mean += float64(c.Prevalence) / before
	}
	return float64(last.Prevalence) > min(2*mean+3, 3*previous+8)
}
