/*
 * huffkit: static, adaptive and set-based Huffman coding.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * Generated from src/ffi by `make header`. Do not edit.
 *
 * Most programs need five calls: huffkit_codec_new, huffkit_compress_bound, huffkit_compress,
 * huffkit_decompress and huffkit_codec_free. They come first, after the statuses, and each later
 * section can be read when it is needed. These rules hold for all:
 *
 * Errors.   A call returns HUFFKIT_OK or a status that names the cause. If it takes a codec that
 *           is not const, huffkit_codec_error gives the full message. None aborts or prints. After
 *           a failure the results are unset, an output buffer holds unspecified bytes, and the
 *           handle is still usable. A stream that has failed gives the same status until
 *           huffkit_codec_reset. Later versions may add statuses: take any but 0 as a failure.
 * Pointers. Each is valid for its size during the call, and no two overlap. NULL is an error,
 *           except for a buffer of size 0 and where a call allows it. A handle comes from its
 *           constructor and goes to its _free call once.
 * Buffers.  No byte is read past a size or written past a capacity, though any byte below the
 *           capacity may change. They need no padding, alignment or initialisation. Symbols of 16
 *           and 32 bits are little-endian.
 * Threads.  One thread uses a handle at a time, but tables never change and may be shared. There
 *           is no global state. Only the calls on files are cancellation points: pthread_cancel
 *           waits until any other has returned, even while it runs a callback.
 * Output.   The same input and parameters give the same bytes on every processor and with any
 *           number of threads. A patch release writes the same bytes too. A later minor version
 *           may write others, and every later version reads these.
 */

#ifndef HUFFKIT_H
#define HUFFKIT_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Stands for a size that the input does not state. */
#define HUFFKIT_SIZE_UNKNOWN (~(uint64_t)0)

/* ==== Statuses, whose numbers never change ==================================================== */

/** The result of a call: `HUFFKIT_OK`, or the cause of its failure. */
typedef int32_t huffkit_status;

/** Success. */
#define HUFFKIT_OK 0

/** A pointer is NULL where a value is needed. */
#define HUFFKIT_ERROR_NULL_ARGUMENT 1

/** An argument or a parameter is out of range, or does not apply. */
#define HUFFKIT_ERROR_INVALID_ARGUMENT 2

/** The call is out of order, such as a change of parameter in the middle of a stream. */
#define HUFFKIT_ERROR_WRONG_STATE 3

/** The processor lacks the chosen instructions. */
#define HUFFKIT_ERROR_UNSUPPORTED_CPU 4

/** The output does not fit its buffer. */
#define HUFFKIT_ERROR_BUFFER_TOO_SMALL 5

/** The input ends too early. */
#define HUFFKIT_ERROR_TRUNCATED 6

/** The input breaks a rule of its format. */
#define HUFFKIT_ERROR_DAMAGED 7

/** The content differs from its checksum. */
#define HUFFKIT_ERROR_CHECKSUM_MISMATCH 8

/** The input does not start as its format must. */
#define HUFFKIT_ERROR_NOT_A_FRAME 9

/** The input needs a later release of huffkit. */
#define HUFFKIT_ERROR_NEWER_VERSION 10

/** The work would pass a limit on memory or size, or on what a format can hold. */
#define HUFFKIT_ERROR_LIMIT_PASSED 11

/** An allocation failed. */
#define HUFFKIT_ERROR_NO_MEMORY 12

/** A `FILE` or a callback failed to read or write. */
#define HUFFKIT_ERROR_IO 13

/** The codes or lengths given form no prefix code, or the text given is no table. */
#define HUFFKIT_ERROR_INVALID_TABLE 14

/** The work needs a table, a prior or a callback that the codec lacks. */
#define HUFFKIT_ERROR_MISSING_TABLE 15

/** The input was coded with another table or prior. */
#define HUFFKIT_ERROR_WRONG_TABLE 16

/** A symbol is outside the alphabet, or has no code. */
#define HUFFKIT_ERROR_UNKNOWN_SYMBOL 17

/** The format stores no length: set `HUFFKIT_PARAM_PLAIN_SIZE`. */
#define HUFFKIT_ERROR_MISSING_SIZE 18

/** A fault in huffkit itself. Please report it. */
#define HUFFKIT_ERROR_INTERNAL 19

/** The work needs a part that this build leaves out. Only a library from `make small` gives it. */
#define HUFFKIT_ERROR_LEFT_OUT 20

/** A few words on `status`: static text, never NULL. `huffkit_codec_error` tells more. */
const char *huffkit_status_string(huffkit_status status);

/* ==== Making and freeing the handle =========================================================== */

/** Counts each block, then codes it with a table that it sends. By far the fastest. */
#define HUFFKIT_ENGINE_STATIC 1

/** Updates its tree after every symbol and sends no table. It follows drifting data. */
#define HUFFKIT_ENGINE_ADAPTIVE 2

/** Adapts too, with sets of symbols for leaves. It suits large alphabets. */
#define HUFFKIT_ENGINE_SET 3

/**
 * A compressor and decompressor, with its parameters and buffers. Reuse it: a warm static codec
 * codes bytes without allocating.
 */
typedef struct huffkit_codec huffkit_codec;

/**
 * Makes a codec that writes frames with a `HUFFKIT_ENGINE_*`, for symbols of 8, 16 or 32 bits.
 * It reads frames of every engine and width. After a failure `*codec` is NULL.
 */
huffkit_status huffkit_codec_new(int32_t engine, uint32_t symbol_bits, huffkit_codec **codec);

/** Frees a codec. NULL is allowed. */
void huffkit_codec_free(huffkit_codec *codec);

/**
 * Drops any stream, what the model has learnt, and the statistics. Parameters, tables and the
 * prior stay, so the codec then writes the same bytes as a new one that was given them.
 */
huffkit_status huffkit_codec_reset(huffkit_codec *codec);

/**
 * The full message of the codec's latest failure, such as which symbol had no code, or "" if
 * there has been none. Never NULL. The text lasts until the next call that is given the codec.
 */
const char *huffkit_codec_error(const huffkit_codec *codec);

/* ==== Whole buffers =========================================================================== */

/** This many bytes of a frame are always enough for `huffkit_frame_info`. */
#define HUFFKIT_MAX_HEADER_SIZE 128

/**
 * A capacity that is enough to compress any `src_size` bytes under the codec's present
 * parameters, at once or as a stream without flushes. For frames it is at most
 * `src_size + src_size / 1000 + 64`, plus any prior that is sent.
 *
 * It is 0 if `codec` is NULL or the capacity does not fit a `size_t`.
 */
size_t huffkit_compress_bound(const huffkit_codec *codec, size_t src_size);

/**
 * Compresses `src` into `dst`, and stores the size of the result in `*dst_size`. A capacity of
 * just that size is enough. Bytes at the end of `src` that fill no symbol are kept.
 */
huffkit_status huffkit_compress(huffkit_codec *codec,
                                const void *src,
                                size_t src_size,
                                void *dst,
                                size_t dst_capacity,
                                size_t *dst_size);

/**
 * Decompresses all the frames in `src` into `dst`, and stores the size of the result in
 * `*dst_size`. Each frame's header says how it was written, whatever the codec was made with.
 * Anything after a frame but another frame is an error. Input that is cut short gives
 * `HUFFKIT_ERROR_TRUNCATED`, however small `dst` is.
 */
huffkit_status huffkit_decompress(huffkit_codec *codec,
                                  const void *src,
                                  size_t src_size,
                                  void *dst,
                                  size_t dst_capacity,
                                  size_t *dst_size);

/**
 * Stores in `*size` the capacity that `huffkit_decompress` needs for `src`, which holds whole
 * frames, streamed ones too. It adds up the blocks' headers without decoding, and refuses input
 * that is truncated, claims more than its blocks hold, or passes `HUFFKIT_PARAM_OUTPUT_LIMIT`.
 *
 * For a legacy format that does not state its size, `*size` is `HUFFKIT_SIZE_UNKNOWN`.
 */
huffkit_status huffkit_decompressed_size(huffkit_codec *codec,
                                         const void *src,
                                         size_t src_size,
                                         uint64_t *size);

/**
 * Reads the header of the frame that starts `src`. Any of the three results may be NULL.
 *
 * `*content_size` is `HUFFKIT_SIZE_UNKNOWN` for a streamed frame, and otherwise only a claim:
 * size a buffer for untrusted input with `huffkit_decompressed_size`.
 */
huffkit_status huffkit_frame_info(const void *src,
                                  size_t src_size,
                                  int32_t *engine,
                                  uint32_t *symbol_bits,
                                  uint64_t *content_size);

/* ==== Streams ================================================================================= */

/** More input follows, and an unfinished block waits for it. */
#define HUFFKIT_FLUSH_NONE 0

/**
 * Ends the block, so that a decoder can give back all the input so far. It costs a few bytes, and
 * a table under the static engine. A model keeps what it has learnt.
 */
#define HUFFKIT_FLUSH_BLOCK 1

/** Ends the frame. */
#define HUFFKIT_FLUSH_END 2

/**
 * Takes `*src_used` bytes from `src` and puts `*dst_size` bytes of a frame into `dst`. The pieces
 * may have any size, and the frame's bytes do not depend on it.
 *
 * `*done` becomes 1 once all of `src` is taken and the `HUFFKIT_FLUSH_*` is complete. Until then,
 * call again with the rest of `src` and the same `flush`. After a finished `HUFFKIT_FLUSH_END` the
 * next call starts another frame.
 */
huffkit_status huffkit_compress_stream(huffkit_codec *codec,
                                       const void *src,
                                       size_t src_size,
                                       size_t *src_used,
                                       void *dst,
                                       size_t dst_capacity,
                                       size_t *dst_size,
                                       int32_t flush,
                                       int32_t *done);

/**
 * Takes `*src_used` bytes of frames from `src` and puts `*dst_size` bytes of content into `dst`.
 * It returns when `src` is used up, `dst` is full, or a frame ends.
 *
 * `*done` becomes 1 at the end of a frame. No byte past it is taken, and the next call starts on
 * the next frame. Content is given before its checksum is reached: trust it once `*done` is 1.
 * A nonzero `last` says that no input follows `src`, which makes an unfinished frame an error.
 */
huffkit_status huffkit_decompress_stream(huffkit_codec *codec,
                                         const void *src,
                                         size_t src_size,
                                         size_t *src_used,
                                         void *dst,
                                         size_t dst_capacity,
                                         size_t *dst_size,
                                         int32_t last,
                                         int32_t *done);

/* ==== From one `FILE` to another ============================================================== */

/** Private: a C runtime's `fread`, `fwrite`, `fflush`, `feof`, `ferror` and `&errno`. */
typedef struct {
    size_t (*read)(void*, size_t, size_t, FILE*);
    size_t (*write)(const void*, size_t, size_t, FILE*);
    int (*flush)(FILE*);
    int (*has_ended)(FILE*);
    int (*has_failed)(FILE*);
    int *cause;
} huffkit_stdio_;

/**
 * Compresses the rest of `src` to `dst`, and flushes `dst`. Both are open in binary mode, and may
 * be pipes: neither is sought in or closed. After `HUFFKIT_ERROR_IO`, `ferror` tells which failed.
 *
 * The thread can be cancelled while it reads or writes. Then reset or free the codec.
 *
 * On Windows a `FILE` belongs to one C runtime, and a program may have several. So there this name
 * and the next are macros for inline functions, which use the caller's runtime.
 */
huffkit_status huffkit_compress_file(huffkit_codec *codec, FILE *src, FILE *dst);

/**
 * Decompresses all the frames in the rest of `src` to `dst`, in the manner of
 * `huffkit_compress_file`. After a failure, discard what was written.
 */
huffkit_status huffkit_decompress_file(huffkit_codec *codec, FILE *src, FILE *dst);

/** Private: either call above, on files of the given C runtime. */
huffkit_status huffkit_code_file_(huffkit_codec *codec,
                                  int32_t decompresses,
                                  FILE *src,
                                  FILE *dst,
                                  const huffkit_stdio_ *runtime);

/* ==== Parameters ============================================================================== */

/** Whether frames end with a checksum: 0 or 1. Default 1. */
#define HUFFKIT_PARAM_CHECKSUM 1

/**
 * The most threads that a call on a static frame uses, up to 256. 0 means one a core, within a
 * container's processor quota. Default 1. Fewer run if memory or threads are short.
 * Threads start only where a call is given a megabyte or more, and none outlives it.
 */
#define HUFFKIT_PARAM_THREADS 2

/** A `HUFFKIT_CPU_*`. It fails where the processor lacks the instructions. Default best. */
#define HUFFKIT_PARAM_CPU 3

/**
 * The plain bytes in a block: whole symbols, from 4 KiB to 4 MiB. Default 64 KiB, or 2 MiB for
 * the static engine on wide symbols.
 */
#define HUFFKIT_PARAM_BLOCK_SIZE 4

/**
 * The bytes that a model, or a legacy stream's buffer, may hold. At the cap an encoder starts a
 * fresh model, and a decoder refuses a frame with a higher cap than its own. Default 256 MiB.
 */
#define HUFFKIT_PARAM_MEMORY_CAP 5

/**
 * The most bytes that one call may decode to, or a stream with all its frames until a reset.
 * -1, the default, means no limit.
 */
#define HUFFKIT_PARAM_OUTPUT_LIMIT 6

/**
 * The size of the plain data in bytes, for legacy formats and messages that do not store it. A
 * streamed frame records it as its content size. -1, the default, means unknown.
 */
#define HUFFKIT_PARAM_PLAIN_SIZE 7

/** The lowest symbol that may occur. Default 0. */
#define HUFFKIT_PARAM_ALPHABET_FIRST 8

/** The highest symbol that may occur. The default is the highest of the width. */
#define HUFFKIT_PARAM_ALPHABET_LAST 9

/** How many of the latest symbols a model remembers, up to 2^21. 0, the default, means all. */
#define HUFFKIT_PARAM_WINDOW 10

/** The adaptive engine's `HUFFKIT_ALGORITHM_*`. Default FGK. */
#define HUFFKIT_PARAM_ALGORITHM 11

/** The adaptive engine's `HUFFKIT_ESCAPE_*`. Default adaptive. */
#define HUFFKIT_PARAM_ESCAPE_POLICY 12

/** The starting weight of the adaptive engine's escape to a new symbol, to 65,535. Default 8. */
#define HUFFKIT_PARAM_ESCAPE_WEIGHT 13

/** The total weight at which the adaptive engine halves all weights. Default 0, automatic. */
#define HUFFKIT_PARAM_HALVING_THRESHOLD 14

/** Whether frames carry the prior, so that their decoder needs none: 0 or 1. Default 0. */
#define HUFFKIT_PARAM_SEND_PRIOR 15

/** The `HUFFKIT_METHOD_*` that gives new tables their code lengths. Default Huffman. */
#define HUFFKIT_PARAM_TABLE_METHOD 16

/**
 * The longest code of a new `huffkit_table`, from 1 to 32 bits. Default 32. The codes that an
 * engine makes for itself do not heed it.
 */
#define HUFFKIT_PARAM_MAX_LENGTH 17

/** The symbol that new tables get to end a message with, or -1, the default, for none. */
#define HUFFKIT_PARAM_STOP_SYMBOL 18

/** Whether new tables get an escape for the symbols that they lack: 0 or 1. Default 0. */
#define HUFFKIT_PARAM_TABLE_ESCAPE 19

/** The `HUFFKIT_ORDER_*` of headerless messages. Default highest bit first. */
#define HUFFKIT_PARAM_BIT_ORDER 20

/** The bit that fills the last byte of a headerless message: 0 or 1. Default 0. */
#define HUFFKIT_PARAM_PADDING_BIT 21

/** The `HUFFKIT_ENDING_*` of headerless messages. Default by count. */
#define HUFFKIT_PARAM_ENDING 22

/** Whether the codec counts each symbol for its statistics, which costs time: 0 or 1. Default 0. */
#define HUFFKIT_PARAM_COUNT_SYMBOLS 23

/**
 * The `HUFFKIT_ITEM_*` of an array of little-endian items, which the static engine then codes in
 * byte lanes unless it has a table. Any input still round-trips and a decoder needs no setting,
 * but release 1.0 cannot read the frames. A block gets whole items, 65,536 unless its size is set.
 * Default bytes.
 */
#define HUFFKIT_PARAM_ITEM_TYPE 24

/** The fastest instructions that the processor has. All write the same bytes. */
#define HUFFKIT_CPU_BEST 0

/** No vector instructions. */
#define HUFFKIT_CPU_PORTABLE 1

/** AVX2, on x86-64. */
#define HUFFKIT_CPU_AVX2 2

/** AVX-512, on x86-64. */
#define HUFFKIT_CPU_AVX512 3

/** NEON, on arm64. */
#define HUFFKIT_CPU_NEON 4

/** AVX2 without `pdep`. `HUFFKIT_CPU_AVX2` takes this path by itself on AMD before Zen 3. */
#define HUFFKIT_CPU_AVX2_NO_PDEP 5

/** Faller, Gallager and Knuth's algorithm. */
#define HUFFKIT_ALGORITHM_FGK 0

/** Vitter's algorithm. */
#define HUFFKIT_ALGORITHM_VITTER 1

/**
 * The code is rebuilt now and then: many times faster, for about 1 % more output. It refuses a
 * window, the escape's options, a halving threshold and `huffkit_codec_forget`.
 */
#define HUFFKIT_ALGORITHM_BATCH 2

/** The escape keeps its weight. */
#define HUFFKIT_ESCAPE_FIXED 0

/** The escape's weight rises on a new symbol and falls on a known one. */
#define HUFFKIT_ESCAPE_ADAPTIVE 1

/** The callback of `huffkit_codec_set_escape_callback` sets the escape's weight. */
#define HUFFKIT_ESCAPE_CALLBACK 2

/** Huffman's method, which is optimal under the length limit. */
#define HUFFKIT_METHOD_HUFFMAN 0

/** Shannon and Fano's method. */
#define HUFFKIT_METHOD_SHANNON_FANO 1

/** Bytes fill from the highest bit down, as in JPEG and HPACK. */
#define HUFFKIT_ORDER_MSB_FIRST 0

/** Bytes fill from the lowest bit up, as in DEFLATE. */
#define HUFFKIT_ORDER_LSB_FIRST 1

/** The reader knows the number of symbols. */
#define HUFFKIT_ENDING_COUNT 0

/** The stop symbol follows the last symbol. */
#define HUFFKIT_ENDING_STOP 1

/** Fewer than eight padding bits, which form no code, follow the last symbol. */
#define HUFFKIT_ENDING_PADDING 2

/** No array: the data is coded as symbols of the codec's width. */
#define HUFFKIT_ITEM_BYTES 0

/** Integers of 16 bits, signed or not. */
#define HUFFKIT_ITEM_INT16 1

/** Integers of 32 bits, signed or not. */
#define HUFFKIT_ITEM_INT32 2

/** Integers of 64 bits, signed or not. */
#define HUFFKIT_ITEM_INT64 3

/** IEEE 754's binary16. */
#define HUFFKIT_ITEM_FLOAT16 4

/** The upper half of a `float`. */
#define HUFFKIT_ITEM_BFLOAT16 5

/** IEEE 754's binary32, C's `float`. */
#define HUFFKIT_ITEM_FLOAT32 6

/** IEEE 754's binary64, C's `double`. */
#define HUFFKIT_ITEM_FLOAT64 7

/**
 * Sets a `HUFFKIT_PARAM_*`, which holds until it is set again. A refused value changes nothing.
 * It fails in the middle of a stream. A change to the model's options starts a fresh model.
 */
huffkit_status huffkit_codec_set(huffkit_codec *codec, int32_t param, int64_t value);

/** Stores the present value of a `HUFFKIT_PARAM_*` in `*value`. */
huffkit_status huffkit_codec_get(const huffkit_codec *codec, int32_t param, int64_t *value);

/* ==== What a model is told before it starts =================================================== */

/**
 * Gives the escape's next weight, at most 65,535, from its present `weight` and whether the last
 * symbol was new. It must not throw, jump out, or use the codec.
 */
typedef uint32_t (*huffkit_escape_callback)(void *context, int32_t is_new, uint32_t weight);

/**
 * Starts the adaptive or set-based model as if it had seen each symbol from `firsts[i]` to
 * `lasts[i]` `weights[i]` times. The `count` ranges rise and do not overlap, and a `count` of 0
 * removes the prior. If `lasts` is NULL each range is one symbol, and if `firsts` is NULL too
 * `weights` are the counts of the symbols from 0 upwards.
 *
 * The decoder needs the same prior, unless `HUFFKIT_PARAM_SEND_PRIOR` puts it into the frame.
 */
huffkit_status huffkit_codec_prime(huffkit_codec *codec,
                                   const uint32_t *firsts,
                                   const uint32_t *lasts,
                                   const uint64_t *weights,
                                   size_t count);

/**
 * Lets `callback` weigh the adaptive engine's escape after each symbol, and sets
 * `HUFFKIT_ESCAPE_CALLBACK`. NULL goes back to the default policy. `context`, which may be NULL,
 * is only passed on. The decoder needs a callback that gives the same weights.
 */
huffkit_status huffkit_codec_set_escape_callback(huffkit_codec *codec,
                                                 huffkit_escape_callback callback,
                                                 void *context);

/* ==== Statistics ============================================================================== */

/** The plain bytes taken or given. */
#define HUFFKIT_STAT_PLAIN_BYTES 1

/** The compressed bytes given or taken. */
#define HUFFKIT_STAT_CODED_BYTES 2

/** The symbols coded. */
#define HUFFKIT_STAT_SYMBOLS 3

/** The bits spent on them, with any headers and tables. */
#define HUFFKIT_STAT_CODED_BITS 4

/**
 * The different symbols: those counted under `HUFFKIT_PARAM_COUNT_SYMBOLS`, or else those that
 * the adaptive or set-based model holds.
 */
#define HUFFKIT_STAT_DISTINCT 5

/**
 * The order-0 entropy of all the symbols together, in bits, to compare with the bits spent. It
 * needs `HUFFKIT_PARAM_COUNT_SYMBOLS`.
 */
#define HUFFKIT_STAT_ENTROPY_BITS 6

/** The heap bytes of the adaptive or set-based model. */
#define HUFFKIT_STAT_MODEL_MEMORY 7

/** All the bytes that the codec holds, but for shared tables. */
#define HUFFKIT_STAT_MEMORY 8

/**
 * Stores a `HUFFKIT_STAT_*` in `*value`. The totals cover the calls of every kind, in either
 * direction, since the codec was made or reset.
 */
huffkit_status huffkit_codec_stat(huffkit_codec *codec, int32_t stat, uint64_t *value);

/* ==== Making tables and reading them back ===================================================== */

/** The number of symbols that have codes, the stop symbol among them. One with two counts twice. */
#define HUFFKIT_TABLE_SYMBOLS 1

/** The width of the symbols in the data: 8, 16 or 32. */
#define HUFFKIT_TABLE_SYMBOL_BITS 2

/** The number by which frames name the table. */
#define HUFFKIT_TABLE_ID 3

/** The stop symbol, or -1. */
#define HUFFKIT_TABLE_STOP_SYMBOL 4

/** The length of the escape's code, or 0 if there is no escape. */
#define HUFFKIT_TABLE_ESCAPE_LENGTH 5

/** The escape's code. */
#define HUFFKIT_TABLE_ESCAPE_CODE 6

/** The heap bytes that the table holds. */
#define HUFFKIT_TABLE_MEMORY 7

/** The `HUFFKIT_SHAPE_*` of its codes, with any escape's. */
#define HUFFKIT_TABLE_SHAPE 8

/**
 * A prefix code. It never changes, so any number of threads and codecs may share it.
 *
 * Each constructor takes a codec, which keeps the message of a failure and supplies the width and
 * `HUFFKIT_PARAM_TABLE_METHOD`, `_MAX_LENGTH`, `_STOP_SYMBOL` and `_TABLE_ESCAPE`. A table codes
 * both bit orders, and is quickest in the codec's `HUFFKIT_PARAM_BIT_ORDER`. The codec does not
 * use the table until `huffkit_codec_add_table`. Where `symbols` is NULL, the symbols are 0 to
 * `count - 1`. After a failure `*table` is NULL.
 */
typedef struct huffkit_table huffkit_table;

/**
 * Makes a table in which `symbols[i]` has occurred `counts[i]` times. A count of 0 gives no code.
 */
huffkit_status huffkit_table_from_counts(huffkit_codec *codec,
                                         const uint32_t *symbols,
                                         const uint64_t *counts,
                                         size_t count,
                                         huffkit_table **table);

/** Makes a table from the counts of the symbols in `sample`. */
huffkit_status huffkit_table_from_sample(huffkit_codec *codec,
                                         const void *sample,
                                         size_t sample_size,
                                         huffkit_table **table);

/**
 * Makes the canonical code in which `symbols[i]` has `lengths[i]` bits. A length of 0 gives no
 * code. Codes of one length rise in the order given: that of the symbols for DEFLATE, and that of
 * the file for JPEG. The code may be incomplete or empty. A symbol that is listed twice is decoded
 * from both its codes, and encoded by the shorter.
 */
huffkit_status huffkit_table_from_lengths(huffkit_codec *codec,
                                          const uint32_t *symbols,
                                          const uint8_t *lengths,
                                          size_t count,
                                          huffkit_table **table);

/**
 * Makes a table in which `symbols[i]` has the lowest `lengths[i]` bits of `codes[i]` for its code.
 * The highest of them is sent first, in either bit order. A length of 0 gives no code. The codes
 * must form a prefix code, which may be incomplete or empty, and may list a symbol twice.
 */
huffkit_status huffkit_table_from_codes(huffkit_codec *codec,
                                        const uint32_t *symbols,
                                        const uint8_t *lengths,
                                        const uint32_t *codes,
                                        size_t count,
                                        huffkit_table **table);

/**
 * Makes the table in which `symbol` is the only one and has a code of no bits, as in CRAM. It
 * writes nothing, and reads its symbol any number of times from no input.
 */
huffkit_status huffkit_table_from_lone_symbol(huffkit_codec *codec,
                                              uint32_t symbol,
                                              huffkit_table **table);

/**
 * Makes the table that a game's `format`, a `HUFFKIT_FORMAT_*`, takes `source` for: its counts put
 * through the game's own procedure, or else its codes as they are. The result has no counts. A
 * program holds one such table, so it is built for speed, and takes about 70 KB.
 */
huffkit_status huffkit_table_for_format(huffkit_codec *codec,
                                        int32_t format,
                                        const huffkit_table *source,
                                        huffkit_table **table);

/**
 * Reads what `huffkit_table_save` wrote, or a text table: a header line that names the column
 * `symbol` and any of `count`, `length` and `code`, then a row for each symbol. The codec's width
 * and parameters apply to text alone.
 *
 * A faulty text that release 1.0 took still loads, so that its frames open. Any other use of that
 * table gives `HUFFKIT_ERROR_INVALID_TABLE`.
 */
huffkit_status huffkit_table_load(huffkit_codec *codec,
                                  const void *src,
                                  size_t src_size,
                                  huffkit_table **table);

/**
 * Writes the table in its portable form. `*dst_size` gets that form's size even after
 * `HUFFKIT_ERROR_BUFFER_TOO_SMALL`, so a capacity of 0 asks for it.
 */
huffkit_status huffkit_table_save(const huffkit_table *table,
                                  void *dst,
                                  size_t dst_capacity,
                                  size_t *dst_size);

/** Frees a table. Codecs that were given it keep it alive for themselves. NULL is allowed. */
void huffkit_table_free(huffkit_table *table);

/** Stores a `HUFFKIT_TABLE_*` in `*value`. */
huffkit_status huffkit_table_get(const huffkit_table *table, int32_t property, int64_t *value);

/**
 * Fills arrays of `capacity` items with the `HUFFKIT_TABLE_SYMBOLS` symbols in rising order, and
 * their counts, lengths and codes. Any of the four may be NULL. A table that was made without
 * counts gives zeros for them.
 */
huffkit_status huffkit_table_entries(const huffkit_table *table,
                                     uint32_t *symbols,
                                     uint64_t *counts,
                                     uint8_t *lengths,
                                     uint32_t *codes,
                                     size_t capacity);

/**
 * Gives the codec a table, which it shares from then on.
 *
 * A static codec then counts nothing and sends no table. Of several, it takes the best for each
 * block. An adaptive or set-based codec is primed from its first table. A decoder needs the same
 * tables in the same order.
 */
huffkit_status huffkit_codec_add_table(huffkit_codec *codec, const huffkit_table *table);

/* ==== Headerless messages without a codec ===================================================== */

/** The stop symbol follows the data. With neither this nor the next, the reader knows the size. */
#define HUFFKIT_MESSAGE_END_BY_STOP 1

/** Fewer than eight padding bits, which form no code, follow the data. */
#define HUFFKIT_MESSAGE_END_BY_PADDING 2

/** Bytes fill from the lowest bit up, and not from the highest down. */
#define HUFFKIT_MESSAGE_LSB_FIRST 4

/** The last byte is filled with ones, and not with zeros. */
#define HUFFKIT_MESSAGE_PAD_WITH_ONES 8

/**
 * A whole byte of padding follows codes that end on a byte boundary, as in Teeworlds. A reader
 * takes a message with or without it.
 */
#define HUFFKIT_MESSAGE_SPARE_BYTE 16

/**
 * Writes the codes of `src`, with no header and no checksum. `flags` is 0, or any
 * `HUFFKIT_MESSAGE_*` joined by `|`.
 *
 * The calls of this section allocate nothing and change only their results, so any number of
 * threads may make them on one table. `huffkit_status_string` explains a failure.
 */
huffkit_status huffkit_table_encode(const huffkit_table *table,
                                    uint32_t flags,
                                    const void *src,
                                    size_t src_size,
                                    void *dst,
                                    size_t dst_capacity,
                                    size_t *dst_size);

/** Stores in `*size` the bytes that `huffkit_table_encode` would write. */
huffkit_status huffkit_table_encoded_size(const huffkit_table *table,
                                          uint32_t flags,
                                          const void *src,
                                          size_t src_size,
                                          size_t *size);

/**
 * Reads all of `src` as one message. If no flag says how it ends, `dst_capacity` is its plain
 * size. Bytes after the padding, or padding of the wrong bit, give `HUFFKIT_ERROR_DAMAGED`.
 */
huffkit_status huffkit_table_decode(const huffkit_table *table,
                                    uint32_t flags,
                                    const void *src,
                                    size_t src_size,
                                    void *dst,
                                    size_t dst_capacity,
                                    size_t *dst_size);

/**
 * Reads the message at the front of `src`, and does not look at its padding or at what follows.
 * `*bits_used` gets the bits of its codes, with any stop symbol's. It cannot end by padding.
 */
huffkit_status huffkit_table_decode_prefix(const huffkit_table *table,
                                           uint32_t flags,
                                           const void *src,
                                           size_t src_size,
                                           uint64_t *bits_used,
                                           void *dst,
                                           size_t dst_capacity,
                                           size_t *dst_size);

/**
 * Reads a message that arrives in pieces. `*state` is 0 before its first piece, and is 0 again
 * after its end or after bad input. `last` says that no input follows `src`.
 *
 * It stops when all of `src` is consumed, `dst` is full, or the message has ended, which sets
 * `*done`. What follows the message, a spare byte too, is not consumed. If no flag says how the
 * message ends, `dst_capacity` is the plain size that is still to come.
 */
huffkit_status huffkit_table_decode_stream(const huffkit_table *table,
                                           uint32_t flags,
                                           uint64_t *state,
                                           const void *src,
                                           size_t src_size,
                                           size_t *consumed,
                                           void *dst,
                                           size_t dst_capacity,
                                           size_t *written,
                                           int32_t last,
                                           int32_t *done);

/* ==== Headerless messages through a codec ===================================================== */

/**
 * A capacity that is enough to encode any `src_size` bytes as a message. It is 0 if `codec` is
 * NULL or has no table, or if the capacity does not fit a `size_t`.
 */
size_t huffkit_message_bound(const huffkit_codec *codec, size_t src_size);

/**
 * Writes the codes of `src` from the codec's first table, with no header and no checksum, as
 * protocols do. `HUFFKIT_PARAM_BIT_ORDER`, `_ENDING` and `_PADDING_BIT` apply.
 */
huffkit_status huffkit_message_encode(huffkit_codec *codec,
                                      const void *src,
                                      size_t src_size,
                                      void *dst,
                                      size_t dst_capacity,
                                      size_t *dst_size);

/**
 * Reads all of `src` as one message. Under `HUFFKIT_ENDING_COUNT`, set `HUFFKIT_PARAM_PLAIN_SIZE`
 * first. Eight or more bits after the last code, or padding of the wrong bit, give
 * `HUFFKIT_ERROR_DAMAGED`.
 */
huffkit_status huffkit_message_decode(huffkit_codec *codec,
                                      const void *src,
                                      size_t src_size,
                                      void *dst,
                                      size_t dst_capacity,
                                      size_t *dst_size);

/* ==== The bit writer ========================================================================== */

/**
 * Writes symbols and raw bits into one stream. Each symbol is coded by the codec passed with it,
 * so codecs of any engines and widths can take turns. Bits wait in a buffer until
 * `huffkit_writer_flush`.
 *
 * A refused symbol or field leaves the writer usable. Once its memory is full or its callback has
 * failed, every call fails.
 */
typedef struct huffkit_writer huffkit_writer;

/**
 * Takes all `size` bytes and returns `size`, as `fwrite` does. Any other result is a failure. It
 * must not throw, jump out, or use the writer or the codec.
 */
typedef size_t (*huffkit_write_callback)(void *context, const void *data, size_t size);

/**
 * Makes a writer into `dst`, which must stay valid while the writer is used. `bit_order` is a
 * `HUFFKIT_ORDER_*`. After a failure `*writer` is NULL.
 */
huffkit_status huffkit_writer_new(void *dst,
                                  size_t dst_capacity,
                                  int32_t bit_order,
                                  huffkit_writer **writer);

/**
 * Makes a writer that passes its bytes to `callback`. `context`, which may be NULL, is only
 * passed on.
 */
huffkit_status huffkit_writer_new_callback(huffkit_write_callback callback,
                                           void *context,
                                           int32_t bit_order,
                                           huffkit_writer **writer);

/** Frees a writer, without a flush. NULL is allowed. */
void huffkit_writer_free(huffkit_writer *writer);

/**
 * Fills the last byte with `padding_bit`, 0 or 1, and passes every byte on. Writing may go on; the
 * reader then calls `huffkit_reader_align` at this place.
 */
huffkit_status huffkit_writer_flush(huffkit_writer *writer, int32_t padding_bit);

/** The number of bits written, or 0 for NULL. After a flush it is 8 times the size in bytes. */
uint64_t huffkit_writer_position(const huffkit_writer *writer);

/**
 * Writes `value` in `count` bits, at most 32: its highest bit first under
 * `HUFFKIT_ORDER_MSB_FIRST`, and its lowest first under `HUFFKIT_ORDER_LSB_FIRST`. A value that
 * does not fit is refused.
 */
huffkit_status huffkit_put_bits(huffkit_writer *writer, uint32_t value, uint32_t count);

/**
 * Writes `symbol` with the codec's model, which learns it, or under the static engine with its
 * first table. The model goes on from symbol to symbol until `huffkit_codec_reset`, a frame, or a
 * change of its parameters.
 */
huffkit_status huffkit_put_symbol(huffkit_writer *writer, huffkit_codec *codec, uint32_t symbol);

/**
 * Writes each symbol in the `src_size` bytes of `src`, which have the codec's width. If one is
 * refused, those before it have been written.
 */
huffkit_status huffkit_put_symbols(huffkit_writer *writer,
                                   huffkit_codec *codec,
                                   const void *src,
                                   size_t src_size);

/* ==== The bit reader ========================================================================== */

/**
 * Reads what a `huffkit_writer` wrote, by the matching calls in the same order. A field or symbol
 * that fails is not consumed: after `HUFFKIT_ERROR_TRUNCATED`, the call can be made again once the
 * callback has more.
 */
typedef struct huffkit_reader huffkit_reader;

/**
 * Stores up to `capacity` bytes and returns their number: 0 at the end of the input, and less than
 * 0 on failure. It is called only when the bytes at hand are too few, and need give only one. It
 * must not throw, jump out, or use the reader or the codec.
 */
typedef ptrdiff_t (*huffkit_read_callback)(void *context, void *buffer, size_t capacity);

/**
 * Makes a reader of `src`, which must stay valid and unchanged while the reader is used.
 * `bit_order` is a `HUFFKIT_ORDER_*`. After a failure `*reader` is NULL.
 */
huffkit_status huffkit_reader_new(const void *src,
                                  size_t src_size,
                                  int32_t bit_order,
                                  huffkit_reader **reader);

/**
 * Makes a reader that gets its bytes from `callback`. `context`, which may be NULL, is only
 * passed on.
 */
huffkit_status huffkit_reader_new_callback(huffkit_read_callback callback,
                                           void *context,
                                           int32_t bit_order,
                                           huffkit_reader **reader);

/** Frees a reader. NULL is allowed. */
void huffkit_reader_free(huffkit_reader *reader);

/** Skips what is left of the present byte. */
huffkit_status huffkit_reader_align(huffkit_reader *reader);

/** The number of bits read, or 0 for NULL. The reader may have taken more from its callback. */
uint64_t huffkit_reader_position(const huffkit_reader *reader);

/**
 * Moves to a position as `huffkit_reader_position` counts it, forwards or back. One beyond the end
 * gives `HUFFKIT_ERROR_TRUNCATED`, and one in an earlier buffer `HUFFKIT_ERROR_INVALID_ARGUMENT`;
 * the reader then stays. With a callback it moves only forwards, and as far as the input goes.
 */
huffkit_status huffkit_reader_seek(huffkit_reader *reader, uint64_t position);

/**
 * Goes on in the stream's next buffer. The bits left of the old one are copied and come first, so
 * it may be freed after the call, or reused before it if a read has given
 * `HUFFKIT_ERROR_TRUNCATED`. The position counts on.
 */
huffkit_status huffkit_reader_feed(huffkit_reader *reader, const void *src, size_t src_size);

/** Starts another stream at the first bit of `src`, as a new reader would. */
huffkit_status huffkit_reader_reset(huffkit_reader *reader, const void *src, size_t src_size);

/** Stores the field that `huffkit_get_bits` would read, and does not move. */
huffkit_status huffkit_peek_bits(huffkit_reader *reader, uint32_t count, uint32_t *value);

/** Reads a field of `count` bits, at most 32. */
huffkit_status huffkit_get_bits(huffkit_reader *reader, uint32_t count, uint32_t *value);

/**
 * Reads a symbol with the codec's model, which learns it, or under the static engine with its
 * first table. The table's stop symbol comes like any other.
 */
huffkit_status huffkit_get_symbol(huffkit_reader *reader, huffkit_codec *codec, uint32_t *symbol);

/**
 * Fills the `dst_capacity` bytes of `dst` with symbols of the codec's width, and stores the bytes
 * written in `*dst_size`. They are fewer only if a table's stop symbol comes first: it is consumed
 * and not stored. If a symbol fails, those before it have been consumed and stored, and
 * `*dst_size` gets their size even so.
 */
huffkit_status huffkit_get_symbols(huffkit_reader *reader,
                                   huffkit_codec *codec,
                                   void *dst,
                                   size_t dst_capacity,
                                   size_t *dst_size);

/* ==== The fields of Quake III's messages ====================================================== */

/**
 * Writes the low `bits` bits of `value` as a field of a Quake III message. A field has 1 to 32
 * bits; as in the game, -1 to -31 stand for signed fields, which are written the same way.
 *
 * The codec is one for `HUFFKIT_FORMAT_Q3_FIXED` with its table, and the writer's order is
 * `HUFFKIT_ORDER_LSB_FIRST`. The game expects a spare byte after fields that end on a byte
 * boundary, so end a message with `huffkit_put_bits(writer, 0, 1)` before the flush.
 */
huffkit_status huffkit_put_q3_field(huffkit_writer *writer,
                                    huffkit_codec *codec,
                                    uint32_t value,
                                    int32_t bits);

/** Reads what `huffkit_put_q3_field` wrote. A signed field is extended to 32 bits. */
huffkit_status huffkit_get_q3_field(huffkit_reader *reader,
                                    huffkit_codec *codec,
                                    int32_t bits,
                                    uint32_t *value);

/* ==== Changing a model by hand, drawing its tree, and tracing its steps ======================= */

/** Changes the adaptive or set-based model as `huffkit_put_symbol` would, and writes nothing. */
huffkit_status huffkit_codec_learn(huffkit_codec *codec, uint32_t symbol);

/**
 * Takes one occurrence of `symbol` out of the adaptive or set-based model. The reader of a stream
 * must do the same at the same place.
 */
huffkit_status huffkit_codec_forget(huffkit_codec *codec, uint32_t symbol);

/**
 * Writes the present tree as a string in Graphviz's DOT language: the model's as the last symbol
 * or frame left it, or under the static engine the first table's. `*dst_size` gets the size with
 * the final zero byte, even after `HUFFKIT_ERROR_BUFFER_TOO_SMALL`, so a capacity of 0 asks for it.
 */
huffkit_status huffkit_codec_dot(huffkit_codec *codec,
                                 char *dst,
                                 size_t dst_capacity,
                                 size_t *dst_size);

/**
 * Writes the tree of `huffkit_codec_dot` in the same way, but as the JSON that docs/symbols.md
 * describes. It has the top `max_nodes` nodes, or with 0 all of them.
 */
huffkit_status huffkit_codec_tree(huffkit_codec *codec,
                                  size_t max_nodes,
                                  char *dst,
                                  size_t dst_capacity,
                                  size_t *dst_size);

/**
 * Codes `src` from its start, and tells of up to `count` symbols from the one at index `first`: the
 * bits sent, their path, and each change of the tree that followed. It writes the JSON that
 * docs/symbols.md describes, in the way of `huffkit_codec_tree`, and leaves the codec as it was.
 *
 * It uses a fresh model, the first table or else one made for `src`, or the legacy format. It
 * refuses `deflate`, `zlib` and `gzip`, whose blocks each have a code of their own.
 */
huffkit_status huffkit_codec_trace(huffkit_codec *codec,
                                   const void *src,
                                   size_t src_size,
                                   size_t first,
                                   size_t count,
                                   size_t max_nodes,
                                   char *dst,
                                   size_t dst_capacity,
                                   size_t *dst_size);

/* ==== Your own format: codes and look-up tables in your memory, for huffkit_inline.h ========== */

/** A table for `huffkit_msb_lookup`. Should entries ever change, they get other numbers. */
#define HUFFKIT_LAYOUT_MSB 16

/** A table for `huffkit_lsb_lookup`. */
#define HUFFKIT_LAYOUT_LSB 17

/** Two codes or more, and every string of bits starts with one. */
#define HUFFKIT_SHAPE_COMPLETE 1

/** Two codes or more, and some strings of bits start with none. */
#define HUFFKIT_SHAPE_INCOMPLETE 2

/** One code, of any length. */
#define HUFFKIT_SHAPE_SINGLE 3

/** No code. */
#define HUFFKIT_SHAPE_EMPTY 4

/** No prefix code: the Kraft sum is above 1, or one of the given codes starts another. */
#define HUFFKIT_SHAPE_OVERSUBSCRIBED 5

/** For `huffkit_lengths_from_counts`: leave room so that no code is all ones, as JPEG demands. */
#define HUFFKIT_KEEP_ALL_ONES_FREE 1

/**
 * An item of a look-up table, or the value for a symbol in one. huffkit_inline.h makes and reads
 * them, and has the sizes of the arrays that these calls need.
 *
 * The calls of this section take no handle and allocate nothing. But for
 * `huffkit_lookup_from_table`, they bring no other part of the library into a static program.
 */
typedef uint32_t huffkit_entry;

/**
 * What a call found. Every shape is a success, so test for those that your format allows. A call
 * that is given NULL instead fails with `HUFFKIT_ERROR_INVALID_TABLE` on an oversubscribed code.
 */
typedef struct {
    /**
     * A `HUFFKIT_SHAPE_*`.
     */
    int32_t shape;
    /**
     * The length of the longest code.
     */
    uint32_t longest;
    /**
     * The number of codes.
     */
    size_t codes;
    /**
     * The number of entries at the table's start that look-ups need, or 0 without a table.
     */
    size_t table_size;
} huffkit_summary;

/** One code, for `huffkit_lookup_from_codes`. */
typedef struct {
    /**
     * The bit sent first is the highest of `length` bits, in either bit order.
     */
    uint32_t bits;
    /**
     * From 0 to 32. A code of no bits must be the only one.
     */
    uint32_t length;
    /**
     * What looking it up gives, from `HUFFKIT_ENTRY`. Several codes may have the same.
     */
    huffkit_entry value;
} huffkit_code;

/**
 * Builds the look-up table of the canonical code in which symbol `i` has `lengths[i]` bits, as in
 * DEFLATE. A length is at most 32, and 0 is no code. `count` is at most 65536. Looking up symbol
 * `i` gives `values[i]`, or if `values` is NULL an entry whose value is `i`.
 *
 * `layout` is a `HUFFKIT_LAYOUT_*`. Codes of up to `root_bits`, from 1 to 16, take one step to
 * look up. `table` has room for `capacity` entries: `HUFFKIT_LOOKUP_SIZE` is always enough.
 *
 * If the code is oversubscribed, has a length above 32 or does not fit, every look-up in the table
 * is `HUFFKIT_ENTRY_INVALID`, provided that it holds `1 << root_bits` entries.
 */
huffkit_status huffkit_lookup_from_lengths(const uint8_t *lengths,
                                           size_t count,
                                           const huffkit_entry *values,
                                           int32_t layout,
                                           uint32_t root_bits,
                                           huffkit_entry *table,
                                           size_t capacity,
                                           huffkit_summary *summary);

/**
 * The same for a code in JPEG's form. `counts[i]` codes have `i + 1` bits, for `i` up to 15, and
 * `symbols` starts with their symbols, in the order of the codes. A symbol may come twice.
 * `values` has 256 entries, or is NULL. More codes than `symbols_size` is
 * `HUFFKIT_ERROR_TRUNCATED`.
 */
huffkit_status huffkit_lookup_from_jpeg(const uint8_t *counts,
                                        const uint8_t *symbols,
                                        size_t symbols_size,
                                        const huffkit_entry *values,
                                        int32_t layout,
                                        uint32_t root_bits,
                                        huffkit_entry *table,
                                        size_t capacity,
                                        huffkit_summary *summary);

/**
 * The same for at most 65536 explicit codes, in any order. `HUFFKIT_LOOKUP_SIZE_FOR_CODES` is
 * always enough, though no table may pass 2^20 entries.
 */
huffkit_status huffkit_lookup_from_codes(const huffkit_code *codes,
                                         size_t count,
                                         int32_t layout,
                                         uint32_t root_bits,
                                         huffkit_entry *table,
                                         size_t capacity,
                                         huffkit_summary *summary);

/**
 * The same for the codes of `source`, of which an escape is one. Looking up the `i`th symbol of
 * `huffkit_table_entries` gives `values[i]`. If `values` is NULL it gives the symbol, which must
 * fit 16 bits, and the stop symbol gives value 0 with `HUFFKIT_TAG_A`. The escape always gives
 * value 0 with `HUFFKIT_TAG_B`, and the symbol follows it as a field of the table's width.
 */
huffkit_status huffkit_lookup_from_table(const huffkit_table *source,
                                         const huffkit_entry *values,
                                         int32_t layout,
                                         uint32_t root_bits,
                                         huffkit_entry *table,
                                         size_t capacity,
                                         huffkit_summary *summary);

/**
 * Stores the `count` code lengths that take the fewest bits for symbols with these counts, with
 * none above `max_length`, which is from 1 to 32. A count of 0 gets length 0, and a lone symbol
 * length 1. A limit that leaves too few codes is `HUFFKIT_ERROR_INVALID_ARGUMENT`.
 *
 * `flags` is 0 or `HUFFKIT_KEEP_ALL_ONES_FREE`. `work` has room for `work_capacity` words:
 * `HUFFKIT_WORK_SIZE` is always enough. Every version gives the same lengths.
 */
huffkit_status huffkit_lengths_from_counts(const uint32_t *counts,
                                           size_t count,
                                           uint32_t max_length,
                                           uint32_t flags,
                                           uint8_t *lengths,
                                           uint64_t *work,
                                           size_t work_capacity);

/**
 * Stores in `codes[i]` the canonical code of `lengths[i]` bits, or 0 for a length of 0.
 * `bit_order` is a `HUFFKIT_ORDER_*`. Each code is ready to write as a field in that order, so
 * under `HUFFKIT_ORDER_LSB_FIRST` its first bit is lowest.
 */
huffkit_status huffkit_codes_from_lengths(const uint8_t *lengths,
                                          size_t count,
                                          int32_t bit_order,
                                          uint32_t *codes,
                                          huffkit_summary *summary);

/**
 * The same for a code in JPEG's form, into 256 `codes` and 256 `lengths`. A symbol that is not
 * listed gets length 0, and one that is listed twice gets its shorter code.
 */
huffkit_status huffkit_codes_from_jpeg(const uint8_t *counts,
                                       const uint8_t *symbols,
                                       size_t symbols_size,
                                       int32_t bit_order,
                                       uint32_t *codes,
                                       uint8_t *lengths,
                                       huffkit_summary *summary);

/* ==== Legacy formats ========================================================================== */

/** "q3-adaptive": Quake III's connection packets. */
#define HUFFKIT_FORMAT_Q3_ADAPTIVE 1

/** "q3-fixed": Quake III's messages and demos. It needs a table, and the plain size to read. */
#define HUFFKIT_FORMAT_Q3_FIXED 2

/** "teeworlds": the packets of Teeworlds and DDNet. It needs a table. */
#define HUFFKIT_FORMAT_TEEWORLDS 3

/** "bcl": the Basic Compression Library. It needs the plain size to read. */
#define HUFFKIT_FORMAT_BCL 4

/** "nelson-huff": the static coder of The Data Compression Book. */
#define HUFFKIT_FORMAT_NELSON_HUFF 5

/** "nelson-ahuff": the adaptive coder of The Data Compression Book. */
#define HUFFKIT_FORMAT_NELSON_AHUFF 6

/** "pack": Unix .z files. */
#define HUFFKIT_FORMAT_PACK 7

/** "sq": squeezed files of CP/M and the Apple II. */
#define HUFFKIT_FORMAT_SQ 8

/** "tamayo-huf": Tamayo's static coder, written with the 32-bit header. */
#define HUFFKIT_FORMAT_TAMAYO_HUF 9

/** "tamayo-huf-lp64": the same, written with the 64-bit header. */
#define HUFFKIT_FORMAT_TAMAYO_HUF_LP64 10

/** "tamayo-fgk": Tamayo's adaptive coder with algorithm FGK. */
#define HUFFKIT_FORMAT_TAMAYO_FGK 11

/** "tamayo-vitter": Tamayo's adaptive coder with Vitter's algorithm. */
#define HUFFKIT_FORMAT_TAMAYO_VITTER 12

/** "oneoddsock": the C# Dynamic Huffman class. It needs the plain size to read. */
#define HUFFKIT_FORMAT_ONEODDSOCK 13

/** "oneoddsock-zero": the same, with the NYT leaf's weight kept at zero. */
#define HUFFKIT_FORMAT_ONEODDSOCK_ZERO 14

/** "deflate": bare DEFLATE (RFC 1951). It is written without matches, and any stream is read. */
#define HUFFKIT_FORMAT_DEFLATE 15

/** "zlib": the same in zlib's header and trailer (RFC 1950). */
#define HUFFKIT_FORMAT_ZLIB 16

/** "gzip": the same as a .gz file (RFC 1952). All the members of a file are read as one stream. */
#define HUFFKIT_FORMAT_GZIP 17

/**
 * "arc-squeeze": method 4 of ARC archives, which is "sq" without its magic, checksum and name.
 * To read, set the plain size from the archive: ARC cuts the end symbol short.
 */
#define HUFFKIT_FORMAT_ARC_SQUEEZE 18

/** This many bytes of a file are always enough for `huffkit_format_detect`. */
#define HUFFKIT_DETECT_SIZE 16384

/**
 * Makes a codec that reads and writes a `HUFFKIT_FORMAT_*` in place of frames, by the same calls.
 * A reader stops at the end of the first stream and ignores what follows, as the original
 * programs do. `HUFFKIT_FLUSH_BLOCK` is a sync flush in deflate, zlib and gzip, and does nothing in
 * the others. After a failure `*codec` is NULL.
 */
huffkit_status huffkit_codec_new_legacy(int32_t format, huffkit_codec **codec);

/** Sets the file name that `HUFFKIT_FORMAT_SQ` stores. The other legacy formats ignore it. */
huffkit_status huffkit_codec_set_name(huffkit_codec *codec, const char *name);

/** The `HUFFKIT_FORMAT_*` that has this name, or 0. */
int32_t huffkit_format_from_name(const char *name);

/**
 * The `HUFFKIT_FORMAT_*` whose magic number starts `src`, or 0. Only gzip, pack, sq and Tamayo's
 * formats have one. Pass the first `HUFFKIT_DETECT_SIZE` bytes of a file, or all of a shorter one.
 */
int32_t huffkit_format_detect(const void *src, size_t src_size);

/* ==== The version of the header and of the library ============================================ */

/** The version of this header. Within a major version, the ABI only grows. */
#define HUFFKIT_VERSION_MAJOR 1

/** Raised when calls or parameters are added. */
#define HUFFKIT_VERSION_MINOR 1

/** Raised for mended faults. */
#define HUFFKIT_VERSION_PATCH 0

/** The three parts as one number, for comparing. */
#define HUFFKIT_VERSION_NUMBER (((HUFFKIT_VERSION_MAJOR * 10000) + (HUFFKIT_VERSION_MINOR * 100)) + HUFFKIT_VERSION_PATCH)

/** The `HUFFKIT_VERSION_NUMBER` of the library that is running. */
uint32_t huffkit_version_number(void);

/** The version of the library that is running, as static text such as "1.0.0". */
const char *huffkit_version(void);

#ifdef __cplusplus
}
#endif

/* A FILE is read and written only by the C runtime that opened it, which is the caller's. */
#ifdef _WIN32
#include <errno.h>

static __inline huffkit_status huffkit_code_own_file_(huffkit_codec *codec, int32_t decompresses,
                                                      FILE *src, FILE *dst) {
    huffkit_stdio_ runtime;
    runtime.read = fread;
    runtime.write = fwrite;
    runtime.flush = fflush;
    runtime.has_ended = feof;
    runtime.has_failed = ferror;
    runtime.cause = &errno;
    return huffkit_code_file_(codec, decompresses, src, dst, &runtime);
}

static __inline huffkit_status huffkit_compress_file_(huffkit_codec *codec, FILE *src, FILE *dst) {
    return huffkit_code_own_file_(codec, 0, src, dst);
}

static __inline huffkit_status huffkit_decompress_file_(huffkit_codec *codec, FILE *src,
                                                        FILE *dst) {
    return huffkit_code_own_file_(codec, 1, src, dst);
}

#define huffkit_compress_file huffkit_compress_file_
#define huffkit_decompress_file huffkit_decompress_file_
#endif /* _WIN32 */

#endif
