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
        HUFFKIT_ERROR_LEFT_OUT,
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

static void so_they_are_by_tables_writers_and_readers(void) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_ADAPTIVE, 8);
    char src[8] = "text", dst[64];
    const uint8_t lengths[] = {1};
    huffkit_table *table, *no_table;
    huffkit_writer *writer, *no_writer;
    huffkit_reader *reader, *no_reader;
    size_t size;
    uint32_t value;
    int64_t property;
    CHECK_OK(huffkit_table_from_sample(codec, src, 4, &table));
    CHECK_OK(huffkit_writer_new(dst, sizeof dst, HUFFKIT_ORDER_MSB_FIRST, &writer));
    CHECK_OK(huffkit_reader_new(src, 4, HUFFKIT_ORDER_MSB_FIRST, &reader));
    const huffkit_status statuses[] = {
        huffkit_table_from_counts(codec, NULL, NULL, 1, &no_table),
        huffkit_table_from_sample(NULL, src, 4, &no_table),
        huffkit_table_from_sample(codec, src, 4, NULL),
        huffkit_table_from_lengths(codec, NULL, NULL, 1, &no_table),
        huffkit_table_from_codes(codec, NULL, lengths, NULL, 1, &no_table),
        huffkit_table_load(codec, NULL, 4, &no_table),
        huffkit_table_save(NULL, dst, sizeof dst, &size),
        huffkit_table_save(table, dst, sizeof dst, NULL),
        huffkit_table_get(NULL, HUFFKIT_TABLE_ID, &property),
        huffkit_table_get(table, HUFFKIT_TABLE_ID, NULL),
        huffkit_table_entries(NULL, &value, NULL, NULL, NULL, 1),
        huffkit_codec_add_table(codec, NULL),
        huffkit_codec_add_table(NULL, table),
        huffkit_message_encode(codec, NULL, 4, dst, sizeof dst, &size),
        huffkit_message_decode(codec, src, 4, dst, sizeof dst, NULL),
        huffkit_writer_new(NULL, 4, 0, &no_writer),
        huffkit_writer_new_callback(NULL, NULL, 0, &no_writer),
        huffkit_writer_flush(NULL, 0),
        huffkit_put_bits(NULL, 0, 1),
        huffkit_put_symbol(NULL, codec, 0),
        huffkit_put_symbol(writer, NULL, 0),
        huffkit_put_symbols(writer, codec, NULL, 4),
        huffkit_reader_new(NULL, 4, 0, &no_reader),
        huffkit_reader_new_callback(NULL, NULL, 0, &no_reader),
        huffkit_reader_align(NULL),
        huffkit_get_bits(reader, 1, NULL),
        huffkit_get_symbol(reader, codec, NULL),
        huffkit_get_symbol(reader, NULL, &value),
        huffkit_get_symbols(NULL, codec, dst, 4, &size),
        huffkit_codec_learn(NULL, 0),
        huffkit_codec_forget(NULL, 0),
        huffkit_codec_dot(codec, dst, sizeof dst, NULL),
        huffkit_codec_tree(codec, 0, dst, sizeof dst, NULL),
        huffkit_codec_trace(codec, NULL, 4, 0, 1, 0, dst, sizeof dst, &size),
        huffkit_codec_set_escape_callback(NULL, NULL, NULL),
    };
    for (size_t i = 0; i < COUNT_OF(statuses); i++)
        CHECK_STATUS(statuses[i], HUFFKIT_ERROR_NULL_ARGUMENT);
    CHECK(!no_table && !no_writer && !no_reader && huffkit_message_bound(NULL, 1) == 0);
    CHECK(huffkit_writer_position(writer) == 0 && huffkit_reader_position(reader) == 0);
    CHECK(huffkit_writer_position(NULL) == 0 && huffkit_reader_position(NULL) == 0);
    huffkit_table_free(table), huffkit_table_free(NULL);
    huffkit_writer_free(writer), huffkit_writer_free(NULL);
    huffkit_reader_free(reader), huffkit_reader_free(NULL);
    huffkit_codec_free(codec);
}

static void a_table_of_another_width_gives_one_status_to_every_call(void) {
    huffkit_codec *bytes = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    huffkit_codec *wide = new_codec(HUFFKIT_ENGINE_STATIC, 16);
    huffkit_table *table;
    char dst[64];
    size_t size;
    CHECK_OK(huffkit_table_from_sample(bytes, "text", 4, &table));
    CHECK_OK(huffkit_codec_add_table(wide, table));
    CHECK_STATUS(huffkit_compress(wide, "text", 4, dst, sizeof dst, &size),
                 HUFFKIT_ERROR_INVALID_ARGUMENT);
    CHECK_STATUS(huffkit_message_encode(wide, "text", 4, dst, sizeof dst, &size),
                 HUFFKIT_ERROR_INVALID_ARGUMENT);
    huffkit_table_free(table);
    huffkit_codec_free(bytes);
    huffkit_codec_free(wide);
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
                                     10, 999, 1, 1, 11, 256, 1, 1, 1, 2, 1, 6};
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
    so_they_are_by_tables_writers_and_readers();
    a_table_of_another_width_gives_one_status_to_every_call();
    impossible_buffers_are_refused(codec);
    each_parameter_reads_back_and_refuses_nonsense();
    for_each_codec(bad_input_names_its_cause);
    huffkit_codec_free(codec);
    return 0;
}
