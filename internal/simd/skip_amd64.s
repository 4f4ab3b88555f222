//go:build !purego

#include "textflag.h"

// Byte i is 1<<(i%8).
DATA bitOf<>+0(SB)/8, $0x8040201008040201
GLOBL bitOf<>(SB), RODATA|NOPTR, $8

DATA nibble<>+0(SB)/4, $0x0F0F0F0F
GLOBL nibble<>(SB), RODATA|NOPTR, $4

// SI is the text, DX its length and CX the offset. R8 is all ones if high bytes are members.
#define ENTER \
	MOVQ    s+0(FP), DI         \
	MOVQ    text_base+8(FP), SI \
	MOVQ    text_len+16(FP), DX \
	MOVQ    from+32(FP), CX     \
	MOVBLZX high+40(FP), R8     \
	NEGQ    R8

// Sets a bit of AX for each byte of Z16 that is not a member. A shuffle gives 0 for a high byte.
#define OUTSIDERS_512 \
	VPSRLW    $4, Z16, Z17  \
	VPSHUFB   Z16, Z18, Z20 \
	VPERMB    Z19, Z17, Z17 \
	VPMOVB2M  Z16, K2       \
	VPTESTNMB Z17, Z20, K1  \
	KANDQ     K2, K3, K2    \
	KANDNQ    K1, K2, K1    \
	KMOVQ     K1, AX

// This uses only the upper registers, which need no VZEROUPPER.
TEXT ·skipAVX512(SB), NOSPLIT, $0-56
	ENTER
	VBROADCASTI32X4 (DI), Z18
	VPBROADCASTQ    bitOf<>(SB), Z19
	KMOVQ           R8, K3
	LEAQ            -64(DX), BX
	CMPQ            CX, BX
	JGT             tail

loop:
	VMOVDQU64 (SI)(CX*1), Z16
	OUTSIDERS_512
	TZCNTQ    AX, AX
	LEAQ      (CX)(AX*1), CX
	JCC       done
	CMPQ      CX, BX
	JLE       loop

	// A masked load does not touch what lies beyond the text.
tail:
	MOVQ       DX, BX
	SUBQ       CX, BX
	MOVQ       $-1, R9
	BZHIQ      BX, R9, R9
	KMOVQ      R9, K4
	VMOVDQU8.Z (SI)(CX*1), K4, Z16
	OUTSIDERS_512
	BTSQ       BX, AX
	TZCNTQ     AX, AX
	ADDQ       AX, CX

done:
	MOVQ CX, ret+48(FP)
	RET

#define OUTSIDERS_256(at) \
	VMOVDQU   (SI)(at*1), Y0 \
	VPSRLW    $4, Y0, Y1     \
	VPSHUFB   Y0, Y8, Y2     \
	VPAND     Y10, Y1, Y1    \
	VPSHUFB   Y1, Y9, Y1     \
	VPAND     Y1, Y2, Y2     \
	VPCMPEQB  Y11, Y2, Y2    \
	VPAND     Y12, Y0, Y0    \
	VPANDN    Y2, Y0, Y2     \
	VPMOVMSKB Y2, AX

TEXT ·skipAVX2(SB), NOSPLIT, $0-56
	ENTER
	VBROADCASTI128 (DI), Y8
	VPBROADCASTQ   bitOf<>(SB), Y9
	VPBROADCASTD   nibble<>(SB), Y10
	VPXOR          Y11, Y11, Y11
	VMOVQ          R8, X12
	VPBROADCASTQ   X12, Y12
	LEAQ           -32(DX), BX
	CMPQ           CX, BX
	JGT            tail

loop:
	OUTSIDERS_256(CX)
	TESTL AX, AX
	JNE   found
	ADDQ  $32, CX
	CMPQ  CX, BX
	JLE   loop

	// The last turn overlaps what is done, and the end of the text counts as an outsider.
tail:
	OUTSIDERS_256(BX)
	BTSQ  $32, AX
	MOVQ  CX, DX
	SUBQ  BX, DX
	SHRXQ DX, AX, AX

found:
	TZCNTQ AX, AX
	ADDQ   AX, CX
	MOVQ   CX, ret+48(FP)
	VZEROUPPER
	RET
