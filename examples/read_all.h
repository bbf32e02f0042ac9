/* For the examples' programs. */
#ifndef EXAMPLE_READ_ALL_H
#define EXAMPLE_READ_ALL_H

#include <stdio.h>
#include <stdlib.h>

/* Windows starts the standard streams in a text mode that changes bytes. */
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#define use_binary_mode(file) (void)_setmode(_fileno(file), _O_BINARY)
#else
#define use_binary_mode(file) (void)(file)
#endif

/* The rest of a file, for the caller to free, or NULL after a failure. */
static unsigned char *read_all(FILE *file, size_t *size) {
    unsigned char *data = NULL, *grown;
    *size = 0;
    use_binary_mode(file);
    for (size_t capacity = 4096; capacity && (grown = realloc(data, capacity)); capacity *= 2) {
        data = grown;
        *size += fread(data + *size, 1, capacity - *size, file);
        if (ferror(file)) break;
        if (*size < capacity) return data;
    }
    free(data);
    return NULL;
}

#endif
