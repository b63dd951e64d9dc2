package ingest_test

import (
	"path/filepath"
	"testing"

	"github.com/hiprofile/hiprofile/core/ingest"
)

// TestToolOutput reads what the real programs wrote; testdata/tools/README.md says how.
func TestToolOutput(t *testing.T) {
	// The reads are AAAC five times, ACGG twice, AGGC and CCTC, so their 4-mers are too.
	const reads, matrix = "5 2 1 1", "site1: 100000 1; site2: 3 2"
	for file, c := range map[string]fileCase{
		"reads.fastq":        {want: reads},
		"vsearch.fasta":      {want: reads},
		"jellyfish.histo":    {want: reads},
		"jellyfish_dump.fa":  {want: reads},
		"jellyfish_dump.txt": {want: reads},
		"kmc.txt":            {opts: options{Kind: ingest.Profile}, want: reads},
		"r_table.txt":        {want: matrix},
		"r_csv2.csv":         {want: matrix},
		"r_long.csv":         {want: matrix},
		"r_vector.csv":       {want: reads},
		"r_write.txt":        {opts: options{Kind: ingest.Counts}, want: "5 2 1 1 1 1 1"},
		"biom.biom":          {want: matrix},
		"biom.tsv":           {want: matrix},
		"openpyxl.xlsx":      {want: matrix, warns: "never computed"},
	} {
		t.Run(file, func(t *testing.T) { c.check(t, ingest.Path(filepath.Join("testdata/tools", file))) })
	}
}

func TestReadCountersExtrasAreNotSpecies(t *testing.T) {
	runCases(t, []fileCase{
		{
			name: "htseq-count", file: "t.txt", want: "12 3 1", says: says("__no_feature"),
			text: "geneA\t12\ngeneB\t0\ngeneC\t3\ngeneD\t1\n__no_feature\t500\n__ambiguous\t40\n__not_aligned\t7\n",
		},
		{
			name: "Bracken", file: "t.tsv", want: "15 4", says: says("new_est_reads"),
			text: "name\ttaxonomy_id\ttaxonomy_lvl\tkraken_assigned_reads\tadded_reads\tnew_est_reads\tfraction_total_reads\n" +
				"Alvora minor\t562\tS\t10\t5\t15\t0.78947\nDulmia gracilis\t1280\tS\t3\t1\t4\t0.21053\n",
		},
	})
}
