/* Threads that make the process's first calls together, and threads that share a table. */
/* Needs Unix. */
#define _POSIX_C_SOURCE 200809L
#include "table_check.h"
#include <pthread.h>

enum { THREADS = 16, SIZE = 5000, RESULTS = 3 };

#ifdef __SANITIZE_THREAD__
/* Rust's instrumentation calls these, and the runtime of GCC 12 lacks them. */
void *__tsan_memcpy(void *dst, const void *src, size_t size) { return memcpy(dst, src, size); }
void *__tsan_memmove(void *dst, const void *src, size_t size) { return memmove(dst, src, size); }
void *__tsan_memset(void *dst, int byte, size_t size) { return memset(dst, byte, size); }
#endif

static unsigned char data[SIZE];
static huffkit_table *table;

typedef struct {
    unsigned char frames[RESULTS][SIZE];
    size_t sizes[RESULTS];
} result;

/* Waits for all the threads, and is true for one of them. macOS has no pthread_barrier_wait. */
static int meet(void) {
    static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    static pthread_cond_t all_are_here = PTHREAD_COND_INITIALIZER;
    static int arrivals;
    CHECK(pthread_mutex_lock(&mutex) == 0);
    int place = arrivals++, full = (place / THREADS + 1) * THREADS;
    if (arrivals == full) CHECK(pthread_cond_broadcast(&all_are_here) == 0);
    while (arrivals < full) CHECK(pthread_cond_wait(&all_are_here, &mutex) == 0);
    CHECK(pthread_mutex_unlock(&mutex) == 0);
    return place + 1 == full;
}

static void keep_frame(huffkit_codec *codec, result *kept, int32_t index) {
    CHECK_OK(huffkit_compress(codec, data, SIZE, kept->frames[index], SIZE, &kept->sizes[index]));
    check_round_trip(codec, data, SIZE);
}

static void *work(void *kept) {
    /* Nothing has asked yet what the processor can do. */
    meet();
    huffkit_codec *codecs[] = {new_codec(HUFFKIT_ENGINE_STATIC, 8),
                               new_codec(HUFFKIT_ENGINE_ADAPTIVE, 8),
                               new_codec(HUFFKIT_ENGINE_SET, 8)};
    check_round_trip(codecs[0], data, SIZE);
    if (meet()) CHECK_OK(huffkit_table_from_sample(codecs[0], data, SIZE, &table));

    /* Nothing has used the table yet. */
    meet();
    for (int32_t i = 0; i < RESULTS; i++) {
        CHECK_OK(huffkit_codec_add_table(codecs[i], table));
        keep_frame(codecs[i], kept, i);
    }
    check_message(codecs[0], data, SIZE);
    CHECK_OK(huffkit_codec_set(codecs[0], HUFFKIT_PARAM_BIT_ORDER, HUFFKIT_ORDER_LSB_FIRST));
    check_message(codecs[0], data, SIZE);
    for (int32_t i = 0; i < RESULTS; i++) huffkit_codec_free(codecs[i]);
    return NULL;
}

static void sixteen_threads_that_start_together_write_the_same_frames(void) {
    static result results[THREADS];
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) CHECK(!pthread_create(&threads[i], NULL, work, &results[i]));
    for (int i = 0; i < THREADS; i++) {
        CHECK(pthread_join(threads[i], NULL) == 0);
        for (int frame = 0; frame < RESULTS; frame++) {
            size_t size = results[0].sizes[frame];
            CHECK(results[i].sizes[frame] == size);
            CHECK(same_bytes(results[i].frames[frame], results[0].frames[frame], size));
        }
    }
    /* No sooner: a last owner in a thread would rely on a fence, which ThreadSanitizer ignores. */
    huffkit_table_free(table);
}

int main(void) {
    fill_skewed(data, SIZE, 1);
    sixteen_threads_that_start_together_write_the_same_frames();
    return 0;
}
