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

// Loads the cell of the pair at an offset, moved up by so many bytes.
#define CELL(offset, shift, out) \
	MOVWLZX offset(SI), AX      \
	ANDL    $const_pairMask, AX \
	VMOVQ   (R8)(AX*8), out     \
	VPSLLDQ $shift, out, out

// Joins in X1 the cells of the seven pairs from an offset on, moved up by one to seven bytes.
#define SEVEN_CELLS(offset) \
	CELL((offset+0), 1, X1) \
	CELL((offset+1), 2, X2) \
	CELL((offset+2), 3, X3) \
	CELL((offset+3), 4, X4) \
	CELL((offset+4), 5, X5) \
	CELL((offset+5), 6, X6) \
	CELL((offset+6), 7, X7) \
	VPOR X2, X1, X1         \
	VPOR X4, X3, X3         \
	VPOR X6, X5, X5         \
	VPOR X7, X1, X1         \
	VPOR X5, X3, X3         \
	VPOR X3, X1, X1

// The loop of shiftTables.mark, with the carry in X0.
//
// func sieveAVX2(pairs *shiftTables, text *byte, marks []uint64)
TEXT ·sieveAVX2(SB), NOSPLIT, $0-40
	MOVQ     pairs+0(FP), R8
	MOVQ     text+8(FP), SI
	MOVQ     marks_base+16(FP), DI
	MOVQ     marks_len+24(FP), CX
	LEAQ     (DI)(CX*8), CX
	VPCMPEQB X9, X9, X9
	SEVEN_CELLS(0)
	VPSRLDQ  $8, X1, X0

loop:
	MOVWLZX   7(SI), BX
	ANDL      $const_pairMask, BX
	VMOVQ     (R8)(BX*8), X8
	SEVEN_CELLS(8)
	VPOR      X8, X0, X8
	VPSRLDQ   $8, X1, X0
	VPOR      X8, X1, X1
	VPCMPEQB  X9, X1, X1
	VPMOVMSKB X1, AX
	NOTL      AX
	MOVB      AX, (DI)
	ADDQ      $8, SI
	INCQ      DI
	CMPQ      DI, CX
	JCS       loop
	RET
