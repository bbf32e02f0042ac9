/* No call touches a byte outside its buffers, on any instruction set. */
#define _DEFAULT_SOURCE
#include "guarded.h"
#include "table_check.h"

static const size_t page_size = GUARD_SIZE;
static unsigned char *pages[3];

static unsigned char *place(int page, size_t size, int at_end) {
    return pages[page] + (at_end ? page_size - size : 0);
}

static void round_trip_by_a_fence(huffkit_codec *codec, size_t size, int at_end) {
    unsigned char *data = place(0, size, at_end), *restored = place(2, size, at_end), *frame;
    size_t frame_size, restored_size;
    fill_skewed(data, size, size);
    CHECK_OK(huffkit_compress(codec, data, size, pages[1], page_size, &frame_size));
    CHECK_STATUS(huffkit_compress(codec, data, size, place(1, frame_size - 1, at_end),
                                  frame_size - 1, &restored_size),
                 HUFFKIT_ERROR_BUFFER_TOO_SMALL);
    frame = place(1, frame_size, at_end);
    CHECK_OK(huffkit_compress(codec, data, size, frame, frame_size, &frame_size));
    CHECK_OK(huffkit_decompress(codec, frame, frame_size, restored, size, &restored_size));
    CHECK(restored_size == size && same_bytes(restored, data, size));
}

static void round_trip_every_length(huffkit_codec *codec) {
    for (size_t size = 0; size <= 4000; size += size < 300 ? 1 : 185) {
        round_trip_by_a_fence(codec, size, 0);
        round_trip_by_a_fence(codec, size, 1);
    }
}

static void refuse_each_smaller_capacity(huffkit_codec *codec) {
    unsigned char data[700];
    size_t frame_size, size;
    fill_skewed(data, sizeof data, 1);
    CHECK_OK(huffkit_compress(codec, data, sizeof data, pages[0], page_size, &frame_size));
    for (size_t room = 0; room < frame_size; room++)
        CHECK_STATUS(huffkit_compress(codec, data, sizeof data, place(1, room, 1), room, &size),
                     HUFFKIT_ERROR_BUFFER_TOO_SMALL);
}

/* Without a checksum the result may be anything, but for a fault or a stray access. */
static void decode_with_a_bit_flipped_in_each_byte(huffkit_codec *codec) {
    enum { SIZE = 1201 };
    size_t frame_size, size;
    fill_skewed(pages[0], SIZE, 2);
    /* Rare symbols bring long codes. */
    for (size_t at = 0; at < SIZE; at += 61) pages[0][at] = (unsigned char)at;
    CHECK_OK(huffkit_compress(codec, pages[0], SIZE, pages[2], page_size, &frame_size));
    memcpy(pages[0], pages[2], frame_size);
    for (size_t at = 0; at < frame_size; at++) {
        unsigned char *frame = memcpy(place(1, frame_size, at % 3), pages[0], frame_size);
        frame[at] ^= (unsigned char)(1 << at % 8);
        huffkit_status status =
            huffkit_decompress(codec, frame, frame_size, place(2, SIZE, at % 3), SIZE, &size);
        CHECK(status != HUFFKIT_ERROR_INTERNAL && (status != HUFFKIT_OK || size <= SIZE));
    }
}

/* Only the static engine has vector paths. */
static void run_on_each_path(huffkit_codec *codec, int32_t engine, void (*test)(huffkit_codec *)) {
    /* The checksum would stand between the codes and the fence. */
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_CHECKSUM, 0));
    if (engine == HUFFKIT_ENGINE_STATIC)
        for_each_cpu(codec, test);
    else
        test(codec);
}

static void every_length_stays_within_its_fences(huffkit_codec *codec, int32_t engine,
                                                 uint32_t bits) {
    run_on_each_path(codec, engine, round_trip_every_length);
    /* The checksum has vector paths of its own. */
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_CHECKSUM, 1));
    if (engine == HUFFKIT_ENGINE_STATIC && bits == 8) for_each_cpu(codec, round_trip_every_length);
}

static void each_smaller_capacity_is_too_small_and_not_passed(huffkit_codec *codec, int32_t engine,
                                                              uint32_t bits) {
    (void)bits;
    run_on_each_path(codec, engine, refuse_each_smaller_capacity);
}

static void damaged_frames_stay_within_their_fences(huffkit_codec *codec, int32_t engine,
                                                    uint32_t bits) {
    (void)bits;
    run_on_each_path(codec, engine, decode_with_a_bit_flipped_in_each_byte);
}

static void table_codes_stay_within_their_fences(uint32_t bits) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, bits);
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_TABLE_ESCAPE, 1));
    give_table(codec, table_of_text(codec, "aaaaaaaaaaaaaaaaaaaabaaaacaaaadaaaab"));
    run_on_each_path(codec, HUFFKIT_ENGINE_STATIC, round_trip_every_length);
    huffkit_codec_free(codec);
}

static void a_legacy_format_stays_within_its_fences(int32_t format) {
    huffkit_codec *codec = new_legacy(format);
    for (size_t size = 1; size <= 300; size++) {
        CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_PLAIN_SIZE, (int64_t)size));
        round_trip_by_a_fence(codec, size, 0);
        round_trip_by_a_fence(codec, size, 1);
    }
    huffkit_codec_free(codec);
}

int main(void) {
    for (size_t i = 0; i < COUNT_OF(pages); i++) pages[i] = new_guarded_area(page_size);
    for_each_codec(every_length_stays_within_its_fences);
    for_each_codec(each_smaller_capacity_is_too_small_and_not_passed);
    for_each_codec(damaged_frames_stay_within_their_fences);
    for (uint32_t bits = 8; bits <= 32; bits *= 2) table_codes_stay_within_their_fences(bits);
    for (int32_t format = 1; format <= LAST_FORMAT; format++)
        a_legacy_format_stays_within_its_fences(format);
    return 0;
}
