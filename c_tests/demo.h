/* What the two demos share:
 *
 *   demo c IN OUT   compresses a file with the set-based engine
 *   demo d IN OUT   restores one, whatever its engine and width
 *   demo [FILE...]  compresses and restores each in memory with each engine, and prints how it went
 */
#ifndef HUFFKIT_DEMO_H
#define HUFFKIT_DEMO_H

#define _POSIX_C_SOURCE 200809L

#include <errno.h>
#include <huffkit.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

#ifdef _WIN32
#include <share.h>
/* stat cannot tell there that two names are one file, so the input is locked against writing. */
#define open_input(path) _fsopen(path, "rb", _SH_DENYWR)
#define lstat stat
#else
#define open_input(path) fopen(path, "rb")
#endif
#ifndef S_ISREG
#define S_ISREG(mode) (((mode) & S_IFMT) == S_IFREG)
#define S_ISDIR(mode) (((mode) & S_IFMT) == S_IFDIR)
#endif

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

/* Codes the file `from` into the file `to`, which a failure removes. */
static int code_file(int compress, const char *from, const char *to, uint32_t bits) {
    struct stat input, output;
    const char *cause = NULL;
    FILE *src = open_input(from), *dst;
    huffkit_codec *codec;
    huffkit_status status = huffkit_codec_new(HUFFKIT_ENGINE_SET, bits, &codec);
    if (!src || stat(from, &input) != 0) fail(from, strerror(errno));
    if (status != HUFFKIT_OK) fail("huffkit", huffkit_status_string(status));
    if (S_ISDIR(input.st_mode)) fail(from, strerror(EISDIR));
    if (stat(to, &output) == 0 && S_ISREG(output.st_mode) && output.st_ino != 0 &&
        output.st_ino == input.st_ino && output.st_dev == input.st_dev)
        fail(to, "the output would overwrite the input");
    if (!(dst = fopen(to, "wb"))) fail(to, strerror(errno));

    status = (compress ? huffkit_compress_file : huffkit_decompress_file)(codec, src, dst);
    if (status != HUFFKIT_OK) cause = huffkit_codec_error(codec);
    if (fclose(dst) != 0 && !cause) cause = strerror(errno);
    if (cause) {
        fprintf(stderr, "%s to %s: %s\n", from, to, cause);
        if (lstat(to, &output) == 0 && S_ISREG(output.st_mode)) remove(to);
    }
    fclose(src);
    huffkit_codec_free(codec);
    return cause ? EXIT_FAILURE : EXIT_SUCCESS;
}

/* Without `c` or `d`, shows each file that is named, or else the program's own. */
static int run_demo(int argc, char **argv, uint32_t bits) {
    if (argc > 1 && (!strcmp(argv[1], "c") || !strcmp(argv[1], "d"))) {
        if (argc != 4) fail(argv[0], "give c IN OUT, d IN OUT, or files to show");
        return code_file(argv[1][0] == 'c', argv[2], argv[3], bits);
    }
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
