package main

// Each peer has a window as wide as that of the level that it stands beside.
const (
	plzw6, plzw9 = "plzw -6", "plzw -9"
	inflating    = "plzw -6 --inflate"
	// --no-transform turns the default window off, so this asks for it again.
	noTransform   = "plzw -6 --no-transform --long=32M"
	zstd9, zstd19 = "zstd -9 --long=25", "zstd -19 --long=27"
	xz9           = "xz -9"
	kanzi         = "kanzi -l 9"
)

// comparisons are known by the names of their blocks.
var comparisons = map[string]comparison{
	"headline": {
		labels: []string{"command"},
		rows:   commands("compress", "plzw -1", "gzip -6", "zstd -3", "plzw -2", zstd9, plzw6, zstd19, xz9, plzw9),
		columns: []column{
			percentOf("numbers"), percentOf("tables"), percentOf("marked"), percentOf("code"), percentOf("prose"),
			{"comp.", toolchain, speed(compress)}, {"decomp.", toolchain, speed(restore)},
		},
	},
	"sizes": {
		labels: []string{"input"},
		rows: inputs("numbers", "tables", "marked", "logs", "json", "calgary", "canterbury", "large", "silesia",
			"toolchain", "prose", "code", "headers.tar", "python.tar", "guava.jar", "floats.csv", "rates-utf16.csv",
			"chinook.sqlite"),
		columns: []column{
			{"MB", match{command: plzw6}, megabytes},
			{"-6, %", match{command: plzw6}, percent},
			{"-6 ÷ " + zstd9, match{"", plzw6, zstd9}, sizeRatio},
			{"-6 ÷ zstd -9, mean", match{"", plzw6, "zstd -9"}, meanRatio},
			{"files won", match{"", plzw6, zstd9}, filesWon},
			{"-9 ÷ xz -9", match{"", plzw9, xz9}, sizeRatio},
			{"-1 ÷ compress", match{"", "plzw -1", "compress"}, sizeRatio},
		},
	},
	"transforms": {
		labels: []string{"input"},
		rows:   inputs("numbers", "tables", "marked", "logs", "json", "toolchain"),
		columns: []column{
			{"size", match{"", plzw6, noTransform}, sizeRatio},
			{"worst file", match{"", plzw6, noTransform}, worstRatio},
			{"compress", match{"", plzw6, noTransform}, speedRatio(compress)},
			{"restore", match{"", plzw6, noTransform}, speedRatio(restore)},
		},
	},
	"sources": {
		labels: []string{"input"},
		rows:   inputs("small-sources", "large-sources"),
		columns: []column{
			{"smaller than gzip -6", match{"", plzw6, "gzip -6"}, filesWon},
			{"smaller than zstd -9", match{"", plzw6, "zstd -9"}, filesWon},
		},
	},
	"inflate": {
		labels: []string{"input"},
		rows: inputs("guava.jar", "R-exts.pdf", "man-pages.tar", "solar.csv.gz", "json.zip", "net.pigz.tar.gz",
			"calgary.7zip.zip", "deflated", "tree.tar"),
		columns: []column{
			{"÷ plzw -6", match{"", inflating, plzw6}, meanRatio},
			{"÷ zstd -9 --long=27", match{"", inflating, "zstd -9 --long=27"}, meanRatio},
			{"plzw -9 ÷ 7zz -mx9", match{"", plzw9, "7zz -mx9"}, meanRatio},
		},
	},
	"specialists": {
		labels: []string{"input", "peer"},
		rows: []match{
			{"bible.txt", "", kanzi}, {"python.tar", "", kanzi}, {"marked", "", kanzi}, {"lidar.las", "", kanzi},
			{"prose", "", "bzip3 -b 32"}, {"tables", "", "bzip3 -b 32"},
			{"python.tar", "", "brotli -q 11 -w 24"}, {"logs", "", "brotli -q 11 -w 24"},
			{"music.wav", "", "flac -8ep"}, {"speech.wav", "", "flac -8ep"}, {"photo.ppm", "", "optipng -o7"},
			{"ooffice", "", "xz --x86 --lzma2=preset=9e"}, {"elevation.hgt", "", "xz --delta=dist=2 --lzma2=preset=9e"},
		},
		columns: []column{{"-6 ÷ it", match{command: plzw6}, sizeRatio}, {"-9 ÷ it", match{command: plzw9}, sizeRatio}},
	},
	"commands": {
		labels: []string{"command"},
		rows: commands("plzw -1", "plzw -2", "plzw -3", "plzw -4", "plzw -5", plzw6, "plzw -7", "plzw -8", plzw9,
			"compress", "gzip -6", "zstd -3", zstd9, zstd19, xz9),
		columns: []column{
			{"size, %", toolchain, percent},
			{"compress", toolchain, speed(compress)}, {"restore", toolchain, speed(restore)},
			{"MiB to compress", toolchain, peakMiB(compress)}, {"to restore", toolchain, peakMiB(restore)},
		},
		plot: "commands.svg",
	},
	"speeds": {
		labels: []string{"input", "ours", "against"},
		rows: []match{
			{"toolchain", plzw6, "zstd -9"},
			{"numbers + tables", plzw6, "zstd -9"},
			{"python.tar", plzw9, "xz -6"},
			{"code", "plzw -6 -T2", plzw6},
			{"code", "plzw -rk", "gzip -rk"},
			{"code", "plzw -Z", "compress"},
			{"toolchain", inflating, plzw6},
			{"runtime.tar.gz", inflating, "gzip -6, making it"},
		},
		columns: []column{{"compress", match{}, speedRatio(compress)}, {"restore", match{}, speedRatio(restore)}},
	},
	"archivers": {
		labels: []string{"archiver"},
		rows:   commands("plzw-tar", "plzw-tar --inflate", "tar -I plzw", "tar -I pixz", "7zz a", "zip -r"),
		columns: []column{
			{"size, %", tree, percent}, {"create", tree, seconds(compress)}, {"list", tree, seconds(list)},
			{"one file", tree, seconds(fetch)}, {"extract all", tree, seconds(restore)},
		},
	},
	"catalog": {
		labels: []string{"input"},
		rows:   inputs("tree.tar", "goroot.tar"),
		columns: []column{
			{"list ÷ decode", match{command: "plzw-tar"}, timeShare(list)},
			{"one file ÷ decode", match{command: "plzw-tar"}, timeShare(fetch)},
			{"create", match{"", "plzw-tar", "tar -I plzw"}, speedRatio(compress)},
			{"extract", match{"", "plzw-tar", "tar -I plzw"}, speedRatio(restore)},
			{"catalog's share", match{"", "plzw -T0", "plzw -T0 --no-catalog"}, sizeShare},
			{"speed with it", match{"", "plzw -T0", "plzw -T0 --no-catalog"}, speedRatio(compress)},
		},
	},
	"patches": {
		labels: []string{"command"},
		rows: commands("plzw -6 --patch-from", "plzw -9 --patch-from", "zstd -9 --long=27 --patch-from",
			"zstd -19 --long=27 --patch-from", "xdelta3 -9 -s"),
		columns: []column{
			{"five bytes", match{input: "five-bytes"}, byteCount},
			{"next release", match{input: "next-release"}, byteCount},
		},
	},
	"parity": {
		labels: []string{"command"},
		rows:   commands("plzw --repair --parity=5%", "par2 -r5 -b2000", "par2 -r5 -b250"),
		columns: []column{
			{"size, %", noise, percent}, {"protect", noise, seconds(compress)}, {"repair", noise, seconds(restore)},
			{"MiB to protect", noise, peakMiB(compress)}, {"to repair", noise, peakMiB(restore)},
		},
	},
}

var (
	toolchain = match{input: "toolchain"}
	tree      = match{input: "tree.tar"}
	noise     = match{input: "noise"}
)

func commands(lines ...string) (rows []match) {
	for _, line := range lines {
		rows = append(rows, match{command: line})
	}
	return rows
}

func inputs(names ...string) (rows []match) {
	for _, name := range names {
		rows = append(rows, match{input: name})
	}
	return rows
}

func percentOf(name string) column { return column{name, match{input: name}, percent} }
