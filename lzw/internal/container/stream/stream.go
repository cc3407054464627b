// Package stream reads and writes streams from the front. It joins the container, in package frame,
// to the coding of blocks, in package block, through a pipeline of threads.
//
// Package lzw wraps its types, and documents what they promise.
package stream
