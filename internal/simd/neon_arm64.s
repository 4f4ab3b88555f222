//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// R0 is the Filter, R1 the text, R2 the base, R3 the last base and R4 the hits. A turn
// loads four vectors into V4 to V7 and leaves its answers in V0 to V3.

// Byte i of V31 is 1<<(i%8), and each byte of V30 is 15.
#define ENTER \
	MOVD  f+0(FP), R0             \
	MOVD  text+8(FP), R1          \
	MOVD  from+16(FP), R2         \
	MOVD  last+24(FP), R3         \
	MOVD  $0x8040201008040201, R4 \
	VDUP  R4, V31.D2              \
	VMOVI $15, V30.B16

#define LOAD(r) \
	ADD  R2, r, R5 \
	VLD1 (R5), [V4.B16, V5.B16, V6.B16, V7.B16]

#define ALL_PASS \
	VMOVI $255, V0.B16 \
	VMOVI $255, V1.B16 \
	VMOVI $255, V2.B16 \
	VMOVI $255, V3.B16

// Gathers a bit from each byte, which is 0 or 255, by adding neighbours.
#define GATHER \
	VAND  V31.B16, V0.B16, V0.B16 \
	VAND  V31.B16, V1.B16, V1.B16 \
	VAND  V31.B16, V2.B16, V2.B16 \
	VAND  V31.B16, V3.B16, V3.B16 \
	VADDP V1.B16, V0.B16, V0.B16  \
	VADDP V3.B16, V2.B16, V2.B16  \
	VADDP V2.B16, V0.B16, V0.B16  \
	VADDP V0.B16, V0.B16, V0.B16  \
	VMOV  V0.D[0], R4

#define NEXT_OR_LEAVE(width) \
	CBNZ R4, done        \
	ADD  width, R2       \
	CMP  R3, R2          \
	BLE  loop            \
done:                    \
	MOVD R2, base+32(FP) \
	MOVD R4, hits+40(FP) \
	RET

#define SETUP_PROBE(i, r, mask, value) \
	MOVD  (Filter_offsets+8*i)(R0), r \
	ADD   R1, r                       \
	MOVBU (Filter_mask+i)(R0), R4     \
	VDUP  R4, mask.B16                \
	MOVBU (Filter_value+i)(R0), R4    \
	VDUP  R4, value.B16

#define EQUAL(in, mask, value, out) \
	VAND  mask.B16, in.B16, in.B16  \
	VCMEQ value.B16, in.B16, in.B16 \
	VAND  in.B16, out.B16, out.B16

#define PROBE(r, mask, value) \
	LOAD(r)                    \
	EQUAL(V4, mask, value, V0) \
	EQUAL(V5, mask, value, V1) \
	EQUAL(V6, mask, value, V2) \
	EQUAL(V7, mask, value, V3)

TEXT ·probesNEON(SB), NOSPLIT, $0-48
	ENTER
	SETUP_PROBE(0, R6, V16, V17)
	SETUP_PROBE(1, R7, V18, V19)
	SETUP_PROBE(2, R8, V20, V21)

loop:
	ALL_PASS
	PROBE(R6, V16, V17)
	PROBE(R7, V18, V19)
	PROBE(R8, V20, V21)
	GATHER
	NEXT_OR_LEAVE($64)

// Leaves in buckets only those that allow the bytes, by the tables in V16 and V17.
#define NIBBLES(in, buckets) \
	VUSHR $4, in.B16, V8.B16               \
	VAND  V30.B16, in.B16, in.B16          \
	VTBL  in.B16, [V16.B16], in.B16        \
	VTBL  V8.B16, [V17.B16], V8.B16        \
	VAND  V8.B16, in.B16, in.B16           \
	VAND  in.B16, buckets.B16, buckets.B16

TEXT ·fingerprintNEON(SB), NOSPLIT, $0-48
	ENTER

loop:
	ALL_PASS
	MOVD Filter_count(R0), R6
	ADD  $Filter_offsets, R0, R7
	MOVD Filter_columns(R0), R8
	ADD  $column_low4, R8

column:
	MOVD.P 8(R7), R9
	ADD    R1, R9
	LOAD(R9)
	VLD1   (R8), [V16.B16, V17.B16] // high4 follows low4
	NIBBLES(V4, V0)
	NIBBLES(V5, V1)
	NIBBLES(V6, V2)
	NIBBLES(V7, V3)
	ADD    $column__size, R8
	SUB    $1, R6
	CBNZ   R6, column

	VCMTST V0.B16, V0.B16, V0.B16
	VCMTST V1.B16, V1.B16, V1.B16
	VCMTST V2.B16, V2.B16, V2.B16
	VCMTST V3.B16, V3.B16, V3.B16
	GATHER
	NEXT_OR_LEAVE($64)

// The row is found by the low nibble and the top bit, and the bit in it by the high nibble.
#define MEMBERS(in, out) \
	VUSHR  $4, in.B16, V8.B16                  \
	VUSHR  $7, in.B16, V9.B16                  \
	VSLI   $4, V9.B16, in.B16                  \
	VTBL   in.B16, [V16.B16, V17.B16], out.B16 \
	VTBL   V8.B16, [V31.B16], V8.B16           \
	VCMTST V8.B16, out.B16, out.B16

#define DOUBLE(i) \
	MOVD (Filter_shifts+8*i)(R0), R5 \
	LSR  R5, R4, R5                  \
	AND  R5, R4

TEXT ·runNEON(SB), NOSPLIT, $0-48
	ENTER
	MOVD Filter_width(R0), R6
	ADD  $Filter_member, R0, R5
	VLD1 (R5), [V16.B16, V17.B16] // high follows member

loop:
	LOAD(R1)
	MEMBERS(V4, V0)
	MEMBERS(V5, V1)
	MEMBERS(V6, V2)
	MEMBERS(V7, V3)
	GATHER
	DOUBLE(0)
	DOUBLE(1)
	DOUBLE(2)
	DOUBLE(3)
	DOUBLE(4)
	NEXT_OR_LEAVE(R6)

// V1 keeps the least byte seen, V2 every bit seen, and V3 the turn's count.
#define SURVEY(in) \
	VUMIN in.B16, V1.B16, V1.B16 \
	VORR  in.B16, V2.B16, V2.B16 \
	VCMEQ V0.B16, in.B16, in.B16 \
	VSUB  in.B16, V3.B16, V3.B16

// Sets R4 to whether v has one of the bits of R5 in either half.
#define ANY(v) \
	VMOV v.D[0], R4 \
	VMOV v.D[1], R6 \
	ORR  R6, R4     \
	TST  R5, R4     \
	CSET NE, R4

TEXT ·surveyNEON(SB), NOSPLIT, $0-42
	MOVD  text_base+0(FP), R1
	MOVD  text_len+8(FP), R3
	MOVBU terminator+24(FP), R4
	VDUP  R4, V0.B16
	VMOVI $255, V1.B16
	VMOVI $0, V2.B16
	MOVD  $0, R2

loop:
	VLD1.P  64(R1), [V4.B16, V5.B16, V6.B16, V7.B16]
	VMOVI   $0, V3.B16
	SURVEY(V4)
	SURVEY(V5)
	SURVEY(V6)
	SURVEY(V7)
	VUADDLV V3.B16, V3
	VMOV    V3.H[0], R4
	ADD     R4, R2
	SUB     $64, R3
	CBNZ    R3, loop

	MOVD  R2, terminators+32(FP)
	MOVD  $0x8080808080808080, R5
	VMOVI $0, V0.B16
	VCMEQ V0.B16, V1.B16, V1.B16
	ANY(V1)
	MOVB  R4, hasNUL+40(FP)
	ANY(V2)
	MOVB  R4, hasHigh+41(FP)
	RET
