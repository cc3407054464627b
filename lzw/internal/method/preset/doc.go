// Package preset holds preset dictionaries, and the method that codes small blocks with them.
//
// A small block is over before an adaptive coder has learnt anything, and cannot pay for a table. So
// this method learns nothing: its entries and its Huffman codes all come from the dictionary, are built
// once, and are shared by all goroutines. A payload is one series of steps, each of which is
//
//   - a run of literals,
//   - an entry of the dictionary, whole, named by its rank,
//   - an excerpt: any other stretch of the dictionary's text,
//   - a repeat of earlier bytes of the block, or
//   - a resumed phrase, which goes on copying from where one of the last two phrases came from.
//
// A Huffman codeword picks a tier, and a flat phase-in code picks the length or the entry within it.
// The codes depend on a state, which entries set. After `"date":"`, say, digits are cheap, and then the
// next field's name is.
//
// docs/format/dictionary.md is the specification. Package train makes dictionaries.
package preset
