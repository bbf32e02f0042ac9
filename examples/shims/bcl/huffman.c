/* Takes the place of the Basic Compression Library's huffman.c. Link with -lhuffkit. */
#include "huffman.h"

#include <huffkit.h>
#include <limits.h>
#include <string.h>

int Huffman_Compress(unsigned char *in, unsigned char *out, unsigned int insize) {
    huffkit_codec *codec;
    size_t size;
    huffkit_status status = huffkit_codec_new_legacy(HUFFKIT_FORMAT_BCL, &codec);
    if (status == HUFFKIT_OK) {
        size_t capacity = huffkit_compress_bound(codec, insize);
        status = huffkit_compress(codec, in, insize, out, capacity, &size);
    }
    huffkit_codec_free(codec);
    return status == HUFFKIT_OK && size <= INT_MAX ? (int)size : 0;
}

void Huffman_Uncompress(unsigned char *in, unsigned char *out, unsigned int insize,
                        unsigned int outsize) {
    huffkit_codec *codec;
    size_t size;
    huffkit_status status;
    if (insize == 0 || outsize == 0) return;
    status = huffkit_codec_new_legacy(HUFFKIT_FORMAT_BCL, &codec);
    if (status == HUFFKIT_OK) status = huffkit_codec_set(codec, HUFFKIT_PARAM_PLAIN_SIZE, outsize);
    if (status == HUFFKIT_OK) status = huffkit_decompress(codec, in, insize, out, outsize, &size);
    if (status != HUFFKIT_OK) memset(out, 0, outsize);
    huffkit_codec_free(codec);
}
