/* The heap of a library from `make small` follows the block size, and may fail at any point. */
#include "../allocator.h"
#include "../tour.h"

/* Gives the most heap that one codec takes on a leg. A quarter of the data does not shrink. */
static size_t peak_of(tour_leg leg, int64_t block_size) {
    enum { SIZE = 300000 };
    tour self = start_tour(new_codec(HUFFKIT_ENGINE_STATIC, 8), SIZE);
    size_t requests, before;
    fill_noise(self.data, SIZE / 4, 1);
    huffkit_codec_free(self.codec);
    before = heap.peak = heap.held;
    self.codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    CHECK_OK(huffkit_codec_set(self.codec, HUFFKIT_PARAM_BLOCK_SIZE, block_size));
    CHECK_OK(walk(&self, leg));

    requests = heap.requests;
    CHECK_OK(walk(&self, leg));
    CHECK(heap.requests == requests);
    CHECK(stat_of(self.codec, HUFFKIT_STAT_MEMORY) <= heap.held - before);
    end_tour(&self);
    return heap.peak - before;
}

static void a_table_of_every_byte_is_small(void) {
    uint64_t counts[256];
    size_t before = heap.peak = heap.held, peak, held;
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    huffkit_table *table;
    for (size_t byte = 0; byte < 256; byte++) counts[byte] = 1000 / (byte + 1);
    CHECK_OK(huffkit_table_from_counts(codec, NULL, counts, 256, &table));
    huffkit_codec_free(codec);
    peak = heap.peak - before, held = heap.held - before;
    huffkit_table_free(table);
    printf("a table of 256 symbols: %zu of heap, and %zu while it is built\n", held, peak);
    CHECK(held <= 12 << 10 && peak <= 48 << 10);
}

static void each_allocation_may_fail(tour_leg leg) {
    size_t before = heap.held, doomed = 0;
    huffkit_status status;
    do {
        tour self = start_tour(new_codec(HUFFKIT_ENGINE_STATIC, 8), 1200);
        heap.doomed = heap.requests + ++doomed;
        status = walk(&self, leg);
        heap.doomed = 0;
        if (status) CHECK_STATUS(status, HUFFKIT_ERROR_NO_MEMORY);
        CHECK_OK(walk(&self, leg));
        end_tour(&self);
    } while (status);
    CHECK(doomed > 1 && heap.held == before);
}

int main(void) {
    CHECK(allocator_is_replaced());
    for (int64_t block_size = 4096; block_size <= 65536; block_size *= 4) {
        size_t buffers = peak_of(tour_buffers, block_size);
        size_t streams = peak_of(tour_streams, block_size);
        printf("blocks of %d bytes: %zu of heap for whole buffers, %zu for streams both ways\n",
               (int)block_size, buffers, streams);
        CHECK(buffers <= 8 << 10 && streams <= 4 * (size_t)block_size + (12 << 10));
    }
    a_table_of_every_byte_is_small();
    each_allocation_may_fail(tour_buffers);
    each_allocation_may_fail(tour_streams);
    each_allocation_may_fail(tour_symbols);
    return 0;
}
