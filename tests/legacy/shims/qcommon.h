/* Stands in for the engine's header of this name, with only what the shim uses. */
typedef struct {
    unsigned char *data;
    int cursize, maxsize;
    qboolean overflowed;
} msg_t;

void Huff_Compress(msg_t *msg, int offset);
void Huff_Decompress(msg_t *msg, int offset);
