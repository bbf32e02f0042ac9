/* A few bytes that claim a huge size are refused, under a cap on memory and on processor time. */
/* Needs Unix. */
#define _DEFAULT_SOURCE
#include "../check.h"
#include <sys/resource.h>

/* The descriptors name an engine and width, and a content size or options. */
#define CLAIM(status, bytes) {HUFFKIT_ERROR_##status, "\x8FH\xB1" bytes, sizeof bytes + 2}
static const struct {
    huffkit_status status;
    const char *frame;
    size_t size;
} CLAIMS[] = {
    /* A content size of 2^56, for one run block. */
    CLAIM(DAMAGED, "\x21\x80\x80\x80\x80\x80\x80\x80\x80\x01\x13\x61"),
    /* A stored block of 2^52 bytes, and a run of 2^35. */
    CLAIM(DAMAGED, "\x01\x81\x80\x80\x80\x80\x80\x80\x80\x01"),
    CLAIM(DAMAGED, "\x01\x13\x80\x80\x80\x80\x80\x01\x61"),
    /* The largest stored block, which never comes. */
    CLAIM(TRUNCATED, "\x01\x81\x80\x80\x20"),
    /* A window of 2^28 symbols, a memory cap of 2^42 bytes, and a prior of 2^35 bytes. */
    CLAIM(DAMAGED, "\x42\x04\x80\x80\x80\x80\x01\x01"),
    CLAIM(LIMIT_PASSED, "\x4B\x08\x80\x80\x80\x80\x80\x80\x01\x01"),
    CLAIM(DAMAGED, "\x4A\x80\x04\x80\x80\x80\x80\x80\x01"),
    /* A prior that asks the adaptive engine for 2^32 leaves. */
    CLAIM(DAMAGED, "\x4A\x80\x04\x07\x00\xFF\xFF\xFF\xFF\x0F\x01\x01"),
};

static void each_way_in_refuses(const char *frame, size_t frame_size, huffkit_status expected) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    FILE *src = fmemopen((void *)frame, frame_size, "rb"), *dst = tmpfile();
    char plain[64];
    size_t used, size;
    int32_t done;
    CHECK(src && dst);
    CHECK_STATUS(huffkit_decompress(codec, frame, frame_size, plain, sizeof plain, &size),
                 expected);
    if (HAS_FILE_CALLS) CHECK_STATUS(huffkit_decompress_file(codec, src, dst), expected);
    CHECK_STATUS(huffkit_decompress_stream(codec, frame, frame_size, &used, plain, sizeof plain,
                                           &size, 1, &done),
                 expected);
    CHECK(ftell(dst) == 0 && stat_of(codec, HUFFKIT_STAT_MEMORY) < 64 << 10);
    fclose(src), fclose(dst);
    huffkit_codec_free(codec);
}

/* A valid frame of 6 KB whose runs give 4 GiB. */
static void the_output_limit_stops_a_true_claim(void) {
    enum { RUNS = 1024, RUN_SIZE = 6 };
    static char frame[4 + RUNS * RUN_SIZE + 1] = "\x8FH\xB1\x01";
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    uint64_t size;
    for (size_t i = 0; i < RUNS; i++)
        memcpy(frame + 4 + i * RUN_SIZE, "\x12\x80\x80\x80\x02\x61", RUN_SIZE);
    frame[sizeof frame - 1] = 1;
    CHECK_OK(huffkit_decompressed_size(codec, frame, sizeof frame, &size));
    CHECK(size == (uint64_t)4 << 30);

    FILE *src = fmemopen(frame, sizeof frame, "rb"), *dst = tmpfile();
    CHECK(src && dst);
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_OUTPUT_LIMIT, 5 << 20));
    CHECK_STATUS(huffkit_decompressed_size(codec, frame, sizeof frame, &size),
                 HUFFKIT_ERROR_LIMIT_PASSED);
    if (HAS_FILE_CALLS) CHECK_STATUS(huffkit_decompress_file(codec, src, dst), HUFFKIT_ERROR_LIMIT_PASSED);
    CHECK(ftell(dst) <= 5 << 20);
    fclose(src), fclose(dst);
    huffkit_codec_free(codec);
}

int main(void) {
    const struct rlimit memory = {32 << 20, 32 << 20}, seconds = {5, 5};
    /* macOS refuses a limit below the address space in use, which starts at gigabytes. */
    if (setrlimit(RLIMIT_DATA, &memory) != 0) fputs("skipped: memory cannot be limited\n", stderr);
    CHECK(setrlimit(RLIMIT_CPU, &seconds) == 0);
    for (size_t i = 0; i < COUNT_OF(CLAIMS); i++)
        each_way_in_refuses(CLAIMS[i].frame, CLAIMS[i].size, CLAIMS[i].status);
    the_output_limit_stops_a_true_claim();
    return 0;
}
