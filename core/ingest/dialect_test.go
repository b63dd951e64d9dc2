package ingest_test

import (
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
)

func TestSeparators(t *testing.T) {
	runCases(t, []fileCase{
		{name: "no header", text: "robin,3\nwren,1\njay,1\n", want: "3 1 1"},
		{name: "no header, and a word like one", text: "gene,12\nof,3\nthe,1\n", want: "3 1", warns: "taken for the header"},
		{name: "one row", text: "robin,3\n", want: "3"},
		{name: "lineage in a comma file", text: "otu,count\nk__A;p__B,3\nk__A;p__C,2\n", want: "3 2"},
		{name: "lineage without a header", text: "k__A;p__B,3\nk__A;p__C,2\n", want: "3 2"},
		{name: "commas in a tab file", text: "Parus major L., 1758\t3\nPica pica (L., 1758)\t2\n", want: "3 2"},
		{name: "quoted commas and line breaks", text: "species,n\n\"a, b\",3\n\"c\nd\",2\n\"e \"\"f\"\"\",1\n", want: "3 2 1"},
		{name: "stray quotes", file: "t.tsv", text: "word\tcount\n\"the\t5\nof\t3\nend\"\t2\n\"\t1\n", want: "5 3 2 1"},
		{name: "stray quotes with commas", text: "word,count\n\"the,5\nof,3\nend\",2\n", want: "5 3 2"},
		{name: "unquoted comma", text: "species,n\nrobin,3\nowl, barn,2\n", says: says("row 3", "quotes")},
		{name: "sep line", text: "sep=;\nspecies;n\na,b;3\nc;1\n", want: "3 1"},
		{name: "markdown", file: "t.md", text: "| species | n |\n|---|--:|\n| robin | 3 |\n| wren | 1 |\n", want: "3 1"},
		{name: "spaces", file: "t.txt", text: "species count\nbarn owl 3\nwren 2\nCarabus sp. 1 5\n", want: "5 3 2"},
		{name: "spaces, names of two words", file: "t.txt", text: "species count\nbarn owl 3\ngrey heron 2\n", want: "3 2"},
		{name: "spaces, no header", file: "t.txt", text: "Parus major 3\nParus minor 2\nPica major 1\n", want: "3 2 1"},
		{name: "spaces, wide", file: "t.txt", text: "species A B\nParus major 3 0\nwren 2 7\n", want: "A: 3 2; B: 7"},
		{name: "spaces, long", file: "t.txt", text: "site species count\nA Parus major 3\nA wren 2\nB Parus major 4\n", want: "A: 3 2; B: 4"},
		{name: "spaces, thousands", file: "t.txt", text: "species count\nrobin 1,234\nwren 2,345\njay 5\n", want: "2345 1234 5"},
		{name: "spaces, commented header", file: "t.txt", text: "# species A B\nrobin 3 1\nwren 2 7\n", want: "A: 3 2; B: 7 1"},
		{name: "aligned", file: "t.txt", text: "Species     Site A   Site B\nbarn owl         3        1\nwren             2        7\n", want: "Site A: 3 2; Site B: 7 1"},
		{name: "colons", file: "t.txt", text: "robin: 3\nwren: 1\njay: 7\n", want: "7 3 1"},
		{name: "count first", file: "t.txt", text: "3 barn owl\n2 wren\n7 jay\n", want: "7 3 2"},
		{name: "old Mac line ends", text: "species,n\rrobin,3\rwren,1\r", want: "3 1"},
		{name: "short rows", text: "species,A,B\nrobin,3,1\nwren,2\n", want: "A: 3 2; B: 1", warns: "row 3"},
	})
}

func TestPreamble(t *testing.T) {
	runCases(t, []fileCase{
		{name: "title", text: "Birds of 2021\n\nspecies,count\nrobin,3\nwren,1\n", want: "3 1", says: says("Birds of 2021")},
		{name: "title with commas", text: "Birds, spring, 2021\nspecies;count\nrobin;3\nwren;1\n", want: "3 1"},
		{name: "padded title", text: "Birds,,\n,,\nspecies,A,B\nrobin,3,1\nwren,1,0\n", want: "A: 3 1; B: 1"},
		{name: "title without header", text: "Birds of the marsh\nrobin,3\nwren,1\n", want: "3 1"},
		{name: "details", text: "Site:,North\nYear:,2021\nObservers,2\n\nSpecies,Count\nrobin,3\nwren,1\n", want: "3 1", warns: "Observers"},
		{name: "details without colons", text: "Site,North\nYear,2021\n\nSpecies,Count\nrobin,3\nwren,1\n", want: "3 1"},
		{name: "details above a wide table", text: "Project,Marsh\nPlots,2\nspecies,A,B,C,D\nrobin,3,1,1,9\nwren,1,0,2,2\n", want: "A: 3 1; B: 1; C: 2 1; D: 9 2"},
		{name: "comments", text: "# by me, today\nspecies,n\nrobin,3\n# wren,9\njay,1\n#end\n", want: "3 1", says: says("row 4")},
		{name: "hashtags", text: "#go,3\n#rust,2\n", want: "3 2"},
		{name: "commented header", text: "# species,A,B\nrobin,3,1\nwren,1,0\n", want: "A: 3 1; B: 1"},
		{name: "empty rows and columns", text: ",,,,\n,species,,A,B\n,robin,,3,1\n,,,,\n,wren,,1,0\n", want: "A: 3 1; B: 1"},
		{name: "units", text: "species,A,B\n,(ind.),(ind.)\nrobin,3,1\nwren,1,0\n", want: "A: 3 1; B: 1"},
		{name: "groups above", text: ",Wood,,Field\nspecies,A,B,C\nrobin,3,1,1\nwren,1,0,5\n", want: "A: 3 1; B: 1; C: 5 1"},
		{name: "samples above", text: ",North,South\nspecies,count,count\nrobin,3,1\nwren,1,0\n", want: "North count: 3 1; South count: 1"},
		{name: "rows about the samples", text: "species,A,B\nhabitat,wood,field\nYear,2020,2021\nLatitude (N),51.2,52.9\nrobin,3,1\nwren,1,0\n", want: "A: 3 1; B: 1", says: says("Year", "Latitude")},
		{name: "footnote", text: "site,Parus major,Pica pica\nA,3,1\nB,1,2\n\nSource: our survey,,\n", want: "A: 3 1; B: 2 1"},
		{name: "header repeated", text: "species,n\nrobin,3\nspecies,n\nwren,1\n", want: "3 1", says: says("header repeated")},
		{name: "two tables", text: "species,A\nrobin,3\nwren,1\n\nspecies,B\nrobin,2\n", says: says("row 5", `"B"`)},
		{name: "header alone", text: "species,A,B\n", says: says("no rows")},
		{name: "nothing but NA", text: "NA,NA\nNA,NA\n", opts: options{Samples: "rows"}, says: says("empty")},
		{name: "nothing", text: "\n \n", says: says("empty")},
	})
}

func TestNumbers(t *testing.T) {
	runCases(t, []fileCase{
		{name: "reals", text: "species,n\na,3.0\nb,1e+05\nc,1.200000E+01\nd,+2\n", want: "100000 12 3 2"},
		{name: "decimal commas", text: "Art;Anzahl\na;3,0\nb;1.234,00\nc;2.000\n", want: "2000 1234 3"},
		{name: "thousands commas", text: "species,n\na,\"1,234\"\nb,\"1,234,567\"\nc,5\n", want: "1234567 1234 5"},
		{name: "thousands points", text: "Art;Anzahl\na;1.234\nb;5\n", want: "1234 5", says: says("1.234 were read as 1234")},
		{name: "other thousands", text: "espèce;effectif\na;1 234\nb;2\u202f000\nc;3'000\n", want: "3000 2000 1234"},
		{name: "three decimals", text: "species,n\na,3.000\nb,12.000\n", want: "12 3"},
		{name: "unclear comma", text: "Art;Anzahl\na;1,234\nb;5\n", says: says("1,234", "row 2", "decimal=")},
		{name: "unclear point", text: "species\tn\na\t1.000\nb\t5\n", says: says("1.000", "decimal=")},
		{name: "decimal given", text: "Art;Anzahl\na;1,234\nb;5\n", opts: options{Decimal: "."}, want: "1234 5"},
		{name: "blank and NA", text: "species,A,B\na,,1\nb,NA,2\nc,3,n/a\nd,-,NaN\n", want: "A: 3; B: 2 1", says: says("5 blank or NA cells")},
		{name: "proportions", text: "species,A,B\nrobin,0.25,0.5\nwren,0.75,0.5\n", says: says("0.25", "row 2", "robin", `"A"`, "raw counts")},
		{name: "one fraction", text: "species,A,B\nrobin,1,5\nwren,7,2.5\n", says: says("2.5", "row 3", `"B"`, "raw counts")},
		{name: "proportions by name", text: "species,proportion\nrobin,0.25\nwren,0.75\n", says: says("0.25", "raw counts")},
		{name: "whole percentages", text: "species,percent\nrobin,25\nwren,75\n", says: says("25", "raw counts")},
		{name: "percent signs", text: "species,A\nrobin,25%\nwren,75%\n", says: says("25%", "raw counts")},
		{name: "sums of 100", text: "species,A,B\nrobin,25,60\nwren,75,40\n", want: "A: 75 25; B: 60 40", warns: "percentages"},
		{name: "presence", text: "species,A,B\nrobin,1,1\nwren,1,0\n", want: "A: 1 1; B: 1", warns: "presence"},
		{name: "count beside proportion", text: "species,count,frequency,%\nrobin,3,0.75,75\nwren,1,0.25,25\n", want: "3 1"},
		{name: "negative", text: "species,n\nrobin,3\nwren,-1\n", says: says("-1", "row 3", "raw counts")},
		{name: "never rounded", text: "species,n\nrobin,2.9999999999999999999\n", says: says("raw counts")},
		{name: "text among counts", text: "species,A,B\nrobin,many,1\nwren,2,1\njay,3,3\n", says: says("many", "row 2", `"A"`)},
		{name: "marks among counts", text: "species,A,B\nrobin,+,1\nwren,+,1\njay,3,3\n", says: says(`"+"`, "row 2")},
		{name: "counts all text", text: "species,count\nrobin,few\nwren,many\nrobin,few\n", says: says("few", "not a number")},
		{name: "huge", text: "species,n\nrobin,1e19\n", says: says("2^62")},
		{name: "overflow", text: "species,count\na,4e18\na,4e18\na,4e18\n", says: says("2^62")},
	})
}

func encode(t *testing.T, codec encoding.Encoding, text string) string {
	t.Helper()
	encoded, err := codec.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func TestEncodings(t *testing.T) {
	const french = "Espèce;Forêt;Marais\r\nmésange;3;1\r\ngeai;1;2\r\n"
	const inFrench = "Forêt: 3 1; Marais: 2 1"
	runCases(t, []fileCase{
		{name: "byte-order mark", text: "\ufeff" + french, want: inFrench},
		{name: "UTF-16", text: encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), french), want: inFrench},
		{name: "UTF-16 unmarked", text: encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), french), want: inFrench},
		{name: "western", text: encode(t, charmap.Windows1252, french), want: inFrench, warns: "windows-1252"},
		{name: "Cyrillic", text: encode(t, charmap.Windows1251, "Вид;Лес;Луг\nсиница;3;1\nсойка;1;2\n"), want: "Лес: 3 1; Луг: 2 1", warns: "windows-1251"},
		{name: "Japanese", text: encode(t, japanese.ShiftJIS, "種名,森,湿地\nスズメ,3,1\nカラス,1,2\n"), want: "森: 3 1; 湿地: 2 1", warns: "shift_jis"},
		{name: "Chinese", text: encode(t, simplifiedchinese.GBK, "物种,森林,湿地\n麻雀,3,1\n喜鹊,1,2\n"), want: "森林: 3 1; 湿地: 2 1", warns: "gbk"},
		{name: "Korean", text: encode(t, korean.EUCKR, "종명,숲,습지\n참새,3,1\n까치,1,2\n"), want: "숲: 3 1; 습지: 2 1", warns: "euc-kr"},
		{name: "given", text: encode(t, charmap.Windows1250, "gatunek;Łąka;Las\nsójka;3;1\nwróbel;1;2\n"), opts: options{Encoding: "cp1250"}, want: "Łąka: 3 1; Las: 2 1"},
		{name: "unknown", text: french, opts: options{Encoding: "klingon"}, says: says("encoding=")},
		{name: "names that look the same", text: "species,n\nm\u00e9sange bleue,3\nme\u0301sange\u00a0bleue ,1\njay,1\n", want: "4 1"},
		{name: "binary", text: "\x00\x01\x02\x03\x00\x00\x05\x06\x07\x01\x00\x00", says: says("not text")},
	})
}
