// Package prefix holds the prefix and context methods: dictionaries that learn
// faster than LZW's, whose entries are named with the same phase-in codes.
//
// A piece is cut into steps. A step is a run of literals, perhaps empty, and
// then one phrase, which is one of these:
//
//   - An entry, extended. Every earlier phrase and literal is an entry, and the
//     new phrase is that entry and any number of the bytes that followed it.
//     This is a relative of Fiala and Greene's LZFG.
//   - A proven phrase: one that has been made from an entry before. These have a
//     list of their own, and need no length.
//   - A resumed phrase, which goes on copying from where one of the last three
//     phrases came from, as with the repeated offsets of LZX and LZMA.
//
// An item of either list is named by its age. A Huffman code picks a band of
// ages, and a flat phase-in code over the band's size at that moment picks the
// item. The context method has a pair of lists for each preceding byte, as ROLZ
// has.
//
// To read the package, start with reference_test.go and reference_encode_test.go,
// a plain decoder and encoder written from docs/format/prefix.md. The tuned code
// has the side in its file names, and the files without one hold the format:
//
//	encoder.go   enc_fast.go, enc_lazy.go or enc_path.go parses, over enc_dictionary.go;
//	             enc_noise.go passes over noise; enc_batch.go and enc_steps.go pack
//	decoder.go   dec_payload.go unpacks; dec_batch.go or dec_context.go expands
package prefix
