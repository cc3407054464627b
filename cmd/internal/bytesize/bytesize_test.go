package bytesize

import "testing"

func TestParse(t *testing.T) {
	for text, want := range map[string]int64{
		"0": 0, "010": 10, "12b": 12, "4k": 4 << 10, "4Ki": 4 << 10, "1.5M": 3 << 19, "4 MiB": 4 << 20, "2.01kB": 2010,
		".5K": 512, "5.": 5, "1.9": 1, "7E": 7 << 60, "9223372036854775807": 1<<63 - 1,
	} {
		if got, ok := Parse(text); !ok || got != want {
			t.Errorf("%q is %d, %v; want %d", text, got, ok, want)
		}
	}
	for _, text := range []string{"", ".", "K", "-1", "1,5M", "1.2.3", "1e3", "0x10", "1/2", "8E", "4KK", " 4"} {
		if got, ok := Parse(text); ok {
			t.Errorf("%q is %d", text, got)
		}
	}
}
