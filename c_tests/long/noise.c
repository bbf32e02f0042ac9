/* Noise of every length to 8,192 round-trips by the two ordinary calls, under every engine. */
#include "../check.h"

static void noise_of_every_length_round_trips(huffkit_codec *codec, int32_t engine, uint32_t bits) {
    unsigned char data[8192];
    (void)engine, (void)bits;
    for (size_t size = 1; size <= sizeof data; size++) {
        fill_noise(data, size, size);
        CHECK(check_round_trip(codec, data, size) <= size + 16);
    }
}

int main(void) {
    for_each_codec(noise_of_every_length_round_trips);
    return 0;
}
