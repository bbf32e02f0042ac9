/* Tables, which Python holds as capsules. */
#include "native.h"

static const char CAPSULE[] = "huffkit_table";

typedef huffkit_status (*bytes_constructor)(huffkit_codec *, const void *, size_t,
                                            huffkit_table **);

int to_table(PyObject *capsule, void *table) {
    return (*(huffkit_table **)table = PyCapsule_GetPointer(capsule, CAPSULE)) != NULL;
}

static void free_table(PyObject *capsule) {
    huffkit_table_free(PyCapsule_GetPointer(capsule, CAPSULE));
}

static PyObject *codec_type(PyObject *module) {
    return ((module_state *)PyModule_GetState(module))->codec_type;
}

static PyObject *unlock_to_capsule(Codec *codec, huffkit_status status, huffkit_table *table) {
    if (unlock_codec(codec, NULL, status)) return NULL;
    PyObject *capsule = PyCapsule_New(table, CAPSULE, free_table);
    if (!capsule) huffkit_table_free(table);
    return capsule;
}

static PyObject *from_bytes(PyObject *module, PyObject *args, bytes_constructor construct) {
    Codec *codec;
    Py_buffer src;
    huffkit_table *table = NULL;
    huffkit_status status;
    if (!PyArg_ParseTuple(args, "O!O&", codec_type(module), &codec, to_buffer, &src)) return NULL;
    take_lock(codec->lock);
    Py_BEGIN_ALLOW_THREADS
    status = construct(codec->handle, src.buf, src.len, &table);
    Py_END_ALLOW_THREADS
    PyObject *capsule = unlock_to_capsule(codec, status, table);
    PyBuffer_Release(&src);
    return capsule;
}

static PyObject *table_from_sample(PyObject *module, PyObject *args) {
    return from_bytes(module, args, huffkit_table_from_sample);
}

static PyObject *table_load(PyObject *module, PyObject *args) {
    return from_bytes(module, args, huffkit_table_load);
}

/* The bytes of an array, or NULL for None. The data of a bytes object is aligned for any item. */
typedef struct {
    char *items;
    Py_ssize_t size;
} column;

static int to_column(PyObject *object, void *address) {
    column *result = address;
    result->items = NULL;
    result->size = 0;
    return object == Py_None || !PyBytes_AsStringAndSize(object, &result->items, &result->size);
}

static int fits(column values, size_t count, size_t item_size) {
    return !values.items || (size_t)values.size == count * item_size;
}

/* Takes the columns symbols, counts, lengths and codes, and picks their constructor. */
static PyObject *table_from_columns(PyObject *module, PyObject *args) {
    Codec *codec;
    column symbols, counts, lengths, codes;
    if (!PyArg_ParseTuple(args, "O!O&O&O&O&", codec_type(module), &codec, to_column, &symbols,
                          to_column, &counts, to_column, &lengths, to_column, &codes)) {
        return NULL;
    }
    size_t count = symbols.size / sizeof(uint32_t);
    if (!fits(counts, count, sizeof(uint64_t)) || !fits(lengths, count, 1) ||
        !fits(codes, count, sizeof(uint32_t))) {
        return raise_error(HUFFKIT_ERROR_INVALID_ARGUMENT, "the columns differ in length");
    }
    huffkit_table *table = NULL;
    huffkit_status status;
    take_lock(codec->lock);
    Py_BEGIN_ALLOW_THREADS
    if (counts.items) {
        status = huffkit_table_from_counts(codec->handle, (void *)symbols.items,
                                           (void *)counts.items, count, &table);
    } else if (codes.items) {
        status =
            huffkit_table_from_codes(codec->handle, (void *)symbols.items, (void *)lengths.items,
                                     (void *)codes.items, count, &table);
    } else {
        status = huffkit_table_from_lengths(codec->handle, (void *)symbols.items,
                                            (void *)lengths.items, count, &table);
    }
    Py_END_ALLOW_THREADS
    return unlock_to_capsule(codec, status, table);
}

static PyObject *table_save(PyObject *Py_UNUSED(module), PyObject *capsule) {
    huffkit_table *table;
    size_t size;
    if (!to_table(capsule, &table)) return NULL;
    huffkit_status status = huffkit_table_save(table, NULL, 0, &size);
    if (status != HUFFKIT_ERROR_BUFFER_TOO_SMALL) return raise_error(status, NULL);
    PyObject *saved = PyBytes_FromStringAndSize(NULL, size);
    if (!saved) return NULL;
    status = huffkit_table_save(table, PyBytes_AsString(saved), size, &size);
    if (status == HUFFKIT_OK) return saved;
    Py_DECREF(saved);
    return raise_error(status, NULL);
}

static PyObject *table_get(PyObject *Py_UNUSED(module), PyObject *args) {
    huffkit_table *table;
    int property;
    int64_t value;
    if (!PyArg_ParseTuple(args, "O&i", to_table, &table, &property)) return NULL;
    huffkit_status status = huffkit_table_get(table, property, &value);
    return status == HUFFKIT_OK ? PyLong_FromLongLong(value) : raise_error(status, NULL);
}

/* Gives the columns symbols, counts, lengths and codes. */
static PyObject *table_columns(PyObject *Py_UNUSED(module), PyObject *capsule) {
    static const size_t item_sizes[] = {sizeof(uint32_t), sizeof(uint64_t), 1, sizeof(uint32_t)};
    huffkit_table *table;
    int64_t count = 0;
    void *items[4];
    if (!to_table(capsule, &table)) return NULL;
    huffkit_table_get(table, HUFFKIT_TABLE_SYMBOLS, &count);
    PyObject *columns = PyTuple_New(4);
    for (int i = 0; i < 4; i++) {
        PyObject *values = columns ? new_output((size_t)count * item_sizes[i]) : NULL;
        if (!values || PyTuple_SetItem(columns, i, values)) {
            Py_XDECREF(columns);
            return NULL;
        }
        items[i] = PyBytes_AsString(values);
    }
    huffkit_status status =
        huffkit_table_entries(table, items[0], items[1], items[2], items[3], (size_t)count);
    if (status == HUFFKIT_OK) return columns;
    Py_DECREF(columns);
    return raise_error(status, NULL);
}

PyMethodDef table_functions[] = {
    {"table_from_sample", table_from_sample, METH_VARARGS, NULL},
    {"table_from_columns", table_from_columns, METH_VARARGS, NULL},
    {"table_load", table_load, METH_VARARGS, NULL},
    {"table_save", table_save, METH_O, NULL},
    {"table_get", table_get, METH_VARARGS, NULL},
    {"table_columns", table_columns, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};
