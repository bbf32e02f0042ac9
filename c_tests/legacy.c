/* The legacy formats, through the same calls as frames. */
#include "check.h"

static const char *const NAMES[] = {
    "q3-adaptive", "q3-fixed", "teeworlds", "bcl", "nelson-huff", "nelson-ahuff", "pack", "sq",
    "tamayo-huf", "tamayo-huf-lp64", "tamayo-fgk", "tamayo-vitter", "oneoddsock", "oneoddsock-zero",
    "deflate", "zlib", "gzip", "arc-squeeze",
};

static int needs_size(int32_t format) {
    return format == HUFFKIT_FORMAT_Q3_FIXED || format == HUFFKIT_FORMAT_BCL ||
           format == HUFFKIT_FORMAT_ONEODDSOCK || format == HUFFKIT_FORMAT_ONEODDSOCK_ZERO;
}

static void add_counts(huffkit_codec *codec, const uint64_t *counts, size_t count) {
    huffkit_table *table;
    CHECK_OK(huffkit_table_from_counts(codec, NULL, counts, count, &table));
    CHECK_OK(huffkit_codec_add_table(codec, table));
    huffkit_table_free(table);
}

static void noise_fits_the_bound_and_round_trips_in_exact_buffers(int32_t format) {
    huffkit_codec *codec = new_legacy(format);
    for (size_t size = 0; size <= 20000; size += size < 70 ? 1 : size) {
        unsigned char *data = new_buffer(size);
        CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_PLAIN_SIZE, (int64_t)size));
        fill_noise(data, size, size);
        check_round_trip(codec, data, size);
        fill_skewed(data, size, size);
        check_round_trip(codec, data, size);
        free(data);
    }
    CHECK(huffkit_compress_bound(codec, SIZE_MAX) == 0);
    huffkit_codec_free(codec);
}

static void a_file_holds_what_one_call_writes_and_may_be_padded(int32_t format) {
    enum { SIZE = 60000 };
    huffkit_codec *codec = new_legacy(format);
    size_t bound = huffkit_compress_bound(codec, SIZE), size;
    unsigned char *data = new_buffer(SIZE), *coded = new_buffer(bound), *seen = new_buffer(bound);
    FILE *plain = tmpfile(), *packed = tmpfile(), *restored = tmpfile();
    CHECK(plain && packed && restored);
    fill_skewed(data, SIZE, 1);
    CHECK_OK(huffkit_compress(codec, data, SIZE, coded, bound, &size));

    CHECK(fwrite(data, 1, SIZE, plain) == SIZE);
    rewind(plain);
    CHECK_OK(huffkit_compress_file(codec, plain, packed));
    rewind(packed);
    CHECK(fread(seen, 1, bound, packed) == size && same_bytes(seen, coded, size));

    CHECK(fputs("\x1A\x1A\x1A\x1A", packed) >= 0);
    rewind(packed);
    if (needs_size(format)) {
        CHECK_STATUS(huffkit_decompress_file(codec, packed, restored), HUFFKIT_ERROR_MISSING_SIZE);
        CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_PLAIN_SIZE, SIZE));
        rewind(packed);
    }
    CHECK_OK(huffkit_decompress_file(codec, packed, restored));
    rewind(restored);
    CHECK(fread(seen, 1, bound, restored) == SIZE && same_bytes(seen, data, SIZE));
    CHECK_STATUS(huffkit_decompress(codec, coded, size - 2, seen, SIZE, &size),
                 HUFFKIT_ERROR_TRUNCATED);

    fclose(plain);
    fclose(packed);
    fclose(restored);
    free(data);
    free(coded);
    free(seen);
    huffkit_codec_free(codec);
}

static void the_bytes_are_those_of_the_originals(void) {
#define EXAMPLE(format, plain, coded) {HUFFKIT_FORMAT_##format, plain, coded, sizeof coded - 1}
    static const struct {
        int32_t format;
        const char *plain, *coded;
        size_t size;
    } examples[] = {
        EXAMPLE(Q3_ADAPTIVE, "abba", "\x00\x04\x86\x8C\x14"),
        EXAMPLE(BCL, "abbcc", "\x58\x96\x1B\x1C\x78"),
        EXAMPLE(NELSON_HUFF, "abb", "\x61\x62\x01\x02\x00\x8C"),
        EXAMPLE(NELSON_AHUFF, "abb", "\xB0\x8C\x5A"),
        EXAMPLE(PACK, "abb", "\x1F\x1E\0\0\0\x03\x02\x01\0\x62\x61\x34"),
        EXAMPLE(SQ, "abb", "\x76\xFF\x25\x01t\0\x02\0\x9D\xFF\x01\0\x9E\xFF\xFF\xFE\x31"),
        EXAMPLE(TAMAYO_HUF, "a", "HUF\0\1\0\0\0\1\0\0\0a\0\0\0\1\0\0\0\0"),
        EXAMPLE(TAMAYO_HUF_LP64, "", "HUF\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"),
        EXAMPLE(TAMAYO_FGK, "abcc", "FGK\0\4\0\0\0\x61\xC4\x18\x2B"),
        EXAMPLE(TAMAYO_VITTER, "abcc", "VTR\0\4\0\0\0\x61\xC4\x1A\x13"),
        EXAMPLE(ONEODDSOCK, "abba", "\x61\x31\x68"),
        EXAMPLE(ONEODDSOCK_ZERO, "abba", "\x61\xB1\x50"),
        EXAMPLE(DEFLATE, "a", "\x4B\x04\0"),
        EXAMPLE(ZLIB, "a", "\x78\x01\x4B\x04\0\0\x62\0\x62"),
        EXAMPLE(GZIP, "a", "\x1F\x8B\x08\0\0\0\0\0\0\xFF\x4B\x04\0\x43\xBE\xB7\xE8\1\0\0\0"),
        EXAMPLE(ARC_SQUEEZE, "abb", "\x02\0\x9D\xFF\x01\0\x9E\xFF\xFF\xFE\x31"),
    };
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        int32_t format = examples[i].format;
        int has_magic = format == HUFFKIT_FORMAT_GZIP ||
                        (format >= HUFFKIT_FORMAT_PACK && format <= HUFFKIT_FORMAT_TAMAYO_VITTER);
        huffkit_codec *codec = new_legacy(format);
        unsigned char coded[32];
        size_t size = strlen(examples[i].plain);
        CHECK_OK(huffkit_codec_set_name(codec, "t"));
        CHECK_OK(huffkit_compress(codec, examples[i].plain, size, coded, sizeof coded, &size));
        CHECK(size == examples[i].size && same_bytes(coded, examples[i].coded, size));
        CHECK(huffkit_format_detect(coded, size) == (has_magic ? format : 0));
        huffkit_codec_free(codec);
    }
}

/* The messages are zeros, each coded as a 1 bit, so that they end at every bit position. */
static void the_spare_byte_is_written_at_a_byte_boundary_and_not_needed_to_read(int32_t format) {
    static const char codes[] = "symbol,code\n0,1\n256,01\n";
    static const unsigned char zeros[17] = {0};
    huffkit_codec *codec;
    huffkit_table *table;
    CHECK_OK(huffkit_codec_new_legacy(format, &codec));
    CHECK_OK(huffkit_table_load(codec, codes, sizeof codes - 1, &table));
    if (needs_table(format)) CHECK_OK(huffkit_codec_add_table(codec, table));
    for (size_t size = 1; size <= sizeof zeros; size++) {
        unsigned char coded[8], restored[sizeof zeros];
        uint64_t expected = ((uint64_t)1 << size) - 1;
        size_t bits = size, result;
        if (format == HUFFKIT_FORMAT_TEEWORLDS) {
            expected |= (uint64_t)2 << size;
            bits += 2;
        } else if (format == HUFFKIT_FORMAT_Q3_ADAPTIVE) {
            /* The length goes first, and the first byte goes as it is. */
            expected = size << 8 | (expected >> 1) << 24;
            bits += 23;
        }
        CHECK_OK(huffkit_compress(codec, zeros, size, coded, sizeof coded, &result));
        CHECK(result == bits / 8 + 1);
        for (size_t i = 0; i < result; i++) CHECK(coded[i] == (unsigned char)(expected >> 8 * i));
        CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_PLAIN_SIZE, (int64_t)size));
        for (size_t given = (bits + 7) / 8; given <= bits / 8 + 1; given++) {
            CHECK_OK(huffkit_decompress(codec, coded, given, restored, size, &result));
            CHECK(result == size && same_bytes(restored, zeros, size));
        }
    }
    huffkit_table_free(table);
    huffkit_codec_free(codec);
}

static void a_pack_file_with_another_writer_s_code_is_read(void) {
    /* Its code is not the best one, and its bytes are listed in falling order. */
    static const char file[] = "\x1F\x1E\0\0\0\x03\x02\0\x02" "cba" "\x93";
    huffkit_codec *codec = new_legacy(HUFFKIT_FORMAT_PACK);
    char plain[3];
    size_t size;
    CHECK_OK(huffkit_decompress(codec, file, sizeof file - 1, plain, sizeof plain, &size));
    CHECK(size == 3 && same_bytes(plain, "abc", 3));
    huffkit_codec_free(codec);
}

static void quake_fields_go_one_at_a_time(void) {
    static const uint64_t counts[] = {3, 1, 2, 1};
    static const uint32_t values[] = {1, 2, 0x1D, 0x0100, (uint32_t)-2};
    static const int32_t widths[] = {1, 8, 11, 16, -2};
    unsigned char message[3];
    huffkit_codec *codec;
    huffkit_writer *writer;
    huffkit_reader *reader;
    uint32_t value;
    CHECK_OK(huffkit_codec_new_legacy(HUFFKIT_FORMAT_Q3_FIXED, &codec));
    CHECK_OK(huffkit_writer_new(message, sizeof message, HUFFKIT_ORDER_LSB_FIRST, &writer));
    CHECK_STATUS(huffkit_put_q3_field(writer, codec, 0, 8), HUFFKIT_ERROR_MISSING_TABLE);
    add_counts(codec, counts, COUNT_OF(counts));
    CHECK_STATUS(huffkit_put_q3_field(writer, codec, 4, 8), HUFFKIT_ERROR_UNKNOWN_SYMBOL);
    CHECK_STATUS(huffkit_put_q3_field(writer, codec, 0, 33), HUFFKIT_ERROR_INVALID_ARGUMENT);
    CHECK_STATUS(huffkit_put_q3_field(NULL, codec, 0, 8), HUFFKIT_ERROR_NULL_ARGUMENT);
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        CHECK_OK(huffkit_put_q3_field(writer, codec, values[i], widths[i]));
    }
    CHECK_OK(huffkit_put_bits(writer, 0, 1));
    CHECK_OK(huffkit_writer_flush(writer, 0));
    CHECK(same_bytes(message, "\x6F\xAA\x00", 3));

    /* The reader does without the spare byte. */
    CHECK_OK(huffkit_reader_new(message, 2, HUFFKIT_ORDER_LSB_FIRST, &reader));
    CHECK_STATUS(huffkit_get_q3_field(reader, codec, 1, NULL), HUFFKIT_ERROR_NULL_ARGUMENT);
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        CHECK_OK(huffkit_get_q3_field(reader, codec, widths[i], &value));
        CHECK(value == values[i]);
    }
    CHECK_STATUS(huffkit_get_q3_field(reader, codec, 1, &value), HUFFKIT_ERROR_TRUNCATED);
    huffkit_reader_free(reader);
    huffkit_writer_free(writer);
    huffkit_codec_free(codec);
}

int main(void) {
    huffkit_codec *codec;
    for (int32_t format = 1; format <= (int32_t)COUNT_OF(NAMES); format++) {
        CHECK(huffkit_format_from_name(NAMES[format - 1]) == format);
        noise_fits_the_bound_and_round_trips_in_exact_buffers(format);
        if (HAS_FILE_CALLS) a_file_holds_what_one_call_writes_and_may_be_padded(format);
        if (needs_table(format) || format == HUFFKIT_FORMAT_Q3_ADAPTIVE) {
            the_spare_byte_is_written_at_a_byte_boundary_and_not_needed_to_read(format);
        }
    }
    CHECK(huffkit_format_from_name("zip") == 0);
    CHECK_STATUS(huffkit_codec_new_legacy(0, &codec), HUFFKIT_ERROR_INVALID_ARGUMENT);
    the_bytes_are_those_of_the_originals();
    a_pack_file_with_another_writer_s_code_is_read();
    quake_fields_go_one_at_a_time();
    return 0;
}
