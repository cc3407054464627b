package spec

import (
	"archive/tar"
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

// This file follows format/catalog.md.

const catalogKind = 1

type catalogRow struct {
	name       string
	size       int64
	numbers    [10]int64
	texts      [3]string
	start, end int64
}

func (r *byteReader) groups() (value uint64) {
	for shift := 0; ; shift += 7 {
		b := r.u8()
		value |= uint64(b&0x7F) << shift
		if b < 0x80 {
			return value
		}
	}
}

func (r *byteReader) text() (text string) {
	for b := r.u8(); b != 0; b = r.u8() {
		text += string([]byte{byte(b)})
	}
	return text
}

// catalogPage reads a page whose note stands at an offset: sections 1 and 2. It adds the fields that change to used.
func catalogPage(data []byte, offset int64, used *uint64) (rows []catalogRow) {
	r := &byteReader{data: data}
	back := int64(r.groups())
	length := int64(r.groups())
	count := r.groups()
	split := int64(r.groups())
	must(length <= back, "a span ends before its note")
	column := func(file []byte) *byteReader {
		original := decodeFile(given{}, file, tally{}, false)
		must(int64(len(original)) <= min(2_097_152, length), "a column is short")
		return &byteReader{data: original}
	}
	texts := column(r.take(split))
	numbers := column(data[r.pos:])

	row := catalogRow{end: offset - back}
	for range count {
		row.name = row.name[:len(row.name)-int(texts.groups())]
		row.name += texts.text()
		row.size = int64(numbers.groups())
		changed := numbers.groups()
		must(changed < 1<<13, "a row has 13 fields that may change")
		*used |= changed
		for bit := range 13 {
			if changed>>bit&1 == 0 {
				continue
			} else if bit >= 10 {
				row.texts[bit-10] = texts.text()
			} else if n := numbers.groups(); n%2 == 0 {
				row.numbers[bit] += int64(n / 2)
			} else {
				row.numbers[bit] += -int64(n/2) - 1
			}
		}
		row.start = row.end + 512*row.numbers[5]
		row.end = row.start + 512*((row.size+511)/512+row.numbers[4])
		must(row.numbers[5] >= 0 && row.start < row.end && row.end <= offset-back+length, "a member lies in the span")
		textSize := len(row.name + row.texts[0] + row.texts[1] + row.texts[2])
		must(int64(textSize) <= min(row.end-row.start, 65_536), "a row's texts are short")
		rows = append(rows, row)
	}
	must(texts.pos == len(texts.data) && numbers.pos == len(numbers.data), "the rows use up the columns")
	return rows
}

func TestGoldenCatalogs(t *testing.T) {
	var used uint64
	for _, golden := range sample.GoldenFiles(t, "../../testdata/golden/catalog") {
		var pages [][]byte
		original, err := decodeGiven(given{onNote: func(n note) {
			if n.kind == catalogKind {
				pages = append(pages, n.data)
			}
		}}, golden.Bytes, tally{})
		if err != nil || fmt.Sprintf("%x", sha256.Sum256(original)) != golden.OriginalSum || len(pages) == 0 {
			t.Fatalf("%s: wrong bytes, no catalog, or %v", golden.Name, err)
		}
		var end int64
		for _, page := range pages {
			for _, row := range catalogPage(page, int64(len(original)), &used) {
				if len(bytes.Trim(original[end:row.start], "\x00")) > 0 {
					t.Errorf("%s: something stands before %s", golden.Name, row.name)
				}
				checkCatalogRow(t, row, original[row.start:row.end])
				end = row.end
			}
		}
	}
	if used != 1<<13-1 {
		t.Errorf("the golden files change only the fields %b", used)
	}
}

func checkCatalogRow(t *testing.T, row catalogRow, member []byte) {
	reader := tar.NewReader(bytes.NewReader(member))
	h, err := reader.Next()
	if err != nil {
		t.Fatalf("%s: %v", row.name, err)
	}
	want := row
	want.name, want.size = h.Name, h.Size
	want.texts = [3]string{h.Linkname, h.Uname, h.Gname}
	want.numbers = [10]int64{
		int64(h.Typeflag), h.Mode, h.ModTime.Unix(), int64(h.ModTime.Nanosecond()), row.numbers[4], row.numbers[5],
		int64(h.Uid), int64(h.Gid), h.Devmajor, h.Devminor,
	}
	if _, err := reader.Next(); row != want || err != io.EOF {
		t.Errorf("the row is %+v, not %+v, or after it comes %v", row, want, err)
	}
}
