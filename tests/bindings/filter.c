/* The C side of each exchange: compresses standard input, or with any argument restores it. */
#include <huffkit.h>

int main(int argc, char **argv) {
    huffkit_codec *codec;
    huffkit_status status = huffkit_codec_new(HUFFKIT_ENGINE_ADAPTIVE, 16, &codec);
    if (status == HUFFKIT_OK) {
        status = (argc > 1 ? huffkit_decompress_file : huffkit_compress_file)(codec, stdin, stdout);
    }
    if (status != HUFFKIT_OK) fprintf(stderr, "%s: %s\n", argv[0], huffkit_status_string(status));
    huffkit_codec_free(codec);
    return status != HUFFKIT_OK;
}
