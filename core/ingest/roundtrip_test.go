package ingest_test

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/hiprofile/hiprofile/core/ingest"
)

// TestMain seeds the property tests; -rapid.seed and -rapid.checks try others.
func TestMain(m *testing.M) {
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "50")); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// survey is the counts of some species in some samples.
type survey struct {
	species, samples []string
	counts           [][]int64 // by species
}

func drawSurvey(t *rapid.T) survey {
	// The z keeps names out of the vocabulary.
	name := rapid.StringMatching(`[A-Z]z[a-zéö]{1,5}q( [a-z]{2,4}q|, [A-Z]q|; [a-z]q| "[a-z]q"|'q)?`)
	s := survey{
		species: rapid.SliceOfNDistinct(name, 2, 12, rapid.ID).Draw(t, "species"),
		samples: rapid.SliceOfNDistinct(name, 2, 4, rapid.ID).Draw(t, "samples"),
	}
	count := rapid.OneOf(rapid.Int64Range(0, 3), rapid.Int64Range(0, 999), rapid.Int64Range(3000, 5_000_000))
	for range s.species {
		s.counts = append(s.counts, rapid.SliceOfN(count, len(s.samples), len(s.samples)).Draw(t, "counts"))
	}
	s.counts[0][0] = 2 // a plain small number, by which to tell marks of thousands
	return s
}

func (s survey) bySample() map[string]map[string]int64 {
	all := make(map[string]map[string]int64)
	for j, sample := range s.samples {
		all[sample] = make(map[string]int64)
		for i, species := range s.species {
			if s.counts[i][j] > 0 {
				all[sample][species] = s.counts[i][j]
			}
		}
	}
	return all
}

// dialect is one of the ways in which people save a table.
type dialect struct {
	Separator, LineEnd, Encoding, Compression, Numbers, Zero string
	QuoteAll, Padded, Title, Comment, BlankRow, Upper        bool
	EmptyColumn, RowNumbers, Totals                          bool
}

func drawDialect(t *rapid.T) dialect {
	one := func(label string, choices ...string) string { return rapid.SampledFrom(choices).Draw(t, label) }
	flag := func(label string) bool { return rapid.Bool().Draw(t, label) }
	d := dialect{
		Separator: one("separator", ",", ";", "\t", " "), LineEnd: one("line end", "\n", "\r\n", "\r"),
		Encoding: one("encoding", "utf-8", "bom", "utf-16", "1252"), Compression: one("compression", "", "", "gzip", "zstd"),
		Numbers: one("numbers", "plain", "real", "exponent", "grouped"), Zero: one("zero", "0", "", "NA"),
		QuoteAll: flag("quote all"), Padded: flag("padded"), Title: flag("title"), Comment: flag("comment"), BlankRow: flag("blank row"),
		Upper: flag("upper"), EmptyColumn: flag("empty column"), RowNumbers: flag("row numbers"), Totals: flag("totals"),
	}
	if d.Separator == " " {
		d.EmptyColumn, d.Zero = false, "NA"
	}
	return d
}

func (d dialect) number(n int64) string {
	point, comma := ".", ","
	if d.Separator == ";" {
		point, comma = comma, point
	}
	digits := strconv.FormatInt(n, 10)
	switch {
	case n == 0:
		return d.Zero
	case d.Numbers == "real":
		return digits + point + "0"
	case d.Numbers == "exponent":
		return strings.Replace(strconv.FormatFloat(float64(n), 'e', -1, 64), ".", point, 1)
	case d.Numbers == "grouped":
		for at := len(digits) - 3; at > 0; at -= 3 {
			digits = digits[:at] + comma + digits[at:]
		}
	}
	return digits
}

func (d dialect) heading(name string) string {
	if d.Upper {
		return strings.ToUpper(name)
	}
	return name
}

// wide lays out counts by row, with totals if the dialect has them.
func (d dialect) wide(corner string, rowNames, columnNames []string, count func(row, column int) int64) [][]string {
	rows := [][]string{append([]string{d.heading(corner)}, columnNames...)}
	sums := make([]int64, len(columnNames)+1)
	for i, name := range rowNames {
		row, sum := []string{name}, int64(0)
		for j := range columnNames {
			row, sum, sums[j] = append(row, d.number(count(i, j))), sum+count(i, j), sums[j]+count(i, j)
		}
		if sums[len(columnNames)] += sum; d.Totals {
			row = append(row, d.number(sum))
		}
		rows = append(rows, row)
	}
	if d.Totals {
		last := []string{"Total"}
		for _, sum := range sums {
			last = append(last, d.number(sum))
		}
		rows[0] = append(rows[0], d.heading("Total"))
		rows = append(rows, last)
	}
	return rows
}

func (d dialect) write(t *rapid.T, rows [][]string) string {
	var lines []string
	if d.Comment {
		lines = append(lines, "# exported on 1 June, 2021")
	}
	if d.Title {
		lines = append(lines, "Survey of the marsh", "")
	}
	for i, row := range rows {
		if d.RowNumbers {
			row = slices.Insert(slices.Clone(row), 0, map[bool]string{true: d.heading("id"), false: strconv.Itoa(i)}[i == 0])
		}
		var cells []string
		for _, cell := range row {
			if d.QuoteAll || strings.ContainsAny(cell, `"`+d.Separator) {
				cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
			if d.Padded {
				cell = " " + cell + " "
			}
			cells = append(cells, cell)
		}
		if d.EmptyColumn {
			cells = slices.Insert(cells, 1, "")
		}
		if lines = append(lines, strings.Join(cells, d.Separator)); d.BlankRow && i == 1 {
			lines = append(lines, "")
		}
	}
	text := strings.Join(lines, d.LineEnd)
	var err error
	switch d.Encoding {
	case "bom":
		text = "\ufeff" + text
	case "utf-16":
		text, err = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	case "1252":
		text, err = charmap.Windows1252.NewEncoder().String(text)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Log("\n" + strings.Join(lines, "\n"))
	switch d.Compression {
	case "gzip":
		return gzipped(text)
	case "zstd":
		return zstded(text)
	}
	return text
}

func TestRandomTablesReadBack(t *testing.T) {
	layouts := map[string]func(*survey, dialect) [][]string{
		"samples in columns": func(s *survey, d dialect) [][]string {
			return d.wide("Species", s.species, s.samples, func(i, j int) int64 { return s.counts[i][j] })
		},
		"samples in rows": func(s *survey, d dialect) [][]string {
			return d.wide("Site", s.samples, s.species, func(j, i int) int64 { return s.counts[i][j] })
		},
		"long": func(s *survey, d dialect) [][]string {
			rows := [][]string{{d.heading("Plot"), d.heading("Taxon"), d.heading("Count")}}
			for i, species := range s.species {
				for j, sample := range s.samples {
					rows = append(rows, []string{sample, species, d.number(s.counts[i][j])})
				}
			}
			return rows
		},
		"observations": func(s *survey, d dialect) [][]string {
			rows := [][]string{{d.heading("Date"), d.heading("Species"), d.heading("Site")}}
			for i, species := range s.species {
				for j, sample := range s.samples {
					s.counts[i][j] = 1 + s.counts[i][j]%3
					rows = append(rows, slices.Repeat([][]string{{fmt.Sprint("2021-06-1", j), species, sample}}, int(s.counts[i][j]))...)
				}
			}
			return rows
		},
	}
	for name, layOut := range layouts {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			s, d := drawSurvey(t), drawDialect(t)
			file := d.write(t, layOut(&s, d))
			samples, account, err := ingest.ReadTable(t.Context(), ingest.Stream("survey.txt", strings.NewReader(file)), options{})
			if err != nil {
				t.Fatal(err)
			}
			got := make(map[string]map[string]int64)
			for _, sample := range samples {
				got[sample.Name] = maps.Collect(sample.Counts)
			}
			if want := s.bySample(); !maps.EqualFunc(got, want, maps.Equal) {
				t.Fatalf("got %v, want %v\n%s %v", got, want, account, account.Warnings)
			}
		}))
	}
}
