/* Statuses, messages, parameters and bad arguments. */
#include "check.h"

static void statuses_keep_their_numbers_and_have_their_own_words(void) {
    static const huffkit_status in_order[] = {
        HUFFKIT_OK,                      HUFFKIT_ERROR_NULL_ARGUMENT,
        HUFFKIT_ERROR_INVALID_ARGUMENT,  HUFFKIT_ERROR_WRONG_STATE,
        HUFFKIT_ERROR_UNSUPPORTED_CPU,   HUFFKIT_ERROR_BUFFER_TOO_SMALL,
        HUFFKIT_ERROR_TRUNCATED,         HUFFKIT_ERROR_DAMAGED,
        HUFFKIT_ERROR_CHECKSUM_MISMATCH, HUFFKIT_ERROR_NOT_A_FRAME,
        HUFFKIT_ERROR_NEWER_VERSION,     HUFFKIT_ERROR_LIMIT_PASSED,
        HUFFKIT_ERROR_NO_MEMORY,         HUFFKIT_ERROR_IO,
        HUFFKIT_ERROR_INVALID_TABLE,     HUFFKIT_ERROR_MISSING_TABLE,
        HUFFKIT_ERROR_WRONG_TABLE,       HUFFKIT_ERROR_UNKNOWN_SYMBOL,
        HUFFKIT_ERROR_MISSING_SIZE,      HUFFKIT_ERROR_INTERNAL,
    };
    for (huffkit_status status = 0; status < (huffkit_status)COUNT_OF(in_order); status++) {
        CHECK(in_order[status] == status);
        for (huffkit_status other = -1; other < status; other++)
            CHECK(strcmp(huffkit_status_string(status), huffkit_status_string(other)) != 0);
    }
}

static void the_library_has_the_headers_version(void) {
    char text[32];
    sprintf(text, "%d.%d.%d", HUFFKIT_VERSION_MAJOR, HUFFKIT_VERSION_MINOR, HUFFKIT_VERSION_PATCH);
    CHECK(strcmp(huffkit_version(), text) == 0);
    CHECK(huffkit_version_number() == HUFFKIT_VERSION_NUMBER);
}

static void a_refused_constructor_gives_null(void) {
    huffkit_codec *made = new_codec(HUFFKIT_ENGINE_STATIC, 8), *codec = made;
    CHECK_STATUS(huffkit_codec_new(0, 8, &codec), HUFFKIT_ERROR_INVALID_ARGUMENT);
    CHECK(codec == NULL);
    CHECK_STATUS(huffkit_codec_new(4, 8, &codec), HUFFKIT_ERROR_INVALID_ARGUMENT);
    CHECK_STATUS(huffkit_codec_new(1, 12, &codec), HUFFKIT_ERROR_INVALID_ARGUMENT);
    CHECK_STATUS(huffkit_codec_new_legacy(0, &codec), HUFFKIT_ERROR_INVALID_ARGUMENT);
    CHECK_STATUS(huffkit_codec_new(1, 8, NULL), HUFFKIT_ERROR_NULL_ARGUMENT);
    huffkit_codec_free(NULL);
    huffkit_codec_free(made);
}

static void null_pointers_are_refused(huffkit_codec *codec) {
    char src[8] = "text", dst[64];
    size_t size;
    int32_t done;
    const huffkit_status statuses[] = {
        huffkit_compress(NULL, src, 4, dst, sizeof dst, &size),
        huffkit_compress(codec, NULL, 4, dst, sizeof dst, &size),
        huffkit_compress(codec, src, 4, NULL, sizeof dst, &size),
        huffkit_compress(codec, src, 4, dst, sizeof dst, NULL),
        huffkit_decompress(NULL, src, 4, dst, sizeof dst, &size),
        huffkit_decompress(codec, NULL, 4, dst, sizeof dst, &size),
        huffkit_decompress(codec, src, 4, dst, sizeof dst, NULL),
        huffkit_decompressed_size(codec, src, 4, NULL),
        huffkit_frame_info(NULL, 4, NULL, NULL, NULL),
        huffkit_compress_stream(codec, src, 4, NULL, dst, sizeof dst, &size, 0, &done),
        huffkit_decompress_stream(codec, src, 4, &size, dst, sizeof dst, NULL, 0, &done),
        huffkit_compress_file(codec, NULL, stdout),
        huffkit_decompress_file(codec, stdin, NULL),
        huffkit_codec_set(NULL, HUFFKIT_PARAM_CHECKSUM, 0),
        huffkit_codec_get(codec, HUFFKIT_PARAM_CHECKSUM, NULL),
        huffkit_codec_stat(codec, HUFFKIT_STAT_MEMORY, NULL),
        huffkit_codec_prime(codec, NULL, NULL, NULL, 1),
        huffkit_codec_set_name(codec, NULL),
        huffkit_codec_reset(NULL),
    };
    for (size_t i = 0; i < COUNT_OF(statuses); i++)
        CHECK_STATUS(statuses[i], HUFFKIT_ERROR_NULL_ARGUMENT);
    CHECK(huffkit_compress_bound(NULL, 1) == 0 && huffkit_codec_error(NULL) != NULL);
    CHECK(huffkit_format_from_name(NULL) == 0 && huffkit_format_detect(NULL, 9) == 0);
}

static void impossible_buffers_are_refused(huffkit_codec *codec) {
    char both[64] = "text";
    size_t size;
    CHECK_STATUS(huffkit_compress(codec, both, 4, both + 3, 60, &size),
                 HUFFKIT_ERROR_INVALID_ARGUMENT);
    CHECK(strstr(huffkit_codec_error(codec), "overlap"));
    CHECK_OK(huffkit_compress(codec, both, 4, both + 4, 60, &size));
    CHECK_STATUS(huffkit_compress(codec, both, SIZE_MAX, NULL, 0, &size),
                 HUFFKIT_ERROR_INVALID_ARGUMENT);
    CHECK(huffkit_compress_bound(codec, SIZE_MAX) == 0);
}

static void each_parameter_reads_back_and_refuses_nonsense(void) {
    static const int64_t values[] = {0, 3, 1, 8192, 1 << 20, 5, 6, 7, 8, 9, 1, 0,
                                     10, 999, 1, 1, 11, 256, 1, 1, 1, 2, 1};
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_ADAPTIVE, 8);
    int32_t count = (int32_t)COUNT_OF(values);
    int64_t value;
    for (int32_t param = 1; param <= count; param++) {
        CHECK_OK(huffkit_codec_get(codec, param, &value));
        CHECK(value != values[param - 1]);
        CHECK_OK(huffkit_codec_set(codec, param, value));
        CHECK_OK(huffkit_codec_set(codec, param, values[param - 1]));
        CHECK_STATUS(huffkit_codec_set(codec, param, -2), HUFFKIT_ERROR_INVALID_ARGUMENT);
        CHECK_OK(huffkit_codec_get(codec, param, &value));
        CHECK(value == values[param - 1]);
    }
    CHECK_STATUS(huffkit_codec_set(codec, count + 1, 0), HUFFKIT_ERROR_INVALID_ARGUMENT);
    CHECK_STATUS(huffkit_codec_get(codec, 0, &value), HUFFKIT_ERROR_INVALID_ARGUMENT);
    CHECK_STATUS(huffkit_codec_set(codec, HUFFKIT_PARAM_CHECKSUM, 2), HUFFKIT_ERROR_INVALID_ARGUMENT);
    CHECK_STATUS(huffkit_codec_set(codec, HUFFKIT_PARAM_BLOCK_SIZE, 77),
                 HUFFKIT_ERROR_INVALID_ARGUMENT);
    CHECK(strstr(huffkit_codec_error(codec), "not 77"));
    huffkit_codec_free(codec);
}

static void bad_input_names_its_cause(huffkit_codec *codec, int32_t engine, uint32_t bits) {
    unsigned char data[400], frame[500];
    size_t frame_size, size = 12345;
    (void)engine, (void)bits;
    CHECK(strcmp(huffkit_codec_error(codec), "") == 0);
    fill_skewed(data, sizeof data, 1);
    CHECK_OK(huffkit_compress(codec, data, sizeof data, frame, sizeof frame, &frame_size));
    CHECK_STATUS(huffkit_decompress(codec, data, 9, frame, 0, &size), HUFFKIT_ERROR_NOT_A_FRAME);
    CHECK_STATUS(huffkit_decompress(codec, frame, frame_size, data, 399, &size),
                 HUFFKIT_ERROR_BUFFER_TOO_SMALL);
    CHECK_STATUS(huffkit_decompress(codec, frame, frame_size - 1, data, 399, &size),
                 HUFFKIT_ERROR_TRUNCATED);
    frame[frame_size - 1] ^= 1;
    CHECK_STATUS(huffkit_decompress(codec, frame, frame_size, data, 400, &size),
                 HUFFKIT_ERROR_CHECKSUM_MISMATCH);
    CHECK(strstr(huffkit_codec_error(codec), "checksum") && size == 12345);
    check_round_trip(codec, data, sizeof data);
}

int main(void) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    statuses_keep_their_numbers_and_have_their_own_words();
    the_library_has_the_headers_version();
    a_refused_constructor_gives_null();
    null_pointers_are_refused(codec);
    impossible_buffers_are_refused(codec);
    each_parameter_reads_back_and_refuses_nonsense();
    for_each_codec(bad_input_names_its_cause);
    huffkit_codec_free(codec);
    return 0;
}
