/* The layout of an image on any board. PEDDPC_MEMORY_MAP in the board's file gives the addresses. */
ENTRY(peddpc_reset)

MEMORY {
  FLASH (rx) : ORIGIN = peddpc_flash_start, LENGTH = peddpc_flash_size
  RAM (rw) : ORIGIN = peddpc_ram_start, LENGTH = peddpc_ram_size
}

/* To change it, link with -Wl,--defsym=peddpc_stack_size=BYTES. */
PROVIDE(peddpc_stack_size = 8K);

SECTIONS {
  .text : {
    KEEP(*(.boot_header))
    . = ALIGN(1024);
    KEEP(*(.vectors))
    KEEP(*(.device_vectors))
    *(.text .text.* .rodata .rodata.*)
    . = ALIGN(4);
    peddpc_init_start = .;
    KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*) .init_array))
    peddpc_init_end = .;
  } > FLASH

  .stack (NOLOAD) : ALIGN(1024) {
    peddpc_stack_guard = .;
    . += 1024;
    peddpc_stack_bottom = .;
    . = ALIGN(. + peddpc_stack_size, 8);
    peddpc_stack_top = .;
    . += 256;
    peddpc_fault_stack_top = .;
  } > RAM

  .bss (NOLOAD) : {
    peddpc_bss_start = .;
    *(.bss .bss.* COMMON)
    peddpc_bss_end = .;
  } > RAM

  .data : {
    peddpc_data_start = .;
    *(.data .data.*)
    peddpc_data_end = .;
  } > RAM AT > FLASH
  peddpc_data_in_flash = LOADADDR(.data);

  peddpc_spare_start = peddpc_data_end;
  peddpc_spare_end = ORIGIN(RAM) + LENGTH(RAM);

  /* Nothing unwinds, and firmware never exits. */
  /DISCARD/ : { *(.ARM.exidx* .ARM.extab* .fini_array*) }
}
