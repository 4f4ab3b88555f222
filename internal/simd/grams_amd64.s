//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Gathers are no faster than scalar loads, so this kernel has no vectors. It runs from a
// batch's last position to its first, shifting each answer into DI.
#define GRAM \
	SUBQ  R12, R14        \
	MOVQ  (R14), AX       \
	ORQ   R8, AX          \
	ANDQ  R9, AX          \
	IMULQ R10, AX         \
	RORXQ $32, AX, BX     \
	ANDL  R13, BX         \
	MOVQ  (R11)(BX*8), BX \
	RORXQ $58, AX, CX     \
	RORXQ $52, AX, AX     \
	SHRXQ CX, BX, CX      \
	SHRXQ AX, BX, BX      \
	ANDL  CX, BX          \
	SHRL  $1, BX          \
	ADCL  DI, DI

// func gramBatches(set *Grams, text *byte, from, last int) (base int, hits uint32)
TEXT ·gramBatches(SB), NOSPLIT, $0-44
	MOVQ   set+0(FP), AX
	MOVQ   Grams_Fold(AX), R8
	MOVQ   Grams_Mask(AX), R9
	MOVQ   $0x9E3779B97F4A7C15, R10
	MOVQ   Grams_Bloom(AX), R11
	MOVQ   (Grams_Bloom+8)(AX), R13
	DECQ   R13
	MOVQ   Grams_Stride(AX), R12
	IMUL3Q $const_GramBatch, R12, R15
	MOVQ   from+16(FP), DX
	XORL   DI, DI

batch:
	MOVQ text+8(FP), SI
	ADDQ DX, SI
	LEAQ (SI)(R15*1), R14

four:
	GRAM
	GRAM
	GRAM
	GRAM
	CMPQ  R14, SI
	JNE   four
	TESTL DI, DI
	JNE   done
	ADDQ  R15, DX
	CMPQ  DX, last+24(FP)
	JLE   batch

done:
	MOVQ DX, base+32(FP)
	MOVL DI, hits+40(FP)
	RET
