// The emulated machine's firmware. Linux and its initramfs are in RAM already, so this only
// enters the kernel by the PVH protocol. avx512-test defines the upper-case symbols.

	.set	rom, 0xf0000

	.code16
start:	lgdtl	%cs:gdt_register
	mov	$0x11, %eax	// protected mode, caches on
	mov	%eax, %cr0
	ljmpl	$8, $rom + protected

	.code32
protected:
	mov	$16, %eax
	mov	%eax, %ds
	mov	%eax, %es
	mov	%eax, %ss

	// Bochs reads a RAM image into consecutive host blocks, but gives those blocks to guest
	// addresses in the order of first use. So use the image's addresses first, in order.
	mov	$IMAGE_START, %esi
1:	mov	(%esi), %eax
	add	$4096, %esi
	cmp	$INITRD_START + INITRD_SIZE + 4096, %esi
	jb	1b

	mov	$rom + start_info, %ebx
	mov	$ENTRY, %eax
	jmp	*%eax

	.balign	8
gdt:	.quad	0, 0x00cf9b000000ffff, 0x00cf93000000ffff	// flat code and data
gdt_register:
	.word	23
	.long	rom + gdt

	.balign	8
start_info:
	.long	0x336ec578, 1, 0, 1	// magic, version, flags, number of modules
	.quad	rom + module, rom + command_line, 0, rom + memory_map
	.long	2, 0	// entries in the memory map
module:
	.quad	INITRD_START, INITRD_SIZE, 0, 0
memory_map:	// start, size, 1 for RAM
	.quad	0, 0x9f000, 1
	.quad	0x100000, (MEGABYTES - 1) << 20, 1

command_line:
	// Bochs misreports the sizes of compacted and PKRU XSAVE state, at which Linux would turn AVX off.
	.ascii	"console=ttyS0,115200 loglevel=1 clearcpuid=xsaves,xsavec,pku,fsrm nopku "
	// Go's collector uses GF2P8AFFINEQB, which Bochs gets wrong. Only the standard library reads this.
	.ascii	"GODEBUG=cpu.avx512vl=off "
	// The rest only shortens the boot.
	.ascii	"mitigations=off acpi=off pci=off nosmp nolapic cryptomgr.notests init_on_alloc=0 "
	.ascii	"audit=0 lsm=capability tsc=reliable noreplace-smp "
	.asciz	"initcall_blacklist=trace_eval_init,tracer_init_tracefs,load_system_certificate_list"

	.org	0xfff0	// where the CPU starts
	.code16
	ljmp	$rom >> 4, $start
	.org	0x10000
