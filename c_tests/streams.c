/* The streaming calls and the FILE calls. */
#define _POSIX_C_SOURCE 200809L
#include "check.h"
#include <errno.h>

enum { SIZE = 70001, ROOM = SIZE + 200 };
static unsigned char data[SIZE], frame[ROOM], other[ROOM];

static size_t compress_in_pieces(huffkit_codec *codec, size_t piece, unsigned char *dst) {
    size_t taken = 0, given = 0, used, size;
    for (;;) {
        int32_t flush = taken == SIZE ? HUFFKIT_FLUSH_END : HUFFKIT_FLUSH_NONE, done;
        CHECK_OK(huffkit_compress_stream(codec, data + taken, least(piece, SIZE - taken), &used,
                                         dst + given, least(piece, ROOM - given), &size, flush,
                                         &done));
        taken += used;
        given += size;
        if (done && flush == HUFFKIT_FLUSH_END) return given;
    }
}

static void a_stream_has_no_size_and_decodes_through_a_small_buffer(huffkit_codec *codec,
                                                                    int32_t engine, uint32_t bits) {
    size_t frame_size = compress_in_pieces(codec, 4096, frame), taken = 0, given = 0, used, size;
    unsigned char buffer[4096];
    uint64_t number;
    int32_t done = 0;
    (void)engine, (void)bits;
    for (size_t piece = 1; piece <= 7; piece += 6)
        CHECK(compress_in_pieces(codec, piece, other) == frame_size &&
              same_bytes(frame, other, frame_size));
    CHECK_OK(huffkit_frame_info(frame, frame_size, NULL, NULL, &number));
    CHECK(number == HUFFKIT_SIZE_UNKNOWN);
    CHECK_OK(huffkit_decompressed_size(codec, frame, frame_size, &number));
    CHECK(number == SIZE);

    CHECK_OK(huffkit_codec_reset(codec));
    while (!done) {
        CHECK_OK(huffkit_decompress_stream(codec, frame + taken, frame_size - taken, &used, buffer,
                                           sizeof buffer, &size, 1, &done));
        CHECK(same_bytes(buffer, data + given, size));
        taken += used;
        given += size;
    }
    CHECK(taken == frame_size && given == SIZE);
    CHECK_OK(huffkit_codec_stat(codec, HUFFKIT_STAT_PLAIN_BYTES, &number));
    CHECK(number == SIZE);
    CHECK_OK(huffkit_codec_stat(codec, HUFFKIT_STAT_CODED_BYTES, &number));
    CHECK(number == frame_size);
}

static void a_loop_recovers_two_frames_and_leaves_what_follows(huffkit_codec *codec, int32_t engine,
                                                               uint32_t bits) {
    const size_t sizes[] = {500, 301};
    size_t frame_sizes[2], end = 0, taken = 0, used, size;
    int32_t done;
    (void)engine, (void)bits;
    for (size_t i = 0; i < 2; end += frame_sizes[i++])
        CHECK_OK(huffkit_compress(codec, data + i, sizes[i], frame + end, 999, &frame_sizes[i]));
    memcpy(frame + end, "xyz", 3);
    for (size_t i = 0; i < 2; i++, taken += used) {
        CHECK_OK(huffkit_decompress_stream(codec, frame + taken, end + 3 - taken, &used, other,
                                           ROOM, &size, 1, &done));
        CHECK(done && used == frame_sizes[i] && size == sizes[i]);
        CHECK(same_bytes(other, data + i, size));
    }
}

static void each_flushed_message_arrives_before_the_next_is_sent(huffkit_codec *sender,
                                                                 int32_t engine, uint32_t bits) {
    enum { MESSAGES = 100, MESSAGE_SIZE = 120 };
    huffkit_codec *receiver = new_codec(engine, bits);
    size_t unflushed = check_round_trip(sender, data, MESSAGES * MESSAGE_SIZE), sent = 0;
    for (size_t i = 0; i < MESSAGES; i++) {
        const unsigned char *message = data + i * MESSAGE_SIZE;
        size_t used, packet_size, size;
        int32_t done;
        CHECK_OK(huffkit_compress_stream(sender, message, MESSAGE_SIZE, &used, frame, ROOM,
                                         &packet_size, HUFFKIT_FLUSH_BLOCK, &done));
        CHECK(done && used == MESSAGE_SIZE);
        CHECK_OK(huffkit_decompress_stream(receiver, frame, packet_size, &used, other, ROOM, &size,
                                           0, &done));
        CHECK(used == packet_size && size == MESSAGE_SIZE && same_bytes(other, message, size));
        sent += packet_size;
    }
    /* A model is kept, so a flush costs it three bytes of header and at most one of padding. */
    CHECK(engine == HUFFKIT_ENGINE_STATIC || sent <= unflushed + 4 * MESSAGES);
    huffkit_codec_free(receiver);
}

static FILE *open_file(const char *path, const char *mode) {
    FILE *file = fopen(path, mode);
    CHECK(file);
    return file;
}

/* These need a shell. windows/file_calls.c stands in for them. */
#ifndef _WIN32
typedef huffkit_status (*file_call)(huffkit_codec *, FILE *, FILE *);

/* Runs `call` between two shell commands, and so between two pipes. */
static huffkit_status through_pipes(file_call call, huffkit_codec *codec, const char *source,
                                    const char *sink) {
    FILE *src = popen(source, "r"), *dst = popen(sink, "w");
    huffkit_status status;
    CHECK(src && dst);
    status = call(codec, src, dst);
    CHECK(pclose(dst) == 0);
    pclose(src);
    return status;
}

static void check_restored(int copies) {
    FILE *file = open_file("restored", "rb");
    while (copies--) CHECK(fread(other, 1, SIZE, file) == SIZE && same_bytes(other, data, SIZE));
    CHECK(fgetc(file) == EOF);
    fclose(file);
}

static void files_work_on_pipes(huffkit_codec *codec, int32_t engine, uint32_t bits) {
    const file_call restore = huffkit_decompress_file;
    (void)engine, (void)bits;
    CHECK_OK(through_pipes(huffkit_compress_file, codec, "cat plain plain plain", "cat > coded"));
    CHECK_STATUS(through_pipes(restore, codec, "head -c 999 coded", "cat > restored"),
                 HUFFKIT_ERROR_TRUNCATED);
    CHECK_STATUS(through_pipes(restore, codec, "cat coded; echo", "cat > restored"),
                 HUFFKIT_ERROR_NOT_A_FRAME);
    /* A fault costs none of the blocks before it, however large the pieces for threads are. */
    for (int threads = 2; threads > 0; threads--) {
        CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_THREADS, threads));
        CHECK_STATUS(through_pipes(restore, codec, "head -c $(($(wc -c < coded) - 1)) coded",
                                   "cat > restored"),
                     HUFFKIT_ERROR_TRUNCATED);
        check_restored(3);
    }
    CHECK_OK(through_pipes(restore, codec, "cat coded coded", "cat > restored"));
    check_restored(6);
    CHECK_STATUS(through_pipes(restore, codec, "true", "cat > restored"), HUFFKIT_ERROR_TRUNCATED);
}

static void a_legacy_format_takes_the_same_file_calls(void) {
    huffkit_codec *codec;
    FILE *file;
    CHECK_OK(huffkit_codec_new_legacy(huffkit_format_from_name("sq"), &codec));
    CHECK_OK(huffkit_codec_set_name(codec, "PLAIN.TXT"));
    CHECK_OK(through_pipes(huffkit_compress_file, codec, "cat plain", "cat > coded"));
    CHECK_OK(through_pipes(huffkit_decompress_file, codec, "cat coded; echo", "cat > restored"));
    check_restored(1);
    file = open_file("coded", "rb");
    CHECK(huffkit_format_detect(other, fread(other, 1, HUFFKIT_DETECT_SIZE, file)) ==
          HUFFKIT_FORMAT_SQ);
    CHECK(strcmp((char *)other + 4, "PLAIN.TXT") == 0);
    fclose(file);
    huffkit_codec_free(codec);
}

static void failing_files_are_reported(void) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    char small[8];
    FILE *src = open_file("plain", "rb"), *write_only = open_file("coded", "wb");
    FILE *tiny = fmemopen(data, 20, "rb"), *full = fmemopen(small, sizeof small, "wb");
    CHECK(tiny && full);
    CHECK_STATUS(huffkit_compress_file(codec, write_only, full), HUFFKIT_ERROR_IO);
    CHECK(strstr(huffkit_codec_error(codec), "reading") &&
          strstr(huffkit_codec_error(codec), strerror(EBADF)));
    /* So little is written that only the final flush can fail. */
    CHECK_STATUS(huffkit_compress_file(codec, tiny, full), HUFFKIT_ERROR_IO);
    CHECK(strstr(huffkit_codec_error(codec), "writing"));
    CHECK_STATUS(huffkit_compress_file(codec, src, tiny), HUFFKIT_ERROR_IO);
    CHECK_OK(huffkit_compress_file(codec, src, write_only));
    fclose(src), fclose(write_only), fclose(tiny), fclose(full);
    huffkit_codec_free(codec);
}
#endif

int main(void) {
    FILE *plain = open_file("plain", "wb");
    fill_skewed(data, SIZE, 1);
    CHECK(fwrite(data, 1, SIZE, plain) == SIZE && fclose(plain) == 0);
    for_each_codec(a_stream_has_no_size_and_decodes_through_a_small_buffer);
    for_each_codec(a_loop_recovers_two_frames_and_leaves_what_follows);
    for_each_codec(each_flushed_message_arrives_before_the_next_is_sent);
    if (!HAS_FILE_CALLS) return 0;
#ifndef _WIN32
    for_each_codec(files_work_on_pipes);
    a_legacy_format_takes_the_same_file_calls();
    failing_files_are_reported();
#endif
    return 0;
}
