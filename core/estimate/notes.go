package estimate

import (
	"fmt"
	"math"
	"strconv"

	"github.com/hiprofile/hiprofile/core/profile"
)

// Why a truncated profile leaves a quantity undefined.
const (
	reasonNoDistinct = "The total number of species is undefined, because the table does not say how many it leaves out."
	reasonNoSize     = "Coverage, missing mass and sample sizes are undefined, because the table does not say how many observations it leaves out."
	reasonNoCounts   = "Entropy, Simpson's index, Hill numbers above order 0 and the distribution are undefined, because they depend on the counts of the species that the table leaves out."
	reasonTooSmall   = "So small a sample could miss species that the table leaves out, and their counts are unknown."
)

func (e *Estimates) notes() []string {
	notes := e.truncationNotes()
	if e.Trusting != nil {
		notes = append(notes, e.distrustNote())
	}
	notes = append(notes, e.sizeNotes()...)
	notes = append(notes, e.rarityNotes()...)
	if e.posterior.Misfits() {
		notes = append(notes, "No model of independent draws fits this profile as well as chance allows, as happens when counts are filtered, capped or clustered. The intervals are widened for that, but may still be too narrow.")
	}
	if r := e.Richness; !e.noRepeats() && r.High > 10*r.Low {
		notes = append(notes, "The sample says little about richness, because many species could be too rare to leave a trace. Rely on its lower limit, or compare diversity at equal coverage. Chao1 and ACE estimate lower bounds, so they can be far smaller.")
	}
	return append(notes, e.Unseen.Note, e.horizonNote())
}

func (e *Estimates) truncationNotes() []string {
	if !e.Data.Truncated() {
		return nil
	}
	omitted, what := e.Data.Omitted(), "its commonest species"
	if omitted.Distinct != profile.Unknown {
		what = fmt.Sprintf("its %s commonest species", count(omitted.Distinct))
	}
	if omitted.N != profile.Unknown {
		what += fmt.Sprintf(", with %s observations", count(omitted.N))
	}
	notes := []string{fmt.Sprintf("The table leaves out %s. The estimates describe the whole sample, taking every omitted count to be above %s.",
		what, count(highestMultiplicity(e.Data)))}
	if omitted.N != profile.Unknown && omitted.N/max(omitted.Distinct, 1) <= highestMultiplicity(e.Data) {
		notes = append(notes, "The omitted observations are too few for that, so check their number. If the omitted species are not the commonest, these estimates do not hold.")
	}
	if e.Observed == profile.Unknown {
		notes = append(notes, reasonNoDistinct)
	}
	if e.N == profile.Unknown {
		notes = append(notes, reasonNoSize)
	}
	return append(notes, reasonNoCounts)
}

func (e *Estimates) distrustNote() string {
	note := fmt.Sprintf("The number of singletons was not trusted: the sample has %s, and its other species imply %s, which the estimates use instead.",
		count(e.Data.Prevalence(1)), count(e.sample.Prevalence(1)))
	move := func(name string, from, to Interval) string {
		return fmt.Sprintf("%s from %s to %s", name, figure(from.Value), figure(to.Value))
	}
	moves := move("the unseen species", e.Trusting.Unseen, e.Unseen)
	if e.Richness.Defined() {
		moves = move("the richness", e.Trusting.Richness, e.Richness)
	}
	if e.Entropy.Defined() {
		moves += ", " + move("the entropy", e.Trusting.Entropy, e.Entropy) + " " + e.EntropyUnit()
	}
	if e.MissingMass.Defined() {
		moves += ", and " + move("the missing mass", e.Trusting.MissingMass, e.MissingMass)
	}
	return note + " That moves " + moves + "."
}

// telling is the sample size from which the species that it missed can be called
// rare: it misses a fifth of the source less than one time in twenty.
const telling = 14

// sizeNotes are about a sample with very few species, or very few or many observations.
func (e *Estimates) sizeNotes() []string {
	const small = 30
	switch repeated := e.Data.Distinct() - e.Data.Prevalence(1); {
	case e.Trusting != nil && repeated < small:
		return []string{fmt.Sprintf("The singletons are inferred from only %d species, so the estimates rest largely on the prior.", repeated)}
	case e.N == 1:
		return []string{"One observation says nothing about its source, except that it has a species."}
	case e.Observed == 1 && e.N < telling:
		return []string{fmt.Sprintf("Only one species was seen, but %d observations could well miss others that are common.", e.N)}
	case e.Observed == 1:
		return []string{"Only one species was seen, so the sample cannot show how abundances vary. Any others are rare."}
	case e.Observed == 2:
		return []string{"Only two species were seen, too few to show how abundances vary: what is said of unseen species rests on the prior."}
	case e.N != profile.Unknown && e.N < small:
		return []string{fmt.Sprintf("With only %d observations, the estimates rest on the prior as much as on the sample.", e.N)}
	case e.N > math.MaxInt32:
		return []string{fmt.Sprintf("With %s observations, chance matters little: small flaws in the data or the model can outweigh the intervals.", count(e.N))}
	}
	return nil
}

// rarityNotes are about the species seen once or twice, which speak for the unseen.
func (e *Estimates) rarityNotes() []string {
	d := e.Data
	singletons, repeated := d.Prevalence(1), d.Distinct()-d.Prevalence(1)
	var notes []string
	switch {
	case e.noRepeats():
		return []string{"Every species was seen just once. Such a sample gives lower limits only: the values shown come from the prior, and the source may be endless."}
	case singletons == 0 && e.Trusting == nil:
		notes = append(notes, `There are no singletons. If rare types were filtered out, as denoising and minimum counts do, then "nothing unseen" means nothing: estimate again with the singletons distrusted.`)
	case singletons >= 9*repeated && !d.Truncated() && e.Trusting == nil:
		notes = append(notes, fmt.Sprintf("Almost every species was seen just once. What is said of the unseen ones rests on the %s seen more often, and assumes that the singletons are not errors.", count(repeated)))
	}
	if gap, ok := firstGap(d); ok && gap == 2 {
		notes = append(notes, "There are no doubletons, so estimators that divide by their number, such as Chao1, are unreliable here. These estimates do not divide by it.")
	} else if ok {
		notes = append(notes, fmt.Sprintf("The multiplicities have gaps: no species was seen exactly %d times, though some were seen more often. The model takes gaps as chance, so check that counts were not rounded or scaled.", gap))
	}
	if e.Unseen.Value < 0.5 && e.posterior.N() >= telling {
		notes = append(notes, "The sample looks saturated: probably no species is unseen, unless it is much rarer than all that were seen.")
	}
	return notes
}

// firstGap returns the least multiplicity that is absent between two that are
// present. Gaps among high multiplicities are the rule, and do not count.
func firstGap(d profile.Profile) (int64, bool) {
	const highest = 5
	classes := d.Classes()
	for i, c := range classes[:len(classes)-1] {
		if gap := c.Multiplicity + 1; gap <= highest && classes[i+1].Multiplicity > gap {
			return gap, true
		}
	}
	return 0, false
}

func (e *Estimates) richnessAssumption() string {
	if e.noRepeats() {
		return "With no species seen twice, there is no upper limit on richness or entropy."
	}
	return fmt.Sprintf("No sample limits richness from above. The upper limit shown assumes that the abundances of unseen species continue the pattern of the seen ones, and that practically none needs over %s times this sample to be seen once.",
		figure(significant(1/(e.posterior.Floor()*e.posterior.N()), 1)))
}

// horizon returns the multiple of its size up to which a sample of n supports
// prediction whatever the source: about log n (Orlitsky, Suresh and Wu, 2016).
func (e *Estimates) horizon() float64 { return max(2, math.Log(e.posterior.N())) }

func (e *Estimates) horizonNote() string {
	return fmt.Sprintf("The sample supports extrapolation to about %.0f times its size (n log n). Beyond that, predictions rest on the model's assumptions.", e.horizon())
}

// extrapolationNote returns the caution for a multiple of the sample's size.
func (e *Estimates) extrapolationNote(effort float64) string {
	if effort <= math.Round(e.horizon()) {
		return ""
	}
	return fmt.Sprintf("This extrapolates beyond the %.0f times its size (n log n) that the sample can support, so it rests on the model's assumptions more than on the data.", e.horizon())
}

func highestMultiplicity(d profile.Profile) int64 { return d.Classes()[d.Len()-1].Multiplicity }

// count returns n with its thousands set apart.
func count(n int64) string {
	if n < 1000 {
		return strconv.FormatInt(n, 10)
	}
	return fmt.Sprintf("%s,%03d", count(n/1000), n%1000)
}

// figure returns x to three digits, or to at most five if it has more before the point.
func figure(x float64) string {
	if x >= 100 && x < 1e15 {
		return count(int64(math.Round(significant(x, 5))))
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}

func significant(x float64, digits int) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(x))) + 1 - digits)
	return math.Round(x/unit) * unit
}
