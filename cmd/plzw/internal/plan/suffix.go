package plan

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/plzw/plzw/cmd/plzw/internal/stream"
)

// ourSuffixes maps each ending that plzw removes to what takes its place.
var ourSuffixes = []struct{ compressed, restored string }{
	{stream.Plzw.Suffix(), ""}, {stream.UnixZ.Suffix(), ""}, {".taz", ".tar"}, {".tZ", ".tar"},
}

var otherSuffixes = []string{
	".gz", ".tgz", ".bz2", ".tbz", ".tbz2", ".xz", ".txz", ".lzma",
	".zst", ".tzst", ".lz", ".lz4", ".br", ".zip", ".7z",
}

// deflatedSuffixes are those of them that --inflate is for.
var deflatedSuffixes = []string{".gz", ".tgz", ".zip"}

// packedSuffixes are those of media, documents and packages whose own formats compress them.
// Only --exclude-compressed skips them, as some do shrink.
var packedSuffixes = strings.Fields(`
	.jpg .jpeg .jxl .jp2 .png .apng .gif .webp .heic .heif .avif
	.mp3 .m4a .aac .ogg .oga .opus .flac .wma .mka
	.mp4 .m4v .mkv .mov .webm .avi .mpg .mpeg .ogv .wmv .flv .3gp
	.docx .xlsx .pptx .odt .ods .odp .epub .woff .woff2
	.rar .cab .lzo .tlz .jar .war .apk .whl .deb .rpm`)

// restoredName returns the name that a compressed file is restored to, or ""
// if it ends neither in custom, which may be empty, nor in one of our suffixes.
func restoredName(name, custom string) string {
	if stem, ok := cutSuffix(name, custom); ok {
		return stem
	}
	for _, suffix := range ourSuffixes {
		if stem, ok := cutSuffix(name, suffix.compressed); ok {
			return stem + suffix.restored
		}
	}
	return ""
}

// looksCompressed reports whether name ends in custom, which may be empty, or
// in the suffix of a well-known compressor.
func looksCompressed(name, custom string) bool {
	return hasSuffix(name, otherSuffixes) || restoredName(name, custom) != ""
}

func hasSuffix(name string, suffixes []string) bool {
	return slices.ContainsFunc(suffixes, func(suffix string) bool {
		_, ok := cutSuffix(name, suffix)
		return ok
	})
}

// cutSuffix removes suffix, in any letter case, if that leaves a file name.
func cutSuffix(name, suffix string) (stem string, ok bool) {
	_, base := filepath.Split(name)
	if suffix == "" || len(base) <= len(suffix) {
		return "", false
	}
	stem, ending := name[:len(name)-len(suffix)], name[len(name)-len(suffix):]
	return stem, strings.EqualFold(ending, suffix)
}
