/* The memory that docs/reliability.md states, as an allocator sees it. */
/* Needs Unix. */
#include "../allocator.h"
#include "../relay.h"
#include "../table_check.h"

enum { KIB = 1 << 10, MIB = 1 << 20 };

static void a_reused_static_codec_does_not_allocate(void) {
    static unsigned char data[300000], coded[301000], restored[300000];
    size_t before = heap.peak = heap.held, requests = 0, size;
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    fill_skewed(data, sizeof data, 1);
    for (size_t length = sizeof data; length; length /= 3) {
        CHECK_OK(huffkit_compress(codec, data, length, coded, sizeof coded, &size));
        CHECK_OK(huffkit_decompress(codec, coded, size, restored, length, &size));
        if (length == sizeof data) requests = heap.requests;
    }
    CHECK(heap.requests == requests);
    CHECK(heap.peak - before <= 512 * KIB);
    huffkit_codec_free(codec);
}

static unsigned char piece[MIB];

/* Every 16-bit symbol, then noise, then a skew that keeps a large block from being stored. */
static void fill_piece(void) {
    uint64_t seed = 2;
    fill_noise(piece, MIB, 1);
    for (size_t at = 0; at < 65536; at++) store_symbol(piece, at, 16, (uint32_t)at);
    for (size_t at = MIB / 2; at < MIB; at++)
        piece[at] &= (unsigned char)(next_random(&seed) >> 24);
}

/* Frees `sender`. Neither side of the stream may hold more than `most` bytes. */
static void check_stream(huffkit_codec *sender, huffkit_codec *receiver, uint64_t mebibytes,
                         size_t most) {
    CHECK_OK(huffkit_codec_reset(receiver));
    heap.peak = heap.held;
    relay(sender, receiver, piece, MIB, mebibytes);
    /* What was held only for a moment counts against each side. */
    size_t passing = heap.peak - heap.held, both = heap.held;
    huffkit_codec_free(sender);
    CHECK(both - heap.held + passing <= most && heap.held + passing <= most);
}

static void a_stream_with_the_defaults_takes_little(int32_t engine, uint32_t bits, size_t most) {
    huffkit_codec *receiver = new_codec(engine, bits);
    check_stream(new_codec(engine, bits), receiver, engine == HUFFKIT_ENGINE_STATIC ? 5 : 1, most);
    huffkit_codec_free(receiver);
}

/* One receiver reads every engine in turn, and keeps the scratch memory of each. */
static void the_largest_block_and_window_stay_under_32_mib(void) {
    huffkit_codec *receiver = new_codec(HUFFKIT_ENGINE_STATIC, 16);
    for (int32_t engine = HUFFKIT_ENGINE_STATIC; engine <= HUFFKIT_ENGINE_SET; engine++) {
        huffkit_codec *sender = new_codec(engine, 16);
        CHECK_OK(huffkit_codec_set(sender, HUFFKIT_PARAM_BLOCK_SIZE, 4 * MIB));
        CHECK_OK(huffkit_codec_set(sender, HUFFKIT_PARAM_WINDOW, 1 << 21));
        CHECK_STATUS(huffkit_codec_set(sender, HUFFKIT_PARAM_WINDOW, (1 << 21) + 1),
                     HUFFKIT_ERROR_INVALID_ARGUMENT);
        check_stream(sender, receiver, 5, 32 * MIB);
    }
    huffkit_codec_free(receiver);
}

int main(void) {
    if (!allocator_is_replaced()) return 0;
    a_reused_static_codec_does_not_allocate();
    fill_piece();
    for (int32_t engine = HUFFKIT_ENGINE_STATIC; engine <= HUFFKIT_ENGINE_SET; engine++) {
        a_stream_with_the_defaults_takes_little(engine, 8, MIB);
        a_stream_with_the_defaults_takes_little(engine, 16, 12 * MIB);
    }
    the_largest_block_and_window_stay_under_32_mib();
    return 0;
}
