//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Loads the cell of the pair at an offset into V2.
#define LOAD_CELL(offset) \
	MOVHU offset(R1), R4      \
	AND   R5, R4              \
	FMOVD (R0)(R4<<3), F2

// Adds to V1 the cell of the pair at an offset, moved up by so many bytes.
#define CELL(offset, shift) \
	LOAD_CELL(offset)                          \
	VEXT $(16-shift), V2.B16, V31.B16, V2.B16 \
	VORR V2.B16, V1.B16, V1.B16

#define SEVEN_CELLS(offset) \
	CELL((offset+0), 1) \
	CELL((offset+1), 2) \
	CELL((offset+2), 3) \
	CELL((offset+3), 4) \
	CELL((offset+4), 5) \
	CELL((offset+5), 6) \
	CELL((offset+6), 7)

// The loop of shiftTables.mark, with the carry in V0. V31 is zero, V30 all ones,
// and byte i of V29 is 1<<i.
//
// func sieveNEON(pairs *shiftTables, text *byte, marks []uint64)
TEXT ·sieveNEON(SB), NOSPLIT, $0-40
	MOVD  pairs+0(FP), R0
	MOVD  text+8(FP), R1
	MOVD  marks_base+16(FP), R2
	MOVD  marks_len+24(FP), R3
	ADD   R3<<3, R2, R3
	MOVD  $const_pairMask, R5
	MOVD  $0x8040201008040201, R4
	VDUP  R4, V29.D2
	VMOVI $255, V30.B16
	VMOVI $0, V31.B16
	VMOVI $0, V1.B16
	SEVEN_CELLS(0)

loop:
	VEXT    $8, V31.B16, V1.B16, V0.B16
	LOAD_CELL(7)
	VMOV    V2.B16, V1.B16
	SEVEN_CELLS(8)
	VORR    V0.B8, V1.B8, V3.B8
	VCMEQ   V30.B8, V3.B8, V3.B8
	VAND    V29.B8, V3.B8, V3.B8
	VUADDLV V3.B8, V3
	VMOV    V3.H[0], R4
	MVN     R4, R4
	MOVB.P  R4, 1(R2)
	ADD     $8, R1
	CMP     R3, R2
	BLO     loop
	RET
