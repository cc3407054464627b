package phasein

import "slices"

// Fit gives t the best length-limited Huffman code for tiers that occur as
// often as counts says. Tiers that never occur get no codeword, unless that
// would leave fewer than two. It returns [ErrPrefixes] for more than MaxTiers counts.
func (t *Tiered) Fit(counts []uint32) error {
	if len(counts) > MaxTiers {
		return ErrPrefixes
	}
	// A leaf packs a count in bits 39-8 and its tier in bits 7-0, to sort by count.
	leaves := make([]uint64, 0, MaxTiers)
	for tier, count := range counts {
		if count > 0 {
			leaves = append(leaves, uint64(count)<<8|uint64(tier))
		}
	}
	for tier := 0; len(leaves) < 2; tier++ {
		if tier >= len(counts) || counts[tier] == 0 {
			leaves = append(leaves, uint64(tier))
		}
	}
	slices.Sort(leaves)

	// This is Larmore and Hirschberg's package-merge. Each round merges the
	// leaves with pairs of the last round's items, and notes which are leaves.
	var isLeaf [MaxPrefixLen][2 * MaxTiers]bool
	var items, last [2 * MaxTiers]uint64
	itemCount := 0
	for round := range MaxPrefixLen {
		last = items
		pairs := itemCount / 2
		leaf, pair := 0, 0
		for itemCount = 0; leaf < len(leaves) || pair < pairs; itemCount++ {
			if pair == pairs || leaf < len(leaves) && leaves[leaf]>>8 <= last[2*pair]+last[2*pair+1] {
				items[itemCount], isLeaf[round][itemCount] = leaves[leaf]>>8, true
				leaf++
			} else {
				items[itemCount] = last[2*pair] + last[2*pair+1]
				pair++
			}
		}
	}
	// A leaf's length is the number of rounds in which it is among the chosen items.
	var lengths [MaxTiers]int
	for round, chosen := MaxPrefixLen-1, 2*len(leaves)-2; round >= 0; round-- {
		leaf := 0
		for _, is := range isLeaf[round][:chosen] {
			if is {
				lengths[uint8(leaves[leaf])]++
				leaf++
			}
		}
		chosen = 2 * (chosen - leaf)
	}
	return t.Reset(lengths[:]...)
}
