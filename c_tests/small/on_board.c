/* The tasks whose flash and RAM docs/small.md gives, for the board of examples/cortex-m4. -DTASK
 * picks one. text.hk is what the command made of text, and small-blocks.hk the same in 4 KiB. */
#include "board.h"
#include <huffkit.h>
#include <string.h>

#ifndef TASK
#define TASK decompress
#endif

#define TRY(call)               \
    do {                        \
        if (call) return 1;     \
    } while (0)

BOARD_FILE(text, "text");
BOARD_FILE(frame, "text.hk");
BOARD_FILE(small_blocks, "small-blocks.hk");

#define SIZE(file) ((size_t)(file##_end - file))

static unsigned char buffer[80000];
static size_t size;

int decompress(huffkit_codec *codec) {
    TRY(huffkit_decompress(codec, frame, SIZE(frame), buffer, sizeof buffer, &size));
    return size != SIZE(text) || memcmp(buffer, text, size);
}

int compress(huffkit_codec *codec) {
    TRY(huffkit_compress(codec, text, SIZE(text), buffer, sizeof buffer, &size));
    return size != SIZE(frame) || memcmp(buffer, frame, size);
}

int compress_stream(huffkit_codec *codec) {
    enum { PIECE = 256 };
    size_t taken = 0, given = 0, used;
    TRY(huffkit_codec_set(codec, HUFFKIT_PARAM_BLOCK_SIZE, 4096));
    TRY(huffkit_codec_set(codec, HUFFKIT_PARAM_PLAIN_SIZE, (int64_t)SIZE(text)));
    for (int32_t done = 0, last = 0; !(done && last); taken += used, given += size) {
        last = SIZE(text) - taken <= PIECE;
        TRY(huffkit_compress_stream(codec, text + taken, last ? SIZE(text) - taken : PIECE, &used,
                                    buffer + given, PIECE, &size, last ? HUFFKIT_FLUSH_END : 0,
                                    &done));
    }
    return given != SIZE(small_blocks) || memcmp(buffer, small_blocks, given);
}

int messages(huffkit_codec *codec) {
    enum { SIZE = 500 };
    uint8_t lengths[256];
    huffkit_table *table;
    for (int byte = 0; byte < 256; byte++) lengths[byte] = byte >= 96 && byte < 128 ? 6 : 9;
    TRY(huffkit_table_from_lengths(codec, NULL, lengths, 256, &table));
    TRY(huffkit_table_encode(table, 0, text, SIZE, buffer + SIZE, 2 * SIZE, &size));
    TRY(huffkit_table_decode(table, 0, buffer + SIZE, size, buffer, SIZE, &size));
    huffkit_table_free(table);
    return size != SIZE || memcmp(buffer, text, SIZE);
}

int main(void) {
    huffkit_codec *codec;
    TRY(huffkit_codec_new(HUFFKIT_ENGINE_STATIC, 8, &codec));
    int failed = TASK(codec);
    if (failed) board_log(huffkit_codec_error(codec));
    huffkit_codec_free(codec);
    return failed;
}
