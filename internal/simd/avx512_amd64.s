//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "scan_amd64.h"

// Truth tables for VPTERNLOGD a, b, dst.
#define AND3 $0x80     // a & b & dst
#define AND_XOR $0x6A  // b & dst ^ a

#define PROBE(r, mask, value, out) \
	VMOVDQU64  (r)(CX*1), out \
	VPTERNLOGD AND_XOR, value, mask, out

TEXT ·probesAVX512(SB), NOSPLIT, $0-48
	ENTER
	OFFSET(0, R8)
	OFFSET(1, R9)
	OFFSET(2, R10)
	FIRST_STEP
	VPBROADCASTB (Filter_mask+0)(DI), Z8
	VPBROADCASTB (Filter_mask+1)(DI), Z9
	VPBROADCASTB (Filter_mask+2)(DI), Z10
	VPBROADCASTB (Filter_value+0)(DI), Z11
	VPBROADCASTB (Filter_value+1)(DI), Z12
	VPBROADCASTB (Filter_value+2)(DI), Z13
	PCALIGN      $32

loop:
	PROBE(R8, Z8, Z11, Z0)
	PROBE(R9, Z9, Z12, Z1)
	PROBE(R10, Z10, Z13, Z2)
	VPTERNLOGD $0xFE, Z2, Z1, Z0
	VPTESTNMB  Z0, Z0, K1
	KMOVQ      K1, AX
	NEXT_ALIGNED(loop)
	LEAVE

#define TABLES(i, r, low, high) \
	OFFSET(i, r)                                       \
	VMOVDQU64 (column__size*i+column_low6)(AX), low    \
	VMOVDQU64 (column__size*i+column_high6)(AX), high  \
	CMPQ      BX, $(i+1)                               \
	JEQ       loop

// VPERMB reads six bits of its index, so nothing needs masking.
#define COLUMN(i, r, low, high) \
	VMOVDQU64  (r)(CX*1), Z1    \
	VPSRLW     $2, Z1, Z2       \
	VPERMB     low, Z1, Z1      \
	VPERMB     high, Z2, Z2     \
	VPTERNLOGD AND3, Z1, Z2, Z0 \
	CMPQ       BX, $(i+1)       \
	JEQ        test

TEXT ·fingerprintAVX512(SB), NOSPLIT, $0-48
	ENTER
	MOVQ       Filter_columns(DI), AX
	MOVQ       Filter_count(DI), BX
	VPTERNLOGD $0xFF, Z3, Z3, Z3
	TABLES(0, R8, Z16, Z17)
	TABLES(1, R9, Z18, Z19)
	TABLES(2, R10, Z20, Z21)
	TABLES(3, R11, Z22, Z23)
	TABLES(4, R12, Z24, Z25)
	TABLES(5, R13, Z26, Z27)
	TABLES(6, R14, Z28, Z29)
	TABLES(7, R15, Z30, Z31)

loop:
	VMOVDQA64 Z3, Z0
	COLUMN(0, R8, Z16, Z17)
	COLUMN(1, R9, Z18, Z19)
	COLUMN(2, R10, Z20, Z21)
	COLUMN(3, R11, Z22, Z23)
	COLUMN(4, R12, Z24, Z25)
	COLUMN(5, R13, Z26, Z27)
	COLUMN(6, R14, Z28, Z29)
	COLUMN(7, R15, Z30, Z31)

test:
	VPTESTMB Z0, Z0, K1
	KMOVQ    K1, AX
	NEXT($64, loop)
	LEAVE

TEXT ·runAVX512(SB), NOSPLIT, $0-48
	ENTER
	SHIFTS
	VBROADCASTI32X4 Filter_member(DI), Z8
	VBROADCASTI32X4 Filter_high(DI), Z9
	MOVQ            BITS, AX
	VPBROADCASTQ    AX, Z10
	MOVL            $0x80, AX
	VPBROADCASTB    AX, Z12

loop:
	VMOVDQU64  (SI)(CX*1), Z0
	VPXORD     Z12, Z0, Z1
	VPSRLW     $4, Z0, Z2
	VPSHUFB    Z0, Z8, Z0
	VPSHUFB    Z1, Z9, Z1
	VPERMB     Z10, Z2, Z2
	VPORD      Z1, Z0, Z0
	VPTESTMB   Z2, Z0, K1
	KMOVQ      K1, AX
	RUNS
	NEXT(R13, loop)
	LEAVE

// Z1 keeps the least byte seen, and Z2 every bit seen.
TEXT ·surveyAVX512(SB), NOSPLIT, $0-42
	MOVQ         text_base+0(FP), SI
	MOVQ         text_len+8(FP), DX
	ADDQ         SI, DX
	MOVBLZX      terminator+24(FP), AX
	VPBROADCASTB AX, Z0
	VPTERNLOGD   $0xFF, Z1, Z1, Z1
	VPXORD       Z2, Z2, Z2
	XORL         CX, CX
	PCALIGN      $32

loop:
	VMOVDQU64  (SI), Z3
	VMOVDQU64  64(SI), Z4
	VPMINUB    Z3, Z4, Z5
	VPMINUB    Z5, Z1, Z1
	VPTERNLOGD $0xFE, Z3, Z4, Z2
	VPCMPEQB   Z0, Z3, K1
	VPCMPEQB   Z0, Z4, K2
	KMOVQ      K1, AX
	KMOVQ      K2, BX
	POPCNTQ    AX, AX
	POPCNTQ    BX, BX
	ADDQ       BX, AX
	ADDQ       AX, CX
	ADDQ       $128, SI
	CMPQ       SI, DX
	JCS        loop

	MOVQ      CX, terminators+32(FP)
	VPTESTNMB Z1, Z1, K1
	KORTESTQ  K1, K1
	SETNE     hasNUL+40(FP)
	VPMOVB2M  Z2, K1
	KORTESTQ  K1, K1
	SETNE     hasHigh+41(FP)
	VZEROUPPER
	RET
