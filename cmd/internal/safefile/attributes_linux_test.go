package safefile

import (
	"bytes"
	"errors"
	"os"
	"strconv"
	"testing"

	"golang.org/x/sys/unix"
)

func TestAnAttributeThatGrowsIsReadAgain(t *testing.T) {
	for longest, wantErr := range map[int]error{3: nil, 1000: unix.ERANGE} {
		size := 1
		got, err := readSized(func(buffer []byte) (int, error) {
			if buffer == nil {
				return size, nil
			}
			size = min(size+1, longest)
			if len(buffer) < size {
				return 0, unix.ERANGE
			}
			return size, nil
		})
		if !errors.Is(err, wantErr) || err == nil && len(got) != longest {
			t.Errorf("growing to %d: got %d bytes and %v", longest, len(got), err)
		}
	}
}

func TestACLIsLimitedBeforeItIsSet(t *testing.T) {
	const namedUserTag = 0x02
	acl := func(mask, others byte) []byte {
		return []byte{
			2, 0, 0, 0,
			ownerTag, 0, 7, 0, 0, 0, 0, 0,
			namedUserTag, 0, 7, 0, 1, 0, 0, 0,
			maskTag, 0, mask, 0, 0, 0, 0, 0,
			othersTag, 0, others, 0, 0, 0, 0, 0,
		}
	}
	if got := limitACL(acl(6, 7), 0o751); !bytes.Equal(got, acl(4, 1)) {
		t.Errorf("got %v", got)
	}
}

// The copy fails for lack of room, and the file has another value under that name.
func TestAnotherValueDoesNotPassForACopy(t *testing.T) {
	const name, mostTries = "user.origin", 1000
	long := make([]byte, 2000)
	withValue := func(value []byte) *os.File {
		file, err := os.CreateTemp(t.TempDir(), "")
		check(t, err)
		t.Cleanup(func() { _ = file.Close() })
		if err := unix.Fsetxattr(int(file.Fd()), name, value, 0); err != nil {
			t.Skip(err)
		}
		return file
	}
	file, source := withValue([]byte("other")), withValue(long)
	for i := 0; unix.Fsetxattr(int(file.Fd()), "user."+strconv.Itoa(i), long[:500], 0) == nil; i++ {
		if i == mostTries {
			t.Skip("the file system has room for any number of attributes")
		}
	}
	if err := copyAttribute(file, source, name); err == nil {
		t.Error("got no error")
	}
}
