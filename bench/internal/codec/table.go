package codec

import (
	"fmt"

	"github.com/klauspost/compress/zstd"

	"github.com/plzw/plzw/lzw"
)

// All returns a fresh copy of every codec. To add one, add a line.
func All() []Codec {
	var all []Codec
	for level := lzw.BestSpeed; level <= lzw.BestCompression; level++ {
		all = append(all, plzw(lzw.WriterConfig{}, level).as(fmt.Sprint("plzw-", level), Ours, fmt.Sprint("plzw, level ", level)))
	}
	return append(all,
		goLZW().as("lzw-go", StandardLZW, "Go's compress/lzw, 12 bits"),
		klauspostLZW().as("lzw-kp", StandardLZW, "klauspost's lzw, 12 bits"),
		unixZ().as(Baseline, StandardLZW, "Unix .Z at 16 bits, by our lzw/unixz"),
		plzw(lzw.WriterConfig{Code: lzw.CodeFixed}, 1).as("lzw-fixed", StandardLZW, "plzw level 1 with the fixed code"),

		klauspostGzip(1).as("gzip-kp-1", Library, "klauspost's gzip, level 1"),
		klauspostGzip(6).as("gzip-kp-6", Library, "klauspost's gzip, level 6"),
		klauspostZstd(zstd.SpeedFastest).as("zstd-kp-1", Library, "klauspost's zstd, fastest"),
		klauspostZstd(zstd.SpeedDefault).as("zstd-kp-3", Library, "klauspost's zstd, default"),
		klauspostZstd(zstd.SpeedBetterCompression).as("zstd-kp-7", Library, "klauspost's zstd, better compression"),
		klauspostS2().as("s2", Library, "klauspost's s2, as a stream"),

		// Without -f, compress fails on a file that it cannot shrink.
		Program{"compress", "-f", "-d", "-V"}.Codec("compress"),
		Program{"gzip", "-6", "-d", "--version"}.Codec("gzip-6"),
		Program{"gzip", "-9", "-d", "--version"}.Codec("gzip-9"),
		Program{"zstd", "-3 --single-thread", "-d", "--version"}.Codec("zstd-3"),
		Program{"zstd", "-9 --single-thread", "-d", "--version"}.Codec("zstd-9"),
		Program{"bzip2", "-9", "-d", "--help"}.Codec("bzip2"),
		Program{"xz", "-6 -T1", "-d -T1", "--version"}.Codec("xz"),
	)
}
