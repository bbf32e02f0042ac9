/* What the C and C++ tests share. A test is a program that exits with 0, and the first check that
 * fails ends it. To skip a part, print a line that starts with "skipped: " to stderr. */
#ifndef HUFFKIT_TESTS_CHECK_H
#define HUFFKIT_TESTS_CHECK_H

#include <huffkit.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check_true((condition) ? 1 : 0, #condition, __FILE__, __LINE__)
#define CHECK_STATUS(call, expected) check_status((call), (expected), #call, __FILE__, __LINE__)
#define CHECK_OK(call) check_status((call), HUFFKIT_OK, #call, __FILE__, __LINE__)
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Defined for a library from `make small`. The tests then pass over what it leaves out. */
#ifndef SMALL_BUILD
#define SMALL_BUILD 0
#endif
#define HAS_FILE_CALLS (!SMALL_BUILD)

static inline void check_true(int holds, const char *text, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: %s is false\n", file, line, text);
        exit(EXIT_FAILURE);
    }
}

static inline void check_status(huffkit_status status, huffkit_status expected, const char *text,
                                const char *file, int line) {
    if (status != expected) {
        fprintf(stderr, "%s:%d: %s gave \"%s\", not \"%s\"\n", file, line, text,
                huffkit_status_string(status), huffkit_status_string(expected));
        exit(EXIT_FAILURE);
    }
}

static inline huffkit_codec *new_codec(int32_t engine, uint32_t symbol_bits) {
    huffkit_codec *codec;
    CHECK_OK(huffkit_codec_new(engine, symbol_bits, &codec));
    return codec;
}

static inline int is_left_out(int32_t engine, uint32_t symbol_bits) {
    huffkit_codec *codec;
    size_t size;
    huffkit_status status = huffkit_codec_new(engine, symbol_bits, &codec);
    if (!status) status = huffkit_compress(codec, NULL, 0, NULL, 0, &size);
    huffkit_codec_free(codec);
    return status == HUFFKIT_ERROR_LEFT_OUT;
}

/* Runs `test` on a new codec of every engine and width. */
static inline void for_each_codec(void (*test)(huffkit_codec *, int32_t engine, uint32_t bits)) {
    for (int32_t engine = HUFFKIT_ENGINE_STATIC; engine <= HUFFKIT_ENGINE_SET; engine++) {
        for (uint32_t bits = 8; bits <= 32; bits *= 2) {
            if (SMALL_BUILD && is_left_out(engine, bits)) continue;
            huffkit_codec *codec = new_codec(engine, bits);
            test(codec, engine, bits);
            huffkit_codec_free(codec);
        }
    }
}

/* Runs `test` once under each instruction set that the processor has. */
static inline void for_each_cpu(huffkit_codec *codec, void (*test)(huffkit_codec *)) {
    for (int32_t cpu = HUFFKIT_CPU_PORTABLE; cpu <= HUFFKIT_CPU_AVX2_NO_PDEP; cpu++) {
        huffkit_status status = huffkit_codec_set(codec, HUFFKIT_PARAM_CPU, cpu);
        if (status == HUFFKIT_ERROR_UNSUPPORTED_CPU && cpu != HUFFKIT_CPU_PORTABLE) continue;
        if (SMALL_BUILD && status == HUFFKIT_ERROR_LEFT_OUT) continue;
        CHECK_OK(status);
        test(codec);
    }
}

static inline int needs_table(int32_t format) {
    return format == HUFFKIT_FORMAT_Q3_FIXED || format == HUFFKIT_FORMAT_TEEWORLDS;
}

/* A legacy codec, with a table if its format stores none. */
static inline huffkit_codec *new_legacy(int32_t format) {
    huffkit_codec *codec;
    CHECK_OK(huffkit_codec_new_legacy(format, &codec));
    if (needs_table(format)) {
        uint64_t counts[256];
        huffkit_table *table;
        for (size_t byte = 0; byte < 256; byte++) counts[byte] = 1000 / (byte + 1);
        CHECK_OK(huffkit_table_from_counts(codec, NULL, counts, 256, &table));
        CHECK_OK(huffkit_codec_add_table(codec, table));
        huffkit_table_free(table);
    }
    return codec;
}

enum { LAST_FORMAT = HUFFKIT_FORMAT_ARC_SQUEEZE };

static inline uint64_t stat_of(huffkit_codec *codec, int32_t stat) {
    uint64_t value;
    CHECK_OK(huffkit_codec_stat(codec, stat, &value));
    return value;
}

static inline size_t least(size_t left, size_t right) {
    return left < right ? left : right;
}

/* Exactly `size` uninitialised bytes, so that a memory checker sees any stray access. */
static inline unsigned char *new_buffer(size_t size) {
    unsigned char *buffer = size ? (unsigned char *)malloc(size) : NULL;
    CHECK(buffer || !size);
    return buffer;
}

static inline int same_bytes(const void *left, const void *right, size_t size) {
    return size == 0 || memcmp(left, right, size) == 0;
}

/* A seeded generator, so that every run is the same. */
static inline uint32_t next_random(uint64_t *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(*state >> 32);
}

/* Bytes that do not compress. */
static inline void fill_noise(unsigned char *data, size_t size, uint64_t seed) {
    for (size_t i = 0; i < size; i++) data[i] = (unsigned char)(next_random(&seed) >> 24);
}

/* Four letters of unequal frequency, which compress at every width. */
static inline void fill_skewed(unsigned char *data, size_t size, uint64_t seed) {
    for (size_t i = 0; i < size; i++) data[i] = (unsigned char)"aaaaabcd"[next_random(&seed) >> 29];
}

/* Compresses and restores `data` in buffers of exact size, and gives the compressed size. */
static inline size_t check_round_trip(huffkit_codec *codec, const void *data, size_t size) {
    size_t bound = huffkit_compress_bound(codec, size), coded_size, restored_size;
    unsigned char *roomy = new_buffer(bound), *restored = new_buffer(size), *coded;
    CHECK_OK(huffkit_compress(codec, data, size, roomy, bound, &coded_size));
    coded = new_buffer(coded_size);
    CHECK_OK(huffkit_compress(codec, data, size, coded, coded_size, &coded_size));
    CHECK(same_bytes(coded, roomy, coded_size));
    CHECK_OK(huffkit_decompress(codec, coded, coded_size, restored, size, &restored_size));
    CHECK(restored_size == size && same_bytes(restored, data, size));
    free(roomy);
    free(coded);
    free(restored);
    return coded_size;
}

#endif
