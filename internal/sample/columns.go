package sample

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"time"
	"unicode/utf16"
)

// Columns has a generator for each kind of data in which the transforms should find columns.
var Columns = []func(seed uint64, size int) []byte{Sound, Photo, Grid, Catalogue, Table, Log,
	Track, FloatTable, inUTF16(Table, binary.LittleEndian), inUTF16(Track, binary.BigEndian)}

// A wave wanders about zero, by up to a few hundred times its roughness. It
// uses integers, so that the samples are the same on every processor.
type wave struct {
	rng          *rand.Rand
	value, speed int
}

func (w *wave) next(roughness int) int {
	w.speed += w.rng.IntN(2*roughness+1) - roughness - w.speed/16 - w.value/128
	w.value += w.speed
	return w.value
}

// Sound returns size bytes of 16-bit little-endian stereo, after a header of 44 bytes.
func Sound(seed uint64, size int) []byte {
	rng := rand.New(rand.NewPCG(seed, 7))
	middle, side := wave{rng: rng}, wave{rng: rng}
	data := Text(seed, 44)
	for len(data) < size {
		m, s := middle.next(60), side.next(6)
		data = binary.LittleEndian.AppendUint16(data, uint16(m+s))
		data = binary.LittleEndian.AppendUint16(data, uint16(m-s))
	}
	return data[:size]
}

// landscape calls visit with the heights of a grid, row by row, until that returns false.
func landscape(rng *rand.Rand, width int, visit func(height int) bool) {
	heights, across := make([]int, width), wave{rng: rng}
	for x := range heights {
		heights[x] = across.next(40)
	}
	for {
		for x := range heights {
			heights[x] += across.next(3) / 8
			if !visit(heights[x] + rng.IntN(9)) {
				return
			}
		}
	}
}

// Photo returns size bytes of 8-bit RGB, in rows of 203 pixels, after a header of 15 bytes.
func Photo(seed uint64, size int) []byte {
	rng, data := rand.New(rand.NewPCG(seed, 8)), Text(seed, 15)
	landscape(rng, 203, func(height int) bool {
		for _, tint := range [...]int{170, 120, 60} {
			data = append(data, byte(min(max(tint+height*tint/3000+rng.IntN(2), 0), 255)))
		}
		return len(data) < size
	})
	return data[:size]
}

// Grid returns size bytes of big-endian float32 with two decimals, in rows of 180,
// after a header of 27 bytes. The highest parts have a mark for missing data.
func Grid(seed uint64, size int) []byte {
	data := Text(seed, 27)
	landscape(rand.New(rand.NewPCG(seed, 9)), 180, func(height int) bool {
		value := float32(float64(height) / 100)
		if height > 1200 {
			value = -1e34
		}
		data = binary.BigEndian.AppendUint32(data, math.Float32bits(value))
		return len(data) < size
	})
	return data[:size]
}

// Catalogue returns size bytes of records of 27 bytes: a counter, a time, floats of several sorts, and a class.
func Catalogue(seed uint64, size int) []byte {
	rng, order := rand.New(rand.NewPCG(seed, 10)), binary.LittleEndian
	price, clock := wave{rng: rng}, uint32(1e9)
	var data []byte
	for id := uint32(70000); len(data) < size; id++ {
		clock += [...]uint32{3600, 3600, 86400, 604800}[rng.IntN(4)]
		data = order.AppendUint32(order.AppendUint32(data, id), clock)
		data = order.AppendUint64(data, math.Float64bits(float64(90000+price.next(4))*0.01))
		data = order.AppendUint32(data, math.Float32bits(float32(rng.IntN(1<<30)-1<<29)/(1<<20)/3))
		data = order.AppendUint32(data, math.Float32bits(float32(rng.IntN(150))/7))
		data = append(data, [...]string{"A0V", "K2I", "G5V"}[rng.IntN(3)]...)
	}
	return data[:size]
}

// Table returns size bytes of CSV with a header: times, names, decimals, counts, and a few empty cells.
func Table(seed uint64, size int) []byte {
	rng, words := rand.New(rand.NewPCG(seed, 11)), bytes.Fields(Text(seed, 400))
	price, data := wave{rng: rng}, []byte("time,name,price,change,count,note\n")
	for now := time.Unix(1e9, 0).UTC(); len(data) < size; now = now.Add(time.Minute) {
		data = fmt.Appendf(data, "%s,%s,%.2f,%v,", now.Format(time.DateTime), words[rng.IntN(len(words))],
			float64(5000+price.next(2))/100, float64(price.speed)/1000)
		if rng.IntN(10) > 0 {
			data = fmt.Append(data, rng.IntN(500))
		}
		data = append(data, [...]string{",\n", ",ok\n", ",\"late, but whole\"\n"}[rng.IntN(3)]...)
	}
	return data[:size]
}

// Log returns size bytes of a server's log.
func Log(seed uint64, size int) []byte {
	rng, messages := rand.New(rand.NewPCG(seed, 12)), bytes.Fields(Text(seed, 300))
	var data []byte
	for now, process := time.Unix(1e9, 0).UTC(), 900; len(data) < size; process += rng.IntN(3) {
		now = now.Add(time.Duration(rng.IntN(300)) * time.Millisecond)
		first := rng.IntN(8)
		data = fmt.Appendf(data, "%s server[%d]: %6d %s\n", now.Format(time.StampMilli), process, rng.IntN(2000),
			bytes.Join(messages[first:first+2+first], []byte(" ")))
	}
	return data[:size]
}

// Track returns size bytes of JSON, with several lines to a record:
// a time, a place that has been a float32, and counts.
func Track(seed uint64, size int) []byte {
	rng := rand.New(rand.NewPCG(seed, 13))
	north, east := wave{rng: rng}, wave{rng: rng}
	var data []byte
	for now, steps := time.Unix(1e9, 0).UTC(), 0; len(data) < size; steps += rng.IntN(9) {
		now = now.Add(time.Duration(1+rng.IntN(3)) * time.Second)
		latitude, longitude := float32(4_795_000+north.next(3))/1e5, float32(-785_000+east.next(3))/1e5
		data = fmt.Appendf(data, "{\n  \"time\": %q,\n  \"place\": [%v, %v],\n  \"steps\": %d\n},\n",
			now.Format(time.RFC3339), float64(latitude), float64(longitude), steps)
	}
	return data[:size]
}

// FloatTable returns size bytes of CSV, whose numbers are float32s in the shortest form of a float64.
func FloatTable(seed uint64, size int) []byte {
	rng := rand.New(rand.NewPCG(seed, 14))
	var data []byte
	for line := 0; len(data) < size; line++ {
		data = fmt.Append(data, line)
		for range 6 {
			data = fmt.Append(data, ",", float64(float32(rng.IntN(1<<26)-rng.IntN(1<<26))/1e6))
		}
		data = append(data, '\n')
	}
	return data[:size]
}

// UTF16 returns text in UTF-16, with a byte order mark.
func UTF16(text []byte, order binary.AppendByteOrder) (data []byte) {
	for _, unit := range utf16.Encode([]rune("\uFEFF" + string(text))) {
		data = order.AppendUint16(data, unit)
	}
	return data
}

func inUTF16(generate func(uint64, int) []byte, order binary.AppendByteOrder) func(uint64, int) []byte {
	return func(seed uint64, size int) []byte { return UTF16(generate(seed, size/2), order)[:size] }
}
