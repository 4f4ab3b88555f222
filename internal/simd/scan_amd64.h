// What the scanning kernels share: DI is the Filter, SI the text, CX the base, DX the last base,
// and AX the hits.

#define ENTER \
	MOVQ f+0(FP), DI     \
	MOVQ text+8(FP), SI  \
	MOVQ from+16(FP), CX \
	MOVQ last+24(FP), DX

#define LEAVE \
	MOVQ CX, base+32(FP) \
	MOVQ AX, hits+40(FP) \
	VZEROUPPER           \
	RET

// Ends a turn, and the scan if the turn had hits or was the last.
#define NEXT(width, loop) \
	TESTQ AX, AX    \
	JNE   done      \
	ADDQ  width, CX \
	CMPQ  CX, DX    \
	JLE   loop      \
done:

// A load that straddles two cache lines costs twice. So the first step, in R11, is
// cut short, and every later turn loads aligned bytes for the offset in R8.
#define FIRST_STEP \
	LEAQ (R8)(CX*1), R11 \
	NOTQ R11             \
	ANDL $63, R11        \
	INCL R11

// This kernel waits for memory, and the processor's own prefetching stops at the end of each page.
#define NEXT_ALIGNED(loop) \
	PREFETCHT0 3072(R8)(CX*1) \
	MOVQ       R11, BX        \
	MOVL       $64, R11       \
	NEXT(BX, loop)

// Points r at the text plus the i-th offset.
#define OFFSET(i, r) \
	MOVQ (Filter_offsets+8*i)(DI), r \
	ADDQ SI, r

// Keeps the bits of AX that begin a run, by the shifts in R8 to R12.
#define SHIFTS \
	MOVQ (Filter_shifts+0)(DI), R8   \
	MOVQ (Filter_shifts+8)(DI), R9   \
	MOVQ (Filter_shifts+16)(DI), R10 \
	MOVQ (Filter_shifts+24)(DI), R11 \
	MOVQ (Filter_shifts+32)(DI), R12 \
	MOVQ Filter_width(DI), R13

#define DOUBLE(shift) \
	SHRXQ shift, AX, BX \
	ANDQ  BX, AX

#define RUNS DOUBLE(R8); DOUBLE(R9); DOUBLE(R10); DOUBLE(R11); DOUBLE(R12)

// Eight bytes in which byte i is 1<<i.
#define BITS $0x8040201008040201
