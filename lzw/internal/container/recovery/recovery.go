// Package recovery reads damaged files. It trusts no index, and takes a file from the front:
//
//  1. The survey finds marks: records whose own checks hold. Where one leads to the next it hops,
//     and elsewhere it tries every position. It repairs a header with one wrong byte (survey.go,
//     header_repair.go).
//  2. The mender decodes a marked block as far as its checksums hold, and repairs one wrong byte
//     in each payload (mender.go).
//  3. The marks around each one vote on whether it is a stray from elsewhere (stray.go). Bytes that
//     a failed transfer has left twice are passed over (repeat.go).
//  4. For a mark that is accepted (salvage.go), the gap since the last is accounted for: as nothing,
//     as harmless damage, or as a loss (gap.go). One wrong byte in a stream's header or trailer is
//     repaired there (stream_repair.go).
//  5. A receiver takes the result: [Restore] writes it out, and [Scan] makes an index of it.
//
// A new repair of headers goes in step 1, and one of payloads in step 2. Either is a guess, which
// counts only once the checksum of the original bytes confirms it.
package recovery
