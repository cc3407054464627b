package input

import (
	"archive/tar"
	"bytes"
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path"
	"runtime"
	"strings"
	"time"
)

const toolchainName, gorootName = "toolchain", "goroot"

// tarRecordSize is what the tar program pads an archive to a multiple of.
const tarRecordSize = 10240

// toolchain makes a set from the Go installation: a tar of source code, an
// executable, and the lists of the standard library's API.
func toolchain() (Set, error) {
	dir, err := GoRoot()
	if err != nil {
		return Set{}, fmt.Errorf("%s: %w", toolchainName, err)
	}
	root := os.DirFS(dir)
	executable := "bin/go"
	if runtime.GOOS == "windows" {
		executable += ".exe"
	}
	source, sourceErr := tarOf(root, "src", "net", "go", "runtime")
	program, programErr := concatenate(root, executable)
	api, apiErr := concatenate(root, "api/go1*.txt")
	if err := cmp.Or(sourceErr, programErr, apiErr); err != nil {
		return Set{}, fmt.Errorf("%s: in the Go installation %s: %w", toolchainName, dir, err)
	}
	return Set{
		Name: toolchainName,
		About: fmt.Sprintf("From %s, by the Go Authors: a tar of src/net, src/go and src/runtime, "+
			"the go command, and the API lists", goVersion(root)),
		Files: []File{InMemory("source.tar", source), InMemory("go", program), InMemory("api.txt", api)},
	}, nil
}

// goroot makes a set of one large file with far repeats: a tar of the whole Go installation.
func goroot() (Set, error) {
	dir, err := GoRoot()
	if err != nil {
		return Set{}, fmt.Errorf("%s: %w", gorootName, err)
	}
	archive, err := Tar(dir)
	return Set{
		Name: gorootName, About: "A tar of all of " + goVersion(os.DirFS(dir)) + ", by the Go Authors",
		Files: []File{InMemory("goroot.tar", archive)},
	}, err
}

func goVersion(root fs.FS) string {
	file, _ := fs.ReadFile(root, "VERSION") // a development tree has none
	version, _, _ := strings.Cut(string(file), "\n")
	return cmp.Or(version, "Go")
}

// Tar archives all that is in dir. It follows links to folders at the top, of which Debian's Go is made.
func Tar(dir string) ([]byte, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	archive, err := tarOf(os.DirFS(dir), ".", names...)
	if err != nil {
		return nil, fmt.Errorf("in %s: %w", dir, err)
	}
	return archive, nil
}

// concatenate joins the files that match pattern, in the order of their names.
func concatenate(root fs.FS, pattern string) ([]byte, error) {
	names, err := fs.Glob(root, pattern)
	if err != nil {
		return nil, err
	}
	var all []byte
	for _, name := range names {
		data, err := fs.ReadFile(root, name)
		if err != nil {
			return nil, err
		}
		all = append(all, data...)
	}
	if len(all) == 0 {
		return nil, fmt.Errorf("%s: missing or empty", pattern)
	}
	return all, nil
}

// tarOf archives folders of the folder parent. It leaves out times and owners,
// which would differ from one installation of a release to the next.
func tarOf(root fs.FS, parent string, folders ...string) ([]byte, error) {
	var out bytes.Buffer
	archive := tar.NewWriter(&out)
	add := func(name string, _ fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		info, err := fs.Stat(root, name)
		if err != nil {
			return err
		}
		header := tar.Header{
			Name: strings.TrimPrefix(name, parent+"/"), Mode: int64(info.Mode().Perm()),
			ModTime: time.Unix(0, 0), Format: tar.FormatGNU,
		}
		var data []byte
		if info.IsDir() {
			header.Name += "/"
		} else if data, err = fs.ReadFile(root, name); err != nil {
			return err
		}
		header.Size = int64(len(data))
		if err := archive.WriteHeader(&header); err != nil {
			return err
		}
		_, err = archive.Write(data)
		return err
	}
	for _, folder := range folders {
		if err := fs.WalkDir(root, path.Join(parent, folder), add); err != nil {
			return nil, err
		}
	}
	if err := archive.Close(); err != nil {
		return nil, err
	}
	padding := (tarRecordSize - out.Len()%tarRecordSize) % tarRecordSize
	return append(out.Bytes(), make([]byte, padding)...), nil
}
