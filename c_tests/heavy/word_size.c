/* Sizes and limits near 2^31 and 2^32, which must not wrap where size_t has 32 bits. */
#include "../relay.h"
#include "../table_check.h"

#define TWO_TO(power) ((uint64_t)1 << (power))

static void check_bound(size_t (*bound)(const huffkit_codec *, size_t), const huffkit_codec *codec) {
    for (int power = 27; power <= 32; power++) {
        for (uint64_t below = 0; below < TWO_TO(26); below = 3 * below + 1) {
            const uint64_t size = TWO_TO(power) - below;
            if (size != (size_t)size) continue;
            /* A bound that wraps falls, so hold it to that of half the size. */
            const size_t whole = bound(codec, (size_t)size), half = bound(codec, (size_t)size / 2);
            CHECK(whole == 0 ? sizeof whole < 8 : half != 0 && whole > half && whole >= size);
        }
    }
}

static void a_frames_bound_is_enough_or_0(huffkit_codec *codec, int32_t engine, uint32_t bits) {
    (void)engine, (void)bits;
    check_bound(huffkit_compress_bound, codec);
    CHECK(huffkit_compress_bound(codec, (size_t)TWO_TO(31)) > TWO_TO(31));
}

static void a_legacy_bound_is_enough_or_0(void) {
    for (int32_t format = 1; format <= LAST_FORMAT; format++) {
        huffkit_codec *codec = new_legacy(format);
        check_bound(huffkit_compress_bound, codec);
        huffkit_codec_free(codec);
    }
}

static void parameters_keep_their_high_bits_or_are_refused(void) {
    const int32_t kept[] = {HUFFKIT_PARAM_MEMORY_CAP, HUFFKIT_PARAM_OUTPUT_LIMIT,
                            HUFFKIT_PARAM_PLAIN_SIZE};
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_ADAPTIVE, 32);
    for (int32_t param = 1; param <= HUFFKIT_PARAM_ITEM_TYPE; param++) {
        int64_t before, after;
        int is_kept = 0;
        for (size_t i = 0; i < COUNT_OF(kept); i++) is_kept |= kept[i] == param;
        CHECK_OK(huffkit_codec_get(codec, param, &before));
        /* Its low half alone would be allowed. */
        const int64_t value = (int64_t)TWO_TO(32) + (before < 0 ? 0 : before);
        CHECK_STATUS(huffkit_codec_set(codec, param, value),
                     is_kept ? HUFFKIT_OK : HUFFKIT_ERROR_INVALID_ARGUMENT);
        CHECK_OK(huffkit_codec_get(codec, param, &after));
        CHECK(after == (is_kept ? value : before));
    }
    huffkit_codec_free(codec);
}

static void caps_of_gibibytes_hold_a_model(huffkit_codec *codec, int32_t engine, uint32_t bits) {
    unsigned char data[2000];
    (void)engine, (void)bits;
    fill_skewed(data, sizeof data, 1);
    for (int power = 31; power <= 33; power++) {
        CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_MEMORY_CAP, (int64_t)TWO_TO(power)));
        CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_OUTPUT_LIMIT, (int64_t)TWO_TO(power)));
        CHECK(check_round_trip(codec, data, sizeof data) < sizeof data * 3 / 4);
    }
}

static void a_stated_size_of_4_gib_and_5_is_not_5(void) {
    const char frame[] = "\x8FH\xB1\x21\x85\x80\x80\x80\x10\x51hello";
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    char plain[64];
    uint64_t stated;
    size_t size;
    CHECK_OK(huffkit_frame_info(frame, sizeof frame - 1, NULL, NULL, &stated));
    CHECK(stated == TWO_TO(32) + 5);
    CHECK_STATUS(huffkit_decompress(codec, frame, sizeof frame - 1, plain, sizeof plain, &size),
                 HUFFKIT_ERROR_DAMAGED);
    huffkit_codec_free(codec);
}

static void a_given_size_of_4_gib_and_5_is_not_5(huffkit_codec *codec) {
    const int is_message = huffkit_message_bound(codec, 5) != 0;
    char coded[1000], plain[64];
    size_t coded_size, size;
    CHECK_OK((is_message ? huffkit_message_encode : huffkit_compress)(codec, "hello", 5, coded,
                                                                      sizeof coded, &coded_size));
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_PLAIN_SIZE, (int64_t)TWO_TO(32) + 5));
    const huffkit_status status = (is_message ? huffkit_message_decode : huffkit_decompress)(
        codec, coded, coded_size, plain, sizeof plain, &size);
    CHECK(status == HUFFKIT_ERROR_TRUNCATED || status == HUFFKIT_ERROR_BUFFER_TOO_SMALL);
    huffkit_codec_free(codec);
}

static void runs_of_4_gib_and_5_stop_at_a_limit_beside_them(void) {
    enum { RUNS = 1024, RUN_SIZE = 6 };
    static char frame[4 + RUNS * RUN_SIZE + 3] = "\x8FH\xB1\x01", plain[1 << 16];
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    uint64_t total;
    size_t size;
    for (size_t i = 0; i < RUNS; i++)
        memcpy(frame + 4 + i * RUN_SIZE, "\x12\x80\x80\x80\x02\x61", RUN_SIZE);
    memcpy(frame + sizeof frame - 3, "\x13\x05\x61", 3);
    CHECK_STATUS(huffkit_decompress(codec, frame, sizeof frame, plain, 5, &size),
                 HUFFKIT_ERROR_BUFFER_TOO_SMALL);
    for (int fits = 0; fits <= 1; fits++) {
        const uint64_t limit = TWO_TO(32) + 4 + (uint64_t)fits;
        const huffkit_status expected = fits ? HUFFKIT_OK : HUFFKIT_ERROR_LIMIT_PASSED;
        huffkit_status status = HUFFKIT_OK;
        CHECK_OK(huffkit_codec_reset(codec));
        CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_OUTPUT_LIMIT, (int64_t)limit));
        CHECK_STATUS(huffkit_decompressed_size(codec, frame, sizeof frame, &total), expected);
        CHECK(!fits || total == limit);
        total = 0;
        size_t read = 0, used;
        for (int32_t done = 0; !done && !status; read += used) {
            status = huffkit_decompress_stream(codec, frame + read, sizeof frame - read, &used, plain,
                                               sizeof plain, &size, 1, &done);
            if (!status) total += size;
        }
        CHECK_STATUS(status, expected);
        CHECK(fits ? total == limit : total > TWO_TO(31) && total <= limit);
    }
    huffkit_codec_free(codec);
}

static void a_stream_passes_4_gib(void) {
    static unsigned char piece[1 << 16];
    const uint64_t copies = TWO_TO(16) + 1;
    huffkit_codec *sender = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    huffkit_codec *receiver = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    CHECK_OK(huffkit_codec_set(sender, HUFFKIT_PARAM_CHECKSUM, 0));
    CHECK_OK(huffkit_codec_set(sender, HUFFKIT_PARAM_PLAIN_SIZE, (int64_t)(copies * sizeof piece)));
    relay(sender, receiver, piece, sizeof piece, copies);
    huffkit_codec_free(sender);
    huffkit_codec_free(receiver);
}

/* `zeros` has 2^29 + 1 bytes. */
static void positions_pass_2_to_the_32_bits(unsigned char *zeros) {
    huffkit_reader *reader;
    uint32_t value;
    zeros[TWO_TO(29)] = 0xA5;
    CHECK_OK(huffkit_reader_new(zeros, (size_t)TWO_TO(29) + 1, HUFFKIT_ORDER_MSB_FIRST, &reader));
    CHECK_STATUS(huffkit_reader_seek(reader, TWO_TO(35)), HUFFKIT_ERROR_TRUNCATED);
    CHECK_OK(huffkit_reader_seek(reader, TWO_TO(32) - 4));
    CHECK_OK(huffkit_get_bits(reader, 12, &value));
    CHECK(value == 0xA5 && huffkit_reader_position(reader) == TWO_TO(32) + 8);
    CHECK_STATUS(huffkit_get_bits(reader, 1, &value), HUFFKIT_ERROR_TRUNCATED);
    huffkit_reader_free(reader);
}

static void a_message_passes_2_to_the_32_bits(const unsigned char *zeros) {
    const uint8_t lengths[] = {32, 1};
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    huffkit_table *table;
    size_t size;
    CHECK_OK(huffkit_table_from_lengths(codec, NULL, lengths, 2, &table));
    CHECK_OK(huffkit_table_encoded_size(table, 0, zeros, (size_t)TWO_TO(27) + 1, &size));
    CHECK(size == TWO_TO(29) + 4);
    give_table(codec, table);
    check_bound(huffkit_message_bound, codec);
    huffkit_codec_free(codec);
}

/* No object is larger than PTRDIFF_MAX. */
static void a_buffer_of_half_the_address_space_is_refused(void) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    uint64_t size;
    CHECK_STATUS(huffkit_decompressed_size(codec, "", (size_t)PTRDIFF_MAX + 1, &size),
                 HUFFKIT_ERROR_INVALID_ARGUMENT);
    huffkit_codec_free(codec);
}

int main(void) {
    unsigned char *zeros = (unsigned char *)calloc((size_t)TWO_TO(29) + 1, 1);
    huffkit_codec *with_table = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    CHECK(zeros);
    give_table(with_table, table_of_text(with_table, "hello"));
    for_each_codec(a_frames_bound_is_enough_or_0);
    a_legacy_bound_is_enough_or_0();
    parameters_keep_their_high_bits_or_are_refused();
    for_each_codec(caps_of_gibibytes_hold_a_model);
    a_stated_size_of_4_gib_and_5_is_not_5();
    a_given_size_of_4_gib_and_5_is_not_5(with_table);
    a_given_size_of_4_gib_and_5_is_not_5(new_legacy(HUFFKIT_FORMAT_BCL));
    a_given_size_of_4_gib_and_5_is_not_5(new_legacy(HUFFKIT_FORMAT_ONEODDSOCK));
    runs_of_4_gib_and_5_stop_at_a_limit_beside_them();
    a_stream_passes_4_gib();
    positions_pass_2_to_the_32_bits(zeros);
    a_message_passes_2_to_the_32_bits(zeros);
    a_buffer_of_half_the_address_space_is_refused();
    free(zeros);
    return 0;
}
