//go:build !noasm && !nopshufb && !appengine && !gccgo

package parity

// usesVectors says that no build tag has taken the vector instructions out of the Reed-Solomon library.
const usesVectors = true
