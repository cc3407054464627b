//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define TEXTP  DI  // the text
#define END    R8  // its length
#define STARTS SI
#define NEXT   R9  // the place in starts of the phrase being written
#define LAST   R10 // the last place in starts
#define SOURCE R11 // points at that phrase's source in the batch
#define AT     R12 // where the phrase goes
#define ONE    R13
#define FROM   AX
#define LENGTH BX
#define AFTER  CX  // where the phrase ends

// func copyPhrases(text []byte, starts []uint32, next int, b *batch, first int) int
TEXT ·copyPhrases(SB), NOSPLIT, $0-80
	MOVQ text_base+0(FP), TEXTP
	MOVQ text_len+8(FP), END
	MOVQ starts_base+24(FP), STARTS
	MOVQ starts_len+32(FP), LAST
	DECQ LAST
	MOVQ next+48(FP), NEXT
	MOVQ b+56(FP), SOURCE
	MOVQ first+64(FP), AX
	LEAQ batch_sources(SOURCE)(AX*4), SOURCE
	MOVL (STARTS)(NEXT*4), AT
	MOVL $1, ONE
	JMP  test

	PCALIGN $32
phrase:
	// Ask for a later phrase's start, and for the text of a nearer one.
	MOVL       (4*(const_batchSlack-1))(SOURCE), AX
	PREFETCHT0 (STARTS)(AX*4)
	MOVL       (4*const_batchSlack/2)(SOURCE), AX
	MOVL       (STARTS)(AX*4), AX
	PREFETCHT0 (TEXTP)(AX*1)
	PREFETCHT0 31(TEXTP)(AX*1)

	MOVL    (SOURCE), DX
	CMPQ    DX, NEXT
	JAE     done
	MOVL    (STARTS)(DX*4), FROM
	MOVL    4(STARTS)(DX*4), LENGTH
	SUBL    FROM, LENGTH
	ADDL    (batch_extensions-batch_sources)(SOURCE), LENGTH
	CMPL    DX, $const_literals
	CMOVLCS ONE, LENGTH

	LEAQ (AT)(LENGTH*1), AFTER
	CMPQ AFTER, END
	JA   done
	LEAQ (FROM)(LENGTH*1), DX
	CMPQ DX, AT
	JA   overlapping

	MOVOU (TEXTP)(FROM*1), X0
	MOVOU 16(TEXTP)(FROM*1), X1
	MOVOU X0, (TEXTP)(AT*1)
	MOVOU X1, 16(TEXTP)(AT*1)
	CMPL  LENGTH, $const_shortPhrase
	JA    long

copied:
	MOVQ AFTER, AT
	INCQ NEXT
	MOVL AT, (STARTS)(NEXT*4)
	ADDQ $4, SOURCE

test:
	CMPQ NEXT, LAST
	JB   phrase

done:
	SUBQ next+48(FP), NEXT
	MOVQ NEXT, ret+72(FP)
	RET

long:
	// Each step moves 64 bytes, of which Slack takes the excess.
	MOVOU 32(TEXTP)(FROM*1), X0
	MOVOU 48(TEXTP)(FROM*1), X1
	MOVOU 64(TEXTP)(FROM*1), X2
	MOVOU 80(TEXTP)(FROM*1), X3
	MOVOU X0, 32(TEXTP)(AT*1)
	MOVOU X1, 48(TEXTP)(AT*1)
	MOVOU X2, 64(TEXTP)(AT*1)
	MOVOU X3, 80(TEXTP)(AT*1)
	ADDQ  $64, FROM
	ADDQ  $64, AT
	SUBL  $64, LENGTH
	CMPL  LENGTH, $const_shortPhrase
	JG    long
	JMP   copied

overlapping:
	CMPL LENGTH, $const_shortPhrase
	JA   done

byte:
	MOVBLZX (TEXTP)(FROM*1), DX
	MOVB    DX, (TEXTP)(AT*1)
	INCQ    FROM
	INCQ    AT
	CMPQ    AT, AFTER
	JB      byte
	JMP     copied
