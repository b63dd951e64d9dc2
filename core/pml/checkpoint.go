package pml

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

const (
	formatName    = "hiprofile-fit"
	formatVersion = 1
	maxSavedBytes = 256 << 20
)

// envelope is the part of a saved fit that every version shares.
type envelope struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	// SHA256 is of Fit without the white space between its tokens.
	SHA256 string          `json:"sha256"`
	Fit    json.RawMessage `json:"fit"`
}

func checksum(fit json.RawMessage) string {
	var compact bytes.Buffer
	_ = json.Compact(&compact, fit) // What is not JSON gets a sum that matches nothing.
	return fmt.Sprintf("%x", sha256.Sum256(compact.Bytes()))
}

// Save writes the whole state of f as JSON, in the format of docs/fit-format.md.
func (f *Fit) Save(w io.Writer) error {
	fit, err := json.Marshal(f.saved())
	if err != nil {
		return err
	}
	return json.NewEncoder(w).Encode(envelope{formatName, formatVersion, checksum(fit), fit})
}

// Load reads a fit that Save wrote, in this or an earlier release. Its further
// steps are those that the saved fit would have taken.
func Load(r io.Reader) (*Fit, error) {
	text, err := io.ReadAll(io.LimitReader(r, maxSavedBytes+1))
	if err != nil {
		return nil, err
	}
	// An editor may have added a byte-order mark.
	text = bytes.TrimPrefix(text, []byte("\ufeff"))
	var e envelope
	err = json.Unmarshal(text, &e)
	switch named := bytes.Contains(text[:min(len(text), 200)], []byte(formatName)); {
	case len(text) == 0:
		return nil, errors.New("the file is empty, and so not a saved fit")
	case len(text) > maxSavedBytes:
		return nil, errors.New("the file is not a saved fit: it is past the limit of 256 MiB")
	case err != nil && named:
		return nil, fmt.Errorf("the saved fit is truncated or damaged: %w", err)
	case e.Format != formatName:
		return nil, errors.New("the file is not a saved fit")
	case e.Version > formatVersion:
		return nil, fmt.Errorf("the fit was saved by a newer hiprofile, in format version %d; this one reads up to version %d", e.Version, formatVersion)
	case e.Version < 1 || err != nil || e.SHA256 != checksum(e.Fit):
		return nil, errors.New("the saved fit has been altered or damaged: its checksum or version does not match")
	}
	var (
		saved savedFit
		f     *Fit
	)
	if err = json.Unmarshal(e.Fit, &saved); err == nil {
		f, err = saved.restore()
	}
	if err != nil {
		return nil, fmt.Errorf("the saved fit is not valid: %w", err)
	}
	return f, nil
}
