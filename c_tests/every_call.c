/* The whole tour, so that the memory checkers see every kind of call, engine and format. */
#include "tour.h"

int main(void) {
    for (int32_t engine = HUFFKIT_ENGINE_STATIC; engine <= HUFFKIT_ENGINE_SET; engine++)
        for (uint32_t bits = 8; bits <= 32; bits *= 2)
            walk_the_tour(new_codec(engine, bits), 9000, COUNT_OF(TOUR_LEGS));
    for (int32_t format = 1; format <= LAST_FORMAT; format++)
        walk_the_tour(new_legacy(format), 5000, LEGACY_LEGS);
    return 0;
}
