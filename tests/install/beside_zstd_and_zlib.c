/* Both have Huffman coders of their own, whose names must not clash with ours. */
#include "round_trip.h"

#include <zlib.h>
#include <zstd.h>

int main(void) {
    unsigned char coded[100];
    uLongf size = sizeof coded;
    return !huffkit_works() || ZSTD_isError(ZSTD_compress(coded, sizeof coded, "abc", 3, 1)) ||
           compress(coded, &size, (const unsigned char *)"abc", 3) != Z_OK;
}
