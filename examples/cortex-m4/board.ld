/* 512 KiB of flash and 128 KiB of RAM, at the addresses of QEMU's board mps2-an386. */
MEMORY {
    flash (rx) : ORIGIN = 0x00000000, LENGTH = 512K
    ram (rw) : ORIGIN = 0x20000000, LENGTH = 128K
}
ENTRY(reset)

SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text .text.*) *(.rodata .rodata.*) } > flash
    .files : { *(.files) } > flash
    .data : ALIGN(8) { data_start = .; *(.data .data.*) data_end = .; } > ram AT > flash
    data_image = LOADADDR(.data);
    .bss : { *(.bss .bss.* COMMON) . = ALIGN(8); heap_start = .; } > ram
    /* Nothing unwinds. */
    /DISCARD/ : { *(.ARM.exidx* .ARM.extab*) }

    stack_top = ORIGIN(ram) + LENGTH(ram);
    stack_limit = stack_top - 16K;
}
