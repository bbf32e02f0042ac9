/* What each linking test asks of huffkit, through the installed header alone. */
#include <huffkit.h>
#include <string.h>

static int huffkit_works(void) {
    static char plain[4000], coded[4100], restored[4000];
    size_t coded_size = 0, size = 0;
    huffkit_codec *codec;
    for (size_t i = 0; i < sizeof plain; i++) plain[i] = "abracadabra"[i % 11];
    if (huffkit_codec_new(HUFFKIT_ENGINE_STATIC, 8, &codec) != HUFFKIT_OK) return 0;
    int works =
        huffkit_compress(codec, plain, sizeof plain, coded, sizeof coded, &coded_size) == HUFFKIT_OK &&
        huffkit_decompress(codec, coded, coded_size, restored, sizeof restored, &size) == HUFFKIT_OK;
    huffkit_codec_free(codec);
    return works && coded_size < size / 2 && size == sizeof plain && !memcmp(plain, restored, size);
}
