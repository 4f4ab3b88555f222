//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// SI and DI point into lanes 0 and 4, BX is the stride and CX three strides, DX is the table,
// and R8 to R15 are the rows. AX holds the cell being read.

#define STEP(byte, row, special, back) \
	MOVBLZX byte, AX           \
	MOVL    (DX)(AX*4), AX     \
	ADDL    row, AX            \
	MOVL    (DX)(AX*4), row    \
	CMPL    row, $const_hitRow \
	JLS     special            \
back:

// A hit is noted in place, with the row's register as scratch. An unknown cell undoes the step.
#define SPECIAL(k, byte, row, special, back, miss) \
special:                                 \
	JNE     miss                         \
	MOVQ    w+0(FP), AX                  \
	MOVL    (walkers_used+4*k)(AX), row  \
	INCL    (walkers_used+4*k)(AX)       \
	SHLQ    $2, row                      \
	ADDQ    walkers_hits(AX), row        \
	MOVQ    SI, AX                       \
	SUBQ    text_base+32(FP), AX         \
	MOVL    AX, (row)                    \
	MOVL    $const_hitRow, row           \
	JMP     back                         \
miss:                                    \
	MOVL    AX, row                      \
	MOVBLZX byte, AX                     \
	SUBL    (DX)(AX*4), row              \
	MOVQ    $k, lane+72(FP)              \
	JMP     done

// func walkFastest(w *walkers, cells []int32, text []byte, column int) (stop, lane int)
TEXT ·walkFastest(SB), NOSPLIT, $8-80
	MOVQ w+0(FP), AX
	MOVQ cells_base+8(FP), DX
	MOVQ text_base+32(FP), SI
	MOVQ walkers_stride(AX), BX
	LEAQ (SI)(BX*1), CX
	MOVQ CX, end-8(SP)
	ADDQ column+56(FP), SI
	LEAQ (SI)(BX*4), DI
	LEAQ (BX)(BX*2), CX
	MOVL (walkers_rows+0)(AX), R8
	MOVL (walkers_rows+4)(AX), R9
	MOVL (walkers_rows+8)(AX), R10
	MOVL (walkers_rows+12)(AX), R11
	MOVL (walkers_rows+16)(AX), R12
	MOVL (walkers_rows+20)(AX), R13
	MOVL (walkers_rows+24)(AX), R14
	MOVL (walkers_rows+28)(AX), R15
	MOVQ $0, lane+72(FP)
	CMPQ SI, end-8(SP)
	JCC  done
	PCALIGN $64

loop:
	STEP((SI), R8, special0, back0)
	STEP((SI)(BX*1), R9, special1, back1)
	STEP((SI)(BX*2), R10, special2, back2)
	STEP((SI)(CX*1), R11, special3, back3)
	STEP((DI), R12, special4, back4)
	STEP((DI)(BX*1), R13, special5, back5)
	STEP((DI)(BX*2), R14, special6, back6)
	STEP((DI)(CX*1), R15, special7, back7)
	INCQ SI
	INCQ DI
	CMPQ SI, end-8(SP)
	JCS  loop

done:
	MOVQ w+0(FP), AX
	MOVL R8, (walkers_rows+0)(AX)
	MOVL R9, (walkers_rows+4)(AX)
	MOVL R10, (walkers_rows+8)(AX)
	MOVL R11, (walkers_rows+12)(AX)
	MOVL R12, (walkers_rows+16)(AX)
	MOVL R13, (walkers_rows+20)(AX)
	MOVL R14, (walkers_rows+24)(AX)
	MOVL R15, (walkers_rows+28)(AX)
	SUBQ text_base+32(FP), SI
	MOVQ SI, stop+64(FP)
	RET

	SPECIAL(0, (SI), R8, special0, back0, miss0)
	SPECIAL(1, (SI)(BX*1), R9, special1, back1, miss1)
	SPECIAL(2, (SI)(BX*2), R10, special2, back2, miss2)
	SPECIAL(3, (SI)(CX*1), R11, special3, back3, miss3)
	SPECIAL(4, (DI), R12, special4, back4, miss4)
	SPECIAL(5, (DI)(BX*1), R13, special5, back5, miss5)
	SPECIAL(6, (DI)(BX*2), R14, special6, back6, miss6)
	SPECIAL(7, (DI)(CX*1), R15, special7, back7, miss7)
