/* What the tests of tables, messages and single symbols share. */
#ifndef HUFFKIT_TESTS_TABLE_CHECK_H
#define HUFFKIT_TESTS_TABLE_CHECK_H

#include "check.h"

#define CHECK_SAYS(codec, words) CHECK(strstr(huffkit_codec_error(codec), (words)))

/* Leaves the codec as the table's only owner. */
static inline void give_table(huffkit_codec *codec, huffkit_table *table) {
    CHECK_OK(huffkit_codec_add_table(codec, table));
    huffkit_table_free(table);
}

static inline huffkit_table *table_of_text(huffkit_codec *codec, const char *sample) {
    huffkit_table *table;
    CHECK_OK(huffkit_table_from_sample(codec, sample, strlen(sample), &table));
    return table;
}

static inline int64_t table_property(const huffkit_table *table, int32_t property) {
    int64_t value;
    CHECK_OK(huffkit_table_get(table, property, &value));
    return value;
}

/* The saved form, in a buffer of its exact size. */
static inline unsigned char *save_table(const huffkit_table *table, size_t *size) {
    CHECK_STATUS(huffkit_table_save(table, NULL, 0, size), HUFFKIT_ERROR_BUFFER_TOO_SMALL);
    unsigned char *saved = new_buffer(*size);
    CHECK_OK(huffkit_table_save(table, saved, *size, size));
    return saved;
}

/* Sends `data` as a headerless message, with buffers of exact size, and gives the coded size. */
static inline size_t check_message(huffkit_codec *codec, const void *data, size_t size) {
    size_t bound = huffkit_message_bound(codec, size), coded_size, restored_size;
    unsigned char *roomy = new_buffer(bound), *restored = new_buffer(size);
    CHECK_OK(huffkit_message_encode(codec, data, size, roomy, bound, &coded_size));
    unsigned char *coded = new_buffer(coded_size);
    CHECK_OK(huffkit_message_encode(codec, data, size, coded, coded_size, &coded_size));
    CHECK(same_bytes(coded, roomy, coded_size));
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_PLAIN_SIZE, (int64_t)size));
    CHECK_OK(huffkit_message_decode(codec, coded, coded_size, restored, size, &restored_size));
    CHECK(restored_size == size && same_bytes(restored, data, size));
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_PLAIN_SIZE, -1));
    free(roomy);
    free(coded);
    free(restored);
    return coded_size;
}

/* Stores symbol number `index` of an array of `bits`-bit symbols. */
static inline void store_symbol(unsigned char *data, size_t index, uint32_t bits, uint32_t symbol) {
    for (uint32_t byte = 0; byte < bits / 8; byte++)
        data[index * (bits / 8) + byte] = (unsigned char)(symbol >> 8 * byte);
}

#endif
