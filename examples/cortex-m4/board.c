/* Starts a Cortex-M4, runs main, and tells the debugger how much stack and heap that took. Nothing
 * here is particular to huffkit: your own start-up code will do as well. */
#include "board.h"
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* From board.ld. */
extern unsigned char data_image[], data_start[], data_end[], heap_start[];
extern unsigned char stack_limit[], stack_top[];

int main(void);

/* Arm's semihosting: the debugger, or QEMU, serves a breakpoint with this number. */
enum { SYS_OPEN = 0x01, SYS_WRITE = 0x05, SYS_EXIT = 0x18 };
enum { STANDARD_OUTPUT = 4, STANDARD_ERROR = 8, APPLICATION_EXIT = 0x20026 };
uintptr_t ask_debugger(int operation, uintptr_t argument);
__asm__(".pushsection .text.ask_debugger\n.thumb_func\nask_debugger: bkpt 0xAB\nbx lr\n.popsection");

static uintptr_t output, errors;

static uintptr_t open_console(uintptr_t mode) {
    const uintptr_t arguments[] = {(uintptr_t) ":tt", mode, 3};
    return ask_debugger(SYS_OPEN, (uintptr_t)arguments);
}

static void send(uintptr_t file, const void *bytes, size_t size) {
    const uintptr_t arguments[] = {file, (uintptr_t)bytes, size};
    ask_debugger(SYS_WRITE, (uintptr_t)arguments);
}

void board_write(const void *bytes, size_t size) {
    send(output, bytes, size);
}

void board_log(const char *text) {
    send(errors, text, strlen(text));
    send(errors, "\n", 1);
}

static void log_size(size_t size, const char *name) {
    char digits[10], *end = digits + sizeof digits, *first = end;
    do *--first = (char)('0' + size % 10);
    while (size /= 10);
    send(errors, first, (size_t)(end - first));
    board_log(name);
}

static _Noreturn void stop(int has_failed) {
    for (;;) ask_debugger(SYS_EXIT, has_failed ? 0 : APPLICATION_EXIT);
}

/* The C library's own needs signals. */
void abort(void) {
    board_log("aborted");
    stop(1);
}

static size_t heap_size;

/* Where the C library's malloc gets its memory. It never gives any back. */
void *_sbrk(ptrdiff_t more) {
    if (more > stack_limit - heap_start - (ptrdiff_t)heap_size) return (void *)-1;
    heap_size += (size_t)more;
    return heap_start + heap_size - more;
}

enum { UNUSED = 0xA5 };

_Noreturn void reset(void) {
    /* A library for a hard-float target may use the floating-point unit anywhere: turn it on. */
    *(volatile uint32_t *)0xE000ED88 |= 0xF << 20;
    __asm__ volatile("dsb\nisb" ::: "memory");
    memcpy(data_start, data_image, (size_t)(data_end - data_start));
    memset(data_end, 0, (size_t)(heap_start - data_end));
    output = open_console(STANDARD_OUTPUT);
    errors = open_console(STANDARD_ERROR);

    /* All of the stack is marked, but for the top, which is in use. */
    memset(stack_limit, UNUSED, (size_t)(stack_top - stack_limit) - 128);
    int result = main();
    const unsigned char *deepest = stack_limit;
    while (*deepest == UNUSED) deepest++;
    log_size((size_t)(stack_top - deepest), " bytes of stack");
    log_size(heap_size, " bytes of heap");
    stop(result != 0 || deepest == stack_limit);
}

/* The stack, then the handlers of a reset, a non-maskable interrupt and a hard fault. */
__attribute__((used, section(".vectors"))) static const struct {
    void *stack;
    void (*handlers[3])(void);
} VECTORS = {stack_top, {reset, abort, abort}};
