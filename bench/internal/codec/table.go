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
		c := plzw(lzw.WriterConfig{}, level).as(fmt.Sprint("plzw-", level), Ours,
			fmt.Sprint("plzw's library, level ", level))
		c.Label = fmt.Sprint("plzw level ", level)
		all = append(all, c)
	}
	all = append(all,
		goLZW().as("lzw-go", StandardLZW, "Go's compress/lzw, 12 bits"),
		klauspostLZW().as("lzw-kp", StandardLZW, "klauspost's lzw, 12 bits"),
		unixZ().as(Baseline, StandardLZW, "Unix .Z at 16 bits, by our lzw/unixz"),
		plzw(lzw.WriterConfig{Code: lzw.CodeFixed}, 1).as("lzw-fixed", StandardLZW, "plzw level 1 with the fixed code"),

		klauspostGzip(1).as("gzip-kp-1", Other, "klauspost's gzip, level 1"),
		klauspostGzip(6).as("gzip-kp-6", Other, "klauspost's gzip, level 6"),
		klauspostZstd(zstd.SpeedFastest).as("zstd-kp-1", Other, "klauspost's zstd, fastest"),
		klauspostZstd(zstd.SpeedDefault).as("zstd-kp-3", Other, "klauspost's zstd, default"),
		klauspostZstd(zstd.SpeedBetterCompression).as("zstd-kp-7", Other, "klauspost's zstd, better compression"),
		klauspostZstd(zstd.SpeedBestCompression).as("zstd-kp-11", Other, "klauspost's zstd, best compression"),
		klauspostS2().as("s2", Other, "klauspost's s2, as a stream"),
	)
	for level := lzw.BestSpeed; level <= lzw.BestCompression; level++ {
		all = append(all, Plzw(fmt.Sprint("-", level), "-T1").Codec(fmt.Sprint("command-", level), Ours))
	}
	return append(all,
		// Without -f, compress fails on a file that it cannot shrink.
		Program{Name: "compress", Flags: "-f", VersionFlag: "-V"}.Codec("compress", StandardLZW),
		Program{Name: "gzip", Level: "-6"}.Codec("gzip-6", Other),
		Program{Name: "gzip", Level: "-9"}.Codec("gzip-9", Other),
		Zstd("-3").Codec("zstd-3", Other),
		Zstd("-9").Codec("zstd-9", Other),
		Zstd("-19").Codec("zstd-19", Other),
		Program{Name: "bzip2", Level: "-9", VersionFlag: "--help"}.Codec("bzip2", Other),
		Xz("-6").Codec("xz", Other),

		long(Plzw("-2 --long", "-T1").Codec("long-2", Ours)),
		long(Plzw("-6 --long", "-T1").Codec("long-6", Ours)),
		long(Plzw("-9 --long", "-T1").Codec("long-9", Ours)),
		long(Zstd("-3 --long=27").Codec("long-zstd-3", Other)),
		long(Zstd("-9 --long=27").Codec("long-zstd-9", Other)),
		long(Zstd("-19 --long=27").Codec("long-zstd-19", Other)),
		long(Xz("-9").Codec("long-xz", Other)),
	)
}

func long(c Codec) Codec {
	c.Long = true
	return c
}

// Xz returns the xz program on one thread.
func Xz(level string) Program { return Program{Name: "xz", Level: level, Flags: "-T1"} }

// Plzw returns our own command.
func Plzw(level, flags string) Program {
	return Program{Name: "plzw", Level: level, Flags: flags, ByPath: true}
}

// Zstd returns the zstd program on one thread. Without --no-asyncio, it reads and writes on threads of their own.
func Zstd(level string) Program {
	return Program{Name: "zstd", Level: level, Flags: "--single-thread --no-asyncio", ByPath: true}
}
