// Priming, the escape callback and statistics, from C++ through the plain C header.
#include "check.h"

#include <vector>

namespace {

using Bytes = std::vector<unsigned char>;

Bytes compress(huffkit_codec *codec, const Bytes &data) {
    Bytes frame(huffkit_compress_bound(codec, data.size()));
    size_t size;
    CHECK_OK(huffkit_compress(codec, data.data(), data.size(), frame.data(), frame.size(), &size));
    frame.resize(size);
    return frame;
}

void counts_symbols_and_ranges_prime_alike(int32_t engine) {
    const Bytes data{1, 2, 1, 1, 3, 2, 1, 1, 2, 3, 1, 1, 1, 2, 3, 1, 1, 1, 2, 1, 1, 3, 2, 1};
    const uint64_t counts[] = {0, 9, 3, 3}, range_weights[] = {9, 3};
    const uint32_t symbols[] = {1, 2, 3}, lasts[] = {1, 3};
    huffkit_codec *codec = new_codec(engine, 8), *decoder = new_codec(engine, 8);

    CHECK_OK(huffkit_codec_prime(codec, nullptr, nullptr, counts, 4));
    const Bytes frame = compress(codec, data);
    CHECK_OK(huffkit_codec_prime(codec, symbols, nullptr, counts + 1, 3));
    CHECK(compress(codec, data) == frame);
    CHECK_OK(huffkit_codec_prime(codec, symbols, lasts, range_weights, 2));
    CHECK(check_round_trip(codec, data.data(), data.size()) == frame.size());

    Bytes restored(data.size());
    auto decode = [&](const Bytes &coded) {
        size_t size;
        return huffkit_decompress(decoder, coded.data(), coded.size(), restored.data(),
                                  restored.size(), &size);
    };
    CHECK_STATUS(decode(frame), HUFFKIT_ERROR_MISSING_TABLE);
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_SEND_PRIOR, 1));
    CHECK_OK(decode(compress(codec, data)));
    CHECK(restored == data);
    huffkit_codec_free(codec);
    huffkit_codec_free(decoder);
}

void the_escape_callback_hears_of_each_new_symbol() {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_ADAPTIVE, 8);
    int new_symbols = 0;
    auto count_new = [](void *context, int32_t is_new, uint32_t) -> uint32_t {
        *static_cast<int *>(context) += is_new;
        return 2;
    };
    Bytes data(300);
    fill_skewed(data.data(), data.size(), 1);
    CHECK_OK(huffkit_codec_set_escape_callback(codec, count_new, &new_symbols));
    compress(codec, data);
    CHECK(new_symbols == 4 && stat_of(codec, HUFFKIT_STAT_DISTINCT) == 4);
    check_round_trip(codec, data.data(), data.size());
    huffkit_codec_free(codec);
}

void statistics_give_entropy_once_symbols_are_counted() {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_SET, 32);
    uint64_t value;
    compress(codec, Bytes{});
    CHECK(stat_of(codec, HUFFKIT_STAT_MODEL_MEMORY) < 4096);
    CHECK_STATUS(huffkit_codec_stat(codec, HUFFKIT_STAT_ENTROPY_BITS, &value),
                 HUFFKIT_ERROR_WRONG_STATE);
    CHECK_STATUS(huffkit_codec_stat(codec, 0, &value), HUFFKIT_ERROR_INVALID_ARGUMENT);

    CHECK_OK(huffkit_codec_reset(codec));
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_COUNT_SYMBOLS, 1));
    const Bytes frame = compress(codec, {1, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 0, 0, 0, 3});
    CHECK(stat_of(codec, HUFFKIT_STAT_SYMBOLS) == 4 && stat_of(codec, HUFFKIT_STAT_DISTINCT) == 3);
    CHECK(stat_of(codec, HUFFKIT_STAT_ENTROPY_BITS) == 6);
    CHECK(stat_of(codec, HUFFKIT_STAT_CODED_BITS) == 8 * frame.size());
    CHECK(stat_of(codec, HUFFKIT_STAT_MEMORY) > stat_of(codec, HUFFKIT_STAT_MODEL_MEMORY));
    huffkit_codec_free(codec);
}

}  // namespace

int main() {
    counts_symbols_and_ranges_prime_alike(HUFFKIT_ENGINE_ADAPTIVE);
    counts_symbols_and_ranges_prime_alike(HUFFKIT_ENGINE_SET);
    the_escape_callback_hears_of_each_new_symbol();
    statistics_give_entropy_once_symbols_are_counted();
}
