/* Memory between pages that cannot be touched. Define _DEFAULT_SOURCE before any header. */
#ifndef HUFFKIT_TESTS_GUARDED_H
#define HUFFKIT_TESTS_GUARDED_H

#include "check.h"
#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#else
#include <sys/mman.h>
#endif

/* GUARD_SIZE is whole pages on every system. */
enum { GUARDED_ROOM = 1 << 22, GUARD_SIZE = 1 << 16 };

/* `size` is a multiple of GUARD_SIZE. */
static inline unsigned char *new_guarded_area(size_t size) {
#ifdef _WIN32
    unsigned char *pages = VirtualAlloc(NULL, size + 2 * GUARD_SIZE, MEM_RESERVE, PAGE_NOACCESS);
    CHECK(pages && VirtualAlloc(pages + GUARD_SIZE, size, MEM_COMMIT, PAGE_READWRITE));
#else
    unsigned char *pages =
        mmap(NULL, size + 2 * GUARD_SIZE, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
    CHECK(pages != MAP_FAILED && mprotect(pages + GUARD_SIZE, size, PROT_READ | PROT_WRITE) == 0);
#endif
    return pages + GUARD_SIZE;
}

/* `size` bytes at the start or the end of one of three areas, which every call hands out again. */
static inline unsigned char *guarded(int area, size_t size, unsigned at_end) {
    static unsigned char *areas[3];
    if (!areas[area]) areas[area] = new_guarded_area(GUARDED_ROOM);
    CHECK(size <= GUARDED_ROOM);
    return areas[area] + (at_end ? GUARDED_ROOM - size : 0);
}

#endif
