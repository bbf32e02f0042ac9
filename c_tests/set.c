/* The set-based engine: wide priors, the window, forgetting, and the memory that it reports. */
#include "check.h"

enum { COUNT = 20000 };

/* Little-endian symbols, each one of the `spread` from `first` up. */
static void fill_symbols(unsigned char *data, size_t count, uint32_t first, uint32_t spread) {
    uint64_t seed = first;
    for (size_t i = 0; i < count; i++) {
        uint32_t symbol = first + next_random(&seed) % spread;
        for (size_t byte = 0; byte < 4; byte++) *data++ = (unsigned char)(symbol >> 8 * byte);
    }
}

static void a_prior_of_billions_is_small_and_shrinks_a_short_input(void) {
    const uint32_t firsts[] = {0, 4000000000u}, lasts[] = {3999999999u, 4000000063u};
    const uint64_t weights[] = {1, 100000000};
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_SET, 32);
    unsigned char data[4 * 50];
    size_t unprimed;
    fill_symbols(data, 50, firsts[1], 64);
    unprimed = check_round_trip(codec, data, sizeof data);
    CHECK_OK(huffkit_codec_prime(codec, firsts, lasts, weights, 2));
    CHECK(check_round_trip(codec, data, sizeof data) < unprimed / 2);
    CHECK(stat_of(codec, HUFFKIT_STAT_MODEL_MEMORY) < 4096);
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_SEND_PRIOR, 1));
    CHECK(check_round_trip(codec, data, sizeof data) < unprimed / 2);
    huffkit_codec_free(codec);
}

static void a_window_drops_the_old_alphabet(void) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_SET, 32);
    unsigned char *data = new_buffer(8 * COUNT);
    size_t never_forgetting;
    fill_symbols(data, COUNT, 100, 16);
    fill_symbols(data + 4 * COUNT, COUNT, 1u << 30, 16);
    never_forgetting = check_round_trip(codec, data, 8 * COUNT);
    CHECK(stat_of(codec, HUFFKIT_STAT_DISTINCT) == 32);
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_WINDOW, 500));
    CHECK(check_round_trip(codec, data, 8 * COUNT) < never_forgetting);
    CHECK(stat_of(codec, HUFFKIT_STAT_DISTINCT) == 16);
    free(data);
    huffkit_codec_free(codec);
}

static void sparse_symbols_take_little_memory_and_can_be_forgotten(void) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_SET, 32);
    for (uint32_t i = 0; i < COUNT; i++) CHECK_OK(huffkit_codec_learn(codec, i * 200003));
    CHECK(stat_of(codec, HUFFKIT_STAT_DISTINCT) == COUNT);
    CHECK(stat_of(codec, HUFFKIT_STAT_MODEL_MEMORY) <= 16384 + 32 * COUNT);
    for (uint32_t i = 0; i < COUNT; i++) CHECK_OK(huffkit_codec_forget(codec, i * 200003));
    CHECK(stat_of(codec, HUFFKIT_STAT_MODEL_MEMORY) < 4096);
    CHECK_STATUS(huffkit_codec_forget(codec, 0), HUFFKIT_ERROR_UNKNOWN_SYMBOL);
    huffkit_codec_free(codec);
}

int main(void) {
    a_prior_of_billions_is_small_and_shrinks_a_short_input();
    a_window_drops_the_old_alphabet();
    sparse_symbols_take_little_memory_and_can_be_forgotten();
    return 0;
}
