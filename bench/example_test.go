package bench_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"log"

	"github.com/plzw/plzw/bench"
)

func ExampleConfig_Run() {
	config := bench.Config{Codecs: []string{"plzw-6", "lzw-go"}, Runs: 1}
	report, err := config.Run(context.Background(), "../LICENSE")
	if err != nil {
		log.Fatal(err)
	}
	var table bytes.Buffer
	if err := report.WriteCSV(&table); err != nil {
		log.Fatal(err)
	}
	rows, err := csv.NewReader(&table).ReadAll()
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range rows[:3] {
		fmt.Println(row[2], row[3]) // sizes and speeds follow
	}
	// Output:
	// file codec
	// ../LICENSE plzw-6
	// ../LICENSE lzw-go
}
