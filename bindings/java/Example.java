// Compresses standard input to standard output, or with -d restores it.
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.LongByReference;
import com.sun.jna.ptr.PointerByReference;
import java.io.IOException;
import java.util.Arrays;

public class Example {
    /** For 64-bit systems, where size_t is a long. */
    public interface Huffkit extends Library {
        int ENGINE_STATIC = 1, PARAM_OUTPUT_LIMIT = 6;

        int huffkit_codec_new(int engine, int symbolBits, PointerByReference codec);
        void huffkit_codec_free(Pointer codec);
        int huffkit_codec_set(Pointer codec, int param, long value);
        String huffkit_codec_error(Pointer codec);
        String huffkit_status_string(int status);
        long huffkit_compress_bound(Pointer codec, long srcSize);
        int huffkit_decompressed_size(Pointer codec, byte[] src, long srcSize, LongByReference size);
        int huffkit_compress(
            Pointer codec, byte[] src, long srcSize, byte[] dst, long capacity, LongByReference size);
        int huffkit_decompress(
            Pointer codec, byte[] src, long srcSize, byte[] dst, long capacity, LongByReference size);
    }

    static final Huffkit LIB = Native.load("huffkit", Huffkit.class);

    static void check(Pointer codec, int status) throws IOException {
        if (status != 0) throw new IOException(LIB.huffkit_codec_error(codec));
    }

    static byte[] compress(Pointer codec, byte[] src) throws IOException {
        var size = new LongByReference();
        var dst = new byte[Math.toIntExact(LIB.huffkit_compress_bound(codec, src.length))];
        check(codec, LIB.huffkit_compress(codec, src, src.length, dst, dst.length, size));
        return Arrays.copyOf(dst, (int) size.getValue());
    }

    static byte[] decompress(Pointer codec, byte[] src) throws IOException {
        var size = new LongByReference();
        check(codec, LIB.huffkit_codec_set(codec, Huffkit.PARAM_OUTPUT_LIMIT, 1 << 30));
        check(codec, LIB.huffkit_decompressed_size(codec, src, src.length, size));
        var dst = new byte[(int) size.getValue()];
        check(codec, LIB.huffkit_decompress(codec, src, src.length, dst, dst.length, size));
        return dst;
    }

    public static void main(String[] args) throws IOException {
        var made = new PointerByReference();
        int status = LIB.huffkit_codec_new(Huffkit.ENGINE_STATIC, 8, made);
        if (status != 0) throw new IOException(LIB.huffkit_status_string(status));
        Pointer codec = made.getValue();
        try {
            byte[] src = System.in.readAllBytes();
            System.out.write(Arrays.asList(args).contains("-d") ? decompress(codec, src) : compress(codec, src));
            System.out.flush();
        } finally {
            LIB.huffkit_codec_free(codec);
        }
    }
}
