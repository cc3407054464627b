package prefix

import (
	"strings"

	"github.com/plzw/plzw/lzw/internal/basics/huffman"
)

// builtInCodes are the codes that a block starts with, so that a small piece
// need not describe any. They were fitted to small files of source code, prose
// and JSON, and are part of the format.
var builtInCodes = [sequenceCount]huffman.Lengths{
	symbolSequence: lengthsOf("" +
		"B78455566679BBBBBBBBBBBBBBBB6666678ABBBBBBBBBBBBBBBBBBBBBBBBBBBB" +
		"6AA66677789BBBBBBBBBBBBBBBBB888889ABBBBBBBBBBBBBBBBBBBBBBBBBBBBB" +
		"7BB7777889ABBBBBBBBBBBBBBBBB89899ABBBBBBBBBBBBBBBBBBBBBBBBBBBBBB" +
		"68944455679ABBBBBBBBBBBBBBBB5566689A"),
	literalSequence: lengthsOf("" +
		"BBBBBBBBB86BBBBBBBBBBBBBBBBBBBBB4A69BBA9778A766677788989997A877B" +
		"B898889998BB89888B8789AABAB9A9A795655466659856556A54467787A9B9"),
	runSequence:       lengthsOf("333444555556666677777788888889999999999AAAAAABBBBA"),
	extensionSequence: lengthsOf("7A62334445566677778888899999999AAAAA"),
	resumeSequence: lengthsOf("" +
		"B234445555566667777777788889999999999999999AAAAAAAABABBBBBBBBBBB" +
		"BBBBBBA"),
}

// lengthsOf reads a hexadecimal digit for each symbol. The symbols past the last
// digit have the longest codewords.
func lengthsOf(digits string) (lengths huffman.Lengths) {
	for symbol := range lengths {
		lengths[symbol] = huffman.MaxLength
	}
	for symbol := range len(digits) {
		lengths[symbol] = uint8(strings.IndexByte("0123456789AB", digits[symbol]))
	}
	return lengths
}
