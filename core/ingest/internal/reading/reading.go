// Package reading holds what the readers of all formats share: the request, the
// result, and the wording of lists in messages.
package reading

import (
	"errors"
	"fmt"
	"iter"

	"github.com/hiprofile/hiprofile/core/profile"
)

// Kind is what the values in a file stand for. It is empty until decided.
type Kind string

// The kinds, spelt as in package ingest.
const (
	Observations Kind = "observations"
	Counts       Kind = "counts"
	Profile      Kind = "profile"
	Words        Kind = "words"
)

// The values of Request.Samples that do not name a column.
const (
	InColumns = "columns"
	InRows    = "rows"
	Pooled    = "pooled"
)

// ErrNoData is returned for a file with nothing to count.
var ErrNoData = errors.New("the file is empty: it has no data")

// Request is what the user said about a file. Empty fields are to be worked out.
type Request struct {
	Kind                            Kind
	Sample, Samples, Sheet, Decimal string
	Labels, Counts                  []string
	// Single is set if the user expects one sample.
	Single bool
}

// Sample is ingest.Sample, with an empty name if the file gives none.
type Sample struct {
	Name    string
	Profile profile.Profile
	Counts  iter.Seq2[string, int64]
}

// Result is the samples of a file and the account of how they were read.
type Result struct {
	Format          string
	Kind            Kind
	Samples         []Sample
	Notes, Warnings []string
	// Pool is set if the samples are to be pooled.
	Pool bool
}

// Notef records a decision.
func (r *Result) Notef(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

// Warnf records something that the user should check.
func (r *Result) Warnf(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// RefuseColumns returns an error if the request speaks of columns, which the
// named format does not have, or asks for a kind other than those that it holds.
func (r Request) RefuseColumns(format string, kinds ...Kind) error {
	suits := r.Kind == ""
	for _, kind := range kinds {
		suits = suits || r.Kind == kind
	}
	switch {
	case !suits:
		return fmt.Errorf("kind=%q does not apply to %s", r.Kind, format)
	case r.Sheet != "":
		return fmt.Errorf("sheet= does not apply to %s", format)
	case len(r.Labels) > 0:
		return fmt.Errorf("labels= does not apply to %s", format)
	case len(r.Counts) > 0:
		return fmt.Errorf("counts= does not apply to %s", format)
	case r.Samples != "" && r.Samples != Pooled:
		return fmt.Errorf("samples=%q does not apply to %s", r.Samples, format)
	}
	return nil
}

// Guard calls f, and turns a panic into an error. Files are endlessly various, and
// on a worker's goroutine a panic would end the user's whole program.
func Guard(f func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error while reading: %v", cause)
		}
	}()
	return f()
}
