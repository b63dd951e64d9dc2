package commands

import (
	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/core/ingest"
	"github.com/hiprofile/hiprofile/kernel/internal/commands/catalog"
	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

func (s *session) readGroup() catalog.Group {
	return catalog.Group{
		Title: "Reading files",
		Commands: []catalog.Entry{
			{
				Name:    "read",
				Summary: "Reads one sample from a file: counts, observations, a histogram, sequences or text.",
				Details: "It takes CSV and other delimited text, Excel workbooks, BIOM 1, mothur, AIRR, FASTA and FASTQ, compressed or not, " +
					"and folders that Spark wrote. The format and layout are worked out from the file, and the display says how it was read. " +
					"Where two readings are plausible, the error names the argument that settles it.",
				Example: `Table([{"species": "oak", "north": 31, "south": 12}, {"species": "ash", "north": 9, "south": 0}]).save("trees.csv")
read("trees.csv", sample="north")
read("trees.csv", samples="pooled")`,
				Run: catalog.Func(s.read),
			},
			{
				Name:    "read_table",
				Summary: "Reads all the samples of a file, in any form that `read` takes.",
				Details: "Which way round a table is comes from its format, its corner cell or its names. A sample of only zeros is kept, with a warning.",
				Example: `Table([{"species": "oak", "north": 31, "south": 12}, {"species": "ash", "north": 9, "south": 0}]).save("trees.csv")
read_table("trees.csv")`,
				Run: catalog.Func(s.readTable),
			},
		},
	}
}

// The parameters that read and read_table share, in groups since their order differs.
type (
	sourceArgs struct {
		Path catalog.Path `help:"the file, or a folder of part files"`
	}
	contentArgs struct {
		Kind string `default:"auto" oneof:"auto observations counts profile words" help:"what the file holds: one observation a row, a count for each species, multiplicities with their prevalences, or running text"`
	}
	layoutArgs struct {
		Samples nameArg `default:"auto" help:"where the samples are: \"columns\", \"rows\", or the column of a long table that names them; \"pooled\" makes one sample of them all"`
	}
	placeArgs struct {
		Sheet  nameArg  `default:"None" help:"the name of a workbook's sheet, or a label of a mothur .shared file"`
		Labels namesArg `default:"None" help:"the column that names the species, or several that do so together; by name, or by position from 1"`
		Counts namesArg `default:"None" help:"the column or columns that hold counts; by name, or by position from 1"`
	}
	spellingArgs struct {
		Encoding string `default:"None" help:"the text's encoding, such as \"windows-1250\", if the guess is wrong"`
		Decimal  string `default:"None" oneof:". ," help:"the decimal mark, which settles whether 1.234 is in thousands"`
	}
)

func (a placeArgs) options(content contentArgs, layout layoutArgs, spelling spellingArgs) ingest.Options {
	return ingest.Options{
		Kind: ingest.Kind(content.Kind), Samples: string(layout.Samples), Sheet: string(a.Sheet),
		Labels: a.Labels, Counts: a.Counts, Encoding: spelling.Encoding, Decimal: spelling.Decimal,
	}
}

func (s *session) read(c *catalog.Call, a struct {
	sourceArgs
	contentArgs
	Sample nameArg `default:"None" help:"the name of the sample to take from a table of several"`
	placeArgs
	layoutArgs
	spellingArgs
}) (*sample, error) {
	if a.Path == "" {
		return nil, errNoPath
	}
	opts := a.options(a.contentArgs, a.layoutArgs, a.spellingArgs)
	opts.Sample, opts.Progress = string(a.Sample), progress(c, "Reading "+string(a.Path))
	one, account, err := ingest.Read(c.Context, ingest.Path(expandHome(a.Path)), opts)
	if err != nil {
		return nil, err
	}
	return &sample{Sample: one, account: s.acknowledge(c, a.Path, account)}, nil
}

func (s *session) readTable(c *catalog.Call, a struct {
	sourceArgs
	layoutArgs
	placeArgs
	contentArgs
	spellingArgs
}) (*samples, error) {
	if a.Path == "" {
		return nil, errNoPath
	}
	opts := a.options(a.contentArgs, a.layoutArgs, a.spellingArgs)
	opts.Progress = progress(c, "Reading "+string(a.Path))
	all, account, err := ingest.ReadTable(c.Context, ingest.Path(expandHome(a.Path)), opts)
	if err != nil {
		return nil, err
	}
	return newSamples(all, s.acknowledge(c, a.Path, account))
}

// acknowledge records a file for provenance and prints its warnings, which would
// otherwise go unseen unless the value is displayed. It returns the account with
// the path as the cell gave it, so that no home folder gets into a shared notebook.
func (s *session) acknowledge(c *catalog.Call, path catalog.Path, account ingest.Account) *ingest.Account {
	account.Source = string(path)
	s.recordFile(account.Source, account.SHA256)
	warn(c, account)
	return &account
}

func warn(c *catalog.Call, account ingest.Account) {
	for _, warning := range account.Warnings {
		c.Out.Write(repl.Stderr, "Warning: "+account.Source+": "+warning+"\n")
	}
}

// nameArg is a name in a file. Years and plots are named by numbers, which users
// type without quotes.
type nameArg string

func (*nameArg) Kind() string { return "a name" }

func (name *nameArg) Unpack(v starlark.Value) error {
	switch v := v.(type) {
	case starlark.String:
		*name = nameArg(v)
	case starlark.Int:
		*name = nameArg(v.String())
	default:
		return catalog.ErrKind
	}
	return nil
}

// namesArg is one name or several.
type namesArg []string

func (*namesArg) Kind() string { return "a name or a list of names" }

func (names *namesArg) Unpack(v starlark.Value) error {
	if !isList(v) {
		v = starlark.Tuple{v}
	}
	return catalog.Each(v, func(item starlark.Value) error {
		var name nameArg
		err := name.Unpack(item)
		*names = append(*names, string(name))
		return err
	})
}
