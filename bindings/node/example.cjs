// Compresses standard input to standard output, or with -d restores it.
const { buffer } = require("node:stream/consumers");
const koffi = require("koffi");

const ENGINE_STATIC = 1;
const PARAM_OUTPUT_LIMIT = 6;

const NAMES = { darwin: "libhuffkit.dylib", win32: "huffkit.dll" };
const lib = koffi.load(NAMES[process.platform] ?? "libhuffkit.so");
koffi.opaque("codec");
const buffers = "codec *, const void *, size_t, void *, size_t, _Out_ size_t *";
const huffkit = {
  new: lib.func("int32_t huffkit_codec_new(int32_t, uint32_t, _Out_ codec **)"),
  free: lib.func("void huffkit_codec_free(codec *)"),
  set: lib.func("int32_t huffkit_codec_set(codec *, int32_t, int64_t)"),
  error: lib.func("const char *huffkit_codec_error(const codec *)"),
  statusString: lib.func("const char *huffkit_status_string(int32_t)"),
  bound: lib.func("size_t huffkit_compress_bound(const codec *, size_t)"),
  size: lib.func("int32_t huffkit_decompressed_size(codec *, const void *, size_t, _Out_ uint64_t *)"),
  compress: lib.func(`int32_t huffkit_compress(${buffers})`),
  decompress: lib.func(`int32_t huffkit_decompress(${buffers})`),
};

function code(src, restore) {
  const made = [null];
  const status = huffkit.new(ENGINE_STATIC, 8, made);
  if (status !== 0) throw new Error(huffkit.statusString(status));
  const [codec] = made;
  const check = (status) => {
    if (status !== 0) throw new Error(huffkit.error(codec));
  };
  try {
    const size = [huffkit.bound(codec, src.length)];
    if (restore) {
      check(huffkit.set(codec, PARAM_OUTPUT_LIMIT, 2 ** 30));
      check(huffkit.size(codec, src, src.length, size));
    }
    const dst = Buffer.allocUnsafe(size[0]);
    check((restore ? huffkit.decompress : huffkit.compress)(codec, src, src.length, dst, dst.length, size));
    return dst.subarray(0, size[0]);
  } finally {
    huffkit.free(codec);
  }
}

buffer(process.stdin).then((src) => process.stdout.write(code(src, process.argv[2] === "-d")));
