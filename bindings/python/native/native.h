/* What the parts of huffkit._native share. The module only moves buffers between Python and the C
 * ABI; names, defaults and files are the Python package's business.
 *
 * It keeps to the limited API of Python 3.11, and needs no GIL: whatever changes has a lock. It
 * uses no "#" format, which fails on 3.11 if the module was compiled with the headers of 3.13. */
#ifndef HUFFKIT_PYTHON_NATIVE_H
#define HUFFKIT_PYTHON_NATIVE_H

#include <Python.h>
#include <huffkit.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    PyObject *codec_type;
    PyObject *handle_name; /* "_handle", the attribute of a Table that holds its capsule */
} module_state;

typedef struct {
    PyObject_HEAD
    huffkit_codec *handle;
    /* Held over each call and the reading of its message. No Python code runs meanwhile, since a
     * finaliser could ask for the same lock. */
    PyThread_type_lock lock;
} Codec;

extern PyType_Spec codec_spec, writer_spec, reader_spec;
extern PyMethodDef table_functions[], message_functions[];

#define FINAL_TYPE (Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE)

/* ---- objects.c ---- */

void take_lock(PyThread_type_lock lock);

/* Frees an instance of one of the module's types, and its lock, which may be NULL. */
void free_instance(PyObject *self, PyThread_type_lock lock);

/* Raises huffkit.Error, with the status's own words if `message` is NULL. Returns NULL. */
PyObject *raise_error(huffkit_status status, const char *message);

/* The same with a str, which it takes over. If that is NULL, its exception stands. */
PyObject *raise_error_text(huffkit_status status, PyObject *text);

/* Raises TypeError if a buffer's format has an object or a pointer, in any field at any depth. */
int refuse_addresses(const char *format);

/* An "O&" converter from any buffer to a Py_buffer. It copies only one that is not contiguous. */
int to_buffer(PyObject *object, void *view);

/* An "O&" converter from an integer to a uint32_t, which it must fit. */
int to_uint32(PyObject *object, void *number);

/* A bytes object for the caller to fill. */
PyObject *new_output(size_t capacity);

/* Takes over `output`, and gives its first `size` bytes. It may run Python code. */
PyObject *cut_output(PyObject *output, size_t size);

/* ---- codec.c ---- */

/* Unlocks the codec, and then `outer` unless that is NULL. Returns 0 for HUFFKIT_OK, and otherwise
 * raises the codec's error and returns -1. */
int unlock_codec(Codec *codec, PyThread_type_lock outer, huffkit_status status);

/* ---- items.c ---- */

PyObject *items_to_symbols(PyObject *module, PyObject *args);

/* A list of `count` little-endian symbols: as numbers, or if `alphabet` is a tuple as its items. */
PyObject *list_symbols(const char *symbols, size_t count, size_t symbol_size, PyObject *alphabet);

static inline void store_symbol(char *dst, uint32_t symbol, size_t symbol_size) {
    for (size_t i = 0; i < symbol_size; i++) dst[i] = (char)(symbol >> 8 * i);
}

/* ---- table.c ---- */

/* An "O&" converter from a capsule to its `huffkit_table *`. */
int to_table(PyObject *capsule, void *table);

#endif
