/* Inputs that are too long, too skewed or too wide for other coders. */
#include "../table_check.h"

enum { MAX_BLOCK_SIZE = 4 << 20 };

static void one_distinct_symbol_round_trips(huffkit_codec *codec, int32_t engine, uint32_t bits) {
    const size_t copies[] = {1, 3, 1000000}, width = bits / 8;
    const uint64_t counts[] = {0, 0, 0, 9, 0};
    unsigned char *data = new_buffer(copies[2] * width);
    huffkit_table *table;
    for (size_t i = 0; i < copies[2]; i++) store_symbol(data, i, bits, 3);
    for (size_t i = 0; i < 3; i++)
        CHECK(check_round_trip(codec, data, copies[i] * width) <= 32 + copies[i] * width / 4096);
    CHECK_OK(huffkit_table_from_counts(codec, NULL, counts, COUNT_OF(counts), &table));
    CHECK(table_property(table, HUFFKIT_TABLE_SYMBOLS) == 1);
    give_table(codec, table);
    for (size_t i = 0; i < 3; i++) {
        check_round_trip(codec, data, copies[i] * width);
        if (engine == HUFFKIT_ENGINE_STATIC)
            CHECK(check_message(codec, data, copies[i] * width) == (copies[i] + 7) / 8);
    }
    free(data);
}

/* Round-trips `count` symbols `step` apart, without a table and with one. */
static void check_alphabet(int32_t engine, uint32_t bits, uint32_t count, uint32_t step) {
    huffkit_codec *codec = new_codec(engine, bits);
    size_t size = count * (bits / 8), coded_size;
    unsigned char *data = new_buffer(size), outside[4], coded[64];
    huffkit_table *table;
    for (uint32_t i = 0; i < count; i++) store_symbol(data, i, bits, i * step);
    if (step == 1) CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_ALPHABET_LAST, count - 1));
    for (int has_table = 0; has_table <= 1; has_table++) {
        if (has_table) {
            CHECK_OK(huffkit_table_from_sample(codec, data, size, &table));
            CHECK(table_property(table, HUFFKIT_TABLE_SYMBOLS) == count);
            give_table(codec, table);
        }
        check_round_trip(codec, data, size);
        if (step != 1 || (uint64_t)count >> bits) continue;
        store_symbol(outside, 0, bits, count);
        CHECK_STATUS(huffkit_compress(codec, outside, bits / 8, coded, sizeof coded, &coded_size),
                     HUFFKIT_ERROR_UNKNOWN_SYMBOL);
    }
    free(data);
    huffkit_codec_free(codec);
}

static void wide_alphabets_round_trip_and_refuse_outsiders(int32_t engine) {
    check_alphabet(engine, 16, 257, 1);
    check_alphabet(engine, 16, 512, 1);
    check_alphabet(engine, 16, 65536, 1);
    check_alphabet(engine, 32, 3000, 0x9E3779B9);
}

/* Without a limit, the rarest of these 35 symbols would have codes of 34 bits. */
static void fibonacci_counts_round_trip(int32_t engine) {
    enum { SIZE = 24157816 };
    huffkit_codec *codec = new_codec(engine, 8);
    unsigned char *data = new_buffer(SIZE);
    size_t size = 0;
    for (size_t symbol = 0, count = 1, next = 1; symbol < 35; symbol++) {
        memset(data + size, (int)symbol, count);
        size += count;
        next += count;
        count = next - count;
    }
    CHECK(size == SIZE);
    /* Sorted, most blocks would be runs. The first is left so: it holds the deepest tree. */
    uint64_t seed = 1;
    for (size_t at = MAX_BLOCK_SIZE; at < SIZE; at += 2) {
        size_t other = at + next_random(&seed) % (SIZE - at);
        unsigned char byte = data[at];
        data[at] = data[other];
        data[other] = byte;
    }
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_BLOCK_SIZE, MAX_BLOCK_SIZE));
    /* Halving would keep the adaptive tree shallow. */
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_HALVING_THRESHOLD, 1 << 30));
    CHECK(check_round_trip(codec, data, SIZE) < SIZE / 2);
    free(data);
    huffkit_codec_free(codec);
}

static void the_largest_block_and_its_neighbours_round_trip(int32_t engine) {
    const size_t sizes[] = {MAX_BLOCK_SIZE - 1, MAX_BLOCK_SIZE, MAX_BLOCK_SIZE + 1, 10 << 20};
    huffkit_codec *codec = new_codec(engine, 8);
    unsigned char *data = new_buffer(sizes[3]);
    fill_skewed(data, sizes[3], 1);
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_BLOCK_SIZE, MAX_BLOCK_SIZE));
    CHECK_STATUS(huffkit_codec_set(codec, HUFFKIT_PARAM_BLOCK_SIZE, MAX_BLOCK_SIZE + 1),
                 HUFFKIT_ERROR_INVALID_ARGUMENT);
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        CHECK(check_round_trip(codec, data, sizes[i]) < sizes[i] / 4);
    free(data);
    huffkit_codec_free(codec);
}

/* Each option that lengthens a header or makes new symbols dear. The bound is what is allotted. */
static void noise_fits_the_bound_under_every_option(huffkit_codec *codec, int32_t engine,
                                                    uint32_t bits) {
    static const int64_t options[][2] = {
        {HUFFKIT_PARAM_CHECKSUM, 0},
        {HUFFKIT_PARAM_CHECKSUM, 1},
        {HUFFKIT_PARAM_BLOCK_SIZE, 4096},
        {HUFFKIT_PARAM_ALGORITHM, HUFFKIT_ALGORITHM_VITTER},
        {HUFFKIT_PARAM_ESCAPE_POLICY, HUFFKIT_ESCAPE_FIXED},
        {HUFFKIT_PARAM_ESCAPE_WEIGHT, 65535},
        {HUFFKIT_PARAM_HALVING_THRESHOLD, 1 << 30},
        {HUFFKIT_PARAM_WINDOW, 200},
        {HUFFKIT_PARAM_MEMORY_CAP, 40000},
        {HUFFKIT_PARAM_TABLE_ESCAPE, 1},
        {HUFFKIT_PARAM_SEND_PRIOR, 1},
    };
    unsigned char data[3 * 4096 + 3];
    (void)engine, (void)bits;
    fill_noise(data, sizeof data, 1);
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        CHECK_OK(huffkit_codec_set(codec, (int32_t)options[i][0], options[i][1]));
        if (options[i][0] == HUFFKIT_PARAM_TABLE_ESCAPE)
            give_table(codec, table_of_text(codec, "aaaabbbb"));
        for (size_t size = sizeof data; size; size /= 3) {
            check_round_trip(codec, data, size);
            CHECK(huffkit_compress_bound(codec, size) <= size + size / 1000 + 64);
        }
        CHECK(huffkit_compress_bound(codec, SIZE_MAX) == 0);
    }
}

int main(void) {
    for_each_codec(one_distinct_symbol_round_trips);
    for_each_codec(noise_fits_the_bound_under_every_option);
    for (int32_t engine = HUFFKIT_ENGINE_STATIC; engine <= HUFFKIT_ENGINE_SET; engine++) {
        wide_alphabets_round_trip_and_refuse_outsiders(engine);
        fibonacci_counts_round_trip(engine);
        the_largest_block_and_its_neighbours_round_trip(engine);
    }
    return 0;
}
