package ingest_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/hiprofile/hiprofile/core/ingest"
)

func ExampleReadTable() {
	const survey = `Species;Wood;Marsh;Total
robin;3;1;4
wren;1;NA;1
coot;0;7;7
`
	source := ingest.Stream("survey.csv", strings.NewReader(survey))
	samples, account, err := ingest.ReadTable(context.Background(), source, ingest.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, sample := range samples {
		fmt.Println(sample.Name, sample.Profile)
	}
	fmt.Println(strings.Join(account.Notes, "\n"))
	// Output:
	// Wood 1^1 3^1
	// Marsh 1^1 7^1
	// Species are in rows, and samples in columns "Wood" and "Marsh".
	// The species are named in column "Species".
	// Dropped the totals in column "Total".
	// Took 1 blank or NA cell as 0.
}
