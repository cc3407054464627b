//go:build !amd64 || purego

package slots

func withAndWithoutAssembly(test func()) { test() }
