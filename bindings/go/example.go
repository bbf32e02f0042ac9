// Compresses standard input to standard output, or with -d restores it.
package main

// #cgo LDFLAGS: -lhuffkit
// #include <huffkit.h>
import "C"

import (
	"errors"
	"io"
	"log"
	"os"
	"unsafe"
)

func start(data []byte) unsafe.Pointer {
	if len(data) == 0 {
		return nil
	}
	return unsafe.Pointer(&data[0])
}

func code(src []byte, restore bool) ([]byte, error) {
	var codec *C.huffkit_codec
	if status := C.huffkit_codec_new(C.HUFFKIT_ENGINE_STATIC, 8, &codec); status != C.HUFFKIT_OK {
		return nil, errors.New(C.GoString(C.huffkit_status_string(status)))
	}
	defer C.huffkit_codec_free(codec)

	var dst []byte
	var status C.huffkit_status
	var written C.size_t
	size := C.size_t(len(src))
	if restore {
		var plain C.uint64_t
		C.huffkit_codec_set(codec, C.HUFFKIT_PARAM_OUTPUT_LIMIT, 1<<30)
		if status = C.huffkit_decompressed_size(codec, start(src), size, &plain); status == C.HUFFKIT_OK {
			dst = make([]byte, plain)
			status = C.huffkit_decompress(codec, start(src), size, start(dst), C.size_t(plain), &written)
		}
	} else {
		dst = make([]byte, C.huffkit_compress_bound(codec, size))
		status = C.huffkit_compress(codec, start(src), size, start(dst), C.size_t(len(dst)), &written)
	}
	if status != C.HUFFKIT_OK {
		return nil, errors.New(C.GoString(C.huffkit_codec_error(codec)))
	}
	return dst[:written], nil
}

func main() {
	data, err := io.ReadAll(os.Stdin)
	if err == nil {
		data, err = code(data, len(os.Args) > 1 && os.Args[1] == "-d")
	}
	if err == nil {
		_, err = os.Stdout.Write(data)
	}
	if err != nil {
		log.Fatal(err)
	}
}
