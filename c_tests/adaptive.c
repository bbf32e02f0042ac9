/* The adaptive engine: its algorithms, the escape's weight, forgetting, and priming. */
#include "check.h"

enum { HALF = 20000 };

static huffkit_codec *new_adaptive(int32_t algorithm, uint32_t bits) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_ADAPTIVE, bits);
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_ALGORITHM, algorithm));
    return codec;
}

static uint64_t distinct_symbols(huffkit_codec *codec) {
    return stat_of(codec, HUFFKIT_STAT_DISTINCT);
}

static void learn(huffkit_codec *codec, const char *text) {
    while (*text) CHECK_OK(huffkit_codec_learn(codec, (unsigned char)*text++));
}

/* Whether the drawing of the tree holds `words`. */
static int tree_shows(huffkit_codec *codec, const char *words) {
    char dot[4096];
    size_t size;
    CHECK_OK(huffkit_codec_dot(codec, dot, sizeof dot, &size));
    return strstr(dot, words) != NULL;
}

/* The codes are those of the example in docs/format/adaptive.md. */
static void each_algorithm_writes_its_own_codes(int32_t algorithm) {
    const char *expected = algorithm == HUFFKIT_ALGORITHM_FGK
                               ? "01100001" "101100010" "101100011" "101100100" "010" "000" "001"
                               : "01100001" "101100010" "101100011" "101100100" "010" "10" "010";
    huffkit_codec *codec = new_adaptive(algorithm, 8);
    huffkit_writer *writer;
    unsigned char bytes[8];
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_ESCAPE_WEIGHT, 0));
    CHECK_OK(huffkit_writer_new(bytes, sizeof bytes, HUFFKIT_ORDER_MSB_FIRST, &writer));
    CHECK_OK(huffkit_put_symbols(writer, codec, "abcdcca", 7));
    CHECK(huffkit_writer_position(writer) == strlen(expected));
    CHECK_OK(huffkit_writer_flush(writer, 0));
    for (size_t bit = 0; expected[bit]; bit++) {
        CHECK((bytes[bit / 8] >> (7 - bit % 8) & 1) == expected[bit] - '0');
    }
    huffkit_writer_free(writer);
    huffkit_codec_free(codec);
}

static void the_escape_moves_as_its_policy_says(int32_t algorithm) {
    huffkit_codec *codec = new_adaptive(algorithm, 8);
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_ESCAPE_WEIGHT, 2));
    learn(codec, "abc");
    CHECK(tree_shows(codec, "escape\\nweight 5\\n"));
    learn(codec, "a");
    CHECK(tree_shows(codec, "escape\\nweight 4\\n"));
    learn(codec, "aaaaa");
    CHECK(tree_shows(codec, "escape\\nweight 2\\n"));

    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_ESCAPE_POLICY, HUFFKIT_ESCAPE_FIXED));
    learn(codec, "abc");
    CHECK(tree_shows(codec, "escape\\nweight 2\\n"));
    CHECK_STATUS(huffkit_codec_set(codec, HUFFKIT_PARAM_ESCAPE_WEIGHT, 65536),
                 HUFFKIT_ERROR_INVALID_ARGUMENT);
    huffkit_codec_free(codec);
}

static void forgetting_lowers_a_weight_and_at_last_removes_the_leaf(int32_t algorithm) {
    huffkit_codec *codec = new_adaptive(algorithm, 8);
    learn(codec, "abab");
    CHECK_OK(huffkit_codec_forget(codec, 'a'));
    CHECK(tree_shows(codec, "97 'a'\\nweight 1\\n") && distinct_symbols(codec) == 2);
    CHECK_OK(huffkit_codec_forget(codec, 'a'));
    CHECK(!tree_shows(codec, "97 'a'") && distinct_symbols(codec) == 1);
    CHECK_STATUS(huffkit_codec_forget(codec, 'a'), HUFFKIT_ERROR_UNKNOWN_SYMBOL);
    huffkit_codec_free(codec);
}

static void halving_and_a_window_each_beat_never_forgetting(int32_t algorithm) {
    huffkit_codec *codec = new_adaptive(algorithm, 8);
    unsigned char *data = new_buffer(2 * HALF);
    size_t never_forgetting, by_default;
    fill_skewed(data, 2 * HALF, 1);
    for (size_t i = HALF; i < 2 * HALF; i++) data[i] += 100;

    by_default = check_round_trip(codec, data, 2 * HALF);
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_HALVING_THRESHOLD, 1 << 30));
    never_forgetting = check_round_trip(codec, data, 2 * HALF);
    CHECK(by_default < never_forgetting);
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_HALVING_THRESHOLD, 1000));
    CHECK(check_round_trip(codec, data, 2 * HALF) < by_default);
    CHECK(distinct_symbols(codec) == 8);

    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_HALVING_THRESHOLD, 0));
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_WINDOW, 1000));
    CHECK(check_round_trip(codec, data, 2 * HALF) < never_forgetting);
    CHECK(distinct_symbols(codec) == 4);
    free(data);
    huffkit_codec_free(codec);
}

static void a_table_primes_the_model_and_other_symbols_still_pass(int32_t algorithm) {
    static const char sample[] = "the quick brown fox jumps over the lazy dog and then the hen";
    static const char text[] = "then the other dog jumped over the brown hen and ran home!";
    huffkit_codec *codec = new_adaptive(algorithm, 8);
    const size_t unprimed = check_round_trip(codec, text, sizeof text);
    huffkit_table *table;
    CHECK_OK(huffkit_table_from_sample(codec, sample, sizeof sample, &table));
    CHECK_OK(huffkit_codec_add_table(codec, table));
    CHECK(check_round_trip(codec, text, sizeof text) < unprimed);
    huffkit_table_free(table);
    huffkit_codec_free(codec);
}

static void memory_follows_the_symbols_seen_and_stops_at_the_cap(int32_t algorithm) {
    huffkit_codec *codec = new_adaptive(algorithm, 32);
    uint64_t memory;
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_MEMORY_CAP, 100000));
    for (uint32_t seen = 1; seen <= 3000; seen++) {
        CHECK_OK(huffkit_codec_learn(codec, seen * 1000003));
        CHECK_OK(huffkit_codec_stat(codec, HUFFKIT_STAT_MODEL_MEMORY, &memory));
        CHECK(memory <= 100000 && memory <= 8192 + 256 * seen);
    }
    CHECK(distinct_symbols(codec) == 3000 % ((100000 - 8192) / 128));
    huffkit_codec_free(codec);
}

int main(void) {
    const int32_t algorithms[] = {HUFFKIT_ALGORITHM_FGK, HUFFKIT_ALGORITHM_VITTER};
    for (size_t i = 0; i < COUNT_OF(algorithms); i++) {
        each_algorithm_writes_its_own_codes(algorithms[i]);
        the_escape_moves_as_its_policy_says(algorithms[i]);
        forgetting_lowers_a_weight_and_at_last_removes_the_leaf(algorithms[i]);
        halving_and_a_window_each_beat_never_forgetting(algorithms[i]);
        a_table_primes_the_model_and_other_symbols_still_pass(algorithms[i]);
        memory_follows_the_symbols_seen_and_stops_at_the_cap(algorithms[i]);
    }
    return 0;
}
