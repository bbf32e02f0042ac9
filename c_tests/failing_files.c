/* A FILE that fails or falls short, at any place and under any buffering, is never missed. */
/* Needs Unix. */
#define _GNU_SOURCE
#include "check.h"
#include <errno.h>

#ifdef __GLIBC__

typedef huffkit_status (*file_call)(huffkit_codec *, FILE *, FILE *);

/* It gives a few bytes a call. At `limit` it falls short once, without setting errno. */
typedef struct {
    unsigned char bytes[400];
    size_t size, at, limit;
} device;

static ssize_t read_device(void *context, char *buffer, size_t capacity) {
    device *self = context;
    size_t size = least(least(capacity, 7), least(self->size, self->limit) - self->at);
    if (self->at == self->limit) return -1;
    memcpy(buffer, self->bytes + self->at, size);
    self->at += size;
    return (ssize_t)size;
}

static ssize_t write_device(void *context, const char *data, size_t size) {
    device *self = context;
    size_t taken = least(size, self->limit - self->size);
    memcpy(self->bytes + self->size, data, taken);
    self->size += taken;
    if (taken < size) self->limit = sizeof self->bytes;
    return (ssize_t)taken;
}

static huffkit_status copy(file_call call, huffkit_codec *codec, device from, device *to,
                           int buffering) {
    const cookie_io_functions_t functions = {.read = read_device, .write = write_device};
    FILE *src = fopencookie(&from, "rb", functions), *dst = fopencookie(to, "wb", functions);
    CHECK(src && dst && setvbuf(dst, NULL, buffering, BUFSIZ) == 0);
    errno = EDOM;
    huffkit_status status = call(codec, src, dst);
    CHECK((status == HUFFKIT_ERROR_IO) == (ferror(src) || ferror(dst)));
    CHECK(!strstr(huffkit_codec_error(codec), strerror(EDOM)));
    fclose(src), fclose(dst);
    return status;
}

/* Gives the output of the call that meets no failure. */
static device fail_at_each_byte(file_call call, device from, int buffering) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_ADAPTIVE, 8);
    const device empty = {.limit = sizeof empty.bytes};
    device whole = empty, to;
    CHECK_OK(copy(call, codec, from, &whole, buffering));
    for (size_t limit = 0; limit < whole.size; limit++) {
        to = empty;
        to.limit = limit;
        CHECK_STATUS(copy(call, codec, from, &to, buffering), HUFFKIT_ERROR_IO);
        CHECK(strstr(huffkit_codec_error(codec), "writing"));
    }
    for (from.limit = 0; from.limit <= from.size; from.limit++) {
        to = empty;
        CHECK_STATUS(copy(call, codec, from, &to, buffering), HUFFKIT_ERROR_IO);
        CHECK(strstr(huffkit_codec_error(codec), "reading"));
    }
    huffkit_codec_free(codec);
    return whole;
}

static void a_failure_at_any_byte_is_reported(int buffering) {
    device plain = {.bytes = "one line\nand another line\n", .size = 26};
    plain.limit = sizeof plain.bytes;
    device coded = fail_at_each_byte(huffkit_compress_file, plain, buffering);
    /* With two frames, the output comes in two writes. */
    memcpy(coded.bytes + coded.size, coded.bytes, coded.size);
    coded.size *= 2;
    device restored = fail_at_each_byte(huffkit_decompress_file, coded, buffering);
    CHECK(restored.size == 2 * plain.size && same_bytes(restored.bytes, plain.bytes, plain.size));
}

int main(void) {
    a_failure_at_any_byte_is_reported(_IOFBF);
    a_failure_at_any_byte_is_reported(_IOLBF);
    a_failure_at_any_byte_is_reported(_IONBF);
    return 0;
}

#else

int main(void) {
    fputs("skipped: a FILE with its own functions needs glibc\n", stderr);
    return 0;
}

#endif
