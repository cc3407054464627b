package codec

import (
	stdlzw "compress/lzw"
	"fmt"

	kplzw "github.com/klauspost/compress/lzw"

	"github.com/plzw/plzw/lzw"
)

// All returns a fresh copy of every codec. To add one, add a line.
func All() []Codec {
	var all []Codec
	for level := lzw.BestSpeed; level <= lzw.BestCompression; level++ {
		about := fmt.Sprint("plzw's library, level ", level)
		all = append(all, Plzw(lzw.WriterConfig{}, level).Codec(fmt.Sprint("plzw-", level), about))
	}
	all = append(all,
		gifLZW(new(stdlzw.Writer), new(stdlzw.Reader), stdlzw.LSB).Codec("lzw-go", "Go's compress/lzw, 12 bits"),
		gifLZW(new(kplzw.Writer), new(kplzw.Reader), kplzw.LSB).Codec("lzw-kp", "klauspost's lzw, 12 bits"),
		UnixZ().Codec("lzw-unixz", "Unix .Z at 16 bits, by our lzw/unixz"),
		Plzw(lzw.WriterConfig{Code: lzw.CodeFixed}, 1).Codec("lzw-fixed", "plzw level 1 with the fixed code"),

		klauspostGzip(1).Codec("gzip-kp-1", "klauspost's gzip, level 1"),
		klauspostGzip(6).Codec("gzip-kp-6", "klauspost's gzip, level 6"),
		KlauspostZstd(1, nil).Codec("zstd-kp-1", "klauspost's zstd, fastest"),
		KlauspostZstd(3, nil).Codec("zstd-kp-3", "klauspost's zstd, default"),
		KlauspostZstd(7, nil).Codec("zstd-kp-7", "klauspost's zstd, better compression"),
		KlauspostZstd(11, nil).Codec("zstd-kp-11", "klauspost's zstd, best compression"),
		klauspostS2().Codec("s2", "klauspost's s2, as a stream"),
	)
	for level := lzw.BestSpeed; level <= lzw.BestCompression; level++ {
		all = append(all, plzwProgram(fmt.Sprint("-", level)).Codec(fmt.Sprint("command-", level)))
	}
	return append(all,
		// Without -f, compress fails on a file that it cannot shrink.
		Program{Name: "compress", Flags: "-f"}.Codec("compress"),
		Program{Name: "gzip", Level: "-6"}.Codec("gzip-6"),
		Program{Name: "gzip", Level: "-9"}.Codec("gzip-9"),
		zstdProgram("-3").Codec("zstd-3"),
		zstdProgram("-9").Codec("zstd-9"),
		zstdProgram("-19").Codec("zstd-19"),
		Program{Name: "bzip2", Level: "-9"}.Codec("bzip2"),
		Program{Name: "xz", Level: "-6", Flags: "-T1"}.Codec("xz"),

		plzwProgram("-2 --long").Codec("long-2"),
		plzwProgram("-6 --long").Codec("long-6"),
		plzwProgram("-9 --long").Codec("long-9"),
		zstdProgram("-3 --long=27").Codec("long-zstd-3"),
		zstdProgram("-9 --long=27").Codec("long-zstd-9"),
		zstdProgram("-19 --long=27").Codec("long-zstd-19"),
		Program{Name: "xz", Level: "-9", Flags: "-T1"}.Codec("long-xz"),
	)
}

func plzwProgram(level string) Program {
	return Program{Name: "plzw", Level: level, Flags: "-T1", ByPath: true}
}

// zstdProgram runs on one thread. Without --no-asyncio, it would read and write on threads of their own.
func zstdProgram(level string) Program {
	return Program{Name: "zstd", Level: level, Flags: "--single-thread --no-asyncio", ByPath: true}
}
