/* Takes the place of the C library's allocator, for the shared library too. It counts, and fails on
 * request. It is for programs of one thread, and needs glibc: see `allocator_is_replaced`. */
#ifndef HUFFKIT_TESTS_ALLOCATOR_H
#define HUFFKIT_TESTS_ALLOCATOR_H

#include "check.h"

static struct {
    /* The allocations asked for, and the number of the one that is to fail, from 1. */
    size_t requests, doomed;
    /* The bytes in use, and the most that were. */
    size_t held, peak;
} heap;

#ifdef __GLIBC__
#include <errno.h>
#include <malloc.h>

void *__libc_memalign(size_t alignment, size_t size);
void *__libc_realloc(void *block, size_t size);
void __libc_free(void *block);

static void *note_held(void *block) {
    heap.held += malloc_usable_size(block);
    if (heap.held > heap.peak) heap.peak = heap.held;
    return block;
}

static void *allocate(size_t alignment, size_t size) {
    return ++heap.requests == heap.doomed ? NULL : note_held(__libc_memalign(alignment, size));
}

void *malloc(size_t size) {
    return allocate(1, size);
}

void *calloc(size_t count, size_t size) {
    void *block = allocate(1, count * size);
    return block ? memset(block, 0, count * size) : NULL;
}

int posix_memalign(void **block, size_t alignment, size_t size) {
    *block = allocate(alignment, size);
    return *block ? 0 : ENOMEM;
}

void *realloc(void *block, size_t size) {
    if (++heap.requests == heap.doomed) return NULL;
    heap.held -= malloc_usable_size(block);
    return note_held(__libc_realloc(block, size));
}

void free(void *block) {
    heap.held -= malloc_usable_size(block);
    __libc_free(block);
}
#endif

/* If not, the program is skipped. */
static inline int allocator_is_replaced(void) {
    huffkit_codec_free(new_codec(HUFFKIT_ENGINE_STATIC, 8));
    if (!heap.requests) fputs("skipped: the allocator cannot be replaced\n", stderr);
    return heap.requests != 0;
}

#endif
