package input

import (
	"archive/tar"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
	"time"
)

// goSets are made from the Go installation in a folder.
var goSets = map[string]func(dir string) (Set, error){"toolchain": toolchain, "goroot": wholeInstallation}

// fromGo finds the Go installation, and makes a set from it.
func fromGo(name string, makeSet func(dir string) (Set, error)) (Set, error) {
	dir := os.Getenv("GOROOT")
	if dir == "" {
		cmd := exec.Command("go", "env", "GOROOT")
		cmd.Env = append(os.Environ(), "GOTOOLCHAIN=local") // It must not download one.
		out, err := cmd.Output()
		if err != nil {
			return Set{}, fmt.Errorf("found no Go installation: %w; name a file, folder or corpus", err)
		}
		dir = strings.TrimSpace(string(out))
	}
	set, err := makeSet(dir)
	if err != nil {
		return Set{}, fmt.Errorf("%s: in the Go installation %s: %w", name, dir, err)
	}
	set.Name = name
	return set, nil
}

// goSamples are prose, source and a binary.
func goSamples(dir string) (set Set, _ error) {
	var found []string
	for _, name := range []string{
		"src/testdata/Isaac.Newton-Opticks.txt", "src/net/http/server.go", "src/runtime/proc.go",
		"bin/gofmt", "bin/gofmt.exe",
	} {
		if data, _ := os.ReadFile(filepath.Join(dir, name)); len(data) > 0 {
			set.Files = append(set.Files, InMemory(path.Base(name), data))
			found = append(found, name)
		}
	}
	if len(found) == 0 {
		return Set{}, errors.New("none of the usual files is there; name a file, folder or corpus")
	}
	set.About = fmt.Sprintf("From the Go installation in %s: %s", dir, strings.Join(found, ", "))
	return set, nil
}

// toolchain is a tar of source code, an executable, and the lists of the standard library's API.
func toolchain(dir string) (Set, error) {
	source, sourceErr := tarOf(filepath.Join(dir, "src"), "net", "go", "runtime")
	program, programErr := concatenate(dir, "bin/go", "bin/go.exe")
	api, apiErr := concatenate(dir, "api/go1*.txt")
	const about = "From %s, by the Go Authors: a tar of src/net, src/go and src/runtime, the go command, API lists"
	files := []File{InMemory("source.tar", source), InMemory("go", program), InMemory("api.txt", api)}
	return Set{About: fmt.Sprintf(about, goVersion(dir)), Files: files}, cmp.Or(sourceErr, programErr, apiErr)
}

// wholeInstallation is one large tar with far repeats. It follows links at the top, of which Debian's Go is made.
func wholeInstallation(dir string) (Set, error) {
	names, _ := fs.Glob(os.DirFS(dir), "*") // Only a bad pattern is an error.
	if len(names) == 0 {
		return Set{}, fs.ErrNotExist
	}
	archive, err := tarOf(dir, names...)
	about := "A tar of all of " + goVersion(dir) + ", by the Go Authors"
	return Set{About: about, Files: []File{InMemory("goroot.tar", archive)}}, err
}

func goVersion(dir string) string {
	file, _ := os.ReadFile(filepath.Join(dir, "VERSION")) // A development tree has none.
	version, _, _ := strings.Cut(string(file), "\n")
	return cmp.Or(version, "Go")
}

// concatenate joins the files that match the first pattern with any data, in the order of their names.
func concatenate(dir string, patterns ...string) (all []byte, _ error) {
	for _, pattern := range patterns {
		names, _ := fs.Glob(os.DirFS(dir), pattern)
		for _, name := range names {
			data, err := os.ReadFile(filepath.Join(dir, name))
			if err != nil {
				return nil, err
			}
			all = append(all, data...)
		}
		if len(all) > 0 {
			return all, nil
		}
	}
	return nil, fmt.Errorf("%s: missing or empty", patterns[0])
}

// tarOf archives folders of dir. It leaves out times and owners, which would differ from one installation of a
// release to the next.
func tarOf(dir string, folders ...string) ([]byte, error) {
	var out bytes.Buffer
	root, archive := os.DirFS(dir), tar.NewWriter(&out)
	add := func(name string, _ fs.DirEntry, err error) error {
		info, statErr := fs.Stat(root, name)
		if err := cmp.Or(err, statErr); err != nil {
			return err
		}
		mode := int64(info.Mode().Perm())
		header := tar.Header{Name: name + "/", Mode: mode, ModTime: time.Unix(0, 0), Format: tar.FormatGNU}
		if info.IsDir() {
			return archive.WriteHeader(&header)
		}
		data, readErr := fs.ReadFile(root, name)
		header.Name, header.Size = name, int64(len(data))
		headerErr := archive.WriteHeader(&header)
		_, err = archive.Write(data)
		return cmp.Or(readErr, headerErr, err)
	}
	for _, folder := range folders {
		if err := fs.WalkDir(root, folder, add); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	const recordSize = 10240 // The tar program pads an archive to a multiple of this.
	return append(out.Bytes(), make([]byte, (recordSize-out.Len()%recordSize)%recordSize)...), err
}
