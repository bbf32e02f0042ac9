/* The fixed core of the ABI, on the inputs that other coders got wrong. */
#include "check.h"

static void empty_null_buffers_round_trip(huffkit_codec *codec, int32_t engine, uint32_t bits) {
    unsigned char frame[64];
    size_t frame_size, size = 1;
    int32_t frame_engine;
    uint32_t frame_bits;
    uint64_t content_size;
    CHECK_OK(huffkit_compress(codec, NULL, 0, frame, sizeof frame, &frame_size));
    CHECK_OK(huffkit_frame_info(frame, frame_size, &frame_engine, &frame_bits, &content_size));
    CHECK(frame_engine == engine && frame_bits == bits && content_size == 0);
    CHECK_OK(huffkit_frame_info(frame, frame_size, NULL, NULL, NULL));
    CHECK_OK(huffkit_decompress(codec, frame, frame_size, NULL, 0, &size));
    CHECK(size == 0);
}

static void one_symbol_round_trips(huffkit_codec *codec, int32_t engine, uint32_t bits) {
    static const size_t counts[] = {1, 3, 1000000};
    (void)engine;
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        size_t size = counts[i] * (bits / 8);
        unsigned char *data = new_buffer(size);
        for (size_t at = 0; at < size; at++) data[at] = (unsigned char)('a' + at % (bits / 8));
        CHECK(check_round_trip(codec, data, size) <= 32 + size / 4096);
        free(data);
    }
}

static void every_short_length_round_trips(huffkit_codec *codec, int32_t engine, uint32_t bits) {
    unsigned char data[300];
    (void)engine, (void)bits;
    for (size_t size = 0; size <= sizeof data; size++) {
        fill_noise(data, size, size);
        CHECK(check_round_trip(codec, data, size) <= size + 16);
        fill_skewed(data, size, size);
        CHECK(check_round_trip(codec, data, size) <= size + 16);
    }
    for (size_t at = 0; at < 256; at++) data[at] = (unsigned char)at;
    check_round_trip(codec, data, 256);
}

int main(void) {
    for_each_codec(empty_null_buffers_round_trip);
    for_each_codec(one_symbol_round_trips);
    for_each_codec(every_short_length_round_trips);
    return 0;
}
