package bench_test

import (
	"context"
	"log"
	"os"

	"github.com/plzw/plzw/bench"
)

func ExampleConfig_Run() {
	report, err := bench.Config{Codecs: []string{"plzw", "lzw-go"}}.Run(context.Background(), "server.log")
	if err != nil {
		log.Fatal(err)
	}
	if err := report.WriteText(os.Stdout); err != nil {
		log.Fatal(err)
	}
}
