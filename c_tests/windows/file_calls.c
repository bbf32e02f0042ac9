/* The file calls use the caller's C runtime. With OTHER_RUNTIME, that is not the library's. */
#include "../check.h"
#include <errno.h>
#include <fcntl.h>
#include <io.h>

enum { SIZE = 300000 };
static unsigned char data[SIZE], restored[SIZE + 1];

typedef huffkit_status (*file_call)(huffkit_codec *, FILE *, FILE *);

static FILE *open_file(const char *path, const char *mode) {
    FILE *file = fopen(path, mode);
    CHECK(file);
    return file;
}

static void a_file_is_restored(huffkit_codec *codec, file_call compress, file_call decompress) {
    FILE *plain = open_file("plain", "w+b"), *coded = open_file("coded", "w+b");
    FILE *copy = open_file("copy", "w+b");
    CHECK(fputc('!', plain) == '!' && fwrite(data, 1, SIZE, plain) == SIZE);
    rewind(plain);
    /* So that the call starts with bytes that only this runtime's buffer holds. */
    CHECK(fgetc(plain) == '!');
    CHECK_OK(compress(codec, plain, coded));
    rewind(coded);
    CHECK_OK(decompress(codec, coded, copy));
    CHECK(_filelength(_fileno(copy)) == SIZE);
    rewind(copy);
    CHECK(fread(restored, 1, SIZE + 1, copy) == SIZE && same_bytes(restored, data, SIZE));
    fclose(plain), fclose(coded), fclose(copy);
}

static void a_pipe_is_read_to_its_end(huffkit_codec *codec) {
    int ends[2];
    unsigned char frame[200];
    size_t size;
    CHECK_OK(huffkit_compress(codec, "\r\n\x1A\n", 4, frame, sizeof frame, &size));
    CHECK(_pipe(ends, 4096, _O_BINARY) == 0);
    CHECK(_write(ends[1], frame, (unsigned)size) == (int)size && _close(ends[1]) == 0);
    FILE *src = _fdopen(ends[0], "rb"), *dst = open_file("copy", "w+b");
    CHECK_OK(huffkit_decompress_file(codec, src, dst));
    rewind(dst);
    CHECK(fread(restored, 1, SIZE, dst) == 4 && same_bytes(restored, "\r\n\x1A\n", 4));
    fclose(src), fclose(dst);
}

static void a_failure_sets_the_callers_errno_and_is_named(huffkit_codec *codec) {
    int ends[2];
    CHECK(_pipe(ends, 4096, _O_BINARY) == 0 && _close(ends[0]) == 0);
    FILE *src = open_file("plain", "rb"), *broken = _fdopen(ends[1], "wb");
    CHECK_STATUS(huffkit_compress_file(codec, src, broken), HUFFKIT_ERROR_IO);
    const int cause = errno;
    CHECK(cause != 0 && ferror(broken) && !ferror(src));
    CHECK(strstr(huffkit_codec_error(codec), "writing"));
    CHECK(strstr(huffkit_codec_error(codec), strerror(cause)));

    FILE *write_only = open_file("coded", "wb"), *dst = open_file("copy", "wb");
    CHECK_STATUS(huffkit_compress_file(codec, write_only, dst), HUFFKIT_ERROR_IO);
    CHECK(strstr(huffkit_codec_error(codec), "reading"));
    CHECK_STATUS(huffkit_compress_file(codec, src, src), HUFFKIT_ERROR_INVALID_ARGUMENT);
    CHECK_STATUS(huffkit_decompress_file(codec, NULL, dst), HUFFKIT_ERROR_NULL_ARGUMENT);
    fclose(src), fclose(broken), fclose(write_only), fclose(dst);
}

static const file_call from_the_header[] = {huffkit_compress_file, huffkit_decompress_file};
#undef huffkit_compress_file
#undef huffkit_decompress_file

int main(void) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    fill_noise(data, SIZE, 1);
    a_file_is_restored(codec, from_the_header[0], from_the_header[1]);
#ifndef OTHER_RUNTIME
    a_file_is_restored(codec, huffkit_compress_file, huffkit_decompress_file);
#endif
    a_pipe_is_read_to_its_end(codec);
    a_failure_sets_the_callers_errno_and_is_named(codec);
    huffkit_codec_free(codec);
    return 0;
}
