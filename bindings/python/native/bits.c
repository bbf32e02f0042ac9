/* The bit writer and the bit reader. Each takes its own lock before a codec's. */
#include "native.h"

/* Fewer bytes of symbols are not worth letting go of the GIL for. */
#define LONG_SIZE 1024

typedef struct {
    PyObject_HEAD
    huffkit_writer *handle;
    PyThread_type_lock lock;
    /* The bytes since the last flush. They are from malloc, since they grow without the GIL. */
    char *output;
    size_t size, capacity;
} Writer;

typedef struct {
    PyObject_HEAD
    huffkit_reader *handle;
    PyThread_type_lock lock;
    PyObject *input; /* the bytes object that the handle reads */
} Reader;

static PyTypeObject *codec_type(void *self) {
    module_state *state = PyType_GetModuleState(Py_TYPE((PyObject *)self));
    return (PyTypeObject *)state->codec_type;
}

static void lock_both(PyThread_type_lock lock, Codec *codec) {
    take_lock(lock);
    take_lock(codec->lock);
}

/* For the calls without a codec. `refusal` says what makes an argument invalid. */
static int unlock(PyThread_type_lock lock, huffkit_status status, const char *refusal) {
    PyThread_release_lock(lock);
    if (status == HUFFKIT_OK) return 0;
    raise_error(status, status == HUFFKIT_ERROR_INVALID_ARGUMENT ? refusal : NULL);
    return -1;
}

static PyObject *none_unless(int failed) { return failed ? NULL : Py_NewRef(Py_None); }

static PyObject *finish_new(PyObject *self, PyThread_type_lock lock, huffkit_status status) {
    if (status == HUFFKIT_OK && lock) return self;
    Py_DECREF(self);
    return status == HUFFKIT_OK ? PyErr_NoMemory() : raise_error(status, NULL);
}

/* ---- Writing ---- */

static size_t keep_output(void *context, const void *data, size_t size) {
    Writer *self = context;
    if (size > self->capacity - self->size) {
        if (self->size + size > (size_t)PY_SSIZE_T_MAX / 2) return 0;
        size_t capacity = 2 * (self->size + size);
        char *output = realloc(self->output, capacity);
        if (!output) return 0;
        self->output = output;
        self->capacity = capacity;
    }
    if (size) memcpy(self->output + self->size, data, size);
    self->size += size;
    return size;
}

/* Only a lack of memory makes the callback fail. */
static huffkit_status written(huffkit_status status) {
    return status == HUFFKIT_ERROR_IO ? HUFFKIT_ERROR_NO_MEMORY : status;
}

static PyObject *writer_new(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords)) {
    int bit_order;
    if (!PyArg_ParseTuple(args, "i", &bit_order)) return NULL;
    Writer *self = (Writer *)PyType_GenericAlloc(type, 0);
    if (!self) return NULL;
    self->lock = PyThread_allocate_lock();
    return finish_new((PyObject *)self, self->lock,
                      huffkit_writer_new_callback(keep_output, self, bit_order, &self->handle));
}

static void writer_dealloc(Writer *self) {
    huffkit_writer_free(self->handle);
    free(self->output);
    free_instance((PyObject *)self, self->lock);
}

static PyObject *writer_put_bits(Writer *self, PyObject *args) {
    uint32_t value, count;
    if (!PyArg_ParseTuple(args, "O&O&", to_uint32, &value, to_uint32, &count)) return NULL;
    take_lock(self->lock);
    huffkit_status status = written(huffkit_put_bits(self->handle, value, count));
    return none_unless(
        unlock(self->lock, status, "a field has at most 32 bits, and its value fits them"));
}

static PyObject *writer_put_symbol(Writer *self, PyObject *args) {
    Codec *codec;
    uint32_t symbol;
    if (!PyArg_ParseTuple(args, "O!O&", codec_type(self), &codec, to_uint32, &symbol)) return NULL;
    lock_both(self->lock, codec);
    huffkit_status status = written(huffkit_put_symbol(self->handle, codec->handle, symbol));
    return none_unless(unlock_codec(codec, self->lock, status));
}

static PyObject *writer_put_symbols(Writer *self, PyObject *args) {
    Codec *codec;
    Py_buffer src;
    if (!PyArg_ParseTuple(args, "O!O&", codec_type(self), &codec, to_buffer, &src)) return NULL;
    lock_both(self->lock, codec);
    PyThreadState *thread = src.len >= LONG_SIZE ? PyEval_SaveThread() : NULL;
    huffkit_status status =
        huffkit_put_symbols(self->handle, codec->handle, src.buf, (size_t)src.len);
    if (thread) PyEval_RestoreThread(thread);
    int failed = unlock_codec(codec, self->lock, written(status));
    PyBuffer_Release(&src);
    return none_unless(failed);
}

static PyObject *writer_flush(Writer *self, PyObject *args) {
    int padding_bit;
    if (!PyArg_ParseTuple(args, "i", &padding_bit)) return NULL;
    PyObject *output = NULL;
    take_lock(self->lock);
    huffkit_status status = written(huffkit_writer_flush(self->handle, padding_bit));
    if (status == HUFFKIT_OK)
        output = PyBytes_FromStringAndSize(self->output, (Py_ssize_t)self->size);
    if (output) self->size = 0;
    return unlock(self->lock, status, "padding_bit is not 0 or 1") ? NULL : output;
}

static PyObject *writer_position(Writer *self, PyObject *Py_UNUSED(args)) {
    take_lock(self->lock);
    uint64_t position = huffkit_writer_position(self->handle);
    PyThread_release_lock(self->lock);
    return PyLong_FromUnsignedLongLong(position);
}

/* ---- Reading ---- */

static PyObject *reader_new(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords)) {
    PyObject *input;
    int bit_order;
    if (!PyArg_ParseTuple(args, "Si", &input, &bit_order)) return NULL;
    Reader *self = (Reader *)PyType_GenericAlloc(type, 0);
    if (!self) return NULL;
    self->input = Py_NewRef(input);
    self->lock = PyThread_allocate_lock();
    size_t size = (size_t)PyBytes_Size(input);
    return finish_new((PyObject *)self, self->lock,
                      huffkit_reader_new(PyBytes_AsString(input), size, bit_order, &self->handle));
}

static void reader_dealloc(Reader *self) {
    huffkit_reader_free(self->handle);
    Py_XDECREF(self->input);
    free_instance((PyObject *)self, self->lock);
}

static PyObject *reader_feed(Reader *self, PyObject *args) {
    PyObject *input;
    if (!PyArg_ParseTuple(args, "S", &input)) return NULL;
    PyObject *unused = Py_NewRef(input);
    take_lock(self->lock);
    huffkit_status status =
        huffkit_reader_feed(self->handle, PyBytes_AsString(input), (size_t)PyBytes_Size(input));
    if (status == HUFFKIT_OK) {
        unused = self->input;
        self->input = input;
    }
    int failed = unlock(self->lock, status, NULL);
    Py_DECREF(unused);
    return none_unless(failed);
}

static PyObject *field(Reader *self, PyObject *bits,
                       huffkit_status (*call)(huffkit_reader *, uint32_t, uint32_t *)) {
    uint32_t count, value;
    if (!to_uint32(bits, &count)) return NULL;
    take_lock(self->lock);
    if (unlock(self->lock, call(self->handle, count, &value), "a field has at most 32 bits"))
        return NULL;
    return PyLong_FromUnsignedLong(value);
}

static PyObject *reader_get_bits(Reader *self, PyObject *count) {
    return field(self, count, huffkit_get_bits);
}

static PyObject *reader_peek_bits(Reader *self, PyObject *count) {
    return field(self, count, huffkit_peek_bits);
}

static PyObject *reader_get_symbol(Reader *self, PyObject *args) {
    Codec *codec;
    uint32_t symbol;
    if (!PyArg_ParseTuple(args, "O!", codec_type(self), &codec)) return NULL;
    lock_both(self->lock, codec);
    huffkit_status status = huffkit_get_symbol(self->handle, codec->handle, &symbol);
    return unlock_codec(codec, self->lock, status) ? NULL : PyLong_FromUnsignedLong(symbol);
}

/* Takes the codec, the size and count of its symbols, their alphabet or None, and a list. It adds
 * the symbols to the list, even if a later one fails. */
static PyObject *reader_get_symbols(Reader *self, PyObject *args) {
    Codec *codec;
    unsigned char symbol_size;
    Py_ssize_t count;
    PyObject *alphabet, *list;
    if (!PyArg_ParseTuple(args, "O!bnOO!", codec_type(self), &codec, &symbol_size, &count,
                          &alphabet, &PyList_Type, &list)) {
        return NULL;
    }
    size_t size = 0, capacity = (size_t)count * symbol_size;
    char *dst = count <= PY_SSIZE_T_MAX / 4 ? PyMem_Malloc(capacity) : NULL;
    if (!dst) return PyErr_NoMemory();
    lock_both(self->lock, codec);
    PyThreadState *thread = capacity >= LONG_SIZE ? PyEval_SaveThread() : NULL;
    huffkit_status status = huffkit_get_symbols(self->handle, codec->handle, dst, capacity, &size);
    if (thread) PyEval_RestoreThread(thread);
    int failed = unlock_codec(codec, self->lock, status);

    PyObject *type, *error, *traceback;
    PyErr_Fetch(&type, &error, &traceback);
    PyObject *symbols = list_symbols(dst, size / symbol_size, symbol_size, alphabet);
    PyMem_Free(dst);
    int lost = !symbols || PyList_SetSlice(list, PY_SSIZE_T_MAX, PY_SSIZE_T_MAX, symbols);
    Py_XDECREF(symbols);
    if (failed) PyErr_Restore(type, error, traceback);
    return none_unless(failed || lost);
}

static PyObject *reader_align(Reader *self, PyObject *Py_UNUSED(args)) {
    take_lock(self->lock);
    return none_unless(unlock(self->lock, huffkit_reader_align(self->handle), NULL));
}

static PyObject *reader_seek(Reader *self, PyObject *args) {
    long long position;
    if (!PyArg_ParseTuple(args, "L", &position)) return NULL;
    take_lock(self->lock);
    huffkit_status status = position < 0 ? HUFFKIT_ERROR_INVALID_ARGUMENT
                                         : huffkit_reader_seek(self->handle, (uint64_t)position);
    return none_unless(unlock(self->lock, status, "the position is before the latest input"));
}

static PyObject *reader_position(Reader *self, PyObject *Py_UNUSED(args)) {
    take_lock(self->lock);
    uint64_t position = huffkit_reader_position(self->handle);
    PyThread_release_lock(self->lock);
    return PyLong_FromUnsignedLongLong(position);
}

#define METHOD(type, name, flags) {#name, (PyCFunction)type##_##name, flags, NULL}

static PyMethodDef writer_methods[] = {
    METHOD(writer, put_bits, METH_VARARGS),
    METHOD(writer, put_symbol, METH_VARARGS),
    METHOD(writer, put_symbols, METH_VARARGS),
    METHOD(writer, flush, METH_VARARGS),
    METHOD(writer, position, METH_NOARGS),
    {NULL, NULL, 0, NULL},
};

static PyMethodDef reader_methods[] = {
    METHOD(reader, feed, METH_VARARGS),
    METHOD(reader, get_bits, METH_O),
    METHOD(reader, peek_bits, METH_O),
    METHOD(reader, get_symbol, METH_VARARGS),
    METHOD(reader, get_symbols, METH_VARARGS),
    METHOD(reader, align, METH_NOARGS),
    METHOD(reader, seek, METH_VARARGS),
    METHOD(reader, position, METH_NOARGS),
    {NULL, NULL, 0, NULL},
};

static PyType_Slot writer_slots[] = {
    {Py_tp_new, (void *)writer_new},
    {Py_tp_dealloc, (void *)writer_dealloc},
    {Py_tp_methods, writer_methods},
    {0, NULL},
};

static PyType_Slot reader_slots[] = {
    {Py_tp_new, (void *)reader_new},
    {Py_tp_dealloc, (void *)reader_dealloc},
    {Py_tp_methods, reader_methods},
    {0, NULL},
};

PyType_Spec writer_spec = {"huffkit._native.Writer", sizeof(Writer), 0, FINAL_TYPE, writer_slots};
PyType_Spec reader_spec = {"huffkit._native.Reader", sizeof(Reader), 0, FINAL_TYPE, reader_slots};
