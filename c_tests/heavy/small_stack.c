/* Every kind of call works on a stack of 64 KiB, under every instruction set. */
/* Needs Unix. */
#define _DEFAULT_SOURCE
#include "../tour.h"
#include <pthread.h>
#include <unistd.h>

static void walk_on_every_path(int32_t engine, uint32_t bits, size_t size, size_t legs) {
    for (int32_t cpu = HUFFKIT_CPU_PORTABLE; cpu <= HUFFKIT_CPU_AVX2_NO_PDEP; cpu++) {
        huffkit_codec *codec = new_codec(engine, bits);
        CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_THREADS, 2));
        if (huffkit_codec_set(codec, HUFFKIT_PARAM_CPU, cpu) == HUFFKIT_OK)
            walk_the_tour(codec, size, legs);
        else
            huffkit_codec_free(codec);
    }
}

static void code_in_batches(uint32_t bits) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_ADAPTIVE, bits);
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_ALGORITHM, HUFFKIT_ALGORITHM_BATCH));
    walk_the_tour(codec, 70000, LEGACY_LEGS);
}

static void *make_every_kind_of_call(void *unused) {
    for (uint32_t bits = 8; bits <= 32; bits *= 2) {
        for (int32_t engine = HUFFKIT_ENGINE_STATIC; engine <= HUFFKIT_ENGINE_SET; engine++) {
            walk_on_every_path(engine, bits, 200, COUNT_OF(TOUR_LEGS));
            walk_on_every_path(engine, bits, 70000, COUNT_OF(TOUR_LEGS));
        }
        code_in_batches(bits);
        /* Enough for the library to share the work with a thread of its own. */
        walk_on_every_path(HUFFKIT_ENGINE_STATIC, bits, 4400000, 1);
    }
    for (int32_t format = 1; format <= LAST_FORMAT; format++)
        walk_the_tour(new_legacy(format), 60000, LEGACY_LEGS);
    return unused;
}

int main(void) {
    pthread_attr_t attributes;
    pthread_t thread;
    size_t size = 64 << 10, smallest = (size_t)sysconf(_SC_THREAD_STACK_MIN);
    CHECK(pthread_attr_init(&attributes) == 0);
    CHECK(pthread_attr_setstacksize(&attributes, size < smallest ? smallest : size) == 0);
    CHECK(pthread_create(&thread, &attributes, make_every_kind_of_call, NULL) == 0);
    CHECK(pthread_join(thread, NULL) == 0 && pthread_attr_destroy(&attributes) == 0);
    return 0;
}
