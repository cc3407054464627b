package sample

import (
	"archive/tar"
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"time"
)

// Member is a member of a tar.
type Member struct {
	tar.Header
	Data []byte
}

// Tar returns a tar of the members. It fills in their sizes.
func Tar(members ...Member) []byte {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	for _, m := range members {
		m.Size = int64(len(m.Data))
		if err := w.WriteHeader(&m.Header); err != nil {
			panic(err)
		}
		_, _ = w.Write(m.Data)
	}
	_ = w.Close()
	return out.Bytes()
}

// Tree returns directories, files and links with distinct names, in all three formats of tar.
func Tree(seed uint64, count int) (members []Member) {
	rng := rand.New(rand.NewPCG(seed, 31))
	dir, lastFile := "", ""
	for i := range count {
		m := Member{Header: tar.Header{
			Name: fmt.Sprintf("%sf%d-%d", dir, seed, i), Typeflag: tar.TypeReg, Mode: 0o644,
			ModTime: time.Unix(1e9+rng.Int64N(3)*1e8, 0), Uid: rng.IntN(2) * 3_000_000, Uname: "ann",
			Format: []tar.Format{tar.FormatPAX, tar.FormatGNU}[rng.IntN(2)],
		}}
		if rng.IntN(8) == 0 {
			m.Name += strings.Repeat("é", 60)
		}
		if m.Format == tar.FormatPAX && rng.IntN(3) == 0 {
			m.ModTime = m.ModTime.Add(time.Duration(rng.IntN(1e9)))
		}
		switch kind := rng.IntN(10); {
		case kind == 0:
			dir = fmt.Sprintf("d%d-%d/", seed, i)
			m.Name, m.Typeflag = dir, tar.TypeDir
			m.Mode = 0o755
		case kind == 1 && lastFile != "":
			m.Typeflag, m.Linkname = tar.TypeLink, lastFile
		case kind == 2 && lastFile != "":
			m.Typeflag, m.Linkname = tar.TypeSymlink, strings.Repeat("../", strings.Count(dir, "/"))+lastFile
		default:
			m.Data, lastFile = Text(seed+uint64(i%3), []int{0, 1, 512, 700, 5000}[rng.IntN(5)]), m.Name
		}
		members = append(members, m)
	}
	return members
}
