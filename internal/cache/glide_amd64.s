//go:build !purego && !race

#include "go_asm.h"
#include "textflag.h"

// Byte i is 1<<(i%8).
DATA bitOf<>+0(SB)/8, $0x8040201008040201
GLOBL bitOf<>(SB), RODATA|NOPTR, $8

DATA nibble<>+0(SB)/4, $0x0F0F0F0F
GLOBL nibble<>(SB), RODATA|NOPTR, $4

// DI is the Columns, R8 the cells, R9 the state and R10 the limit. SI is the text, DX its length
// and CX the offset. R11 is the registers and R12 their number.
#define ENTER \
	MOVQ columns+0(FP), DI          \
	MOVQ cells+8(FP), R8            \
	MOVQ text_base+16(FP), SI       \
	MOVQ text_len+24(FP), DX        \
	MOVQ at+40(FP), CX              \
	MOVL s+48(FP), R9               \
	MOVL limit+52(FP), R10          \
	MOVQ registers_base+56(FP), R11 \
	MOVQ registers_len+64(FP), R12  \
	MOVB $0, loops+96(FP)

// Leaves the target in BX, the offset after the character in R14, and in AX the address of its column in the row at offset 0.
#define TARGET \
	MOVBLZX (SI)(CX*1), BX               \
	MOVBLZX Columns_narrow(DI)(BX*1), AX \
	LEAQ    1(CX), R14                   \
	CMPL    AX, $const_Wide              \
	JEQ     wide                         \
decoded:                                 \
	LEAQ    (R8)(AX*4), AX               \
	MOVL    (AX)(R9*4), BX               \
	CMPL    BX, R10                      \
	JCS     done

// Reads the next byte, which must be a continuation, as six bits.
#define CONTINUATION(r) \
	CMPQ    R14, DX        \
	JGE     done           \
	MOVBLZX (SI)(R14*1), r \
	INCQ    R14            \
	XORL    $0x80, r       \
	CMPL    r, $0x40       \
	JCC     done

// Looks up the character whose first byte is in BX, as Pages.Pair and Pages.Triple do.
#define WIDE \
wide:                                     \
	MOVQ  Columns_pages(DI), R15          \
	TESTQ R15, R15                        \
	JEQ   done                            \
	CONTINUATION(AX)                      \
	SUBL  $0xE0, BX                       \
	JCC   triple                          \
	ADDL  $0x20, BX                       \
	CMPL  BX, $const_firstPairPage        \
	JLT   done                            \
page:                                     \
	ADDL  Pages_starts(R15)(BX*4), AX     \
	MOVQ  Pages_cells(R15), R15           \
	MOVL  (R15)(AX*4), AX                 \
	TESTL AX, AX                          \
	JGE   decoded                         \
	JMP   done                            \
triple:                                   \
	SHLL  $6, BX                          \
	ADDL  AX, BX                          \
	LEAL  -const_firstTriplePage(BX), AX  \
	CMPL  AX, $(const_pageCount-const_firstTriplePage) \
	JCC   done                            \
	CONTINUATION(AX)                      \
	JMP   page

// Takes the step, writing the register in AX.
#define TAKE \
	MOVQ CX, (R11)(AX*8)                           \
	MOVL BX, R9                                    \
	MOVQ R14, CX                                   \
	CMPL (-4*const_loopKindCell)(R8)(R9*4), $0     \
	JGT  loop                                      \
next:                                              \
	CMPQ CX, DX                                    \
	JLT  step                                      \
done:                                              \
	MOVL R9, state+80(FP)                          \
	MOVQ CX, stop+88(FP)                           \
	VZEROUPPER                                     \
	RET

// Skips a loop, with R14 as the offset and R15 as a mask of the high bytes that are members. A loop
// that has none is not worth a search just after such a byte, since more will follow. A turn
// may read beyond the text, but never into another page. A shuffle gives 0 for a high byte.
#define SKIP \
loop:                                                        \
	MOVL           (-4*const_loopKindCell)(R8)(R9*4), R15    \
	TESTL          $(const_onTrial|const_cycleLoop), R15     \
	JNE            leave                                     \
	SHLL           $30, R15                                  \
	SARL           $31, R15                                  \
	JNE            vector                                    \
	CMPB           -1(SI)(CX*1), $0                          \
	JLT            next                                      \
vector:                                                      \
	VBROADCASTI128 (-4*const_loopSetCell)(R8)(R9*4), Y8      \
	VPBROADCASTQ   bitOf<>(SB), Y9                           \
	VPBROADCASTD   nibble<>(SB), Y10                         \
	VPXOR          Y11, Y11, Y11                             \
	MOVQ           CX, R14                                   \
turn:                                                        \
	LEAQ           32(R14), AX                               \
	CMPQ           AX, DX                                    \
	JGT            nearEnd                                   \
read:                                                        \
	VMOVDQU        (SI)(R14*1), Y0                           \
	VPSRLW         $4, Y0, Y1                                \
	VPAND          Y10, Y1, Y1                               \
	VPSHUFB        Y1, Y9, Y1                                \
	VPMOVMSKB      Y0, BX                                    \
	ANDL           R15, BX                                   \
	VPSHUFB        Y0, Y8, Y2                                \
	VPAND          Y1, Y2, Y2                                \
	VPCMPEQB       Y11, Y2, Y2                               \
	VPMOVMSKB      Y2, AX                                    \
	ANDNL          AX, BX, AX                                \
	JNE            found                                     \
	ADDQ           $32, R14                                  \
	JMP            turn                                      \
found:                                                       \
	TZCNTL         AX, AX                                    \
	ADDQ           AX, R14                                   \
	CMPQ           R14, DX                                   \
	JGT            atEnd                                     \
skipped:                                                     \
	CMPB           -1(SI)(R14*1), $0                         \
	JLT            leave                                     \
	MOVL           (-4*const_loopRegisterCell)(R8)(R9*4), AX \
	LEAQ           -1(R14), BX                               \
	CMPQ           R14, CX                                   \
	CMOVQEQ        (R11)(AX*8), BX                           \
	MOVQ           BX, (R11)(AX*8)                           \
	MOVQ           R14, CX                                   \
	JMP            next                                      \
nearEnd:                                                     \
	CMPQ           R14, DX                                   \
	JGE            atEnd                                     \
	LEAL           (SI)(R14*1), AX                           \
	ANDL           $4095, AX                                 \
	CMPL           AX, $(4096-32)                            \
	JLE            read                                      \
leave:                                                       \
	MOVB           $1, loops+96(FP)                          \
	JMP            done                                      \
atEnd:                                                       \
	MOVQ           DX, R14                                   \
	JMP            skipped

TEXT ·glideFlagsAVX2(SB), NOSPLIT, $0-97
	ENTER
	JMP     next
	PCALIGN $32

step:
	TARGET
	MOVL BX, AX
	ANDL $const_FlagBits, AX
	TAKE
	SKIP
	WIDE

// R13 is the distance from a transition to its action.
TEXT ·glideActionsAVX2(SB), NOSPLIT, $0-97
	ENTER
	MOVL    Columns_End(DI), R13
	LEAQ    4(R13*4), R13
	JMP     next
	PCALIGN $32

step:
	TARGET
	ADDQ R13, AX
	MOVL (AX)(R9*4), AX
	DECL AX
	CMPL AX, R12
	JCC  moves

take:
	TAKE
	SKIP
	WIDE

	// This is Table.Move. AX runs through the key up to R15, and BX is the register that is written.
moves:
	INCL  AX
	JGE   done
	NEGL  AX
	VMOVQ BX, X1
	VMOVQ R14, X2
	LEAQ  (R8)(AX*4), AX
	MOVL  (-4*const_keyLengthCell)(AX), R15
	LEAQ  (AX)(R13*2), AX
	LEAQ  (AX)(R15*4), R15
	MOVL  4(AX), BX
	ADDQ  $8, AX

move:
	MOVL  (AX), R14
	MOVQ  (R11)(R14*8), R14
	MOVQ  R14, (R11)(BX*8)
	INCL  BX
	ADDQ  $4, AX
	CMPQ  AX, R15
	JCS   move
	MOVL  BX, AX
	VMOVQ X1, BX
	VMOVQ X2, R14
	JMP   take
