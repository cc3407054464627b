package memory

// CopyEarlier fills data[from:] with the bytes a distance before, which may be among those that it fills.
// It writes nothing past the end of data.
func CopyEarlier(data []byte, from, distance int) {
	for source := from - distance; from < len(data); {
		from += copy(data[from:], data[source:from])
	}
}
