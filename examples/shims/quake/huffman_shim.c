/* Quake III's Huff_Compress and Huff_Decompress, on top of huffkit. Add this file beside the
 * engine's qcommon.h, delete the engine's own two functions, and link with -lhuffkit.
 *
 * Of a msg_t it uses `data`, `maxsize`, `cursize` and `overflowed`. */
#include "q_shared.h"
#include "qcommon.h"

#include <huffkit.h>
#include <stdlib.h>
#include <string.h>

typedef huffkit_status (*one_shot_call)(huffkit_codec *, const void *, size_t, void *, size_t,
                                        size_t *);

/* Replaces the bytes from `offset` on by what `call` makes of them. A failure changes nothing. */
static int recode(msg_t *msg, int offset, one_shot_call call) {
    size_t room = (size_t)(msg->maxsize - offset), size;
    unsigned char *payload = msg->data + offset, *result = (unsigned char *)malloc(room);
    huffkit_codec *codec;
    huffkit_status status = huffkit_codec_new_legacy(HUFFKIT_FORMAT_Q3_ADAPTIVE, &codec);
    if (!result) status = HUFFKIT_ERROR_NO_MEMORY;
    if (status == HUFFKIT_OK) {
        status = call(codec, payload, (size_t)(msg->cursize - offset), result, room, &size);
    }
    if (status == HUFFKIT_OK) {
        memcpy(payload, result, size);
        msg->cursize = offset + (int)size;
    }
    huffkit_codec_free(codec);
    free(result);
    return status == HUFFKIT_OK;
}

static int has_payload(const msg_t *msg, int offset) {
    return offset >= 0 && offset < msg->cursize && msg->cursize <= msg->maxsize;
}

/* If the result does not fit the message, the message stays plain and is marked as overflowed. */
void Huff_Compress(msg_t *msg, int offset) {
    if (has_payload(msg, offset) && !recode(msg, offset, huffkit_compress)) msg->overflowed = qtrue;
}

/* A payload that is damaged, or too long for the message, is dropped. */
void Huff_Decompress(msg_t *msg, int offset) {
    if (has_payload(msg, offset) && !recode(msg, offset, huffkit_decompress)) msg->cursize = offset;
}
