// huffkit for C++17: owning handles, ranges of symbols, exceptions and stream buffers.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// huffkit.h states what each call promises. For any call that is not wrapped here, pass it
// `codec.handle()` and give its status to `codec.check`.
#ifndef HUFFKIT_HPP
#define HUFFKIT_HPP

#include "huffkit.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <iterator>
#include <limits>
#include <memory>
#include <stdexcept>
#include <streambuf>
#include <type_traits>
#include <utility>
#include <vector>

namespace huffkit {

using bytes = std::vector<std::uint8_t>;

/// Any failure. `what()` names the cause.
class error : public std::runtime_error {
public:
    explicit error(huffkit_status status, const char *message = "")
        : std::runtime_error(*message ? message : huffkit_status_string(status)), status_(status) {}

    /// A `HUFFKIT_ERROR_*`.
    huffkit_status status() const noexcept { return status_; }

private:
    huffkit_status status_;
};

enum class engine : std::int32_t {
    static_ = HUFFKIT_ENGINE_STATIC,
    adaptive = HUFFKIT_ENGINE_ADAPTIVE,
    set = HUFFKIT_ENGINE_SET,
};

enum class flush : std::int32_t {
    none = HUFFKIT_FLUSH_NONE,
    block = HUFFKIT_FLUSH_BLOCK,
    end = HUFFKIT_FLUSH_END,
};

/// What a streaming call did, in bytes.
struct progress {
    std::size_t consumed, written;
    bool done;
};

namespace detail {

template <class Range>
using item = std::remove_pointer_t<decltype(std::data(std::declval<Range &>()))>;

template <class Item>
constexpr std::size_t symbol_size() {
    static_assert(std::is_trivially_copyable_v<Item> && !std::is_pointer_v<Item> &&
                      (sizeof(Item) == 1 || sizeof(Item) == 2 || sizeof(Item) == 4),
                  "a symbol is plain data of 8, 16 or 32 bits");
    return sizeof(Item);
}

// An item of 64 bits is no symbol, and is coded by its bytes.
template <class Item>
constexpr bool is_long_number = std::is_arithmetic_v<Item> && sizeof(Item) == 8;

template <class Item>
constexpr std::size_t item_size() {
    if constexpr (is_long_number<Item>) return 8;
    else return symbol_size<Item>();
}

template <class Range>
constexpr std::uint32_t symbol_bits = is_long_number<item<Range>> ? 8 : 8 * item_size<item<Range>>();

// Integers of 16 and 32 bits come out smaller as symbols than in byte lanes.
template <class Item>
constexpr std::int32_t item_type() {
    if constexpr (!std::is_floating_point_v<Item>) {
        return sizeof(Item) == 8 ? HUFFKIT_ITEM_INT64 : HUFFKIT_ITEM_BYTES;
    } else if constexpr (sizeof(Item) == 2) {
        constexpr bool short_fraction = std::numeric_limits<Item>::digits == 8;
        return short_fraction ? HUFFKIT_ITEM_BFLOAT16 : HUFFKIT_ITEM_FLOAT16;
    } else {
        return sizeof(Item) == 8 ? HUFFKIT_ITEM_FLOAT64 : HUFFKIT_ITEM_FLOAT32;
    }
}

template <class Range>
std::size_t byte_size(const Range &range) {
    return std::size(range) * item_size<item<const Range>>();
}

inline void check(huffkit_status status) {
    if (status != HUFFKIT_OK) throw error(status);
}

struct release {
    void operator()(huffkit_codec *codec) const noexcept { huffkit_codec_free(codec); }
    void operator()(huffkit_table *table) const noexcept { huffkit_table_free(table); }
};

inline constexpr std::size_t buffer_size = 64 << 10;

} // namespace detail

/// A prefix code, which `codec` makes. It never changes, so copies and threads share it.
class table {
public:
    /// Takes over a handle from a C constructor.
    explicit table(huffkit_table *handle) : handle_(handle, detail::release()) {}

    const huffkit_table *handle() const noexcept { return handle_.get(); }

    /// The portable form, for `codec::load_table`.
    bytes save() const {
        std::size_t size = 0;
        huffkit_status status = huffkit_table_save(handle(), nullptr, 0, &size);
        if (status != HUFFKIT_ERROR_BUFFER_TOO_SMALL) throw error(status);
        bytes saved(size);
        detail::check(huffkit_table_save(handle(), saved.data(), size, &size));
        return saved;
    }

    /// The bytes that `src` takes as a headerless message. `flags` are `HUFFKIT_MESSAGE_*`.
    template <class Range>
    std::size_t encoded_size(std::uint32_t flags, const Range &src) const {
        std::size_t size = 0;
        detail::check(huffkit_table_encoded_size(handle(), flags, std::data(src),
                                                 detail::byte_size(src), &size));
        return size;
    }

    /// Writes a headerless message into `dst`, and gives the bytes written.
    template <class Source, class Destination>
    std::size_t encode(std::uint32_t flags, const Source &src, Destination &&dst) const {
        return code(huffkit_table_encode, flags, src, dst);
    }

    template <class Range>
    bytes encode(std::uint32_t flags, const Range &src) const {
        bytes dst(encoded_size(flags, src));
        encode(flags, src, dst);
        return dst;
    }

    /// Reads all of `src` as one message, and gives the bytes written. One that ends by count fills
    /// `dst`.
    template <class Source, class Destination>
    std::size_t decode(std::uint32_t flags, const Source &src, Destination &&dst) const {
        return code(huffkit_table_decode, flags, src, dst);
    }

private:
    template <class Call, class Source, class Destination>
    std::size_t code(Call call, std::uint32_t flags, const Source &src, Destination &dst) const {
        std::size_t size = 0;
        detail::check(call(handle(), flags, std::data(src), detail::byte_size(src), std::data(dst),
                           detail::byte_size(dst), &size));
        return size;
    }

    std::shared_ptr<huffkit_table> handle_;
};

/// A compressor and decompressor. It can be moved, and one thread uses it at a time.
///
/// A range is anything contiguous, such as a vector, array, string, string_view or span, whose
/// items have 8, 16 or 32 bits or are numbers of 64. A string literal is an array that includes its
/// final zero.
class codec {
public:
    explicit codec(engine kind = engine::static_, std::uint32_t symbol_bits = 8) {
        huffkit_codec *made = nullptr;
        detail::check(huffkit_codec_new(static_cast<std::int32_t>(kind), symbol_bits, &made));
        handle_.reset(made);
    }

    /// A codec for a `HUFFKIT_FORMAT_*`.
    static codec legacy(std::int32_t format) {
        huffkit_codec *made = nullptr;
        detail::check(huffkit_codec_new_legacy(format, &made));
        return codec(made);
    }

    huffkit_codec *handle() const noexcept { return handle_.get(); }

    /// Whether it was made by `legacy`.
    bool is_legacy() const noexcept { return legacy_; }

    /// Throws unless `status`, from a C call on `handle()`, is `HUFFKIT_OK`.
    void check(huffkit_status status) const {
        if (status != HUFFKIT_OK) throw error(status, huffkit_codec_error(handle()));
    }

    /// Sets a `HUFFKIT_PARAM_*`.
    void set(std::int32_t param, std::int64_t value) {
        check(huffkit_codec_set(handle(), param, value));
    }

    /// The value of a `HUFFKIT_PARAM_*`.
    std::int64_t get(std::int32_t param) const {
        std::int64_t value = 0;
        detail::check(huffkit_codec_get(handle(), param, &value));
        return value;
    }

    /// The value of a `HUFFKIT_STAT_*`.
    std::uint64_t stat(std::int32_t which) {
        std::uint64_t value = 0;
        check(huffkit_codec_stat(handle(), which, &value));
        return value;
    }

    void reset() { check(huffkit_codec_reset(handle())); }

    /// Makes a table from `sample` under this codec's parameters. `add_table` puts it to use.
    template <class Range>
    table train_table(const Range &sample) {
        static_assert(!detail::is_long_number<detail::item<const Range>>, "a symbol has up to 32 bits");
        return make_table(huffkit_table_from_sample, sample);
    }

    /// Reads a saved table or a text table.
    template <class Range>
    table load_table(const Range &saved) {
        return make_table(huffkit_table_load, saved);
    }

    void add_table(const table &added) { check(huffkit_codec_add_table(handle(), added.handle())); }

    /// A capacity that is enough to compress `size` bytes.
    std::size_t compress_bound(std::size_t size) const {
        std::size_t bound = huffkit_compress_bound(handle(), size);
        if (bound == 0 && size != 0) throw error(HUFFKIT_ERROR_LIMIT_PASSED);
        return bound;
    }

    /// Compresses into `dst`, and gives the bytes written.
    template <class Source, class Destination>
    std::size_t compress(const Source &src, Destination &&dst) {
        return code(huffkit_compress, src, dst);
    }

    /// Decompresses into `dst`, and gives the bytes written.
    template <class Source, class Destination>
    std::size_t decompress(const Source &src, Destination &&dst) {
        return code(huffkit_decompress, src, dst);
    }

    template <class Range>
    bytes compress(const Range &src) {
        bytes dst(compress_bound(detail::byte_size(src)));
        dst.resize(compress(src, dst));
        return dst;
    }

    /// Decompresses into a new container, such as `std::string` or `std::vector<std::uint16_t>`.
    /// For untrusted input, set `HUFFKIT_PARAM_OUTPUT_LIMIT`.
    template <class Container = bytes, class Range>
    Container decompress(const Range &src) {
        constexpr std::size_t item_size = detail::item_size<detail::item<Container>>();
        // A stated size beyond this is allocated only as the data proves to need it.
        const std::uint64_t trusted = 16 * static_cast<std::uint64_t>(detail::byte_size(src));
        std::uint64_t stated = 0;
        check(huffkit_decompressed_size(handle(), std::data(src), detail::byte_size(src), &stated));
        Container dst;
        dst.resize(static_cast<std::size_t>((std::min)(stated, trusted) / item_size + 1));
        std::size_t size = stated <= trusted ? decompress(src, dst) : decompress_growing(src, dst);
        if (size % item_size != 0) {
            throw error(HUFFKIT_ERROR_INVALID_ARGUMENT, "the content is no whole number of items");
        }
        dst.resize(size / item_size);
        return dst;
    }

    progress compress_stream(const void *src, std::size_t src_size, void *dst, std::size_t capacity,
                             flush mode = flush::none) {
        return step(huffkit_compress_stream, src, src_size, dst, capacity,
                    static_cast<std::int32_t>(mode));
    }

    progress decompress_stream(const void *src, std::size_t src_size, void *dst,
                               std::size_t capacity, bool last) {
        return step(huffkit_decompress_stream, src, src_size, dst, capacity, last);
    }

private:
    explicit codec(huffkit_codec *legacy_handle) : handle_(legacy_handle), legacy_(true) {}

    template <class Call, class Range>
    table make_table(Call call, const Range &src) {
        huffkit_table *made = nullptr;
        check(call(handle(), std::data(src), detail::byte_size(src), &made));
        return table(made);
    }

    template <class Call, class Source, class Destination>
    std::size_t code(Call call, const Source &src, Destination &dst) {
        std::size_t size = 0;
        check(call(handle(), std::data(src), detail::byte_size(src), std::data(dst),
                   detail::byte_size(dst), &size));
        return size;
    }

    template <class Call>
    progress step(Call call, const void *src, std::size_t src_size, void *dst, std::size_t capacity,
                  std::int32_t mode) {
        std::size_t consumed = 0, written = 0;
        std::int32_t done = 0;
        check(call(handle(), src, src_size, &consumed, dst, capacity, &written, mode, &done));
        return {consumed, written, done != 0};
    }

    template <class Range, class Container>
    std::size_t decompress_growing(const Range &src, Container &dst) {
        auto *rest = reinterpret_cast<const char *>(std::data(src));
        std::size_t left = detail::byte_size(src), size = 0;
        try {
            for (;;) {
                if (size == detail::byte_size(dst)) dst.resize(2 * dst.size());
                char *room = reinterpret_cast<char *>(std::data(dst)) + size;
                progress made = decompress_stream(rest, left, room, detail::byte_size(dst) - size, true);
                rest += made.consumed;
                left -= made.consumed;
                size += made.written;
                if (made.done && (left == 0 || legacy_)) return size;
            }
        } catch (...) {
            huffkit_codec_reset(handle());
            throw;
        }
    }

    std::unique_ptr<huffkit_codec, detail::release> handle_;
    bool legacy_ = false;
};

/// Compresses a range as symbols of its items' width. The static engine codes floats and 64-bit
/// integers in byte lanes.
template <class Range>
bytes compress(const Range &src, engine kind = engine::static_) {
    codec coder(kind, detail::symbol_bits<const Range>);
    constexpr std::int32_t type = detail::item_type<std::remove_cv_t<detail::item<const Range>>>();
    if constexpr (type != HUFFKIT_ITEM_BYTES) coder.set(HUFFKIT_PARAM_ITEM_TYPE, type);
    return coder.compress(src);
}

/// Decompresses all the frames in a range.
template <class Container = bytes, class Range>
Container decompress(const Range &src) {
    return codec().decompress<Container>(src);
}

/// A stream buffer that compresses into another, which must outlive it.
///
/// Flushing, as `std::endl` does, ends a block and so costs space. Call `finish` to end the frame:
/// the destructor does it too, but cannot report a failure.
class compress_buf : public std::streambuf {
public:
    explicit compress_buf(std::streambuf &sink, codec coder = codec())
        : sink_(sink), codec_(std::move(coder)), plain_(detail::buffer_size),
          coded_(detail::buffer_size) {
        setp(plain_.data(), plain_.data() + plain_.size());
    }

    compress_buf(const compress_buf &) = delete;
    compress_buf &operator=(const compress_buf &) = delete;

    ~compress_buf() override {
        try {
            // A frame that an exception cut short must not look whole.
            if (std::uncaught_exceptions() == exceptions_) finish();
        } catch (...) {
        }
    }

    /// Ends the frame and flushes the sink. Nothing can be written afterwards.
    void finish() {
        if (state_ == state::failed) throw error(HUFFKIT_ERROR_IO, "an earlier write failed");
        if (state_ == state::open) drain(flush::end);
    }

protected:
    int_type overflow(int_type next) override {
        if (state_ != state::open) return traits_type::eof();
        drain(flush::none);
        if (traits_type::eq_int_type(next, traits_type::eof())) return traits_type::not_eof(next);
        return sputc(traits_type::to_char_type(next));
    }

    int sync() override {
        if (state_ == state::open) drain(flush::block);
        return state_ == state::failed ? -1 : 0;
    }

private:
    enum class state { open, finished, failed };

    void drain(flush mode) {
        const char *rest = pbase(), *end = pptr();
        // Failed until the work is done, so that no frame goes on after a gap.
        state_ = state::failed;
        setp(nullptr, nullptr);
        for (progress made = {0, 0, false}; !made.done; rest += made.consumed) {
            made = codec_.compress_stream(rest, static_cast<std::size_t>(end - rest), coded_.data(),
                                          coded_.size(), mode);
            auto size = static_cast<std::streamsize>(made.written);
            if (sink_.sputn(coded_.data(), size) != size) throw error(HUFFKIT_ERROR_IO);
        }
        if (mode != flush::none && sink_.pubsync() != 0) throw error(HUFFKIT_ERROR_IO);
        state_ = mode == flush::end ? state::finished : state::open;
        if (state_ == state::open) setp(plain_.data(), plain_.data() + plain_.size());
    }

    std::streambuf &sink_;
    codec codec_;
    std::vector<char> plain_, coded_;
    state state_ = state::open;
    int exceptions_ = std::uncaught_exceptions();
};

/// A stream buffer that decompresses all the frames of another, which must outlive it.
///
/// Bad input throws `error`. A `std::istream` turns that into `badbit`, and throws it again if
/// `exceptions(std::ios::badbit)` is set.
class decompress_buf : public std::streambuf {
public:
    explicit decompress_buf(std::streambuf &source, codec coder = codec())
        : source_(source), codec_(std::move(coder)), plain_(detail::buffer_size),
          coded_(detail::buffer_size) {}

    decompress_buf(const decompress_buf &) = delete;
    decompress_buf &operator=(const decompress_buf &) = delete;

protected:
    int_type underflow() override {
        while (gptr() == egptr()) {
            if (frame_ended_ && (codec_.is_legacy() || !refill())) return traits_type::eof();
            frame_ended_ = false;
            progress made = codec_.decompress_stream(coded_.data() + used_, size_ - used_,
                                                     plain_.data(), plain_.size(), source_ended_);
            used_ += made.consumed;
            frame_ended_ = made.done;
            setg(plain_.data(), plain_.data(), plain_.data() + made.written);
            if (made.written == 0 && !made.done) refill();
        }
        return traits_type::to_int_type(*gptr());
    }

private:
    // Whether any input is left. It takes what the source has ready, so that a pipe need not fill.
    bool refill() {
        if (used_ < size_) return true;
        source_ended_ = source_ended_ || traits_type::eq_int_type(source_.sgetc(), traits_type::eof());
        if (source_ended_) return false;
        auto ready = std::clamp<std::streamsize>(source_.in_avail(), 1, detail::buffer_size);
        size_ = static_cast<std::size_t>(source_.sgetn(coded_.data(), ready));
        used_ = 0;
        return true;
    }

    std::streambuf &source_;
    codec codec_;
    std::vector<char> plain_, coded_;
    std::size_t used_ = 0, size_ = 0;
    bool frame_ended_ = false, source_ended_ = false;
};

} // namespace huffkit

#endif
