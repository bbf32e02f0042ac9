/* The bit writer and reader, trees and statistics. */
#include "table_check.h"

/* A stream behind callbacks. It gives a byte at a time, and fails once `limit` bytes have moved. */
typedef struct {
    unsigned char bytes[16384];
    size_t written, read, limit;
} channel;

static size_t write_channel(void *context, const void *data, size_t size) {
    channel *self = context;
    if (size > self->limit - self->written) size = self->limit - self->written;
    memcpy(self->bytes + self->written, data, size);
    self->written += size;
    return size;
}

static ptrdiff_t read_channel(void *context, void *buffer, size_t capacity) {
    channel *self = context;
    CHECK(capacity > 0);
    if (self->read == self->limit) return -1;
    if (self->read == self->written) return 0;
    *(unsigned char *)buffer = self->bytes[self->read++];
    return 1;
}

static ptrdiff_t claim_too_much(void *context, void *buffer, size_t capacity) {
    (void)context;
    (void)buffer;
    return (ptrdiff_t)capacity + 1;
}

enum { RECORDS = 300 };

/* The codecs of a record: a name, a height from 50 to 80, one of 257 tokens, and a sparse key. */
typedef struct {
    huffkit_codec *name, *height, *token, *key;
} record_codecs;

static record_codecs new_record_codecs(void) {
    record_codecs codecs = {new_codec(HUFFKIT_ENGINE_STATIC, 8), new_codec(HUFFKIT_ENGINE_SET, 8),
                            new_codec(HUFFKIT_ENGINE_ADAPTIVE, 16),
                            new_codec(HUFFKIT_ENGINE_SET, 32)};
    CHECK_OK(huffkit_codec_set(codecs.name, HUFFKIT_PARAM_STOP_SYMBOL, 256));
    give_table(codecs.name, table_of_text(codecs.name, "abracadabra"));
    CHECK_OK(huffkit_codec_set(codecs.height, HUFFKIT_PARAM_ALPHABET_FIRST, 50));
    CHECK_OK(huffkit_codec_set(codecs.height, HUFFKIT_PARAM_ALPHABET_LAST, 80));
    CHECK_OK(huffkit_codec_set(codecs.token, HUFFKIT_PARAM_ALPHABET_LAST, 256));
    return codecs;
}

static void free_record_codecs(record_codecs codecs) {
    huffkit_codec_free(codecs.name);
    huffkit_codec_free(codecs.height);
    huffkit_codec_free(codecs.token);
    huffkit_codec_free(codecs.key);
}

/* Frees the writer, and gives the size of its stream. */
static size_t write_records(huffkit_writer *writer) {
    record_codecs codecs = new_record_codecs();
    for (uint32_t i = 0; i < RECORDS; i++) {
        CHECK_OK(huffkit_put_bits(writer, i, 9));
        CHECK_OK(huffkit_put_symbols(writer, codecs.name, "barbara", i % 8));
        CHECK_OK(huffkit_put_symbol(writer, codecs.name, 256));
        CHECK_STATUS(huffkit_put_symbol(writer, codecs.height, 49), HUFFKIT_ERROR_UNKNOWN_SYMBOL);
        CHECK_OK(huffkit_put_symbol(writer, codecs.height, 50 + i % 31));
        CHECK_STATUS(huffkit_put_symbol(writer, codecs.token, 257), HUFFKIT_ERROR_UNKNOWN_SYMBOL);
        CHECK_OK(huffkit_put_symbol(writer, codecs.token, i % 257));
        CHECK_OK(huffkit_put_symbol(writer, codecs.key, i % 7 * 0x9E3779B9));
        if (i % 100 == 99) CHECK_OK(huffkit_writer_flush(writer, 1));
    }
    size_t size = (size_t)(huffkit_writer_position(writer) / 8);
    free_record_codecs(codecs);
    huffkit_writer_free(writer);
    return size;
}

static uint32_t next_symbol(huffkit_reader *reader, huffkit_codec *codec) {
    uint32_t symbol;
    CHECK_OK(huffkit_get_symbol(reader, codec, &symbol));
    return symbol;
}

/* Frees the reader. */
static void read_records(huffkit_reader *reader, size_t size) {
    record_codecs codecs = new_record_codecs();
    uint32_t field;
    for (uint32_t i = 0; i < RECORDS; i++) {
        char name[8];
        size_t name_size;
        CHECK_OK(huffkit_get_bits(reader, 9, &field));
        CHECK_OK(huffkit_get_symbols(reader, codecs.name, name, sizeof name, &name_size));
        CHECK(field == i && name_size == i % 8 && same_bytes(name, "barbara", name_size));
        CHECK(next_symbol(reader, codecs.height) == 50 + i % 31);
        CHECK(next_symbol(reader, codecs.token) == i % 257);
        CHECK(next_symbol(reader, codecs.key) == i % 7 * 0x9E3779B9);
        if (i % 100 == 99) CHECK_OK(huffkit_reader_align(reader));
    }
    CHECK(huffkit_reader_position(reader) == 8 * size);
    CHECK_STATUS(huffkit_get_bits(reader, 1, &field), HUFFKIT_ERROR_TRUNCATED);
    free_record_codecs(codecs);
    huffkit_reader_free(reader);
}

static void engines_and_widths_take_turns_over_memory_and_callbacks(int32_t order) {
    channel stream = {.limit = sizeof stream.bytes};
    huffkit_writer *writer;
    huffkit_reader *reader;
    CHECK_OK(huffkit_writer_new_callback(write_channel, &stream, order, &writer));
    size_t size = write_records(writer);
    unsigned char *memory = new_buffer(size);
    CHECK_OK(huffkit_writer_new(memory, size, order, &writer));
    CHECK(write_records(writer) == stream.written && same_bytes(memory, stream.bytes, size));
    CHECK_OK(huffkit_reader_new(memory, size, order, &reader));
    read_records(reader, size);
    CHECK_OK(huffkit_reader_new_callback(read_channel, &stream, order, &reader));
    read_records(reader, size);
    free(memory);
}

static void a_full_buffer_fails_the_call_that_passes_its_end(void) {
    unsigned char bytes[2] = {0, 0xAA};
    huffkit_writer *writer;
    CHECK_OK(huffkit_writer_new(bytes, 1, HUFFKIT_ORDER_LSB_FIRST, &writer));
    CHECK_OK(huffkit_put_bits(writer, 1, 8));
    CHECK_STATUS(huffkit_put_bits(writer, 1, 1), HUFFKIT_ERROR_BUFFER_TOO_SMALL);
    CHECK_STATUS(huffkit_writer_flush(writer, 0), HUFFKIT_ERROR_BUFFER_TOO_SMALL);
    CHECK(bytes[1] == 0xAA);
    huffkit_writer_free(writer);
}

static void callbacks_that_fail_or_fall_short_are_reported(huffkit_codec *codec, int32_t engine,
                                                           uint32_t bits) {
    channel stream = {.limit = 100};
    unsigned char data[20000];
    huffkit_writer *writer;
    huffkit_reader *reader;
    size_t size;
    fill_noise(data, sizeof data, bits);
    if (engine == HUFFKIT_ENGINE_STATIC) {
        CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_TABLE_ESCAPE, 1));
        give_table(codec, table_of_text(codec, "abcd"));
    }
    CHECK_OK(huffkit_writer_new_callback(write_channel, &stream, 0, &writer));
    CHECK_STATUS(huffkit_put_symbols(writer, codec, data, sizeof data), HUFFKIT_ERROR_IO);
    CHECK_SAYS(codec, "sink failed");
    CHECK_STATUS(huffkit_put_bits(writer, 0, 1), HUFFKIT_ERROR_IO);
    CHECK_STATUS(huffkit_writer_flush(writer, 0), HUFFKIT_ERROR_IO);
    huffkit_writer_free(writer);

    /* The reader says how far it came, so that it can go on if the callback recovers. */
    unsigned char restored[1000];
    size_t first;
    stream.limit = 50;
    CHECK_OK(huffkit_codec_reset(codec));
    CHECK_OK(huffkit_reader_new_callback(read_channel, &stream, 0, &reader));
    CHECK_STATUS(huffkit_get_symbols(reader, codec, restored, 500, &first), HUFFKIT_ERROR_IO);
    stream.limit = 101;
    CHECK_STATUS(huffkit_get_symbols(reader, codec, restored + first, 500, &size),
                 HUFFKIT_ERROR_TRUNCATED);
    CHECK(first > 0 && size > 0 && same_bytes(restored, data, first + size));
    huffkit_reader_free(reader);

    CHECK_OK(huffkit_reader_new_callback(claim_too_much, NULL, 0, &reader));
    CHECK_STATUS(huffkit_get_symbols(reader, codec, restored, 500, &size), HUFFKIT_ERROR_IO);
    huffkit_reader_free(reader);
}

static char *draw(huffkit_codec *codec) {
    size_t size;
    CHECK_STATUS(huffkit_codec_dot(codec, NULL, 0, &size), HUFFKIT_ERROR_BUFFER_TOO_SMALL);
    char *dot = (char *)new_buffer(size);
    CHECK_OK(huffkit_codec_dot(codec, dot, size, &size));
    CHECK(strlen(dot) + 1 == size && strstr(dot, "digraph") == dot);
    return dot;
}

static void every_engine_draws_its_tree_with_symbols_escaped(int32_t engine) {
    huffkit_codec *codec = new_codec(engine, 8);
    give_table(codec, table_of_text(codec, "\"\"\"\"\\\\&&&&&&&&\x1B\xFF"));
    char *dot = draw(codec);
    CHECK(strstr(dot, "34 '\\\"'") && strstr(dot, "92 '\\\\'") && strstr(dot, "38 '&amp;'"));
    CHECK(strstr(dot, "#0") && strstr(dot, "weight ") && strstr(dot, "code "));
    for (const char *at = dot; *at; at++) CHECK(*at == '\n' || (*at >= ' ' && *at <= '~'));
    free(dot);
    huffkit_codec_free(codec);
}

static void the_tree_follows_learning_and_forgetting(int32_t engine) {
    huffkit_codec *codec = new_codec(engine, 8);
    CHECK_OK(huffkit_codec_learn(codec, 'x'));
    char *learnt = draw(codec);
    CHECK_OK(huffkit_codec_forget(codec, 'x'));
    char *forgotten = draw(codec);
    CHECK(strstr(learnt, "120 'x'") && strcmp(learnt, forgotten) != 0);
    free(learnt);
    free(forgotten);
    huffkit_codec_free(codec);
}

static void statistics_count_the_codecs_own_symbols(int32_t engine) {
    huffkit_codec *codec = new_codec(engine, 8);
    unsigned char bytes[32];
    huffkit_writer *writer;
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_COUNT_SYMBOLS, 1));
    give_table(codec, table_of_text(codec, "aabc"));
    CHECK_OK(huffkit_writer_new(bytes, sizeof bytes, HUFFKIT_ORDER_MSB_FIRST, &writer));
    CHECK_OK(huffkit_put_symbol(writer, codec, 'a'));
    CHECK_OK(huffkit_put_bits(writer, 0, 9));
    CHECK_OK(huffkit_put_symbols(writer, codec, "abc", 3));
    CHECK(stat_of(codec, HUFFKIT_STAT_SYMBOLS) == 4);
    CHECK(stat_of(codec, HUFFKIT_STAT_DISTINCT) == 3);
    CHECK(stat_of(codec, HUFFKIT_STAT_ENTROPY_BITS) == 6);
    CHECK(stat_of(codec, HUFFKIT_STAT_CODED_BITS) == huffkit_writer_position(writer) - 9);
    CHECK((stat_of(codec, HUFFKIT_STAT_MODEL_MEMORY) == 0) == (engine == HUFFKIT_ENGINE_STATIC));
    huffkit_writer_free(writer);
    huffkit_codec_free(codec);
}

int main(void) {
    engines_and_widths_take_turns_over_memory_and_callbacks(HUFFKIT_ORDER_MSB_FIRST);
    engines_and_widths_take_turns_over_memory_and_callbacks(HUFFKIT_ORDER_LSB_FIRST);
    a_full_buffer_fails_the_call_that_passes_its_end();
    for_each_codec(callbacks_that_fail_or_fall_short_are_reported);
    for (int32_t engine = HUFFKIT_ENGINE_STATIC; engine <= HUFFKIT_ENGINE_SET; engine++) {
        every_engine_draws_its_tree_with_symbols_escaped(engine);
        statistics_count_the_codecs_own_symbols(engine);
    }
    the_tree_follows_learning_and_forgetting(HUFFKIT_ENGINE_ADAPTIVE);
    the_tree_follows_learning_and_forgetting(HUFFKIT_ENGINE_SET);
    return 0;
}
