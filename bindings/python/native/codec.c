/* The codec handle. Output goes straight into the bytes object that is returned. */
#include "native.h"

#define FIRST_STREAM_CAPACITY ((Py_ssize_t)16 << 10)
#define FIRST_TREE_CAPACITY ((size_t)64 << 10)

typedef huffkit_status (*one_shot_call)(huffkit_codec *, const void *, size_t, void *, size_t,
                                        size_t *);
typedef huffkit_status (*stream_call)(huffkit_codec *, const void *, size_t, size_t *, void *,
                                      size_t, size_t *, int32_t, int32_t *);

int unlock_codec(Codec *codec, PyThread_type_lock outer, huffkit_status status) {
    PyObject *text = NULL;
    if (status != HUFFKIT_OK) {
        const char *message = huffkit_codec_error(codec->handle);
        text = PyUnicode_FromString(*message ? message : huffkit_status_string(status));
    }
    PyThread_release_lock(codec->lock);
    if (outer) PyThread_release_lock(outer);
    if (status == HUFFKIT_OK) return 0;
    raise_error_text(status, text);
    return -1;
}

static PyObject *unlock_to_none(Codec *codec, huffkit_status status) {
    return unlock_codec(codec, NULL, status) ? NULL : Py_NewRef(Py_None);
}

static void codec_dealloc(Codec *self) {
    huffkit_codec_free(self->handle);
    free_instance((PyObject *)self, self->lock);
}

static PyObject *codec_new(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords)) {
    int engine, symbol_bits, format;
    if (!PyArg_ParseTuple(args, "iii", &engine, &symbol_bits, &format)) return NULL;
    Codec *self = (Codec *)PyType_GenericAlloc(type, 0);
    if (!self) return NULL;
    huffkit_status status = format ? huffkit_codec_new_legacy(format, &self->handle)
                                   : huffkit_codec_new(engine, symbol_bits, &self->handle);
    self->lock = PyThread_allocate_lock();
    if (status == HUFFKIT_OK && self->lock) return (PyObject *)self;
    Py_DECREF((PyObject *)self);
    return status == HUFFKIT_OK ? PyErr_NoMemory() : raise_error(status, NULL);
}

static PyObject *codec_set(Codec *self, PyObject *args) {
    int param;
    long long value;
    if (!PyArg_ParseTuple(args, "iL", &param, &value)) return NULL;
    take_lock(self->lock);
    return unlock_to_none(self, huffkit_codec_set(self->handle, param, value));
}

static PyObject *codec_set_name(Codec *self, PyObject *args) {
    const char *name;
    if (!PyArg_ParseTuple(args, "y", &name)) return NULL;
    take_lock(self->lock);
    return unlock_to_none(self, huffkit_codec_set_name(self->handle, name));
}

static PyObject *codec_add_table(Codec *self, PyObject *capsule) {
    huffkit_table *table;
    if (!to_table(capsule, &table)) return NULL;
    take_lock(self->lock);
    return unlock_to_none(self, huffkit_codec_add_table(self->handle, table));
}

static PyObject *codec_reset(Codec *self, PyObject *Py_UNUSED(args)) {
    take_lock(self->lock);
    return unlock_to_none(self, huffkit_codec_reset(self->handle));
}

/* Takes the columns firsts, lasts and weights. */
static PyObject *codec_prime(Codec *self, PyObject *args) {
    PyObject *firsts, *lasts, *weights;
    if (!PyArg_ParseTuple(args, "SSS", &firsts, &lasts, &weights)) return NULL;
    Py_ssize_t size = PyBytes_Size(firsts);
    if (PyBytes_Size(lasts) != size || PyBytes_Size(weights) / 2 != size) {
        return raise_error(HUFFKIT_ERROR_INVALID_ARGUMENT, "the columns differ in length");
    }
    take_lock(self->lock);
    return unlock_to_none(self, huffkit_codec_prime(self->handle, (void *)PyBytes_AsString(firsts),
                                                    (void *)PyBytes_AsString(lasts),
                                                    (void *)PyBytes_AsString(weights),
                                                    (size_t)size / sizeof(uint32_t)));
}

static PyObject *change_model(Codec *self, PyObject *number,
                              huffkit_status (*call)(huffkit_codec *, uint32_t)) {
    uint32_t symbol;
    if (!to_uint32(number, &symbol)) return NULL;
    take_lock(self->lock);
    return unlock_to_none(self, call(self->handle, symbol));
}

static PyObject *codec_learn(Codec *self, PyObject *symbol) {
    return change_model(self, symbol, huffkit_codec_learn);
}

static PyObject *codec_forget(Codec *self, PyObject *symbol) {
    return change_model(self, symbol, huffkit_codec_forget);
}

static PyObject *codec_memory(Codec *self, PyObject *Py_UNUSED(args)) {
    uint64_t size;
    take_lock(self->lock);
    huffkit_status status = huffkit_codec_stat(self->handle, HUFFKIT_STAT_MEMORY, &size);
    return unlock_codec(self, NULL, status) ? NULL : PyLong_FromUnsignedLongLong(size);
}

/* Gives each statistic of one moment, by its number, with None for those that the codec lacks. */
static PyObject *codec_stats(Codec *self, PyObject *Py_UNUSED(args)) {
    enum { COUNT = HUFFKIT_STAT_MEMORY + 1 };
    uint64_t values[COUNT];
    huffkit_status statuses[COUNT];
    take_lock(self->lock);
    for (int i = 0; i < COUNT; i++) statuses[i] = huffkit_codec_stat(self->handle, i, &values[i]);
    PyThread_release_lock(self->lock);
    PyObject *stats = PyList_New(COUNT);
    for (int i = 0; stats && i < COUNT; i++) {
        PyObject *value = statuses[i] == HUFFKIT_OK ? PyLong_FromUnsignedLongLong(values[i])
                          : statuses[i] == HUFFKIT_ERROR_NO_MEMORY ? PyErr_NoMemory()
                                                                   : Py_NewRef(Py_None);
        if (!value || PyList_SetItem(stats, i, value)) Py_CLEAR(stats);
    }
    return stats;
}

/* Gives the tree as JSON. */
static PyObject *codec_tree(Codec *self, PyObject *args) {
    Py_ssize_t max_nodes;
    if (!PyArg_ParseTuple(args, "n", &max_nodes)) return NULL;
    size_t size = FIRST_TREE_CAPACITY;
    huffkit_status status = HUFFKIT_OK;
    PyObject *text;
    take_lock(self->lock);
    while ((text = new_output(size)) != NULL) {
        status = huffkit_codec_tree(self->handle, max_nodes, PyBytes_AsString(text), size, &size);
        if (status != HUFFKIT_ERROR_BUFFER_TOO_SMALL) break;
        Py_DECREF(text);
    }
    if (unlock_codec(self, NULL, text ? status : HUFFKIT_OK)) Py_CLEAR(text);
    return text ? cut_output(text, size - 1) : NULL;
}

static PyObject *codec_decompressed_size(Codec *self, PyObject *data) {
    Py_buffer src;
    uint64_t size;
    if (!to_buffer(data, &src)) return NULL;
    take_lock(self->lock);
    huffkit_status status = huffkit_decompressed_size(self->handle, src.buf, src.len, &size);
    int failed = unlock_codec(self, NULL, status);
    PyBuffer_Release(&src);
    if (failed) return NULL;
    return size == HUFFKIT_SIZE_UNKNOWN ? Py_NewRef(Py_None) : PyLong_FromUnsignedLongLong(size);
}

/* Runs `call` into `capacity` bytes, and releases `src`. */
static PyObject *code(Codec *self, one_shot_call call, Py_buffer *src, size_t capacity) {
    PyObject *dst = new_output(capacity);
    size_t size = 0;
    if (dst) {
        huffkit_status status;
        char *start = PyBytes_AsString(dst);
        take_lock(self->lock);
        Py_BEGIN_ALLOW_THREADS
        status = call(self->handle, src->buf, src->len, start, capacity, &size);
        Py_END_ALLOW_THREADS
        if (unlock_codec(self, NULL, status)) Py_CLEAR(dst);
    }
    PyBuffer_Release(src);
    return dst ? cut_output(dst, size) : NULL;
}

/* glibc maps fresh pages for any block larger than the largest that it has seen freed. An output
 * is shrunk before it is freed, so each call would fault its pages in, at half again its time. */
static void let_malloc_reuse(size_t capacity) {
#ifdef __GLIBC__
    const size_t object_header = 64;
    void *volatile block = malloc(capacity + object_header);
    free(block);
#else
    (void)capacity;
#endif
}

static PyObject *encode(Codec *self, PyObject *data, one_shot_call call,
                        size_t (*bound)(const huffkit_codec *, size_t)) {
    Py_buffer src;
    if (!to_buffer(data, &src)) return NULL;
    take_lock(self->lock);
    size_t capacity = bound(self->handle, src.len);
    PyThread_release_lock(self->lock);
    let_malloc_reuse(capacity);
    return code(self, call, &src, capacity);
}

static PyObject *decode(Codec *self, PyObject *args, one_shot_call call) {
    Py_buffer src;
    Py_ssize_t capacity;
    if (!PyArg_ParseTuple(args, "O&n", to_buffer, &src, &capacity)) return NULL;
    return code(self, call, &src, capacity);
}

static PyObject *codec_compress(Codec *self, PyObject *data) {
    return encode(self, data, huffkit_compress, huffkit_compress_bound);
}

static PyObject *codec_decompress(Codec *self, PyObject *args) {
    return decode(self, args, huffkit_decompress);
}

static PyObject *codec_encode_message(Codec *self, PyObject *data) {
    return encode(self, data, huffkit_message_encode, huffkit_message_bound);
}

static PyObject *codec_decode_message(Codec *self, PyObject *args) {
    return decode(self, args, huffkit_message_decode);
}

/* Takes over the full `output`, and gives a larger one that starts with its bytes. */
static PyObject *grow_output(PyObject *output, Py_ssize_t capacity) {
    PyObject *larger = new_output(capacity);
    if (larger) memcpy(PyBytes_AsString(larger), PyBytes_AsString(output), PyBytes_Size(output));
    Py_DECREF(output);
    return larger;
}

/* Repeats `call` until it is done, needs more input or has written `limit` bytes. The output grows
 * only as it fills, from `ratio` times the input: growing copies it, but room left untouched
 * costs nothing. Gives (output, bytes of input used, done). */
static PyObject *stream(Codec *self, PyObject *args, stream_call call, Py_ssize_t ratio) {
    Py_buffer src;
    int mode;
    Py_ssize_t limit = PY_SSIZE_T_MAX;
    if (!PyArg_ParseTuple(args, "O&i|n", to_buffer, &src, &mode, &limit)) return NULL;
    Py_ssize_t expected = Py_MIN(src.len, PY_SSIZE_T_MAX / ratio) * ratio;
    Py_ssize_t capacity = Py_MIN(limit, Py_MAX(expected, FIRST_STREAM_CAPACITY));
    Py_ssize_t used = 0, written = 0;
    let_malloc_reuse(capacity);
    PyObject *dst = new_output(capacity);
    huffkit_status status = HUFFKIT_OK;
    int32_t done = 0;

    take_lock(self->lock);
    while (dst) {
        size_t taken = 0, given = 0;
        char *start = PyBytes_AsString(dst);
        Py_BEGIN_ALLOW_THREADS
        status = call(self->handle, (const char *)src.buf + used, src.len - used, &taken,
                      start + written, capacity - written, &given, mode, &done);
        Py_END_ALLOW_THREADS
        used += taken;
        written += given;
        if (status != HUFFKIT_OK || done || written == limit || taken + given == 0) break;
        if (written == capacity) {
            capacity += Py_MIN(capacity, limit - capacity);
            dst = grow_output(dst, capacity);
        }
    }
    if (unlock_codec(self, NULL, status)) Py_CLEAR(dst);
    PyBuffer_Release(&src);
    if (dst) dst = cut_output(dst, written);
    return dst ? Py_BuildValue("NnO", dst, used, done ? Py_True : Py_False) : NULL;
}

static PyObject *codec_compress_stream(Codec *self, PyObject *args) {
    return stream(self, args, huffkit_compress_stream, 1);
}

static PyObject *codec_decompress_stream(Codec *self, PyObject *args) {
    return stream(self, args, huffkit_decompress_stream, 2);
}

#define METHOD(name, flags) {#name, (PyCFunction)codec_##name, flags, NULL}

static PyMethodDef codec_methods[] = {
    METHOD(set, METH_VARARGS),
    METHOD(set_name, METH_VARARGS),
    METHOD(add_table, METH_O),
    METHOD(prime, METH_VARARGS),
    METHOD(learn, METH_O),
    METHOD(forget, METH_O),
    METHOD(memory, METH_NOARGS),
    METHOD(stats, METH_NOARGS),
    METHOD(tree, METH_VARARGS),
    METHOD(reset, METH_NOARGS),
    METHOD(decompressed_size, METH_O),
    METHOD(compress, METH_O),
    METHOD(decompress, METH_VARARGS),
    METHOD(encode_message, METH_O),
    METHOD(decode_message, METH_VARARGS),
    METHOD(compress_stream, METH_VARARGS),
    METHOD(decompress_stream, METH_VARARGS),
    {NULL, NULL, 0, NULL},
};

static PyType_Slot codec_slots[] = {
    {Py_tp_new, (void *)codec_new},
    {Py_tp_dealloc, (void *)codec_dealloc},
    {Py_tp_methods, codec_methods},
    {0, NULL},
};

PyType_Spec codec_spec = {"huffkit._native.Codec", sizeof(Codec), 0, FINAL_TYPE, codec_slots};
