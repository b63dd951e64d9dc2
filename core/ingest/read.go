package ingest

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/csv"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/hiprofile/hiprofile/core/profile"
)

// read reads a comma-separated file of one or two columns.
func read(_ context.Context, src Source, _ Options) ([]Sample, Account, error) {
	var data []byte
	var err error
	if src.stream != nil {
		data, err = io.ReadAll(src.stream)
	} else {
		data, err = os.ReadFile(src.name)
	}
	if err != nil {
		return nil, Account{}, err
	}
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil {
		return nil, Account{}, err
	}
	account := Account{Source: src.name, SHA256: fmt.Sprintf("%x", sha256.Sum256(data)), Format: "comma-separated text", Kind: Observations}
	counts := make(map[string]int64)
	for i, row := range rows {
		if len(row) == 1 {
			counts[row[0]]++
			continue
		}
		account.Kind = Counts
		count, err := strconv.ParseInt(row[1], 10, 64)
		if len(row) > 2 || err != nil && i > 0 {
			return nil, Account{}, fmt.Errorf("row %d is not a label and a count", i+1)
		}
		if err == nil {
			counts[row[0]] += count
		}
	}
	name, _, _ := strings.Cut(filepath.Base(src.name), ".")
	sample := Sample{Name: name}
	if len(rows) > 0 && rows[0][0] == "multiplicity" {
		account.Kind = Profile
		var terms []string
		for multiplicity, prevalence := range counts {
			terms = append(terms, fmt.Sprint(multiplicity, "^", prevalence))
		}
		sample.Profile, err = profile.Parse(strings.Join(terms, " "))
	} else {
		sample.Counts = maps.All(counts)
		sample.Profile, err = profile.FromCounts(slices.Collect(maps.Values(counts)))
	}
	return []Sample{sample}, account, err
}
