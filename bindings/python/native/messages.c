/* Messages without a codec. They take no lock, and a short one costs little more than the call. */
#include "native.h"

/* Longer input is worth letting go of the GIL for, and a codec costs it nothing to speak of. */
#define SHORT_SIZE ((size_t)16 << 10)
#define LONGEST_CODE_SIZE 4

typedef huffkit_status (*message_call)(const huffkit_table *, uint32_t, const void *, size_t,
                                       void *, size_t, size_t *);

/* A table, and how its messages are laid out. */
typedef struct {
    huffkit_table *table;
    size_t symbol_size;
    uint32_t flags;
    Py_ssize_t plain_size; /* or -1 */
} layout;

/* Memory that is on the stack while it is small. */
typedef struct {
    char *data;
    size_t size, capacity;
    char small[1024];
} scratch;

static void scratch_init(scratch *memory) {
    memory->data = memory->small;
    memory->size = 0;
    memory->capacity = sizeof memory->small;
}

static void scratch_free(scratch *memory) {
    if (memory->data != memory->small) PyMem_Free(memory->data);
}

static int scratch_reserve(scratch *memory, uint64_t capacity) {
    if (capacity <= memory->capacity) return 0;
    char *data = capacity <= (uint64_t)PY_SSIZE_T_MAX ? PyMem_Malloc((size_t)capacity) : NULL;
    if (!data) {
        PyErr_NoMemory();
        return -1;
    }
    memcpy(data, memory->data, memory->size);
    scratch_free(memory);
    memory->data = data;
    memory->capacity = (size_t)capacity;
    return 0;
}

static int scratch_push(scratch *memory, uint32_t symbol, size_t symbol_size) {
    int is_full = memory->size == memory->capacity;
    if (is_full && scratch_reserve(memory, 2 * (uint64_t)memory->capacity)) return -1;
    store_symbol(memory->data + memory->size, symbol, symbol_size);
    memory->size += symbol_size;
    return 0;
}

static int64_t property(const huffkit_table *table, int32_t which) {
    int64_t value = 0;
    huffkit_table_get(table, which, &value);
    return value;
}

static int take_table(PyObject *capsule, layout *message) {
    if (!to_table(capsule, &message->table)) return 0;
    message->symbol_size = (size_t)property(message->table, HUFFKIT_TABLE_SYMBOL_BITS) / 8;
    return 1;
}

/* Runs `call` into `capacity` bytes of `dst`. Only HUFFKIT_ERROR_NO_MEMORY sets an exception. */
static huffkit_status run(message_call call, const layout *message, const char *src, size_t size,
                          scratch *dst, uint64_t capacity) {
    if (scratch_reserve(dst, capacity)) return HUFFKIT_ERROR_NO_MEMORY;
    PyThreadState *thread = size > SHORT_SIZE ? PyEval_SaveThread() : NULL;
    huffkit_status status =
        call(message->table, message->flags, src, size, dst->data, (size_t)capacity, &dst->size);
    if (thread) PyEval_RestoreThread(thread);
    return status;
}

static huffkit_status encode(const layout *message, const char *src, size_t size, scratch *dst) {
    uint64_t bound = ((uint64_t)(size / message->symbol_size) + 1) * LONGEST_CODE_SIZE;
    return run(huffkit_table_encode, message, src, size, dst, bound);
}

static int ends_by_count(const layout *message) {
    return !(message->flags & (HUFFKIT_MESSAGE_END_BY_STOP | HUFFKIT_MESSAGE_END_BY_PADDING));
}

static huffkit_status decode(const layout *message, const char *src, size_t size, scratch *dst) {
    /* A code has at least one bit. */
    uint64_t capacity = 8 * (uint64_t)size * message->symbol_size;
    if (ends_by_count(message)) {
        if (message->plain_size < 0) return HUFFKIT_ERROR_MISSING_SIZE;
        if ((uint64_t)message->plain_size > capacity) return HUFFKIT_ERROR_TRUNCATED;
        capacity = (uint64_t)message->plain_size;
    }
    return run(huffkit_table_decode, message, src, size, dst, capacity);
}

static int has_arguments(Py_ssize_t count, Py_ssize_t wanted) {
    if (count != wanted) PyErr_Format(PyExc_TypeError, "%zd arguments are wanted", wanted);
    return count == wanted;
}

/* ---- The short cut of encode_message and decode_message ----
 *
 * It takes the usual arguments. For any other, and for any failure, it gives None and leaves no
 * exception: the Python function then goes through a codec, which also explains what is wrong. */

static int is_text(PyObject *object, const char *text) {
    return PyUnicode_CheckExact(object) && PyUnicode_CompareWithASCIIString(object, text) == 0;
}

/* The value of an int that is not negative, or else -1. */
static long long natural(PyObject *object) {
    int overflow;
    long long value =
        PyLong_CheckExact(object) ? PyLong_AsLongLongAndOverflow(object, &overflow) : -1;
    return value < 0 ? -1 : value;
}

/* Leaves a reference in `*capsule`, which keeps the table alive. */
static int take_option(PyObject *module, PyObject *name, PyObject *value, layout *message,
                       PyObject **capsule) {
    if (is_text(name, "table")) {
        module_state *state = PyModule_GetState(module);
        *capsule = PyObject_GetAttr(value, state->handle_name);
        return *capsule && take_table(*capsule, message);
    }
    if (is_text(name, "plain_size")) {
        long long size = natural(value);
        message->plain_size = (Py_ssize_t)size;
        return size >= 0 && size == message->plain_size;
    }
    uint32_t flag = 0;
    if (is_text(name, "ending")) {
        if (is_text(value, "count")) return 1;
        if (is_text(value, "stop")) flag = HUFFKIT_MESSAGE_END_BY_STOP;
        else if (is_text(value, "padding")) flag = HUFFKIT_MESSAGE_END_BY_PADDING;
    } else if (is_text(name, "padding_bit")) {
        if (natural(value) == 0) return 1;
        if (natural(value) == 1) flag = HUFFKIT_MESSAGE_PAD_WITH_ONES;
    } else if (is_text(name, "bit_order")) {
        if (is_text(value, "msb-first")) return 1;
        if (is_text(value, "lsb-first")) flag = HUFFKIT_MESSAGE_LSB_FIRST;
    }
    message->flags |= flag;
    return flag != 0;
}

static int take_numbers(PyObject *sequence, size_t symbol_size, scratch *symbols) {
    Py_ssize_t count = PySequence_Size(sequence);
    for (Py_ssize_t i = 0; i < count; i++) {
        PyObject *item = PySequence_GetItem(sequence, i);
        long long value = item ? natural(item) : -1;
        Py_XDECREF(item);
        if (value < 0 || value >> 8 * symbol_size) return 0;
        if (scratch_push(symbols, (uint32_t)value, symbol_size)) return 0;
    }
    return 1;
}

static int code_usual_data(int encoding, const layout *message, PyObject *data, scratch *dst) {
    int done = 0;
    if (message->plain_size >= 0 && (encoding || !ends_by_count(message))) return 0;
    if (PyBytes_CheckExact(data) || PyByteArray_CheckExact(data) ||
        (!encoding && PyMemoryView_Check(data))) {
        Py_buffer src;
        if (!to_buffer(data, &src)) return 0;
        done = (size_t)src.len <= SHORT_SIZE &&
               (encoding ? encode : decode)(message, src.buf, (size_t)src.len, dst) == HUFFKIT_OK;
        PyBuffer_Release(&src);
    } else if (encoding && (PyList_CheckExact(data) || PyTuple_CheckExact(data))) {
        scratch symbols;
        scratch_init(&symbols);
        done = take_numbers(data, message->symbol_size, &symbols) &&
               encode(message, symbols.data, symbols.size, dst) == HUFFKIT_OK;
        scratch_free(&symbols);
    }
    return done;
}

/* Takes the data and the dict of keywords, which no other thread has. */
static PyObject *try_message(int encoding, PyObject *module, PyObject *const *args,
                             Py_ssize_t count) {
    if (!has_arguments(count, 2)) return NULL;
    layout message = {NULL, 0, 0, -1};
    PyObject *name, *value, *capsule = NULL, *result = NULL;
    Py_ssize_t position = 0;
    int is_usual = 1;
    while (is_usual && PyDict_Next(args[1], &position, &name, &value)) {
        is_usual = take_option(module, name, value, &message, &capsule);
    }
    scratch dst;
    scratch_init(&dst);
    if (is_usual && message.table && code_usual_data(encoding, &message, args[0], &dst)) {
        result = PyBytes_FromStringAndSize(dst.data, (Py_ssize_t)dst.size);
    } else if (!PyErr_Occurred() || PyErr_ExceptionMatches(PyExc_Exception)) {
        PyErr_Clear();
        result = Py_NewRef(Py_None);
    }
    scratch_free(&dst);
    Py_XDECREF(capsule);
    return result;
}

static PyObject *try_encode_message(PyObject *module, PyObject *const *args, Py_ssize_t count) {
    return try_message(1, module, args, count);
}

static PyObject *try_decode_message(PyObject *module, PyObject *const *args, Py_ssize_t count) {
    return try_message(0, module, args, count);
}

/* ---- The messages of a codebook, which end with its stop symbol if it has one ---- */

static int take_codebook(PyObject *capsule, layout *message) {
    if (!take_table(capsule, message)) return 0;
    int has_stop = property(message->table, HUFFKIT_TABLE_STOP_SYMBOL) >= 0;
    message->flags = has_stop ? HUFFKIT_MESSAGE_END_BY_STOP : 0;
    message->plain_size = -1;
    return 1;
}

/* `numbers` is a dict that never changes, so what it lends stays alive. */
static int look_up_all(PyObject *numbers, PyObject *iterable, size_t symbol_size,
                       scratch *symbols) {
    PyObject *item, *iterator = PyObject_GetIter(iterable);
    if (!iterator) return -1;
    while ((item = PyIter_Next(iterator)) != NULL) {
        PyObject *number = PyDict_GetItemWithError(numbers, item);
        if (!number && !PyErr_Occurred()) {
            PyObject *text = PyUnicode_FromFormat("the symbol %.200R has no code", item);
            raise_error_text(HUFFKIT_ERROR_UNKNOWN_SYMBOL, text);
        }
        Py_DECREF(item);
        if (!number || scratch_push(symbols, (uint32_t)PyLong_AsLong(number), symbol_size)) break;
    }
    Py_DECREF(iterator);
    return PyErr_Occurred() ? -1 : 0;
}

/* Takes the table, a dict of each symbol's number, and the symbols. */
static PyObject *codebook_encode(PyObject *Py_UNUSED(module), PyObject *const *args,
                                 Py_ssize_t count) {
    layout message;
    if (!has_arguments(count, 3) || !take_codebook(args[0], &message)) return NULL;
    PyObject *result = NULL;
    scratch symbols, dst;
    scratch_init(&symbols);
    scratch_init(&dst);
    if (!look_up_all(args[1], args[2], message.symbol_size, &symbols)) {
        huffkit_status status = encode(&message, symbols.data, symbols.size, &dst);
        if (status == HUFFKIT_OK)
            result = PyBytes_FromStringAndSize(dst.data, (Py_ssize_t)dst.size);
        else if (!PyErr_Occurred()) raise_error(status, NULL);
    }
    scratch_free(&symbols);
    scratch_free(&dst);
    return result;
}

/* Takes the table, the tuple of its symbols, the message, and its number of symbols or None. */
static PyObject *codebook_decode(PyObject *Py_UNUSED(module), PyObject *const *args,
                                 Py_ssize_t count) {
    layout message;
    if (!has_arguments(count, 4) || !take_codebook(args[0], &message)) return NULL;
    if (args[3] != Py_None) {
        Py_ssize_t wanted = PyNumber_AsSsize_t(args[3], NULL);
        if (wanted == -1 && PyErr_Occurred()) return NULL;
        if (wanted < 0) return raise_error(HUFFKIT_ERROR_INVALID_ARGUMENT, "count is negative");
        message.plain_size = Py_MIN(wanted, PY_SSIZE_T_MAX / 4) * (Py_ssize_t)message.symbol_size;
    } else if (ends_by_count(&message)) {
        return raise_error(HUFFKIT_ERROR_MISSING_SIZE,
                           "the codebook has no stop code, so decoding needs the count of symbols");
    }
    Py_buffer src;
    if (!to_buffer(args[2], &src)) return NULL;
    PyObject *result = NULL;
    scratch dst;
    scratch_init(&dst);
    huffkit_status status = decode(&message, src.buf, (size_t)src.len, &dst);
    PyBuffer_Release(&src);
    if (status != HUFFKIT_OK) {
        if (!PyErr_Occurred()) raise_error(status, NULL);
    } else if (message.plain_size >= 0 && (size_t)message.plain_size != dst.size) {
        raise_error(HUFFKIT_ERROR_DAMAGED, "the message has another number of symbols than count");
    } else {
        result =
            list_symbols(dst.data, dst.size / message.symbol_size, message.symbol_size, args[1]);
    }
    scratch_free(&dst);
    return result;
}

#define FAST_FUNCTION(name) {#name, (PyCFunction)(void (*)(void))name, METH_FASTCALL, NULL}

PyMethodDef message_functions[] = {
    FAST_FUNCTION(try_encode_message),
    FAST_FUNCTION(try_decode_message),
    FAST_FUNCTION(codebook_encode),
    FAST_FUNCTION(codebook_decode),
    {NULL, NULL, 0, NULL},
};
