#include "textflag.h"

// func breakpoint()
TEXT ·breakpoint(SB), NOSPLIT, $0-0
	BYTE $0x66; BYTE $0x87; BYTE $0xdb // XCHGW BX, BX, which Bochs takes for a breakpoint
	RET
