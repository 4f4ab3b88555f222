//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Leaves in out the pairHash of the bytes in before and those at an offset, which it loads into b.
#define HASH(offset, before, b, out) \
	VPORD      offset(SI), Z14, b \
	VPSLLW     $2, before, out    \
	VPTERNLOGD $0x6A, b, Z15, out

// Looks the hashes up in a column of the bank at AX.
#define LOOK(column, hashes, out) \
	VMOVDQU64 (128*column)(AX), out \
	VPERMT2B  (128*column+64)(AX), hashes, out

#define AND3 $0x80   // a & b & dst
#define OR_AND $0xF8 // a & b | dst

#define FIRST_HASHES \
	VPORD (SI), Z14, Z16  \
	HASH(1, Z16, Z1, Z17) \
	HASH(2, Z1, Z2, Z18)  \
	HASH(3, Z2, Z1, Z19)  \
	HASH(4, Z1, Z2, Z20)

// Leaves the buckets that the first five columns allow in Z1 & Z4.
#define FIRST_COLUMNS \
	LOOK(0, Z16, Z1)            \
	LOOK(1, Z17, Z2)            \
	LOOK(2, Z18, Z3)            \
	LOOK(3, Z19, Z4)            \
	LOOK(4, Z20, Z5)            \
	VPTERNLOGD AND3, Z2, Z3, Z1 \
	VPANDD     Z5, Z4, Z4

#define NEXT_BANK(loop) \
	VPTERNLOGD OR_AND, Z1, Z4, Z0 \
	ADDQ       $1024, AX          \
	CMPQ       AX, R9             \
	JCS        loop

#define NEXT_BLOCK(loop) \
	VPTESTMB Z0, Z0, K1 \
	KMOVQ    K1, (DI)   \
	ADDQ     $64, SI    \
	ADDQ     $8, DI     \
	DECQ     CX         \
	JNE      loop       \
	VZEROUPPER          \
	RET

// func sieveAVX512(banks []bank, wide bool, text *byte, marks []uint64)
TEXT ·sieveAVX512(SB), NOSPLIT, $0-64
	MOVQ         banks_base+0(FP), R8
	MOVQ         banks_len+8(FP), R9
	SHLQ         $10, R9
	ADDQ         R8, R9
	MOVQ         text+32(FP), SI
	MOVQ         marks_base+40(FP), DI
	MOVQ         marks_len+48(FP), CX
	MOVL         $0x20, AX
	VPBROADCASTB AX, Z14
	MOVL         $0x7C, AX
	VPBROADCASTB AX, Z15
	CMPB         wide+24(FP), $0
	JNE          wideBlock

narrowBlock:
	FIRST_HASHES
	VPXOR X0, X0, X0
	MOVQ  R8, AX

narrowBank:
	FIRST_COLUMNS
	NEXT_BANK(narrowBank)
	NEXT_BLOCK(narrowBlock)

wideBlock:
	FIRST_HASHES
	HASH(5, Z2, Z1, Z21)
	HASH(6, Z1, Z2, Z22)
	HASH(7, Z2, Z1, Z23)
	VPXOR X0, X0, X0
	MOVQ  R8, AX

wideBank:
	FIRST_COLUMNS
	LOOK(5, Z21, Z6)
	LOOK(6, Z22, Z7)
	LOOK(7, Z23, Z8)
	VPTERNLOGD AND3, Z6, Z7, Z1
	VPANDD     Z8, Z4, Z4
	NEXT_BANK(wideBank)
	NEXT_BLOCK(wideBlock)

#define PAIR(offset, out) \
	MOVWLZX (offset)(SI), out \
	ANDL    R9, out

#define CELL(offset, out) \
	PAIR(offset, AX) \
	VMOVQ (R8)(AX*8), out

// Loads the cells of the pairs at an offset and eight bytes on, which judge 16 starts in a row.
#define TWO_CELLS(offset, out) \
	CELL(offset, out)  \
	PAIR(offset+8, BX) \
	VMOVHPS (R8)(BX*8), out, out

#define REFUSE(offset, low, high, refused) \
	VPALIGNR $(7-offset), low, high, low \
	VPOR     low, refused, refused

// Adds to X0 to X3 what the pairs at every eighth offset refuse. The first judges starts from offset-7 on.
#define EVERY_EIGHTH(offset) \
	TWO_CELLS(offset, X4)      \
	TWO_CELLS(offset+16, X5)   \
	REFUSE(offset, X4, X5, X0) \
	TWO_CELLS(offset+32, X4)   \
	REFUSE(offset, X5, X4, X1) \
	TWO_CELLS(offset+48, X5)   \
	REFUSE(offset, X4, X5, X2) \
	CELL(offset+64, X4)        \
	REFUSE(offset, X5, X4, X3)

// The pairs at odd offsets alone rule out most blocks of a text, so the others are looked up only in the rest.
//
// func sieveAVX2(pairs *shiftTables, text *byte, marks []uint64)
TEXT ·sieveAVX2(SB), NOSPLIT, $0-40
	MOVQ         pairs+0(FP), R8
	MOVQ         text+8(FP), SI
	MOVQ         marks_base+16(FP), DI
	MOVQ         marks_len+24(FP), CX
	MOVL         $const_pairMask, R9
	VPCMPEQB     Y9, Y9, Y9

block:
	TWO_CELLS(7, X0)
	TWO_CELLS(23, X1)
	TWO_CELLS(39, X2)
	TWO_CELLS(55, X3)
	EVERY_EIGHTH(1)
	EVERY_EIGHTH(3)
	EVERY_EIGHTH(5)
	VPAND  X0, X1, X4
	VPAND  X2, X3, X5
	VPAND  X4, X5, X4
	XORL   DX, DX
	VPTEST X9, X4
	JCS    next

	EVERY_EIGHTH(0)
	EVERY_EIGHTH(2)
	EVERY_EIGHTH(4)
	EVERY_EIGHTH(6)
	VINSERTI128 $1, X1, Y0, Y0
	VINSERTI128 $1, X3, Y2, Y2
	VPCMPEQB    Y9, Y0, Y0
	VPCMPEQB    Y9, Y2, Y2
	VPMOVMSKB   Y0, DX
	VPMOVMSKB   Y2, AX
	SHLQ        $32, AX
	ORQ         AX, DX
	NOTQ        DX

next:
	MOVQ DX, (DI)
	ADDQ $64, SI
	ADDQ $8, DI
	DECQ CX
	JNE  block
	VZEROUPPER
	RET
