/* A library from plain `make small` refuses each call that it leaves out, says what is missing, and
 * goes on. tests/small/compare.py does the same for frames. */
#include "../check.h"

static huffkit_codec *codec;

static void check_refused(huffkit_status status, const char *part) {
    static const char text[] = "abracadabra, abracadabra, abracadabra, abracadabra";
    const char *message = huffkit_codec_error(codec);
    CHECK_STATUS(status, HUFFKIT_ERROR_LEFT_OUT);
    CHECK(strstr(message, "this build leaves out") && strstr(message, part));
    CHECK(check_round_trip(codec, text, sizeof text) < sizeof text);
}

static void constructors_give_null(void) {
    huffkit_codec *other = codec;
    for (int32_t engine = HUFFKIT_ENGINE_ADAPTIVE; engine <= HUFFKIT_ENGINE_SET; engine++) {
        CHECK_STATUS(huffkit_codec_new(engine, 8, &other), HUFFKIT_ERROR_LEFT_OUT);
        CHECK(!other);
    }
    for (int32_t format = 1; format <= LAST_FORMAT; format++)
        CHECK_STATUS(huffkit_codec_new_legacy(format, &other), HUFFKIT_ERROR_LEFT_OUT);
    CHECK(strstr(huffkit_status_string(HUFFKIT_ERROR_LEFT_OUT), "leaves that out"));
    CHECK(huffkit_format_detect("\x1F\x1E\0\0\0\3", 6) == 0);
}

static void calls_name_what_they_lack(void) {
    static const char text[] = "symbol,count\n1,5\n2,1\n";
    unsigned char bytes[8] = {0};
    huffkit_table *table, *other;
    huffkit_writer *writer;
    huffkit_reader *reader;
    uint32_t value;
    check_refused(huffkit_compress_file(codec, stdin, stdout), "files");
    check_refused(huffkit_codec_set(codec, HUFFKIT_PARAM_CPU, HUFFKIT_CPU_AVX2), "vector");
    check_refused(huffkit_decompress_file(codec, stdin, stdout), "files");
    check_refused(huffkit_codec_set(codec, HUFFKIT_PARAM_ITEM_TYPE, HUFFKIT_ITEM_INT16), "arrays");
    check_refused(huffkit_table_load(codec, text, sizeof text - 1, &table), "text tables");

    CHECK_OK(huffkit_table_from_sample(codec, "ab", 2, &table));
    CHECK_OK(huffkit_writer_new(bytes, 4, HUFFKIT_ORDER_LSB_FIRST, &writer));
    CHECK_OK(huffkit_reader_new(bytes + 4, 4, HUFFKIT_ORDER_LSB_FIRST, &reader));
    check_refused(huffkit_table_for_format(codec, HUFFKIT_FORMAT_Q3_FIXED, table, &other), "legacy");
    check_refused(huffkit_put_q3_field(writer, codec, 1, 8), "legacy");
    check_refused(huffkit_get_q3_field(reader, codec, 8, &value), "legacy");
    huffkit_table_free(table);
    huffkit_writer_free(writer);
    huffkit_reader_free(reader);
}

static void wide_symbols_need_a_table(uint32_t bits) {
    huffkit_codec *wide = new_codec(HUFFKIT_ENGINE_STATIC, bits);
    unsigned char data[400], frame[500];
    huffkit_table *table;
    size_t size;
    fill_skewed(data, sizeof data, 1);
    CHECK_STATUS(huffkit_compress(wide, data, sizeof data, frame, sizeof frame, &size),
                 HUFFKIT_ERROR_LEFT_OUT);
    CHECK(strstr(huffkit_codec_error(wide), "wide symbols"));
    CHECK_OK(huffkit_table_from_sample(wide, data, sizeof data, &table));
    CHECK_OK(huffkit_codec_add_table(wide, table));
    CHECK(check_round_trip(wide, data, sizeof data) < sizeof data / 2);
    huffkit_table_free(table);
    huffkit_codec_free(wide);
}

int main(void) {
    codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    CHECK(huffkit_version_number() == HUFFKIT_VERSION_NUMBER);
    constructors_give_null();
    calls_name_what_they_lack();
    wide_symbols_need_a_table(16);
    wide_symbols_need_a_table(32);
    huffkit_codec_free(codec);
    return 0;
}
