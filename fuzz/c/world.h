/* The fuzzer's choices, and the handles and data that the calls pass among themselves. */

#include <huffkit.h>
#include <stdlib.h>
#include <string.h>

enum { SLOTS = 3, MAX_DATA = 10000, AMPLE_ROOM = 2 * MAX_DATA, MAX_ITEMS = 300 };

#define COUNT(array) (sizeof(array) / sizeof *(array))

#define REQUIRE(condition)                                                            \
    do {                                                                              \
        if (!(condition)) {                                                           \
            fprintf(stderr, "%s:%d: not true: %s\n", __FILE__, __LINE__, #condition); \
            abort();                                                                  \
        }                                                                             \
    } while (0)

/* An allocation of just `size` bytes, so that the sanitizer sees any step beyond. NULL if empty. */
typedef struct {
    uint8_t *bytes;
    size_t size;
} buffer;

/* The memory that a bit writer or reader works on. `used` serves their callbacks. */
typedef struct {
    buffer memory;
    size_t used, piece;
} channel;

/* Any handle may be NULL, which every call must take. */
static struct {
    const uint8_t *choices;
    size_t choices_left;
    huffkit_codec *codecs[SLOTS];
    huffkit_table *tables[SLOTS];
    buffer data[SLOTS];
    huffkit_writer *writer;
    huffkit_reader *reader;
    channel sink, source;
} world;

static unsigned choose(unsigned options) {
    if (world.choices_left == 0) return 0;
    world.choices_left--;
    return *world.choices++ % options;
}

/* Any number, but mostly a small one or one beside a power of two. */
static uint64_t choose_number(void) {
    unsigned kind = choose(256);
    uint64_t number = 0;
    if (kind < 64) return kind % 4;
    if (kind < 128) return kind - 64;
    if (kind < 192) return ((uint64_t)1 << (kind - 128)) + choose(3) - 1;
    if (kind == 255) return UINT64_MAX;
    for (unsigned left = 1u << kind % 4; left > 0; left--) number = number << 8 | choose(256);
    return number;
}

/* One of `count` constants from `first` up, or now and then any number. */
static int32_t choose_constant(int32_t first, unsigned count) {
    unsigned choice = choose(256);
    return choice < 248 ? first + (int32_t)(choice % count) : (int32_t)choose_number();
}

static size_t choose_size(void) {
    return choose_number() % (MAX_DATA + 1);
}

static huffkit_codec *choose_codec(void) {
    return world.codecs[choose(SLOTS)];
}

static buffer *choose_data(void) {
    return &world.data[choose(SLOTS)];
}

static buffer allocate(size_t size) {
    buffer fresh = {size == 0 ? NULL : malloc(size), size};
    REQUIRE(size == 0 || fresh.bytes != NULL);
    return fresh;
}

/* Room for a result: mostly ample. */
static buffer choose_room(void) {
    return allocate(choose(4) == 3 ? choose_size() : AMPLE_ROOM);
}

/* `bytes` may lie in `*place`. */
static void store(buffer *place, const uint8_t *bytes, size_t size) {
    buffer copy = allocate(size);
    if (size != 0) memcpy(copy.bytes, bytes, size);
    free(place->bytes);
    *place = copy;
}

/* Whether a call succeeded. Any failure is fair but the one that reports a caught panic. */
static int succeeded(huffkit_status status) {
    REQUIRE(status != HUFFKIT_ERROR_INTERNAL);
    REQUIRE(*huffkit_status_string(status) != '\0');
    return status == HUFFKIT_OK;
}

/* Frees `room`. After a success, its first `*size` bytes become data for later calls. They are cut
 * short, or a table of long codes would multiply the data each time it is coded again. */
static void keep(huffkit_status status, buffer room, const size_t *size) {
    if (succeeded(status)) {
        REQUIRE(*size <= room.size);
        store(choose_data(), room.bytes, *size < AMPLE_ROOM ? *size : AMPLE_ROOM);
    }
    free(room.bytes);
}
