/* The Basic Compression Library's two Huffman calls, on top of huffkit. */
#ifndef HUFFKIT_SHIM_BCL_HUFFMAN_H
#define HUFFKIT_SHIM_BCL_HUFFMAN_H

#ifdef __cplusplus
extern "C" {
#endif

/* Compresses `insize` bytes into `out`, which has room for 320 more than that. Returns the
 * compressed size, or 0 if memory runs out or that size does not fit an int. */
int Huffman_Compress(unsigned char *in, unsigned char *out, unsigned int insize);

/* Restores `outsize` bytes. The call has no result, so after a failure `out` holds zeros. With an
 * `insize` of 0 it is left as it is. */
void Huffman_Uncompress(unsigned char *in, unsigned char *out, unsigned int insize,
                        unsigned int outsize);

#ifdef __cplusplus
}
#endif

#endif
