/* pthread_cancel never aborts. A call that waits on a FILE ends there. Any other call ends first. */
/* Needs Unix. */
#define _POSIX_C_SOURCE 200809L
#include "../check.h"
#include <pthread.h>
#include <unistd.h>

typedef huffkit_status (*file_call)(huffkit_codec *, FILE *, FILE *);

typedef struct {
    huffkit_codec *codec;
    file_call call;
    FILE *src, *dst;
    void (*body)(void);
    int has_returned;
} job;

static void *code_files(void *context) {
    job *self = context;
    self->call(self->codec, self->src, self->dst);
    return NULL;
}

static void check_cancelled(pthread_t thread) {
    void *result;
    CHECK(pthread_join(thread, &result) == 0 && result == PTHREAD_CANCELED);
}

static void cancel_and_reuse(job *self, int busy_end) {
    char coded[64], plain[3];
    size_t size;
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, code_files, self) == 0);
    /* The first byte of output shows that the call is under way. */
    if (busy_end >= 0) CHECK(read(busy_end, coded, 1) == 1);
    CHECK(pthread_cancel(thread) == 0);
    check_cancelled(thread);
    CHECK_OK(huffkit_codec_reset(self->codec));
    CHECK_OK(huffkit_compress(self->codec, "abc", 3, coded, sizeof coded, &size));
    CHECK_OK(huffkit_decompress(self->codec, coded, size, plain, sizeof plain, &size));
    CHECK(size == 3 && same_bytes(plain, "abc", 3));
    huffkit_codec_free(self->codec);
    fclose(self->src), fclose(self->dst);
}

static void a_call_that_waits_to_read_is_cancelled(file_call call) {
    int ends[2];
    CHECK(pipe(ends) == 0);
    job self = {new_codec(HUFFKIT_ENGINE_STATIC, 8), call, fdopen(ends[0], "rb"), tmpfile(), NULL, 0};
    cancel_and_reuse(&self, -1);
    close(ends[1]);
}

static void a_call_that_waits_to_write_is_cancelled(void) {
    enum { SIZE = 2 << 20 };
    unsigned char *noise = new_buffer(SIZE);
    int ends[2];
    CHECK(pipe(ends) == 0);
    job self = {new_codec(HUFFKIT_ENGINE_STATIC, 8), huffkit_compress_file, tmpfile(),
                fdopen(ends[1], "wb"), NULL, 0};
    fill_noise(noise, SIZE, 1);
    CHECK(fwrite(noise, 1, SIZE, self.src) == SIZE && setvbuf(self.dst, NULL, _IONBF, 0) == 0);
    rewind(self.src);
    cancel_and_reuse(&self, ends[0]);
    close(ends[0]);
    free(noise);
}

static void *run_while_cancelled(void *context) {
    job *self = context;
    pthread_cancel(pthread_self());
    self->body();
    self->has_returned = 1;
    pthread_testcancel();
    return NULL;
}

static void cancellation_waits_for(void (*body)(void)) {
    job self = {NULL, NULL, NULL, NULL, body, 0};
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, run_while_cancelled, &self) == 0);
    check_cancelled(thread);
    CHECK(self.has_returned);
}

static void round_trip(huffkit_codec *codec, size_t size) {
    size_t capacity = huffkit_compress_bound(codec, size), coded_size;
    unsigned char *plain = new_buffer(size), *coded = new_buffer(capacity);
    fill_noise(plain, size, 2);
    CHECK_OK(huffkit_compress(codec, plain, size, coded, capacity, &coded_size));
    CHECK_OK(huffkit_decompress(codec, coded, coded_size, plain, size, &size));
    huffkit_codec_free(codec);
    free(plain), free(coded);
}

/* A hash table's seed comes from the system. */
static void hashing(void) {
    for (int32_t engine = HUFFKIT_ENGINE_STATIC; engine <= HUFFKIT_ENGINE_SET; engine++)
        round_trip(new_codec(engine, 32), 4000);
}

static void joining_threads(void) {
    for (int count = 0; count <= 8; count += 8) {
        huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
        CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_THREADS, count));
        round_trip(codec, 16 << 20);
    }
}

static uint32_t weigh(void *context, int32_t is_new, uint32_t weight) {
    (void)context, pthread_testcancel();
    return weight + (uint32_t)is_new;
}

static size_t take(void *context, const void *data, size_t size) {
    (void)context, (void)data, pthread_testcancel();
    return size;
}

static ptrdiff_t give(void *context, void *buffer, size_t capacity) {
    (void)context, pthread_testcancel();
    memset(buffer, 0, capacity);
    return (ptrdiff_t)capacity;
}

static void calling_back(void) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_ADAPTIVE, 8);
    huffkit_writer *writer;
    huffkit_reader *reader;
    uint32_t symbol;
    CHECK_OK(huffkit_codec_set_escape_callback(codec, weigh, NULL));
    CHECK_OK(huffkit_writer_new_callback(take, NULL, HUFFKIT_ORDER_MSB_FIRST, &writer));
    CHECK_OK(huffkit_reader_new_callback(give, NULL, HUFFKIT_ORDER_MSB_FIRST, &reader));
    CHECK_OK(huffkit_put_symbol(writer, codec, 7));
    CHECK_OK(huffkit_writer_flush(writer, 0));
    CHECK_OK(huffkit_codec_reset(codec));
    CHECK_OK(huffkit_get_symbol(reader, codec, &symbol));
    huffkit_writer_free(writer);
    huffkit_reader_free(reader);
    round_trip(codec, 100);
}

int main(void) {
    cancellation_waits_for(hashing);
    cancellation_waits_for(joining_threads);
    cancellation_waits_for(calling_back);
#ifndef __GLIBC__
    fputs("skipped: fread and fwrite need not be cancellation points\n", stderr);
    return 0;
#endif
    a_call_that_waits_to_read_is_cancelled(huffkit_compress_file);
    a_call_that_waits_to_read_is_cancelled(huffkit_decompress_file);
    a_call_that_waits_to_write_is_cancelled();
    return 0;
}
