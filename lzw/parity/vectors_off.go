//go:build noasm || nopshufb || appengine || gccgo

package parity

const usesVectors = false
