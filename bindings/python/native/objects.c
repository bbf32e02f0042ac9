/* Locks, errors, and the buffers that go in and come out. */
#include "native.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

/* Up to this size, copying an output is quicker than shrinking it. */
#define MOST_TO_COPY ((size_t)96 << 10)

void take_lock(PyThread_type_lock lock) {
    if (!PyThread_acquire_lock(lock, NOWAIT_LOCK)) {
        Py_BEGIN_ALLOW_THREADS
        PyThread_acquire_lock(lock, WAIT_LOCK);
        Py_END_ALLOW_THREADS
    }
}

void free_instance(PyObject *self, PyThread_type_lock lock) {
    PyObject *type = (PyObject *)Py_TYPE(self);
    if (lock) PyThread_free_lock(lock);
    PyObject_Free(self);
    Py_DECREF(type);
}

PyObject *raise_error_text(huffkit_status status, PyObject *text) {
    PyObject *errors = text ? PyImport_ImportModule("huffkit._errors") : NULL;
    PyObject *error = errors ? PyObject_CallMethod(errors, "Error", "Oi", text, (int)status) : NULL;
    if (error) PyErr_SetObject((PyObject *)Py_TYPE(error), error);
    Py_XDECREF(error);
    Py_XDECREF(errors);
    Py_XDECREF(text);
    return NULL;
}

PyObject *raise_error(huffkit_status status, const char *message) {
    if (!message) message = huffkit_status_string(status);
    return raise_error_text(status, PyUnicode_FromString(message));
}

int refuse_addresses(const char *format) {
    int in_name = 0;
    for (; *format; format++) {
        in_name ^= *format == ':';
        int is_complex = *format == 'Z' && format[1] && strchr("efdg", format[1]);
        if (!in_name && !is_complex && strchr("O&zZ", *format)) {
            PyErr_SetString(PyExc_TypeError,
                            "an array of Python objects holds addresses, not data");
            return -1;
        }
    }
    return 0;
}

int to_buffer(PyObject *object, void *view) {
    if (!object) {
        PyBuffer_Release(view);
        return 1;
    }
    if (PyBytes_CheckExact(object) || PyByteArray_CheckExact(object)) {
        return PyObject_GetBuffer(object, view, PyBUF_SIMPLE) ? 0 : Py_CLEANUP_SUPPORTED;
    }
    PyObject *contiguous = PyMemoryView_GetContiguous(object, PyBUF_READ, 'C');
    if (!contiguous) return 0;
    int failed = PyObject_GetBuffer(contiguous, view, PyBUF_CONTIG_RO | PyBUF_FORMAT);
    Py_DECREF(contiguous);
    if (failed) return 0;
    if (!refuse_addresses(((Py_buffer *)view)->format)) return Py_CLEANUP_SUPPORTED;
    PyBuffer_Release(view);
    return 0;
}

int to_uint32(PyObject *object, void *number) {
    int overflow;
    long long value = PyLong_AsLongLongAndOverflow(object, &overflow);
    if (value == -1 && PyErr_Occurred()) return 0;
    if (value < 0 || value > UINT32_MAX) {
        PyObject *text = PyUnicode_FromFormat("%.40S is not from 0 to 4294967295", object);
        raise_error_text(HUFFKIT_ERROR_INVALID_ARGUMENT, text);
        return 0;
    }
    *(uint32_t *)number = (uint32_t)value;
    return 1;
}

/* Faulting in a fresh output by small pages takes longer than decoding it. NumPy asks likewise. */
static void ask_for_huge_pages(char *start, size_t size) {
#ifdef MADV_HUGEPAGE
    const size_t page = (size_t)2 << 20, skipped = -(uintptr_t)start % page;
    if (size >= 2 * page) madvise(start + skipped, (size - skipped) / page * page, MADV_HUGEPAGE);
#else
    (void)start, (void)size;
#endif
}

PyObject *new_output(size_t capacity) {
    if (capacity > (size_t)PY_SSIZE_T_MAX) return PyErr_NoMemory();
    PyObject *output = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)capacity);
    if (output) ask_for_huge_pages(PyBytes_AsString(output), capacity);
    return output;
}

PyObject *cut_output(PyObject *output, size_t size) {
    if (size == (size_t)PyBytes_Size(output)) return output;
    if (size <= MOST_TO_COPY) {
        PyObject *copy = PyBytes_FromStringAndSize(PyBytes_AsString(output), (Py_ssize_t)size);
        Py_DECREF(output);
        return copy;
    }
    /* The limited API cannot shrink a bytes object, but a BytesIO that is its only owner does. */
    PyObject *io = PyImport_ImportModule("io");
    PyObject *owner = io ? PyObject_CallMethod(io, "BytesIO", "O", output) : NULL;
    Py_DECREF(output);
    PyObject *cut = owner ? PyObject_CallMethod(owner, "truncate", "n", (Py_ssize_t)size) : NULL;
    output = cut ? PyObject_CallMethod(owner, "getvalue", NULL) : NULL;
    Py_XDECREF(cut);
    Py_XDECREF(owner);
    Py_XDECREF(io);
    return output;
}
