/* Each allocation in turn fails: the call says so, the handle goes on, and nothing leaks. */
/* Needs Unix. */
#include "../allocator.h"
#include "../tour.h"

static void a_constructor_gives_null(void) {
    huffkit_codec *made = new_codec(HUFFKIT_ENGINE_STATIC, 8), *codec = made;
    heap.doomed = heap.requests + 1;
    CHECK_STATUS(huffkit_codec_new(HUFFKIT_ENGINE_SET, 32, &codec), HUFFKIT_ERROR_NO_MEMORY);
    CHECK(codec == NULL);
    heap.doomed = heap.requests + 1;
    CHECK_STATUS(huffkit_codec_new_legacy(HUFFKIT_FORMAT_SQ, &codec), HUFFKIT_ERROR_NO_MEMORY);
    huffkit_codec_free(made);
}

/* Takes over `codec`. Says whether the leg came as far as allocation number `doomed`. */
static int survives_failure(huffkit_codec *codec, tour_leg leg, size_t doomed) {
    tour self = start_tour(codec, 1200);
    heap.doomed = heap.requests + doomed;
    huffkit_status status = walk(&self, leg);
    int failed = heap.requests >= heap.doomed;
    heap.doomed = 0;
    /* Some memory, such as that for a smaller copy, can be done without. */
    if (status != HUFFKIT_OK) CHECK_STATUS(status, failed ? HUFFKIT_ERROR_NO_MEMORY : HUFFKIT_OK);
    CHECK_OK(walk(&self, leg));
    end_tour(&self);
    return failed;
}

static void every_call_on_frames_survives(int32_t engine, uint32_t bits) {
    size_t before = heap.held, failures = 0;
    for (size_t leg = 0; leg < COUNT_OF(TOUR_LEGS); leg++)
        for (size_t at = 1; survives_failure(new_codec(engine, bits), TOUR_LEGS[leg], at); at++)
            failures++;
    CHECK(failures > COUNT_OF(TOUR_LEGS) && heap.held == before);
}

static void every_call_on_a_legacy_format_survives(int32_t format) {
    size_t before = heap.held, failures = 0;
    for (size_t leg = 0; leg < LEGACY_LEGS; leg++)
        for (size_t at = 1; survives_failure(new_legacy(format), TOUR_LEGS[leg], at); at++)
            failures++;
    CHECK(failures > 0 && heap.held == before);
}

/* The symbol is consumed by then, so a caller that tried again would silently miss it. */
static void a_reader_stays_failed_when_a_symbol_cannot_be_counted(void) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    huffkit_table *table;
    huffkit_reader *reader;
    uint32_t symbol;
    CHECK_OK(huffkit_table_from_sample(codec, "ab", 2, &table));
    CHECK_OK(huffkit_codec_add_table(codec, table));
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_COUNT_SYMBOLS, 1));
    CHECK_OK(huffkit_reader_new("\x55", 1, HUFFKIT_ORDER_MSB_FIRST, &reader));
    heap.doomed = heap.requests + 1;
    CHECK_STATUS(huffkit_get_symbol(reader, codec, &symbol), HUFFKIT_ERROR_NO_MEMORY);
    CHECK_STATUS(huffkit_get_symbol(reader, codec, &symbol), HUFFKIT_ERROR_NO_MEMORY);
    huffkit_reader_free(reader);
    huffkit_table_free(table);
    huffkit_codec_free(codec);
}

int main(void) {
    if (!allocator_is_replaced()) return 0;
    a_constructor_gives_null();
    a_reader_stays_failed_when_a_symbol_cannot_be_counted();
    for (int32_t engine = HUFFKIT_ENGINE_STATIC; engine <= HUFFKIT_ENGINE_SET; engine++)
        for (uint32_t bits = 8; bits <= 32; bits *= 2) every_call_on_frames_survives(engine, bits);
    for (int32_t format = 1; format <= LAST_FORMAT; format++)
        every_call_on_a_legacy_format_survives(format);
    return 0;
}
