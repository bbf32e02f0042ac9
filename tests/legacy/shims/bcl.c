/* Calls the BCL shim as a program that copied the library does. */
#include "check.h"
#include "huffman.h"

static void the_bytes_are_those_of_the_original(void) {
    unsigned char plain[] = "abbcc", coded[5 + 320], restored[5];
    CHECK(Huffman_Compress(plain, coded, 5) == 5 && same_bytes(coded, "\x58\x96\x1B\x1C\x78", 5));
    Huffman_Uncompress(coded, restored, 5, 5);
    CHECK(same_bytes(restored, plain, 5));

    CHECK(Huffman_Compress(plain, coded, 0) == 0);
    Huffman_Uncompress(coded, restored, 0, 5);
    CHECK(same_bytes(restored, plain, 5));

    Huffman_Uncompress((unsigned char *)"\x58\x96\x1B\x1C", restored, 4, 5);
    CHECK(same_bytes(restored, "\0\0\0\0\0", 5));
}

static void noise_fits_the_room_that_callers_leave(void) {
    enum { SIZE = 100000 };
    unsigned char *plain = new_buffer(SIZE), *coded = new_buffer(SIZE + 320);
    unsigned char *restored = new_buffer(SIZE);
    fill_noise(plain, SIZE, 1);
    CHECK(Huffman_Compress(plain, coded, SIZE) == SIZE + 320);
    Huffman_Uncompress(coded, restored, SIZE + 320, SIZE);
    CHECK(same_bytes(restored, plain, SIZE));
    free(plain);
    free(coded);
    free(restored);
}

int main(void) {
    the_bytes_are_those_of_the_original();
    noise_fits_the_room_that_callers_leave();
    return 0;
}
