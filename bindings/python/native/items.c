/* Turning the items of an array into symbols, and symbols into a list. */
#include "native.h"

#define NO_SYMBOL UINT64_MAX

typedef struct {
    int kind; /* 'u', 'i', 'f' or 'b', as in NumPy */
    int size;
    int little_endian;
} layout;

static double half_float(uint64_t bits) {
    uint64_t exponent = bits >> 10 & 31, fraction = bits & 1023;
    if (exponent == 31) return -1; /* like infinity and NaN, no symbol */
    uint64_t scaled = exponent ? (1024 + fraction) << (exponent - 1) : fraction;
    return (bits >> 15 ? -1.0 : 1.0) * (double)scaled / (1 << 24);
}

static uint64_t whole_number(uint64_t bits, int size) {
    double value;
    if (size == 2) {
        value = half_float(bits);
    } else if (size == 4) {
        uint32_t word = (uint32_t)bits;
        float single;
        memcpy(&single, &word, sizeof single);
        value = single;
    } else {
        memcpy(&value, &bits, sizeof value);
    }
    int fits = value >= 0 && value <= UINT32_MAX && value == (uint32_t)value;
    return fits ? (uint32_t)value : NO_SYMBOL;
}

static uint64_t value_of(const char *item, layout from, int symbol_size) {
    uint64_t value = 0;
    for (int i = 0; i < from.size; i++) {
        value = value << 8 | (uint8_t)item[from.little_endian ? from.size - 1 - i : i];
    }
    if (from.kind == 'f') return whole_number(value, from.size);
    if (from.kind == 'b') return value != 0;
    /* At the symbols' own width, two's complement gives each negative value a symbol to itself. */
    int negative = from.kind == 'i' && value >> (8 * from.size - 1);
    return negative && from.size != symbol_size ? NO_SYMBOL : value;
}

/* Gives the little-endian symbols, or the index of the first item that is none. */
PyObject *items_to_symbols(PyObject *Py_UNUSED(module), PyObject *args) {
    Py_buffer src;
    layout from;
    int symbol_size;
    if (!PyArg_ParseTuple(args, "O&(Cip)i", to_buffer, &src, &from.kind, &from.size,
                          &from.little_endian, &symbol_size)) {
        return NULL;
    }
    Py_ssize_t count = src.len / from.size;
    PyObject *symbols =
        count <= PY_SSIZE_T_MAX / 4 ? new_output(count * symbol_size) : PyErr_NoMemory();
    char *dst = symbols ? PyBytes_AsString(symbols) : NULL;
    for (Py_ssize_t index = 0; dst && index < count; index++) {
        uint64_t value = value_of((const char *)src.buf + index * from.size, from, symbol_size);
        if (value >> 8 * symbol_size) {
            Py_DECREF(symbols);
            symbols = PyLong_FromSsize_t(index);
            break;
        }
        store_symbol(dst + index * symbol_size, (uint32_t)value, symbol_size);
    }
    PyBuffer_Release(&src);
    return symbols;
}

PyObject *list_symbols(const char *symbols, size_t count, size_t symbol_size, PyObject *alphabet) {
    const uint8_t *next = (const uint8_t *)symbols;
    PyObject *list = PyList_New((Py_ssize_t)count);
    for (size_t index = 0; list && index < count; index++) {
        uint32_t symbol = *next++;
        for (size_t i = 1; i < symbol_size; i++) symbol |= (uint32_t)*next++ << 8 * i;
        PyObject *item = alphabet == Py_None ? PyLong_FromUnsignedLong(symbol)
                                             : Py_XNewRef(PyTuple_GetItem(alphabet, symbol));
        if (!item || PyList_SetItem(list, (Py_ssize_t)index, item)) Py_CLEAR(list);
    }
    return list;
}
