//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "scan_amd64.h"

// A turn is two vectors. JOIN gathers their byte masks in AX.
#define JOIN(low, high) \
	VPMOVMSKB low, AX  \
	VPMOVMSKB high, BX \
	SHLQ      $32, BX  \
	ORQ       BX, AX

#define SPLAT(constant, x, y) \
	MOVQ         constant, AX \
	VMOVQ        AX, x        \
	VPBROADCASTQ x, y

#define PROBE(at, mask, value, out) \
	VPAND    at, mask, out \
	VPCMPEQB value, out, out

TEXT ·probesAVX2(SB), NOSPLIT, $0-48
	ENTER
	OFFSET(0, R8)
	OFFSET(1, R9)
	OFFSET(2, R10)
	FIRST_STEP
	VPBROADCASTB (Filter_mask+0)(DI), Y8
	VPBROADCASTB (Filter_mask+1)(DI), Y9
	VPBROADCASTB (Filter_mask+2)(DI), Y10
	VPBROADCASTB (Filter_value+0)(DI), Y11
	VPBROADCASTB (Filter_value+1)(DI), Y12
	VPBROADCASTB (Filter_value+2)(DI), Y13
	PCALIGN      $32

loop:
	PROBE((R8)(CX*1), Y8, Y11, Y0)
	PROBE((R9)(CX*1), Y9, Y12, Y1)
	PROBE((R10)(CX*1), Y10, Y13, Y2)
	PROBE(32(R8)(CX*1), Y8, Y11, Y3)
	PROBE(32(R9)(CX*1), Y9, Y12, Y4)
	PROBE(32(R10)(CX*1), Y10, Y13, Y5)
	VPAND Y1, Y0, Y0
	VPAND Y4, Y3, Y3
	VPAND Y2, Y0, Y0
	VPAND Y5, Y3, Y3
	JOIN(Y0, Y3)
	NEXT_ALIGNED(loop)
	LEAVE

// Leaves in buckets only those that allow the bytes at an address, by the tables in Y6 and Y7.
#define NIBBLES(at, buckets) \
	VMOVDQU at, Y2               \
	VPSRLW  $4, Y2, Y3           \
	VPAND   Y14, Y2, Y2          \
	VPAND   Y14, Y3, Y3          \
	VPSHUFB Y2, Y6, Y2           \
	VPSHUFB Y3, Y7, Y3           \
	VPAND   Y3, Y2, Y2           \
	VPAND   Y2, buckets, buckets

#define COLUMN(i, r) \
	VBROADCASTI128 (column__size*i+column_low4)(R15), Y6  \
	VBROADCASTI128 (column__size*i+column_high4)(R15), Y7 \
	NIBBLES((r)(CX*1), Y0)                                \
	NIBBLES(32(r)(CX*1), Y1)                              \
	CMPQ           Filter_count(DI), $(i+1)               \
	JEQ            test

TEXT ·fingerprintAVX2(SB), NOSPLIT, $0-48
	ENTER
	MOVQ Filter_columns(DI), R15
	OFFSET(0, R8)
	OFFSET(1, R9)
	OFFSET(2, R10)
	OFFSET(3, R11)
	OFFSET(4, R12)
	OFFSET(5, R13)
	OFFSET(6, R14)
	ADDQ (Filter_offsets+8*7)(DI), SI
	SPLAT($0x0F0F0F0F0F0F0F0F, X14, Y14)
	VPXOR Y13, Y13, Y13

loop:
	VPCMPEQB Y0, Y0, Y0
	VMOVDQA  Y0, Y1
	COLUMN(0, R8)
	COLUMN(1, R9)
	COLUMN(2, R10)
	COLUMN(3, R11)
	COLUMN(4, R12)
	COLUMN(5, R13)
	COLUMN(6, R14)
	COLUMN(7, SI)

test:
	VPCMPEQB Y13, Y0, Y0
	VPCMPEQB Y13, Y1, Y1
	JOIN(Y0, Y1)
	NOTQ     AX
	NEXT($64, loop)
	LEAVE

// A shuffle gives 0 where its index has the high bit, so each table serves one half of the bytes.
#define MEMBERS(at, out) \
	VMOVDQU  at, Y2       \
	VPXOR    Y12, Y2, Y3  \
	VPSRLW   $4, Y2, Y4   \
	VPSHUFB  Y2, Y8, Y2   \
	VPSHUFB  Y3, Y9, Y3   \
	VPAND    Y14, Y4, Y4  \
	VPSHUFB  Y4, Y10, Y4  \
	VPOR     Y3, Y2, Y2   \
	VPAND    Y4, Y2, Y2   \
	VPCMPEQB Y4, Y2, out

TEXT ·runAVX2(SB), NOSPLIT, $0-48
	ENTER
	SHIFTS
	VBROADCASTI128 Filter_member(DI), Y8
	VBROADCASTI128 Filter_high(DI), Y9
	SPLAT(BITS, X10, Y10)
	SPLAT($0x8080808080808080, X12, Y12)
	SPLAT($0x0F0F0F0F0F0F0F0F, X14, Y14)

loop:
	MEMBERS((SI)(CX*1), Y0)
	MEMBERS(32(SI)(CX*1), Y1)
	JOIN(Y0, Y1)
	RUNS
	NEXT(R13, loop)
	LEAVE

// Y1 keeps the least byte seen and Y2 the greatest.
TEXT ·surveyAVX2(SB), NOSPLIT, $0-42
	MOVQ         text_base+0(FP), SI
	MOVQ         text_len+8(FP), DX
	ADDQ         SI, DX
	MOVBLZX      terminator+24(FP), AX
	VMOVD        AX, X0
	VPBROADCASTB X0, Y0
	VPCMPEQB     Y1, Y1, Y1
	VPXOR        Y2, Y2, Y2
	XORL         CX, CX

loop:
	VMOVDQU  (SI), Y3
	VMOVDQU  32(SI), Y4
	VPMINUB  Y3, Y4, Y5
	VPMAXUB  Y3, Y4, Y6
	VPMINUB  Y5, Y1, Y1
	VPMAXUB  Y6, Y2, Y2
	VPCMPEQB Y0, Y3, Y3
	VPCMPEQB Y0, Y4, Y4
	JOIN(Y3, Y4)
	POPCNTQ  AX, AX
	ADDQ     AX, CX
	ADDQ     $64, SI
	CMPQ     SI, DX
	JCS      loop

	MOVQ      CX, terminators+32(FP)
	VPXOR     Y0, Y0, Y0
	VPCMPEQB  Y0, Y1, Y1
	VPTEST    Y1, Y1
	SETNE     hasNUL+40(FP)
	VPMOVMSKB Y2, AX
	TESTL     AX, AX
	SETNE     hasHigh+41(FP)
	VZEROUPPER
	RET

TEXT ·lastIndexAVX2(SB), NOSPLIT, $0-40
	MOVQ         text_base+0(FP), SI
	MOVQ         text_len+8(FP), CX
	VPBROADCASTB b+24(FP), Y0

loop:
	SUBQ     $64, CX
	JLT      none
	VPCMPEQB (SI)(CX*1), Y0, Y1
	VPCMPEQB 32(SI)(CX*1), Y0, Y2
	JOIN(Y1, Y2)
	JEQ      loop
	BSRQ     AX, AX
	ADDQ     AX, CX
	MOVQ     CX, ret+32(FP)
	VZEROUPPER
	RET

none:
	MOVQ $-1, ret+32(FP)
	VZEROUPPER
	RET
