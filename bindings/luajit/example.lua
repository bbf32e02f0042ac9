-- Compresses standard input to standard output, or with -d restores it.
local ffi = require("ffi")

ffi.cdef([[
typedef struct huffkit_codec huffkit_codec;
enum { HUFFKIT_ENGINE_STATIC = 1, HUFFKIT_PARAM_OUTPUT_LIMIT = 6 };
int32_t huffkit_codec_new(int32_t engine, uint32_t symbol_bits, huffkit_codec **);
void huffkit_codec_free(huffkit_codec *);
int32_t huffkit_codec_set(huffkit_codec *, int32_t param, int64_t value);
const char *huffkit_codec_error(const huffkit_codec *);
const char *huffkit_status_string(int32_t);
size_t huffkit_compress_bound(const huffkit_codec *, size_t);
int32_t huffkit_decompressed_size(huffkit_codec *, const void *, size_t, uint64_t *);
int32_t huffkit_compress(huffkit_codec *, const void *, size_t, void *, size_t, size_t *);
int32_t huffkit_decompress(huffkit_codec *, const void *, size_t, void *, size_t, size_t *);
]])
local lib = ffi.load("huffkit")

local made = ffi.new("huffkit_codec *[1]")
local status = lib.huffkit_codec_new(lib.HUFFKIT_ENGINE_STATIC, 8, made)
assert(status == 0, ffi.string(lib.huffkit_status_string(status)))
local codec = made[0]

local function check(status)
  assert(status == 0, ffi.string(lib.huffkit_codec_error(codec)))
end

local function code(call, src, capacity)
  local dst, size = ffi.new("uint8_t[?]", capacity), ffi.new("size_t[1]")
  check(call(codec, src, #src, dst, capacity, size))
  return ffi.string(dst, size[0])
end

local function compress(src)
  return code(lib.huffkit_compress, src, lib.huffkit_compress_bound(codec, #src))
end

local function decompress(src)
  local size = ffi.new("uint64_t[1]")
  check(lib.huffkit_codec_set(codec, lib.HUFFKIT_PARAM_OUTPUT_LIMIT, 2 ^ 30))
  check(lib.huffkit_decompressed_size(codec, src, #src, size))
  return code(lib.huffkit_decompress, src, size[0])
end

local succeeded, result = pcall(arg[1] == "-d" and decompress or compress, io.read("*a"))
-- Not by ffi.gc: LuaJIT may unload the library before it runs a finaliser.
lib.huffkit_codec_free(codec)
assert(succeeded, result)
assert(io.write(result))
