/* Inflates raw DEFLATE from standard input to standard output.
 *
 *     cc -O2 main.c inflate.c $(pkg-config --cflags --libs huffkit) -o inflate
 *     gzip -n <file | tail -c +11 | ./inflate
 */
#include "../read_all.h"
#include "inflate.h"
#include <huffkit.h>

static int fail(const char *cause) {
    fprintf(stderr, "inflate: %s\n", cause);
    return EXIT_FAILURE;
}

int main(void) {
    size_t src_size, size = 0;
    unsigned char *src = read_all(stdin, &src_size), *dst = NULL;
    if (!src) return fail("the input cannot be read");

    /* DEFLATE does not state its size, so try ever greater buffers. */
    int status = HUFFKIT_ERROR_BUFFER_TOO_SMALL;
    for (size_t half = src_size + 4096; status == HUFFKIT_ERROR_BUFFER_TOO_SMALL; half *= 2) {
        free(dst);
        dst = half <= SIZE_MAX / 2 ? malloc(2 * half) : NULL;
        status =
            dst ? example_inflate(src, src_size, dst, 2 * half, &size) : HUFFKIT_ERROR_NO_MEMORY;
    }
    use_binary_mode(stdout);
    int is_written =
        status == HUFFKIT_OK && fwrite(dst, 1, size, stdout) == size && !fflush(stdout);
    free(src);
    free(dst);
    if (status == HUFFKIT_ERROR_TRUNCATED) return fail("the input is truncated");
    if (status == HUFFKIT_ERROR_DAMAGED) return fail("the input is damaged");
    if (status == HUFFKIT_ERROR_NO_MEMORY) return fail("out of memory");
    return is_written ? EXIT_SUCCESS : fail("the output cannot be written");
}
