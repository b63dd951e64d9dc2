package display

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hiprofile/hiprofile/core/estimate"
	"github.com/hiprofile/hiprofile/core/profile"
	"github.com/hiprofile/hiprofile/display/internal/format"
)

// Estimate returns the report on one sample: the species observed, unseen and
// in all, the other estimates with their intervals, the curve and the notes.
func Estimate(ctx context.Context, e *estimate.Estimates) (Page, error) {
	table, err := estimateTable(e)
	if err != nil {
		return Page{}, err
	}
	curve, err := Rarefaction{Samples: []Named[*estimate.Estimates]{{Value: e}}}.Page(ctx)
	if err != nil {
		return Page{}, err
	}
	page := Page{Title: estimateTitle(e), Summary: estimateSummary(e), Tables: []Table{table}, Figure: curve.Figure, pasted: true}
	page.note(e.Notes...)
	return page, nil
}

func estimateTitle(e *estimate.Estimates) string {
	switch {
	case e.N != profile.Unknown && e.Observed != profile.Unknown:
		return "Estimates from " + observations(e.N) + " of " + species(e.Observed)
	case e.Observed != profile.Unknown:
		return "Estimates from a sample of " + species(e.Observed)
	case e.N != profile.Unknown:
		return "Estimates from " + observations(e.N)
	default:
		return "Estimates from a truncated table"
	}
}

func estimateSummary(e *estimate.Estimates) string {
	unseen, limits := speciesCount.write(e.Unseen)
	text := fmt.Sprintf("The sample missed an estimated %s species (%s: %s)", unseen, intervalName(e.Options.Level), limits)
	if e.Richness.Defined() {
		total, _ := speciesCount.write(e.Richness)
		text += ", which makes " + total + " in all"
	}
	if e.Coverage.Defined() {
		coverage, _ := percentage.write(e.Coverage)
		text += ". The species that it found make up " + coverage + " of the population"
	}
	return text + "."
}

func estimateTable(e *estimate.Estimates) (Table, error) {
	again, err1 := e.NewSpeciesByEffort(1)
	tenfold, err2 := e.NewSpeciesByEffort(10)
	hill1, err3 := e.Hill(1)
	hill2, err4 := e.Hill(2)
	if err := errors.Join(err1, err2, err3, err4); err != nil {
		return Table{}, err
	}
	table := Table{Columns: []string{"Quantity", "Estimate", intervalName(e.Options.Level), "Low", "High", "Meaning"}, folded: []int{3, 4}}
	if e.Observed != profile.Unknown {
		table.Rows = append(table.Rows, []Cell{Text("Species observed"), Int(e.Observed), Text(""), {}, {}, Text("")})
	}
	for _, row := range []struct {
		name     string
		interval estimate.Interval
		measure  measure
		meaning  string
	}{
		{"Species unseen", e.Unseen, speciesCount, "present, but missed"},
		{"Species in all", e.Richness, speciesCount, "richness: observed and unseen"},
		{"New in as much again", again, speciesCount, "species that the same effort would add"},
		{"New in ten times as much", tenfold, speciesCount, "species that ten times the effort would add"},
		{"Coverage", e.Coverage, percentage, "share of the population in observed species"},
		{"Missing mass", e.MissingMass, percentage, "chance that the next observation is new"},
		{"Entropy", e.Entropy, index, "Shannon's, in " + e.EntropyUnit()},
		{"Simpson's index", e.Simpson, index, "1 − Σp², the chance that two draws differ"},
		{"Hill number, q = 1", hill1, speciesCount, "effective number of common species"},
		{"Hill number, q = 2", hill2, speciesCount, "effective number of dominant species"},
	} {
		// The notes say why the others are undefined.
		if i := row.interval; i.Defined() {
			value, limits := row.measure.write(i)
			table.Rows = append(table.Rows, []Cell{
				Text(row.name), Float(i.Value).shownAs(value), Text(limits), Float(i.Low), Float(i.High), Text(row.meaning),
			})
		}
	}
	return table, nil
}

// Results returns a table of the estimates of several samples, a row each.
func Results(samples []Named[estimate.Row]) Page {
	table := Table{Columns: []string{"Sample", "Observations", "Species observed"}}
	page := Page{Title: "Estimates for " + format.Plural(int64(len(samples)), "sample")}
	unit := ""
	if first := slices.IndexFunc(samples, func(s Named[estimate.Row]) bool { return s.Value.Estimates != nil }); first >= 0 {
		e := samples[first].Value.Estimates
		page.Summary, unit = "In brackets are "+intervalName(e.Options.Level)+"s.", " in "+e.EntropyUnit()
	}
	for _, name := range []string{"Species in all", "Coverage", "Entropy" + unit} {
		table.addIntervalColumns(name)
	}
	remarks := len(table.Columns)
	table.Columns = append(table.Columns, "Remark", "Notes")
	table.folded = append(table.folded, remarks+1)

	var marked bool
	for _, s := range samples {
		row, notes := make([]Cell, remarks), ""
		if e := s.Value.Estimates; e != nil {
			row = slices.Concat([]Cell{{}, sizeCell(e.N), sizeCell(e.Observed)}, speciesCount.cells(e.Richness),
				percentage.cells(e.Coverage), index.cells(e.Entropy))
			notes = strings.Join(e.Notes, " ")
		} else if s.Value.Err != nil {
			notes = s.Value.Err.Error()
		}
		row[0], marked = Text(s.Name), marked || s.Value.Mark != ""
		table.Rows = append(table.Rows, append(row, Text(s.Value.Mark), Text(notes)))
	}
	if !marked {
		table.folded = append(table.folded, remarks)
	}
	page.Tables = []Table{table}
	page.note("No sample limits the number of species from above: those upper limits rest on an assumption. " +
		"Each sample's own estimates state it, with any other cautions, and so does the table when saved.")
	return page
}

// Classical returns a table of the established estimators for the sample d,
// each with its unit and definition, or the reason why it has no value.
func Classical(d profile.Profile) Page {
	table := Table{Columns: []string{"Estimator", "Value", "Unit", "Definition"}}
	page := Page{
		Title:   "Classical estimators for " + sizeOf(d),
		Summary: "S is the number of species seen, n that of observations, and f1 and f2 count the species seen once and twice.",
	}
	if d.Truncated() {
		page.note(truncation(d) + " These estimators take the listed part for the whole sample.")
	}
	for _, s := range estimate.Classical(d) {
		table.Rows = append(table.Rows, []Cell{
			Text(s.Name), Float(s.Value).shownAs(format.Digits(s.Value, 5)), Text(s.Unit), Text(s.Definition),
		})
		if !s.Defined() {
			page.note(s.Name + " is undefined: " + s.Reason)
		}
	}
	page.Tables = []Table{table}
	return page
}
