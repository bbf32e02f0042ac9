// huffkit.hpp: ranges, errors, tables and stream buffers.
#include "check.h"

#include <array>
#include <huffkit.hpp>
#include <istream>
#include <sstream>
#include <string>
#include <string_view>

using huffkit::engine;

static constexpr engine engines[] = {engine::static_, engine::adaptive, engine::set};

static std::string text(std::size_t size) {
    std::string data(size, 0);
    fill_skewed(reinterpret_cast<unsigned char *>(data.data()), size, size);
    return data;
}

template <class Work>
static huffkit_status failure_of(Work work) {
    try {
        work();
    } catch (const huffkit::error &error) {
        CHECK(*error.what());
        return error.status();
    }
    return HUFFKIT_OK;
}

static std::string read_all(const std::string &coded, huffkit::codec codec = huffkit::codec()) {
    std::stringbuf source(coded);
    huffkit::decompress_buf buffer(source, std::move(codec));
    return {std::istreambuf_iterator<char>(&buffer), {}};
}

template <class Container>
static void the_items_give_the_width(const Container &plain) {
    for (engine kind : engines) {
        huffkit::bytes frame = huffkit::compress(plain, kind);
        int32_t stated_engine;
        uint32_t bits;
        CHECK_OK(huffkit_frame_info(frame.data(), frame.size(), &stated_engine, &bits, nullptr));
        CHECK(stated_engine == static_cast<int32_t>(kind) && bits == 8 * sizeof plain[0]);
        CHECK(huffkit::decompress<Container>(frame) == plain);
    }
}

template <class Item>
static void the_items_give_their_type(std::uint32_t bits, std::int32_t type) {
    std::vector<Item> plain;
    for (int i = 0; i < 5000; i++) plain.push_back(static_cast<Item>(i * 77 % 4999) / 3);
    huffkit::codec typed(engine::static_, bits);
    const huffkit::bytes untyped = typed.compress(plain);
    typed.set(HUFFKIT_PARAM_ITEM_TYPE, type);
    const huffkit::bytes frame = huffkit::compress(plain);
    CHECK(typed.get(HUFFKIT_PARAM_ITEM_TYPE) == type);
    CHECK(frame == typed.compress(plain) && frame.size() < untyped.size());
    CHECK(huffkit::decompress<std::vector<Item>>(frame) == plain);
}

static void items_are_coded_as_they_lie_in_memory() {
    const std::vector<std::uint16_t> numbers(100, 0x0102);
    const huffkit::bytes frame = huffkit::compress(numbers), content = huffkit::decompress(frame);
    CHECK(content.size() == 200 && same_bytes(content.data(), numbers.data(), 200));
    CHECK(huffkit::decompress<std::vector<std::uint16_t>>(frame) == numbers);

    const bool is_big_endian = content[0] == 1;
    const huffkit::table table = huffkit::codec(engine::static_, 16).train_table(numbers);
    std::uint32_t symbol;
    CHECK_OK(huffkit_table_entries(table.handle(), &symbol, nullptr, nullptr, nullptr, 1));
    CHECK(symbol == (is_big_endian ? 0x0201u : 0x0102u));
}

static void the_batch_algorithm_is_a_parameter_that_frames_record() {
    const std::string plain = text(50000);
    huffkit::codec codec(engine::adaptive);
    codec.set(HUFFKIT_PARAM_ALGORITHM, HUFFKIT_ALGORITHM_BATCH);
    const huffkit::bytes frame = codec.compress(plain);
    CHECK(frame != huffkit::compress(plain, engine::adaptive) && frame.size() < plain.size() / 2);
    CHECK(huffkit::decompress<std::string>(frame) == plain);
}

static void a_callers_buffers_are_used_exactly() {
    huffkit::codec codec;
    const std::string plain = text(1000);
    std::array<std::byte, 1100> frame;
    std::size_t size = codec.compress(plain, frame);
    std::string_view coded(reinterpret_cast<char *>(frame.data()), size);
    char restored[1000], too_small[999];
    CHECK(codec.decompress(coded, restored) == 1000 && same_bytes(restored, plain.data(), 1000));
    CHECK_STATUS(failure_of([&] { codec.decompress(coded, too_small); }),
                 HUFFKIT_ERROR_BUFFER_TOO_SMALL);
    CHECK(codec.stat(HUFFKIT_STAT_PLAIN_BYTES) == 2000);
}

static void output_far_larger_than_its_input_grows_as_needed() {
    const std::u16string plain(1 << 20, u'x');
    huffkit::bytes frame = huffkit::compress(plain), frames = frame;
    frames.insert(frames.end(), frame.begin(), frame.end());
    huffkit::codec codec;
    CHECK(codec.decompress<std::u16string>(frames) == plain + plain);

    frames.back() ^= 1;
    CHECK_STATUS(failure_of([&] { codec.decompress(frames); }), HUFFKIT_ERROR_CHECKSUM_MISMATCH);
    CHECK(codec.decompress<std::u16string>(frame) == plain);
    codec.set(HUFFKIT_PARAM_OUTPUT_LIMIT, 1000);
    CHECK(codec.get(HUFFKIT_PARAM_OUTPUT_LIMIT) == 1000);
    CHECK_STATUS(failure_of([&] { codec.decompress(frame); }), HUFFKIT_ERROR_LIMIT_PASSED);
}

static void failures_throw_their_status() {
    huffkit::bytes frame = huffkit::compress(text(101));
    CHECK_STATUS(failure_of([&] { huffkit::decompress<std::u16string>(frame); }),
                 HUFFKIT_ERROR_INVALID_ARGUMENT);
    frame.pop_back();
    CHECK_STATUS(failure_of([&] { huffkit::decompress(frame); }), HUFFKIT_ERROR_TRUNCATED);
    CHECK_STATUS(failure_of([] { huffkit::codec(engine::set, 12); }), HUFFKIT_ERROR_INVALID_ARGUMENT);
    CHECK_STATUS(failure_of([] { huffkit::codec().compress_bound(SIZE_MAX); }),
                 HUFFKIT_ERROR_LIMIT_PASSED);
}

static void a_saved_table_serves_another_codec() {
    huffkit::codec writer, reader;
    huffkit::table table = writer.train_table(text(5000));
    writer.add_table(table);
    huffkit::bytes plain(200);
    CHECK(table.decode(0, table.encode(0, text(200)), plain) == 200);
    CHECK(same_bytes(plain.data(), text(200).data(), 200));
    huffkit::bytes frame = writer.compress(text(200));
    CHECK_STATUS(failure_of([&] { reader.decompress(frame); }), HUFFKIT_ERROR_MISSING_TABLE);
    reader.add_table(reader.load_table(table.save()));
    CHECK(reader.decompress<std::string>(frame) == text(200));
}

static void legacy_readers_ignore_what_follows() {
    for (int32_t format : {HUFFKIT_FORMAT_SQ, HUFFKIT_FORMAT_NELSON_HUFF}) {
        huffkit::codec codec = huffkit::codec::legacy(format);
        huffkit::bytes file = codec.compress(text(3000));
        file.insert(file.end(), 20, 0x1A);
        CHECK(codec.decompress<std::string>(file) == text(3000));
        CHECK(read_all({file.begin(), file.end()}, std::move(codec)) == text(3000));
    }
}

static void streams_round_trip_and_join() {
    std::stringbuf sink;
    std::string expected;
    for (engine kind : engines) {
        for (std::size_t size : {0, 1, 150001}) {
            huffkit::compress_buf buffer(sink, huffkit::codec(kind, 16));
            CHECK(std::ostream(&buffer) << text(size));
            expected += text(size);
        }
    }
    CHECK(sink.str().size() < expected.size() / 2);
    CHECK(read_all(sink.str()) == expected);
    CHECK(huffkit::decompress<std::string>(sink.str()) == expected);
}

static void a_flushed_line_can_be_read_at_once() {
    std::stringbuf pipe;
    huffkit::compress_buf writer(pipe, huffkit::codec(engine::adaptive));
    huffkit::decompress_buf reader(pipe);
    std::ostream out(&writer);
    std::istream in(&reader);
    std::string line;
    for (std::size_t size = 1; size < 50; size++) {
        out << text(size) << std::endl;
        CHECK(std::getline(in, line) && line == text(size));
    }
    writer.finish();
    CHECK(!std::getline(in, line) && !in.bad());
    CHECK(!(out << "late"));
}

static void a_frame_cut_short_by_an_exception_is_not_whole() {
    std::stringbuf sink;
    try {
        huffkit::compress_buf buffer(sink);
        std::ostream(&buffer) << text(200000);
        throw std::logic_error("the writer gives up");
    } catch (const std::logic_error &) {
    }
    CHECK_STATUS(failure_of([&] { read_all(sink.str()); }), HUFFKIT_ERROR_TRUNCATED);

    huffkit::decompress_buf buffer(sink);
    std::istream in(&buffer);
    std::string all;
    CHECK(std::getline(in, all).bad());
}

static void a_failing_sink_is_reported_until_the_end() {
    std::stringbuf read_only(std::ios::in);
    huffkit::compress_buf buffer(read_only);
    std::ostream out(&buffer);
    CHECK((out << text(200000)).bad());
    CHECK_STATUS(failure_of([&] { buffer.finish(); }), HUFFKIT_ERROR_IO);
}

int main() {
    the_items_give_the_width(std::string());
    the_items_give_the_width(text(5000));
    the_items_give_the_width(std::vector<int16_t>{-1, 2, 2, 300, -1, 2});
    the_items_give_the_width(std::u32string(U"\U0001F600 abracadabra"));
    the_items_give_their_type<float>(32, HUFFKIT_ITEM_FLOAT32);
    the_items_give_their_type<double>(8, HUFFKIT_ITEM_FLOAT64);
    the_items_give_their_type<std::int64_t>(8, HUFFKIT_ITEM_INT64);
    items_are_coded_as_they_lie_in_memory();
    the_batch_algorithm_is_a_parameter_that_frames_record();
    a_callers_buffers_are_used_exactly();
    output_far_larger_than_its_input_grows_as_needed();
    failures_throw_their_status();
    a_saved_table_serves_another_codec();
    legacy_readers_ignore_what_follows();
    streams_round_trip_and_join();
    a_flushed_line_can_be_read_at_once();
    a_frame_cut_short_by_an_exception_is_not_whole();
    a_failing_sink_is_reported_until_the_end();
}
