/* Streams data of any length from one codec into another, through buffers of a fixed size. */
#ifndef HUFFKIT_TESTS_RELAY_H
#define HUFFKIT_TESTS_RELAY_H

#include "check.h"

/* Sends `copies` of `piece` as one frame, and checks what arrives and both codecs' totals. */
static inline void relay(huffkit_codec *sender, huffkit_codec *receiver, const unsigned char *piece,
                         size_t piece_size, uint64_t copies) {
    static unsigned char coded[50000], plain[70000];
    const uint64_t total = copies * piece_size;
    uint64_t taken = 0, arrived = 0, carried = 0;
    for (int32_t ended = 0, done; !ended;) {
        size_t at = (size_t)(taken % piece_size), used, coded_size, size;
        CHECK_OK(huffkit_compress_stream(sender, piece + at, taken < total ? piece_size - at : 0,
                                         &used, coded, sizeof coded, &coded_size,
                                         taken < total ? HUFFKIT_FLUSH_NONE : HUFFKIT_FLUSH_END,
                                         &done));
        taken += used;
        carried += coded_size;
        for (size_t read = 0; read < coded_size; read += used, arrived += size) {
            at = (size_t)(arrived % piece_size);
            CHECK_OK(huffkit_decompress_stream(receiver, coded + read, coded_size - read, &used,
                                               plain, least(sizeof plain, piece_size - at), &size,
                                               0, &ended));
            CHECK(same_bytes(plain, piece + at, size));
        }
    }
    CHECK(arrived == total);
    CHECK(stat_of(sender, HUFFKIT_STAT_PLAIN_BYTES) == total);
    CHECK(stat_of(receiver, HUFFKIT_STAT_PLAIN_BYTES) == total);
    CHECK(stat_of(sender, HUFFKIT_STAT_CODED_BYTES) == carried);
    CHECK(stat_of(receiver, HUFFKIT_STAT_CODED_BYTES) == carried);
}

#endif
