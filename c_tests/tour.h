/* A tour of every kind of call, for the tests that ask the same of them all. Each leg gives the
 * first status that is no success, and can be walked again after a reset. */
#ifndef HUFFKIT_TESTS_TOUR_H
#define HUFFKIT_TESTS_TOUR_H

#include "check.h"

#define TRY(call)                       \
    do {                                \
        huffkit_status tried = (call);  \
        if (tried) return tried;        \
    } while (0)

/* All that a leg needs is made beforehand, so that only the library allocates on the way. */
typedef struct {
    huffkit_codec *codec;
    size_t size, room;
    unsigned char *data, *coded, *restored;
    FILE *plain_file, *coded_file;
    /* What the latest leg has made. */
    huffkit_table *table;
    huffkit_writer *writer;
    huffkit_reader *reader;
} tour;

typedef huffkit_status (*tour_leg)(tour *);

/* Takes over `codec`. `size` is a multiple of 4. */
static inline tour start_tour(huffkit_codec *codec, size_t size) {
    tour self = {.codec = codec, .size = size, .room = 2 * size + 65536};
    self.data = new_buffer(size);
    self.coded = new_buffer(self.room);
    self.restored = new_buffer(size);
    self.plain_file = tmpfile();
    self.coded_file = tmpfile();
    CHECK(self.plain_file && self.coded_file);
    CHECK(!setvbuf(self.plain_file, NULL, _IONBF, 0) && !setvbuf(self.coded_file, NULL, _IONBF, 0));
    fill_skewed(self.data, size, size);
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_PLAIN_SIZE, (int64_t)size));
    return self;
}

static inline void end_tour(tour *self) {
    huffkit_codec_free(self->codec);
    free(self->data);
    free(self->coded);
    free(self->restored);
    fclose(self->plain_file);
    fclose(self->coded_file);
}

static inline huffkit_table **next_table(tour *self) {
    huffkit_table_free(self->table);
    self->table = NULL;
    return &self->table;
}

static inline huffkit_status walk(tour *self, tour_leg leg) {
    huffkit_status status = leg(self);
    next_table(self);
    huffkit_writer_free(self->writer);
    huffkit_reader_free(self->reader);
    self->writer = NULL;
    self->reader = NULL;
    CHECK_OK(huffkit_codec_reset(self->codec));
    return status;
}

static inline huffkit_status check_restored_data(tour *self, size_t size) {
    CHECK(size == self->size && same_bytes(self->restored, self->data, size));
    memset(self->restored, 0, size);
    return HUFFKIT_OK;
}

static inline huffkit_status tour_buffers(tour *self) {
    size_t size;
    uint64_t needed;
    TRY(huffkit_compress(self->codec, self->data, self->size, self->coded, self->room, &size));
    TRY(huffkit_decompressed_size(self->codec, self->coded, size, &needed));
    TRY(huffkit_decompress(self->codec, self->coded, size, self->restored, self->size, &size));
    return check_restored_data(self, size);
}

static inline huffkit_status tour_streams(tour *self) {
    enum { PIECE = 333 };
    size_t taken = 0, coded = 0, given = 0, used, size;
    int32_t done = 0, last = 0;
    for (; !(done && last); taken += used, coded += size) {
        last = self->size - taken <= PIECE;
        TRY(huffkit_compress_stream(self->codec, self->data + taken,
                                    least(PIECE, self->size - taken), &used, self->coded + coded,
                                    PIECE, &size, last ? HUFFKIT_FLUSH_END : 0, &done));
    }
    for (taken = 0, done = 0; !done; taken += used, given += size) {
        TRY(huffkit_decompress_stream(self->codec, self->coded + taken, least(PIECE, coded - taken),
                                      &used, self->restored + given,
                                      least(PIECE, self->size - given), &size,
                                      coded - taken <= PIECE, &done));
    }
    return check_restored_data(self, given);
}

static inline huffkit_status tour_files(tour *self) {
    FILE *plain = self->plain_file, *coded = self->coded_file;
    if (!HAS_FILE_CALLS) return HUFFKIT_OK;
    rewind(plain);
    CHECK(fwrite(self->data, 1, self->size, plain) == self->size);
    rewind(plain), rewind(coded);
    TRY(huffkit_compress_file(self->codec, plain, coded));
    rewind(plain), rewind(coded);
    TRY(huffkit_decompress_file(self->codec, coded, plain));
    size_t size = (size_t)ftell(plain);
    rewind(plain);
    return check_restored_data(self, fread(self->restored, 1, least(size, self->size), plain));
}

static inline huffkit_status tour_priors(tour *self) {
    const uint32_t firsts[] = {1, 'a'}, lasts[] = {40, 'd'};
    const uint64_t weights[] = {1, 9};
    TRY(huffkit_codec_prime(self->codec, firsts, lasts, weights, 2));
    TRY(huffkit_codec_set(self->codec, HUFFKIT_PARAM_SEND_PRIOR, 1));
    TRY(huffkit_codec_set(self->codec, HUFFKIT_PARAM_ALGORITHM, HUFFKIT_ALGORITHM_VITTER));
    TRY(huffkit_codec_set(self->codec, HUFFKIT_PARAM_WINDOW, 100));
    TRY(huffkit_codec_set(self->codec, HUFFKIT_PARAM_COUNT_SYMBOLS, 1));
    return tour_buffers(self);
}

static inline huffkit_status tour_tables(tour *self) {
    static const char text[] = "symbol,count\n1,5\n2,1\n3,1\n";
    const uint64_t counts[] = {5, 1, 1};
    const uint8_t lengths[] = {1, 2, 32};
    const uint32_t codes[] = {0, 2, 0xFFFFFFFF};
    huffkit_codec *codec = self->codec;
    size_t size;
    TRY(huffkit_table_from_counts(codec, NULL, counts, 3, next_table(self)));
    TRY(huffkit_table_from_lengths(codec, NULL, lengths, 3, next_table(self)));
    TRY(huffkit_table_from_codes(codec, NULL, lengths, codes, 3, next_table(self)));
    TRY(huffkit_table_load(codec, text, sizeof text - 1, next_table(self)));
    TRY(huffkit_table_from_sample(codec, self->data, self->size, next_table(self)));
    TRY(huffkit_table_save(self->table, self->coded, self->room, &size));
    TRY(huffkit_table_load(codec, self->coded, size, next_table(self)));
    TRY(huffkit_codec_add_table(codec, self->table));
    TRY(tour_buffers(self));
    TRY(huffkit_message_encode(codec, self->data, self->size, self->coded, self->room, &size));
    TRY(huffkit_message_decode(codec, self->coded, size, self->restored, self->size, &size));
    return check_restored_data(self, size);
}

static inline huffkit_status tour_symbols(tour *self) {
    huffkit_codec *codec = self->codec;
    size_t size;
    TRY(huffkit_table_from_sample(codec, self->data, self->size, next_table(self)));
    TRY(huffkit_codec_add_table(codec, self->table));
    TRY(huffkit_writer_new(self->coded, self->room, HUFFKIT_ORDER_LSB_FIRST, &self->writer));
    TRY(huffkit_put_symbols(self->writer, codec, self->data, self->size));
    TRY(huffkit_writer_flush(self->writer, 0));
    TRY(huffkit_codec_reset(codec));
    size = (size_t)(huffkit_writer_position(self->writer) / 8);
    TRY(huffkit_reader_new(self->coded, size, HUFFKIT_ORDER_LSB_FIRST, &self->reader));
    TRY(huffkit_get_symbols(self->reader, codec, self->restored, self->size, &size));
    TRY(check_restored_data(self, size));
    return huffkit_codec_dot(codec, (char *)self->coded, self->room, &size);
}

/* A legacy format takes the first three. */
static const tour_leg TOUR_LEGS[] = {tour_buffers, tour_streams, tour_files,
                                     tour_priors,  tour_tables,  tour_symbols};
enum { LEGACY_LEGS = 3 };

/* Takes over `codec`. */
static inline void walk_the_tour(huffkit_codec *codec, size_t size, size_t legs) {
    tour self = start_tour(codec, size);
    for (size_t leg = 0; leg < legs; leg++) CHECK_OK(walk(&self, TOUR_LEGS[leg]));
    end_tour(&self);
}

#endif
