/* The module, its constants, and the calls that need no handle. */
#include "native.h"

#define NAMED(name) {#name, HUFFKIT_##name}

static const struct {
    const char *name;
    int value;
} constants[] = {
    NAMED(ENGINE_STATIC), NAMED(ENGINE_ADAPTIVE), NAMED(ENGINE_SET),
    NAMED(PARAM_CHECKSUM), NAMED(PARAM_THREADS), NAMED(PARAM_CPU), NAMED(PARAM_BLOCK_SIZE),
    NAMED(PARAM_MEMORY_CAP), NAMED(PARAM_OUTPUT_LIMIT), NAMED(PARAM_PLAIN_SIZE),
    NAMED(PARAM_ALPHABET_FIRST), NAMED(PARAM_ALPHABET_LAST), NAMED(PARAM_WINDOW),
    NAMED(PARAM_ALGORITHM), NAMED(PARAM_ESCAPE_POLICY), NAMED(PARAM_ESCAPE_WEIGHT),
    NAMED(PARAM_HALVING_THRESHOLD), NAMED(PARAM_SEND_PRIOR), NAMED(PARAM_TABLE_METHOD),
    NAMED(PARAM_MAX_LENGTH), NAMED(PARAM_STOP_SYMBOL), NAMED(PARAM_TABLE_ESCAPE),
    NAMED(PARAM_BIT_ORDER), NAMED(PARAM_PADDING_BIT), NAMED(PARAM_ENDING),
    NAMED(PARAM_COUNT_SYMBOLS), NAMED(PARAM_ITEM_TYPE),
    NAMED(ITEM_BYTES), NAMED(ITEM_INT16), NAMED(ITEM_INT32), NAMED(ITEM_INT64),
    NAMED(ITEM_FLOAT16), NAMED(ITEM_BFLOAT16), NAMED(ITEM_FLOAT32), NAMED(ITEM_FLOAT64),
    NAMED(CPU_BEST), NAMED(CPU_PORTABLE), NAMED(CPU_AVX2), NAMED(CPU_AVX512), NAMED(CPU_NEON),
    NAMED(CPU_AVX2_NO_PDEP),
    NAMED(ALGORITHM_FGK), NAMED(ALGORITHM_VITTER), NAMED(ALGORITHM_BATCH),
    NAMED(ESCAPE_FIXED), NAMED(ESCAPE_ADAPTIVE), NAMED(ESCAPE_CALLBACK),
    NAMED(METHOD_HUFFMAN), NAMED(METHOD_SHANNON_FANO),
    NAMED(ORDER_MSB_FIRST), NAMED(ORDER_LSB_FIRST),
    NAMED(ENDING_COUNT), NAMED(ENDING_STOP), NAMED(ENDING_PADDING),
    NAMED(FLUSH_NONE), NAMED(FLUSH_BLOCK), NAMED(FLUSH_END),
    NAMED(ERROR_NULL_ARGUMENT), NAMED(ERROR_INVALID_ARGUMENT), NAMED(ERROR_WRONG_STATE),
    NAMED(ERROR_UNSUPPORTED_CPU), NAMED(ERROR_BUFFER_TOO_SMALL), NAMED(ERROR_TRUNCATED),
    NAMED(ERROR_DAMAGED), NAMED(ERROR_CHECKSUM_MISMATCH), NAMED(ERROR_NOT_A_FRAME),
    NAMED(ERROR_NEWER_VERSION), NAMED(ERROR_LIMIT_PASSED), NAMED(ERROR_NO_MEMORY), NAMED(ERROR_IO),
    NAMED(ERROR_INVALID_TABLE), NAMED(ERROR_MISSING_TABLE), NAMED(ERROR_WRONG_TABLE),
    NAMED(ERROR_UNKNOWN_SYMBOL), NAMED(ERROR_MISSING_SIZE), NAMED(ERROR_INTERNAL),
    NAMED(ERROR_LEFT_OUT),
    NAMED(TABLE_SYMBOLS), NAMED(TABLE_SYMBOL_BITS), NAMED(TABLE_ID), NAMED(TABLE_STOP_SYMBOL),
    NAMED(TABLE_ESCAPE_LENGTH),
    NAMED(STAT_PLAIN_BYTES), NAMED(STAT_CODED_BYTES), NAMED(STAT_SYMBOLS), NAMED(STAT_CODED_BITS),
    NAMED(STAT_DISTINCT), NAMED(STAT_ENTROPY_BITS), NAMED(STAT_MODEL_MEMORY), NAMED(STAT_MEMORY),
};

static PyObject *check_format(PyObject *Py_UNUSED(module), PyObject *text) {
    const char *format = PyUnicode_AsUTF8AndSize(text, NULL);
    return !format || refuse_addresses(format) ? NULL : Py_NewRef(Py_None);
}

static PyObject *frame_info(PyObject *Py_UNUSED(module), PyObject *data) {
    Py_buffer src;
    int32_t engine;
    uint32_t symbol_bits;
    uint64_t size;
    if (!to_buffer(data, &src)) return NULL;
    huffkit_status status = huffkit_frame_info(src.buf, src.len, &engine, &symbol_bits, &size);
    PyBuffer_Release(&src);
    if (status != HUFFKIT_OK) return raise_error(status, NULL);
    if (size == HUFFKIT_SIZE_UNKNOWN) return Py_BuildValue("iIO", engine, symbol_bits, Py_None);
    return Py_BuildValue("iIK", engine, symbol_bits, (unsigned long long)size);
}

static PyObject *format_detect(PyObject *Py_UNUSED(module), PyObject *data) {
    Py_buffer src;
    if (!to_buffer(data, &src)) return NULL;
    int32_t format = huffkit_format_detect(src.buf, src.len);
    PyBuffer_Release(&src);
    return PyLong_FromLong(format);
}

static PyObject *format_from_name(PyObject *Py_UNUSED(module), PyObject *args) {
    const char *name;
    if (!PyArg_ParseTuple(args, "s", &name)) return NULL;
    return PyLong_FromLong(huffkit_format_from_name(name));
}

static PyMethodDef functions[] = {
    {"check_format", check_format, METH_O, NULL},
    {"items_to_symbols", items_to_symbols, METH_VARARGS, NULL},
    {"frame_info", frame_info, METH_O, NULL},
    {"format_detect", format_detect, METH_O, NULL},
    {"format_from_name", format_from_name, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static int add_constants(PyObject *module) {
    PyObject *named = PyDict_New();
    int failed = PyModule_AddObjectRef(module, "CONSTANTS", named);
    for (size_t i = 0; !failed && i < sizeof constants / sizeof *constants; i++) {
        PyObject *value = PyLong_FromLong(constants[i].value);
        failed = !value || PyDict_SetItemString(named, constants[i].name, value);
        Py_XDECREF(value);
    }
    Py_XDECREF(named);
    return failed || PyModule_AddStringConstant(module, "VERSION", huffkit_version());
}

/* Gives a new reference to the type. */
static PyObject *add_type(PyObject *module, PyType_Spec *spec) {
    PyObject *type = PyType_FromModuleAndSpec(module, spec, NULL);
    if (type && PyModule_AddType(module, (PyTypeObject *)type)) Py_CLEAR(type);
    return type;
}

static int fill_module(PyObject *module) {
    module_state *state = PyModule_GetState(module);
    state->handle_name = PyUnicode_InternFromString("_handle");
    state->codec_type = state->handle_name ? add_type(module, &codec_spec) : NULL;
    PyObject *writer_type = state->codec_type ? add_type(module, &writer_spec) : NULL;
    PyObject *reader_type = writer_type ? add_type(module, &reader_spec) : NULL;
    int failed = !reader_type || PyModule_AddFunctions(module, table_functions) ||
                 PyModule_AddFunctions(module, message_functions) || add_constants(module);
    Py_XDECREF(writer_type);
    Py_XDECREF(reader_type);
    return failed ? -1 : 0;
}

static int visit_module(PyObject *module, visitproc visit, void *arg) {
    module_state *state = PyModule_GetState(module);
    Py_VISIT(state->codec_type);
    return 0;
}

static int clear_module(PyObject *module) {
    module_state *state = PyModule_GetState(module);
    Py_CLEAR(state->codec_type);
    return 0;
}

static void free_module(void *module) {
    module_state *state = PyModule_GetState(module);
    clear_module(module);
    Py_CLEAR(state->handle_name);
}

static PyModuleDef_Slot slots[] = {
    {Py_mod_exec, (void *)fill_module},
#ifdef Py_GIL_DISABLED
    {Py_mod_gil, Py_MOD_GIL_NOT_USED},
#endif
    {0, NULL},
};

PyMODINIT_FUNC PyInit__native(void) {
    static PyModuleDef definition = {
        PyModuleDef_HEAD_INIT,
        .m_name = "huffkit._native",
        .m_size = sizeof(module_state),
        .m_methods = functions,
        .m_slots = slots,
        .m_traverse = visit_module,
        .m_clear = clear_module,
        .m_free = free_module,
    };
    return PyModuleDef_Init(&definition);
}
