/* What a program gets from board.c, beside malloc and free. */
#ifndef BOARD_H
#define BOARD_H

#include <stddef.h>

/* Sends bytes to the debugger's standard output. */
void board_write(const void *bytes, size_t size);

/* Sends a line to its standard error. */
void board_log(const char *text);

/* Puts a file into flash, as the bytes from `name` up to `name_end`. */
#define BOARD_FILE(name, path)                                                        \
    __asm__(".pushsection .files, \"a\"\n" #name ": .incbin \"" path "\"\n" #name     \
            "_end: .popsection");                                                     \
    extern const unsigned char name[], name##_end[]

#endif
