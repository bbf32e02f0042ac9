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

static void the_header_tells_the_size_without_decoding(huffkit_codec *codec, int32_t engine,
                                                       uint32_t bits) {
    unsigned char data[3001], frame[3100];
    size_t frame_size;
    uint64_t content_size;
    (void)engine, (void)bits;
    fill_skewed(data, sizeof data, 1);
    CHECK_OK(huffkit_compress(codec, data, sizeof data, frame, sizeof frame, &frame_size));
    CHECK_OK(huffkit_frame_info(frame, HUFFKIT_MAX_HEADER_SIZE, NULL, NULL, &content_size));
    CHECK(content_size == sizeof data);
}

static void every_prefix_is_truncated_and_never_too_small(huffkit_codec *codec, int32_t engine,
                                                          uint32_t bits) {
    unsigned char data[301], frame[400];
    size_t frame_size, used, size;
    int32_t done;
    (void)engine, (void)bits;
    fill_skewed(data, sizeof data, 1);
    CHECK_OK(huffkit_compress(codec, data, sizeof data, frame, sizeof frame, &frame_size));
    for (size_t cut = 0; cut < frame_size; cut++) {
        CHECK_STATUS(huffkit_decompress(codec, frame, cut, data, cut % 2 ? sizeof data : 0, &size),
                     HUFFKIT_ERROR_TRUNCATED);
        CHECK_STATUS(
            huffkit_decompress_stream(codec, frame, cut, &used, data, sizeof data, &size, 1, &done),
            HUFFKIT_ERROR_TRUNCATED);
        CHECK_OK(huffkit_codec_reset(codec));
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
    for_each_codec(the_header_tells_the_size_without_decoding);
    for_each_codec(every_prefix_is_truncated_and_never_too_small);
    for_each_codec(every_short_length_round_trips);
    return 0;
}
