/* A call does all its work itself when the system will not start a thread. */
/* Needs Unix. */
#include "check.h"
#include <errno.h>
#include <pthread.h>

static int refusals;

/* Takes the place of the C library's, for the shared library too. */
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *),
                   void *argument) {
    (void)thread, (void)attributes, (void)start, (void)argument;
    refusals++;
    return EAGAIN;
}

int main(void) {
    static unsigned char data[2200000];
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    size_t alone;
#ifdef __APPLE__
    fputs("skipped: a program cannot replace a library's pthread_create\n", stderr);
    return 0;
#endif
    fill_skewed(data, sizeof data, 1);
    alone = check_round_trip(codec, data, sizeof data);
    CHECK(refusals == 0);
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_THREADS, 4));
    CHECK(check_round_trip(codec, data, sizeof data) == alone);
    CHECK(refusals == 3);
    huffkit_codec_free(codec);
    return 0;
}
