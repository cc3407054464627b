package layer_test

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"testing"

	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// wrap lays data out as a layer. The packets' bodies stay zeros, since this package never looks at them.
func wrap(data []byte, percent int) (layer.Layer, []byte) {
	l := layer.Layer{Percent: percent, DataSize: int64(len(data))}
	file, done := layer.AppendHeader(make([]byte, 0, l.Length()), percent), int64(0)
	for number := range l.LastGroup().Number + 1 {
		end := min(layer.RecordOffset(number), l.DataSize)
		file, done = append(file, data[done:end]...), end
		g := layer.Group{Percent: percent, Number: number, Size: layer.GroupSize}
		if number == l.LastGroup().Number {
			g = l.LastGroup()
		}
		for index := range g.Shape().Packets() {
			packet := make([]byte, g.Shape().PacketSize())
			layer.Packet{Record: layer.Record{Group: g}, Index: index}.Seal(packet)
			file = append(file, packet...)
		}
	}
	return l, l.AppendFooter(file)
}

func ExampleSite() {
	l := layer.Layer{Percent: 5, DataSize: 3*layer.GroupSize + 1000}
	last := layer.Site{Group: l.LastGroup()}
	for position := int64(0); position < l.Length(); {
		site, index, _ := last.Find(position)
		_, length := site.Place(index)
		fmt.Println("group", site.Number, "from", index, "for", length)
		position += int64(length)
	}
	// Output:
	// group 0 from 0 for 8388615
	// group 1 from 0 for 8388608
	// group 0 from 8388615 for 432048
	// group 2 from 0 for 8388608
	// group 1 from 8388608 for 432048
	// group 2 from 8388608 for 433113
}

func ExampleMarks() {
	_, file := wrap(make([]byte, 1000), 5)
	file[1150]++ // A packet whose check fails is no mark.
	for m := range layer.Marks(file) {
		if !m.IsHeader {
			fmt.Println("packet", m.Index, "of the record at", m.RecordAt())
		}
	}
	// Output:
	// packet 0 of the record at 1007
	// packet 2 of the record at 1007
	// packet 3 of the record at 1007
	// packet 4 of the record at 1007
	// packet 5 of the record at 1007
}

func TestEveryByteOfTheEndsIsChecked(t *testing.T) {
	t.Parallel()
	l, file := wrap(make([]byte, 100), 7)
	percent, isHeader := layer.ParseHeader(file)
	if got, isFooter := layer.ParseFooter(file); !isHeader || percent != 7 || !isFooter || got != l {
		t.Fatalf("%d %%, and %+v", percent, got)
	}
	for at := range layer.HeaderSize + layer.FooterSize {
		ends := slices.Concat(file[:layer.HeaderSize], file[len(file)-layer.FooterSize:])
		ends[at] ^= 1
		_, isHeader := layer.ParseHeader(ends)
		if _, isFooter := layer.ParseFooter(ends); isHeader && isFooter {
			t.Errorf("a change of byte %d passes", at)
		}
	}
}

// There are three ways past the records: from the front, by position, and by a search.
func TestThreeWaysToTheData(t *testing.T) {
	t.Parallel()
	for _, size := range []int{1000, 2 * layer.GroupSize, 2*layer.GroupSize + 1} {
		data := bytes.Repeat([]byte("abcdefg"), size/7+1)[:size]
		l, file := wrap(data, 1)
		got := make([]byte, size)
		check := func(way string, err error) {
			if err != nil || !bytes.Equal(got, data) {
				t.Errorf("%d bytes by %s: %v", size, way, err)
			}
			clear(got)
		}

		source := layer.NewSource(bytes.NewReader(file[layer.HeaderSize:]))
		source.Enter(l.Percent, 0)
		_, err := io.ReadFull(&source, got)
		check("a Source", err)

		var records layer.Map
		records.AddLayer(l, 0)
		_, err = records.View(bytes.NewReader(file)).ReadAt(got, int64(layer.HeaderSize))
		check("a Map", err)

		_, err = io.ReadFull(layer.NewStripper(bytes.NewReader(file), 0), got)
		check("a Stripper", err)

		last := layer.Site{Group: l.LastGroup()}
		_, index, _ := last.Find(records.FilePosition(int64(layer.HeaderSize + size - 1)))
		if int64(len(file)) != l.Length() || last.End() != l.Length() || index != last.DataIndex()+last.Size-1 {
			t.Errorf("%d bytes: the file has %d for %d, and its data ends at %d", size, len(file), l.Length(), index)
		}
	}
}
