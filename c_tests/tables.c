/* Making tables, reading them back, saving them, and coding frames with them. */
#include "table_check.h"

/* Checks the symbols and codes of a small table against words such as "a0 b10". */
static void check_codes(const huffkit_table *table, const char *expected) {
    uint32_t symbols[8], codes[8];
    uint8_t lengths[8];
    char text[8 * 34], *end = text;
    CHECK_OK(huffkit_table_entries(table, symbols, NULL, lengths, codes, 8));
    for (int64_t i = 0; i < table_property(table, HUFFKIT_TABLE_SYMBOLS); i++) {
        *end++ = (char)symbols[i];
        for (int bit = lengths[i]; bit-- > 0;) *end++ = (char)('0' + (codes[i] >> bit & 1));
        *end++ = ' ';
    }
    end[-1] = '\0';
    CHECK(strcmp(text, expected) == 0);
}

static void both_methods_give_the_textbook_codes(void) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    const uint32_t symbols[] = {'A', 'B', 'C', 'D'};
    const uint64_t counts[] = {17, 4, 8, 3};
    uint64_t kept[4];
    huffkit_table *table;
    CHECK_OK(huffkit_table_from_counts(codec, symbols, counts, 4, &table));
    check_codes(table, "A0 B110 C10 D111");
    CHECK_STATUS(huffkit_table_entries(table, NULL, kept, NULL, NULL, 3),
                 HUFFKIT_ERROR_BUFFER_TOO_SMALL);
    CHECK_OK(huffkit_table_entries(table, NULL, kept, NULL, NULL, 4));
    CHECK(same_bytes(kept, counts, sizeof counts));
    huffkit_table_free(table);

    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_TABLE_METHOD, HUFFKIT_METHOD_SHANNON_FANO));
    table = table_of_text(codec, "aabbbcddef");
    check_codes(table, "a01 b00 c101 d100 e110 f111");
    huffkit_table_free(table);
    huffkit_codec_free(codec);
}

static void equal_counts_for_all_bytes_survive_saving(huffkit_codec *codec, int32_t engine,
                                                      uint32_t bits) {
    uint64_t counts[256];
    uint8_t lengths[256];
    unsigned char data[256 * 4];
    huffkit_table *table, *loaded;
    size_t size;
    for (uint32_t i = 0; i < 256; i++) counts[i] = 256;
    for (uint32_t i = 0; i < 256; i++) store_symbol(data, i, bits, i);
    check_round_trip(codec, data, 32 * bits);
    CHECK_OK(huffkit_table_from_counts(codec, NULL, counts, 256, &table));
    unsigned char *saved = save_table(table, &size);
    CHECK_OK(huffkit_table_load(codec, saved, size, &loaded));
    CHECK(table_property(loaded, HUFFKIT_TABLE_ID) == table_property(table, HUFFKIT_TABLE_ID));
    CHECK(table_property(loaded, HUFFKIT_TABLE_SYMBOLS) == 256);
    CHECK(table_property(loaded, HUFFKIT_TABLE_SYMBOL_BITS) == bits);
    CHECK_OK(huffkit_table_entries(loaded, NULL, NULL, lengths, NULL, 256));
    for (size_t i = 0; i < 256; i++) CHECK(lengths[i] == 8);
    give_table(codec, loaded);
    check_round_trip(codec, data, 32 * bits);
    if (engine == HUFFKIT_ENGINE_STATIC) CHECK(check_message(codec, data, 32 * bits) == 256);
    huffkit_table_free(table);
    free(saved);
}

static void the_longest_code_round_trips_under_every_limit(int32_t method) {
    uint64_t counts[40] = {1, 1};
    uint8_t lengths[40];
    unsigned char data[400];
    for (size_t i = 2; i < 40; i++) counts[i] = counts[i - 1] + counts[i - 2];
    for (int limit = 1; limit <= 32; limit++) {
        huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
        size_t count = limit < 6 ? (size_t)1 << limit : 40;
        huffkit_table *table;
        CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_TABLE_METHOD, method));
        CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_MAX_LENGTH, limit));
        CHECK_OK(huffkit_table_from_counts(codec, NULL, counts, count, &table));
        CHECK_OK(huffkit_table_entries(table, NULL, NULL, lengths, NULL, count));
        for (size_t i = 0; i < count; i++) CHECK(lengths[i] <= limit);
        give_table(codec, table);
        memset(data, 1, sizeof data);
        CHECK(check_message(codec, data, sizeof data) == sizeof data / 8 * (size_t)limit);
        for (size_t i = 0; i < sizeof data; i++) data[i] = (unsigned char)(i % count);
        check_message(codec, data, sizeof data);
        huffkit_codec_free(codec);
    }
}

static void a_limit_of_7_bits_for_256_symbols_is_refused(void) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    uint64_t counts[256];
    huffkit_table *table;
    for (size_t i = 0; i < 256; i++) counts[i] = i + 1;
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_MAX_LENGTH, 7));
    CHECK_STATUS(huffkit_table_from_counts(codec, NULL, counts, 256, &table),
                 HUFFKIT_ERROR_INVALID_ARGUMENT);
    CHECK(!table);
    CHECK_SAYS(codec, "256 codes cannot all be 7 bits");
    huffkit_codec_free(codec);
}

static void imported_codes_and_lengths_come_back_unchanged(void) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    const uint32_t symbols[] = {'c', 'a', 'b'}, codes[] = {1, 0xFFFFFFFF, 2};
    const uint8_t long_lengths[] = {2, 32, 2}, lengths[] = {2, 3, 2};
    huffkit_table *table;
    CHECK_OK(huffkit_table_from_codes(codec, symbols, long_lengths, codes, 3, &table));
    check_codes(table, "a11111111111111111111111111111111 b10 c01");
    huffkit_table_free(table);
    CHECK_OK(huffkit_table_from_lengths(codec, symbols, lengths, 3, &table));
    check_codes(table, "a100 b01 c00");
    huffkit_table_free(table);
    huffkit_codec_free(codec);
}

static void what_is_no_prefix_code_is_refused_naming_the_symbols(void) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    const uint32_t symbols[] = {7, 8, 9}, codes[] = {1, 2};
    const uint8_t lengths[] = {1, 2, 1};
    huffkit_table *table;
    CHECK_STATUS(huffkit_table_from_codes(codec, symbols, lengths, codes, 2, &table),
                 HUFFKIT_ERROR_INVALID_TABLE);
    CHECK_SAYS(codec, "not a prefix code: the code of symbol 7 begins the code of symbol 8");
    CHECK_STATUS(huffkit_table_from_lengths(codec, symbols, lengths, 3, &table),
                 HUFFKIT_ERROR_INVALID_TABLE);
    CHECK_SAYS(codec, "symbol 9 takes the last code, and none of length 2 is left for symbol 8");
    huffkit_codec_free(codec);
}

static void an_unseen_symbol_is_an_error_unless_the_table_has_an_escape(void) {
    const char *data = "abdabababababababababababababababababababab";
    unsigned char coded[128];
    size_t size;
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    give_table(codec, table_of_text(codec, "abc"));
    CHECK_STATUS(huffkit_compress(codec, data, 3, coded, sizeof coded, &size),
                 HUFFKIT_ERROR_UNKNOWN_SYMBOL);
    CHECK_STATUS(huffkit_message_encode(codec, data, 3, coded, sizeof coded, &size),
                 HUFFKIT_ERROR_UNKNOWN_SYMBOL);
    CHECK_SAYS(codec, "symbol 100 has no code");
    check_round_trip(codec, "cab", 3);
    huffkit_codec_free(codec);

    for (int32_t engine = HUFFKIT_ENGINE_STATIC; engine <= HUFFKIT_ENGINE_SET; engine++) {
        codec = new_codec(engine, 8);
        CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_TABLE_ESCAPE, 1));
        huffkit_table *table = table_of_text(codec, "abc");
        CHECK(table_property(table, HUFFKIT_TABLE_ESCAPE_LENGTH) > 0);
        give_table(codec, table);
        check_round_trip(codec, data, 3);
        CHECK(check_round_trip(codec, data, strlen(data)) < strlen(data));
        check_message(codec, data, 3);
        huffkit_codec_free(codec);
    }
}

static void a_collection_gives_each_block_its_best_table_and_the_decoder_needs_it(void) {
    unsigned char data[8192], coded[8192];
    size_t size, restored_size;
    huffkit_codec *both = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    huffkit_codec *other = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    memset(data, 'a', 4096);
    memset(data + 4096, 'c', 4096);
    CHECK_OK(huffkit_codec_set(both, HUFFKIT_PARAM_BLOCK_SIZE, 4096));
    give_table(both, table_of_text(both, "aaabc"));
    give_table(both, table_of_text(both, "abccc"));
    CHECK(check_round_trip(both, data, sizeof data) < sizeof data / 8 + 40);
    CHECK_OK(huffkit_compress(both, data, sizeof data, coded, sizeof coded, &size));
    CHECK_STATUS(huffkit_decompress(other, coded, size, data, sizeof data, &restored_size),
                 HUFFKIT_ERROR_MISSING_TABLE);
    give_table(other, table_of_text(other, "abccc"));
    CHECK_STATUS(huffkit_decompress(other, coded, size, data, sizeof data, &restored_size),
                 HUFFKIT_ERROR_WRONG_TABLE);
    huffkit_codec_free(both);
    huffkit_codec_free(other);
}

static void a_spreadsheet_loads_or_names_its_line_and_echoes_no_text(void) {
    const char *sheet = "\xEF\xBB\xBFMy codes\r\n\r\nSymbol;Length;Code\r\n0x61;2;1\r\n98;1;1\r\n";
    const char *broken = "symbol,count\n97,5\n\x1B[2J,1\n";
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    huffkit_table *table;
    CHECK_OK(huffkit_table_load(codec, sheet, strlen(sheet), &table));
    check_codes(table, "a01 b1");
    huffkit_table_free(table);
    CHECK_STATUS(huffkit_table_load(codec, broken, strlen(broken), &table),
                 HUFFKIT_ERROR_INVALID_TABLE);
    CHECK_SAYS(codec, "line 3: the symbol is no whole number");
    CHECK(!strchr(huffkit_codec_error(codec), '\x1B'));
    huffkit_codec_free(codec);
}

static void a_few_bytes_that_claim_a_huge_table_are_refused(void) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    huffkit_table *table;
    CHECK_STATUS(huffkit_table_load(codec, "\x89HKT\1\0\x20\xFF\xFF\xFF\xFF", 11, &table),
                 HUFFKIT_ERROR_LIMIT_PASSED);
    CHECK_STATUS(huffkit_table_load(codec, "\x89HKT\1\0\x20\0\0\x40\0", 11, &table),
                 HUFFKIT_ERROR_TRUNCATED);
    huffkit_codec_free(codec);
}

int main(void) {
    both_methods_give_the_textbook_codes();
    for_each_codec(equal_counts_for_all_bytes_survive_saving);
    the_longest_code_round_trips_under_every_limit(HUFFKIT_METHOD_HUFFMAN);
    the_longest_code_round_trips_under_every_limit(HUFFKIT_METHOD_SHANNON_FANO);
    a_limit_of_7_bits_for_256_symbols_is_refused();
    imported_codes_and_lengths_come_back_unchanged();
    what_is_no_prefix_code_is_refused_naming_the_symbols();
    an_unseen_symbol_is_an_error_unless_the_table_has_an_escape();
    a_collection_gives_each_block_its_best_table_and_the_decoder_needs_it();
    a_spreadsheet_loads_or_names_its_line_and_echoes_no_text();
    a_few_bytes_that_claim_a_huge_table_are_refused();
    return 0;
}
