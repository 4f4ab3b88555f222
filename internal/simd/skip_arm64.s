//go:build !purego

#include "textflag.h"

// V16 is the set. V17 has the bit of each high nibble below 8, and 0 for the others.
// V19 has the top bit of each byte if high bytes are members.
TEXT ·skipNEON(SB), NOSPLIT, $0-56
	MOVD  s+0(FP), R0
	MOVD  text_base+8(FP), R1
	MOVD  text_len+16(FP), R3
	MOVD  from+32(FP), R2
	MOVBU high+40(FP), R4
	SUB   $16, R3
	VLD1  (R0), [V16.B16]
	VMOVI $0, V17.B16
	MOVD  $0x8040201008040201, R5
	VMOV  R5, V17.D[0]
	VMOVI $15, V18.B16
	LSL   $7, R4
	VDUP  R4, V19.B16
	VMOVI $0, V20.B16

loop:
	ADD   R2, R1, R5
	VLD1  (R5), [V0.B16]
	VAND  V18.B16, V0.B16, V1.B16
	VUSHR $4, V0.B16, V2.B16
	VTBL  V1.B16, [V16.B16], V1.B16
	VTBL  V2.B16, [V17.B16], V2.B16
	VAND  V2.B16, V1.B16, V1.B16
	VAND  V19.B16, V0.B16, V0.B16
	VORR  V0.B16, V1.B16, V1.B16
	VCMEQ V20.B16, V1.B16, V1.B16
	VMOV  V1.D[0], R4
	VMOV  V1.D[1], R5
	CBNZ  R4, found
	ADD   $8, R2
	MOVD  R5, R4
	CBNZ  R4, found
	ADD   $8, R2
	CMP   R3, R2
	BLE   loop
	MOVD  R2, ret+48(FP)
	RET

found:
	RBIT R4, R4
	CLZ  R4, R4
	ADD  R4>>3, R2
	MOVD R2, ret+48(FP)
	RET
