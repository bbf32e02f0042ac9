/* No call touches a byte outside its buffers, on any instruction set. */
#define _DEFAULT_SOURCE
#include "check.h"
#include <sys/mman.h>
#include <unistd.h>

static size_t page_size;
static unsigned char *pages[3];

/* A page between two that cannot be touched. */
static unsigned char *fenced_page(void) {
    unsigned char *area = mmap(NULL, 3 * page_size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(area != MAP_FAILED && mprotect(area + page_size, page_size, PROT_READ | PROT_WRITE) == 0);
    return area + page_size;
}

static unsigned char *place(int page, size_t size, int at_end) {
    return pages[page] + (at_end ? page_size - size : 0);
}

static void round_trip_by_a_fence(huffkit_codec *codec, size_t size, int at_end) {
    unsigned char *data = place(0, size, at_end), *restored = place(2, size, at_end), *frame;
    size_t frame_size, restored_size;
    fill_skewed(data, size, size);
    CHECK_OK(huffkit_compress(codec, data, size, pages[1], page_size, &frame_size));
    CHECK_STATUS(huffkit_compress(codec, data, size, place(1, frame_size - 1, at_end),
                                  frame_size - 1, &restored_size),
                 HUFFKIT_ERROR_BUFFER_TOO_SMALL);
    frame = place(1, frame_size, at_end);
    CHECK_OK(huffkit_compress(codec, data, size, frame, frame_size, &frame_size));
    CHECK_OK(huffkit_decompress(codec, frame, frame_size, restored, size, &restored_size));
    CHECK(restored_size == size && same_bytes(restored, data, size));
}

static void every_length_stays_within_its_fences(huffkit_codec *codec, int32_t engine,
                                                 uint32_t bits) {
    /* The checksum would stand between the codes and the fence. */
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_CHECKSUM, 0));
    (void)bits;
    for (int32_t cpu = HUFFKIT_CPU_PORTABLE; cpu <= HUFFKIT_CPU_NEON; cpu++) {
        huffkit_status status = huffkit_codec_set(codec, HUFFKIT_PARAM_CPU, cpu);
        if (status == HUFFKIT_ERROR_UNSUPPORTED_CPU && cpu != HUFFKIT_CPU_PORTABLE) continue;
        CHECK_OK(status);
        for (size_t size = 0; size <= 4000; size += size < 300 ? 1 : 185) {
            round_trip_by_a_fence(codec, size, 0);
            round_trip_by_a_fence(codec, size, 1);
        }
        if (engine != HUFFKIT_ENGINE_STATIC) break;
    }
}

int main(void) {
    page_size = (size_t)sysconf(_SC_PAGESIZE);
    for (size_t i = 0; i < COUNT_OF(pages); i++) pages[i] = fenced_page();
    for_each_codec(every_length_stays_within_its_fences);
    return 0;
}
