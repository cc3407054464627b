package lzw_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/plzw/plzw/lzw"
)

// A store trains a dictionary once, keeps its bytes, and compresses each record alone.
func ExampleTrain() {
	order := func(n int) []byte {
		return fmt.Appendf(nil, `{"order":%d,"customer":"c-%d","status":"shipped","carrier":"parcel post","items":%d}`,
			7000+n, n*n%997, 1+n%5)
	}
	var samples [][]byte
	for n := range 500 {
		samples = append(samples, order(n))
	}
	saved, err := lzw.Train(samples, 4<<10)
	if err != nil {
		log.Fatal(err)
	}
	d, err := lzw.NewDictionary(saved)
	if err != nil {
		log.Fatal(err)
	}

	record := order(1234)
	packed, err := lzw.WriterConfig{Dictionary: d}.Compress(nil, record, lzw.DefaultCompression)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("under a third:", 3*len(packed) < len(record))

	// A reader that holds several dictionaries asks which one the record needs.
	known := map[lzw.DictionaryID]*lzw.Dictionary{d.ID(): d}
	id, err := lzw.DictionaryOf(packed)
	if err != nil {
		log.Fatal(err)
	}
	restored, err := lzw.ReaderConfig{Dictionary: known[id]}.Decompress(nil, packed)
	fmt.Println(string(restored), err)

	_, err = lzw.Decompress(nil, packed)
	fmt.Println("refused without it:", errors.Is(err, lzw.ErrDictionary))
	// Output:
	// under a third: true
	// {"order":8234,"customer":"c-337","status":"shipped","carrier":"parcel post","items":5} <nil>
	// refused without it: true
}
