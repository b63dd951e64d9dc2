package pml

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hiprofile/hiprofile/core/dist"
)

func saved(f *Fit) string {
	var text strings.Builder
	must(0, f.Save(&text))
	return text.String()
}

func chainAfter(t *testing.T, steps int64) *Fit {
	f := must(Start(t.Context(), must(must(dist.Zipf(2000, 1)).Sample(t.Context(), 5000, 1)), Options{Seed: 7}))
	must(0, f.Run(t.Context(), steps, nil))
	return f
}

func TestStepsCanBeSplitReadAndSaved(t *testing.T) {
	want, f := saved(chainAfter(t, 60)), chainAfter(t, 0)
	for _, steps := range []int64{1, 24, 20, 15} {
		f.Trace()
		f.NewSpecies(10)
		f = must(Load(strings.NewReader(saved(f))))
		must(0, f.Run(t.Context(), steps, func() { f.MissingMass() }))
	}
	if saved(f) != want || f.Steps() != 60 {
		t.Error("1 + 24 + 20 + 15 steps differ from 60")
	}
	if f.Distribution().Distance(chainAfter(t, 30).Distribution()) == 0 {
		t.Error("further steps change nothing")
	}
}

// countdown is a context that is cancelled once it has been asked often enough.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestAStopAtAnyMomentLosesNothing(t *testing.T) {
	want, f, stops := saved(chainAfter(t, 10)), chainAfter(t, 0), 0
	for patience := 1; f.Steps() < 10; patience += 1 + patience/2 {
		if err := f.Run(&countdown{t.Context(), patience}, 10-f.Steps(), nil); errors.Is(err, context.Canceled) {
			stops++
		}
	}
	if saved(f) != want || stops < 5 {
		t.Errorf("after %d stops the state differs from that of an undisturbed fit", stops)
	}
}

func TestTraceRisesAndStaysShort(t *testing.T) {
	f := must(Start(t.Context(), parse("1^3 2^4 3^2 4^2 9^1 15^2"), Options{Chain: true}))
	if f.Converged() || !strings.HasPrefix(f.Status(), "Not converged") {
		t.Errorf("before any step: %s", f.Status())
	}
	must(0, f.Run(t.Context(), 10_001, nil))
	trace := f.Trace()
	if first, last := trace[0], trace[len(trace)-1]; len(trace) > 60 || last.Step != 10_001 || last.LogProb <= first.LogProb || last.Change > 0.01 {
		t.Errorf("%d points, from %+v to %+v", len(trace), first, last)
	}
}

func TestStoredFitsOpenWhole(t *testing.T) {
	paths := must(filepath.Glob("testdata/version*.fit"))
	if len(paths) == 0 {
		t.Fatal("no stored fits")
	}
	for _, path := range paths {
		text := string(must(os.ReadFile(path)))
		f := must(Load(strings.NewReader(text)))
		if strings.TrimSpace(saved(f)) != strings.TrimSpace(text) {
			t.Errorf("%s loses something on the way through", path)
		}
		if err := f.Run(t.Context(), 100, nil); err != nil || !f.Converged() {
			t.Errorf("%s: %v. %s", path, err, f.Status())
		}
	}
}

// forged returns a saved fit with an edit made and the checksum brought into line.
func forged(text string, edit func(*savedFit)) string {
	var (
		e envelope
		s savedFit
	)
	must(0, errors.Join(json.Unmarshal([]byte(text), &e), json.Unmarshal(e.Fit, &s)))
	edit(&s)
	e.Fit = must(json.Marshal(s))
	e.SHA256 = checksum(e.Fit)
	return string(must(json.Marshal(e)))
}

func TestDamagedFitsAreRefused(t *testing.T) {
	text := saved(chainAfter(t, 3))
	for _, c := range []struct{ want, text string }{
		{"empty", ""},
		{"not a saved fit", "species,count\n"},
		{"not a saved fit", `{"cells": []}`},
		{"truncated", text[:len(text)/2]},
		{"altered", strings.Replace(text, `"steps":3`, `"steps":4`, 1)},
		{"newer", strings.Replace(text, `"version":1`, `"version":2`, 1)},
		{"table", forged(text, func(s *savedFit) { s.Chain.Table[0][0][0]++ })},
		{"levels", forged(text, func(s *savedFit) { s.Levels[0].Rate *= 2 })},
		{"statistics", forged(text, func(s *savedFit) { s.Chain.Draws = nil })},
		{"method", forged(text, func(s *savedFit) { s.Chain = nil })},
	} {
		if _, err := Load(strings.NewReader(c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

func TestReformattedFitStillOpens(t *testing.T) {
	text := saved(chainAfter(t, 3))
	pretty := "\ufeff" + strings.ReplaceAll(string(must(json.MarshalIndent(json.RawMessage(text), "", "  "))), "\n", "\r\n")
	if f, err := Load(strings.NewReader(pretty)); err != nil || saved(f) != text {
		t.Errorf("error %v, or a different fit", err)
	}
}
