/* What the two demos share: compress and restore files with each engine, and print how it went. */
#ifndef HUFFKIT_DEMO_H
#define HUFFKIT_DEMO_H

#include <huffkit.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* huffkit_compress and huffkit_decompress have the same type. */
typedef huffkit_status (*coding_call)(huffkit_codec *, const void *, size_t, void *, size_t,
                                      size_t *);

typedef struct {
    unsigned char *bytes;
    size_t size, capacity;
} buffer;

static void fail(const char *what, const char *why) {
    fprintf(stderr, "%s: %s\n", what, why);
    exit(EXIT_FAILURE);
}

static void reserve(buffer *room, size_t capacity) {
    room->bytes = realloc(room->bytes, capacity ? capacity : 1);
    if (!room->bytes) fail("demo", "out of memory");
    room->capacity = capacity;
}

static buffer read_file(const char *path) {
    buffer content = {NULL, 0, 0};
    FILE *file = fopen(path, "rb");
    while (file && content.size == content.capacity) {
        reserve(&content, 2 * content.capacity + 65536);
        content.size += fread(content.bytes + content.size, 1, content.capacity - content.size, file);
    }
    if (!file || ferror(file)) {
        perror(path);
        exit(EXIT_FAILURE);
    }
    fclose(file);
    return content;
}

/* Repeats the call until the clock can time it, and gives the seconds that one call takes. */
static double time_call(coding_call call, huffkit_codec *codec, const buffer *src, buffer *dst) {
    clock_t start = clock();
    int calls = 0;
    do {
        if (call(codec, src->bytes, src->size, dst->bytes, dst->capacity, &dst->size) != HUFFKIT_OK)
            fail("huffkit", huffkit_codec_error(codec));
        calls++;
    } while (clock() - start < CLOCKS_PER_SEC / 20);
    return (double)(clock() - start) / CLOCKS_PER_SEC / calls;
}

static void show_engine(const char *name, int32_t engine, uint32_t bits, const buffer *plain) {
    buffer coded = {NULL, 0, 0}, restored = {NULL, 0, 0};
    double megabytes = (double)plain->size / 1e6, encoding, decoding;
    huffkit_codec *codec;
    huffkit_status status = huffkit_codec_new(engine, bits, &codec);
    if (status != HUFFKIT_OK) fail("huffkit", huffkit_status_string(status));

    reserve(&coded, huffkit_compress_bound(codec, plain->size));
    reserve(&restored, plain->size);
    encoding = time_call(huffkit_compress, codec, plain, &coded);
    decoding = time_call(huffkit_decompress, codec, &coded, &restored);
    if (restored.size != plain->size || memcmp(restored.bytes, plain->bytes, plain->size) != 0)
        fail(name, "the restored data differs from the file");

    printf("  %-9s %12zu", name, coded.size);
    if (plain->size) printf(" %7.1f%%", 100.0 * (double)coded.size / (double)plain->size);
    else printf(" %8s", "-");
    printf(" %9.0f MB/s %9.0f MB/s  identical\n", megabytes / encoding, megabytes / decoding);
    free(coded.bytes);
    free(restored.bytes);
    huffkit_codec_free(codec);
}

/* Shows each file that is named, or else the program's own. */
static int run_demo(int argc, char **argv, uint32_t bits) {
    for (int i = argc > 1; i < argc; i++) {
        buffer plain = read_file(argv[i]);
        printf("%s: %zu bytes, as %u-bit symbols\n", argv[i], plain.size, (unsigned)bits);
        printf("  %-9s %12s %8s %14s %14s  restored\n", "engine", "bytes", "size", "compress",
               "decompress");
        show_engine("static", HUFFKIT_ENGINE_STATIC, bits, &plain);
        show_engine("adaptive", HUFFKIT_ENGINE_ADAPTIVE, bits, &plain);
        show_engine("set", HUFFKIT_ENGINE_SET, bits, &plain);
        free(plain.bytes);
    }
    return EXIT_SUCCESS;
}

#endif
