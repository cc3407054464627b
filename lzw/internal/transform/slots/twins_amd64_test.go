//go:build !purego

package slots

func withAndWithoutAssembly(test func()) {
	test()
	defer func(was bool) { useAVX2 = was }(useAVX2)
	useAVX2 = false
	test()
}
