package simd

// ScanBatches is Scan for the whole batches only. If none has a hit, it returns where the rest begins.
func (g *Grams) ScanBatches(text []byte, at int) (base int, hits uint32) {
	last := len(text) - (GramBatch-1)*g.Stride - 8
	if at <= last && level != Portable {
		return gramBatches(g, &text[0], at, last)
	}
	return at, 0
}
