/* Headerless messages. */
#define _POSIX_C_SOURCE 200809L
#include "table_check.h"
#ifndef _WIN32
#include <sys/wait.h>
#include <unistd.h>
#endif

/* HPACK's code is canonical, so the lengths in appendix B of RFC 7541 define it. */
static const uint8_t HPACK_LENGTHS[257] = {
    13, 23, 28, 28, 28, 28, 28, 28, 28, 24, 30, 28, 28, 30, 28, 28, 28, 28, 28, 28, 28, 28, 30, 28,
    28, 28, 28, 28, 28, 28, 28, 28, 6,  10, 10, 12, 13, 6,  8,  11, 10, 10, 8,  11, 8,  6,  6,  6,
    5,  5,  5,  6,  6,  6,  6,  6,  6,  6,  7,  8,  15, 6,  12, 10, 13, 6,  7,  7,  7,  7,  7,  7,
    7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  8,  7,  8,  13, 19, 13, 14, 6,
    15, 5,  6,  5,  6,  5,  6,  6,  6,  5,  7,  7,  6,  6,  6,  5,  6,  7,  6,  5,  5,  6,  7,  7,
    7,  7,  7,  15, 11, 14, 13, 28, 20, 22, 20, 20, 22, 22, 22, 23, 22, 23, 23, 23, 23, 23, 24, 23,
    24, 24, 22, 23, 24, 23, 23, 23, 23, 21, 22, 23, 22, 23, 23, 24, 22, 21, 20, 22, 22, 23, 23, 21,
    23, 22, 22, 24, 21, 22, 23, 23, 21, 21, 22, 21, 23, 22, 23, 23, 20, 22, 22, 22, 23, 22, 22, 23,
    26, 26, 20, 19, 22, 23, 22, 25, 26, 26, 26, 27, 27, 26, 24, 25, 19, 21, 26, 27, 27, 26, 27, 24,
    21, 21, 26, 26, 28, 27, 27, 27, 20, 24, 20, 21, 22, 21, 21, 23, 22, 22, 25, 25, 24, 24, 26, 23,
    26, 27, 26, 26, 27, 27, 27, 27, 27, 28, 27, 27, 27, 27, 27, 26, 30,
};

static huffkit_codec *new_hpack_codec(void) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    huffkit_table *table;
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_ENDING, HUFFKIT_ENDING_PADDING));
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_PADDING_BIT, 1));
    CHECK_OK(huffkit_table_from_lengths(codec, NULL, HPACK_LENGTHS, 257, &table));
    CHECK(table_property(table, HUFFKIT_TABLE_STOP_SYMBOL) == 256);
    give_table(codec, table);
    return codec;
}

static void hpack_gives_the_example_of_its_standard_and_codes_every_byte(void) {
    huffkit_codec *codec = new_hpack_codec();
    unsigned char coded[12];
    size_t size;
    CHECK_OK(huffkit_message_encode(codec, "www.example.com", 15, coded, sizeof coded, &size));
    CHECK(size == 12 && same_bytes(coded, "\xF1\xE3\xC2\xE5\xF2\x3A\x6B\xA0\xAB\x90\xF4\xFF", 12));
    for (int symbol = 0; symbol < 256; symbol++) {
        unsigned char byte = (unsigned char)symbol;
        CHECK(check_message(codec, &byte, 1) == (HPACK_LENGTHS[symbol] + 7u) / 8);
    }
    huffkit_codec_free(codec);
}

/* The code of 'a' has 5 bits, so the lengths end at every bit, in the careful loop and the fast. */
static void hpack_padding_is_up_to_seven_ones_on_every_path(void) {
    huffkit_codec *codec = new_hpack_codec();
    unsigned char data[128], coded[128], restored[256];
    size_t size, restored_size;
    memset(data, 'a', sizeof data);
    for (size_t length = 0; length < sizeof data; length++) {
        check_message(codec, data, length);
        CHECK_OK(huffkit_message_encode(codec, data, length, coded, sizeof coded, &size));
        size_t padding = 8 * size - 5 * length;
        for (size_t room = length; room <= length + 128; room += 128) {
            coded[size] = 0xFF;
            CHECK_OK(huffkit_message_decode(codec, coded, size, restored, room, &restored_size));
            CHECK(restored_size == length);
            CHECK_STATUS(
                huffkit_message_decode(codec, coded, size + 1, restored, room, &restored_size),
                HUFFKIT_ERROR_DAMAGED);
            /* A zero may turn longer padding into a code. */
            for (size_t bit = 0; bit < padding && padding < 5; bit++) {
                coded[size - 1] ^= (unsigned char)(1 << bit);
                CHECK_STATUS(
                    huffkit_message_decode(codec, coded, size, restored, room, &restored_size),
                    HUFFKIT_ERROR_DAMAGED);
                coded[size - 1] ^= (unsigned char)(1 << bit);
            }
        }
    }
    huffkit_codec_free(codec);
}

static void messages_that_end_at_each_bit_decode_to_their_exact_length(int32_t order,
                                                                       int32_t ending) {
    const uint32_t symbols[] = {'a', 'b', 256};
    const uint8_t lengths[] = {1, 2, 3};
    const size_t has_stop = ending == HUFFKIT_ENDING_STOP;
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    huffkit_table *table;
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_BIT_ORDER, order));
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_ENDING, ending));
    /* Under the other endings the padding is zeros, each of which would be an 'a'. */
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_PADDING_BIT, ending == HUFFKIT_ENDING_PADDING));
    CHECK_OK(huffkit_table_from_lengths(codec, symbols, lengths, 2 + has_stop, &table));
    give_table(codec, table);
    for (size_t length = 0; length <= 16; length++)
        CHECK(check_message(codec, "aaaaaaaaaaaaaaaa", length) == (length + 3 * has_stop + 7) / 8);
    huffkit_codec_free(codec);
}

static void a_table_gets_a_stop_symbol_only_on_request(void) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    huffkit_table *table = table_of_text(codec, "abc");
    CHECK(table_property(table, HUFFKIT_TABLE_SYMBOLS) == 3);
    CHECK(table_property(table, HUFFKIT_TABLE_STOP_SYMBOL) == -1);
    CHECK(table_property(table, HUFFKIT_TABLE_ESCAPE_LENGTH) == 0);
    huffkit_table_free(table);
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_STOP_SYMBOL, 256));
    table = table_of_text(codec, "abc");
    CHECK(table_property(table, HUFFKIT_TABLE_SYMBOLS) == 4);
    CHECK(table_property(table, HUFFKIT_TABLE_STOP_SYMBOL) == 256);
    huffkit_table_free(table);
    huffkit_codec_free(codec);
}

enum { MESSAGES = 1000, MESSAGE_SIZE = 50, RECORD_ROOM = 256 };

static void write_record(FILE *file, const unsigned char *bytes, size_t size) {
    CHECK(size < RECORD_ROOM && fputc((int)size, file) != EOF);
    CHECK(fwrite(bytes, 1, size, file) == size);
}

static size_t read_record(FILE *file, unsigned char *bytes) {
    int size = fgetc(file);
    CHECK(size != EOF && fread(bytes, 1, (size_t)size, file) == (size_t)size);
    return (size_t)size;
}

static void train_and_send(huffkit_codec *codec, FILE *file) {
    unsigned char sample[4000], plain[MESSAGE_SIZE], coded[RECORD_ROOM];
    huffkit_table *table;
    size_t size;
    fill_skewed(sample, sizeof sample, MESSAGES);
    CHECK_OK(huffkit_table_from_sample(codec, sample, sizeof sample, &table));
    CHECK_OK(huffkit_table_save(table, coded, sizeof coded, &size));
    write_record(file, coded, size);
    give_table(codec, table);
    for (uint64_t seed = 0; seed < MESSAGES; seed++) {
        fill_skewed(plain, sizeof plain, seed);
        CHECK_OK(huffkit_message_encode(codec, plain, sizeof plain, coded, sizeof coded, &size));
        CHECK(size <= (3 * MESSAGE_SIZE + 7) / 8);
        write_record(file, coded, size);
    }
}

static void load_and_receive(huffkit_codec *codec, FILE *file) {
    unsigned char expected[MESSAGE_SIZE], plain[MESSAGE_SIZE], coded[RECORD_ROOM];
    huffkit_table *table;
    CHECK_OK(huffkit_table_load(codec, coded, read_record(file, coded), &table));
    give_table(codec, table);
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_PLAIN_SIZE, MESSAGE_SIZE));
    for (uint64_t seed = 0; seed < MESSAGES; seed++) {
        size_t size = read_record(file, coded);
        CHECK_OK(huffkit_message_decode(codec, coded, size, plain, sizeof plain, &size));
        fill_skewed(expected, sizeof expected, seed);
        CHECK(size == MESSAGE_SIZE && same_bytes(plain, expected, size));
    }
}

#ifdef _WIN32
/* With no fork, two codecs stand for the processes. */
static void another_process_decodes_messages_with_the_saved_table(void) {
    FILE *file = fopen("messages", "w+b");
    CHECK(file);
    for (int sends = 1; sends >= 0; sends--) {
        huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
        (sends ? train_and_send : load_and_receive)(codec, file);
        huffkit_codec_free(codec);
        rewind(file);
    }
    fclose(file);
}
#else
/* The two part before there is a table, so it reaches the receiver only in its saved form. */
static void another_process_decodes_messages_with_the_saved_table(void) {
    int ends[2], status;
    CHECK(pipe(ends) == 0);
    pid_t child = fork();
    CHECK(child >= 0);
    const int sends = child == 0;
    FILE *file = fdopen(ends[sends], sends ? "wb" : "rb");
    CHECK(file && close(ends[!sends]) == 0);
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    (sends ? train_and_send : load_and_receive)(codec, file);
    huffkit_codec_free(codec);
    CHECK(fclose(file) == 0);
    if (sends) exit(EXIT_SUCCESS);
    CHECK(waitpid(child, &status, 0) == child && status == 0);
}
#endif

int main(void) {
    hpack_gives_the_example_of_its_standard_and_codes_every_byte();
    hpack_padding_is_up_to_seven_ones_on_every_path();
    for (int32_t order = HUFFKIT_ORDER_MSB_FIRST; order <= HUFFKIT_ORDER_LSB_FIRST; order++)
        for (int32_t ending = HUFFKIT_ENDING_COUNT; ending <= HUFFKIT_ENDING_PADDING; ending++)
            messages_that_end_at_each_bit_decode_to_their_exact_length(order, ending);
    a_table_gets_a_stop_symbol_only_on_request();
    another_process_decodes_messages_with_the_saved_table();
    return 0;
}
