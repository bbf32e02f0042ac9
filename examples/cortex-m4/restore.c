/* Restores a frame that lies in flash, 256 bytes at a time. `huffkit -c` wrote it. */
#include "board.h"
#include <huffkit.h>

BOARD_FILE(frame, "text.hk");

int main(void) {
    const unsigned char *next = frame;
    unsigned char piece[256];
    size_t used, size;
    int32_t done = 0;
    huffkit_codec *codec;

    huffkit_status status = huffkit_codec_new(HUFFKIT_ENGINE_STATIC, 8, &codec);
    while (!status && !done) {
        status = huffkit_decompress_stream(codec, next, (size_t)(frame_end - next), &used, piece,
                                           sizeof piece, &size, 1, &done);
        if (status) break;
        board_write(piece, size);
        next += used;
    }
    if (status) board_log(codec ? huffkit_codec_error(codec) : huffkit_status_string(status));
    huffkit_codec_free(codec);
    return status;
}
