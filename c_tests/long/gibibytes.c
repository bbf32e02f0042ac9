/* Streams that pass every 32-bit count. */
#include "../allocator.h"
#include "../relay.h"

enum { MIB = 1 << 20 };
static unsigned char piece[MIB];

/* Gives the most bytes that both codecs held together. */
static size_t peak_of_relay(int32_t engine, uint64_t mebibytes) {
    size_t before = heap.peak = heap.held;
    huffkit_codec *sender = new_codec(engine, 8), *receiver = new_codec(engine, 8);
    relay(sender, receiver, piece, MIB, mebibytes);
    huffkit_codec_free(sender);
    huffkit_codec_free(receiver);
    return heap.peak - before;
}

static void one_symbol_occurs_over_2_to_the_32_times_in_5_gib(int32_t engine) {
    /* The other symbol keeps the blocks from being runs, which no model sees. */
    for (size_t at = 0; at < MIB; at++) piece[at] = at % 1000 == 0;
    CHECK(peak_of_relay(engine, 5 << 10) <= 2 * MIB);
}

static void peak_memory_is_the_same_for_10_mib_and_1_gib(int32_t engine) {
    fill_skewed(piece, MIB, 1);
    /* The buffer for a block that comes in pieces grows to the largest such block. */
    CHECK(peak_of_relay(engine, 1 << 10) <= peak_of_relay(engine, 10) + 4096);
}

int main(void) {
    int counts_memory = allocator_is_replaced();
    for (int32_t engine = HUFFKIT_ENGINE_STATIC; engine <= HUFFKIT_ENGINE_SET; engine++) {
        one_symbol_occurs_over_2_to_the_32_times_in_5_gib(engine);
        if (counts_memory) peak_memory_is_the_same_for_10_mib_and_1_gib(engine);
    }
    return 0;
}
